// The syntax tree of a PDL model. Names are not resolved yet.
#pragma once

#include <array>
#include <memory>
#include <optional>
#include <set>
#include "language/syntax/source.hpp"

namespace hawser::language {

struct Name {
    std::string text;
    std::string key;  ///< In lower case. Empty if there is no name.
    Span span;

    [[nodiscard]] bool given() const { return !key.empty(); }
};

enum class Operator : std::uint8_t {
    add,
    subtract,
    multiply,
    divide,
    whole_divide,
    modulo,
    power,
    join,
    less,
    less_equal,
    greater,
    greater_equal,
    equal,
    unequal,
    member_of,
    logical_and,
    logical_or,
    // With one operand
    minus,
    negation,
    until,
    while_true,
};

struct Expr {
    enum class Form : std::uint8_t {
        number,
        text,       ///< In `name.text`.
        name,       ///< `owner.name(operands)`; owner and operands may be missing.
        operation,  ///< `op` on one or two operands.
        selection,  ///< `name in owner with filter with smallest key`; `op` is `less` or `greater`.
    };

    Form form = Form::number;
    Operator op = Operator::add;
    Span span;
    double number = 0;
    Name name;
    std::unique_ptr<Expr> owner;
    std::vector<Expr> operands;
    std::unique_ptr<Expr> filter;
    std::unique_ptr<Expr> key;

    [[nodiscard]] bool is_word() const { return form == Form::name && !owner && operands.empty(); }
    [[nodiscard]] bool is(Operator wanted) const { return form == Form::operation && op == wanted; }
};

/// `Queue of Job`, `Array(3) of Queue of Job`, `Tally(0, 10, 20) in "h"`
struct TypeName {
    Name name;
    std::vector<Name> of{};
    std::shared_ptr<const std::vector<Expr>> arguments{};
    std::optional<Name> unit{};
};

struct Declaration {
    Name name;
    TypeName type;
    std::shared_ptr<const Expr> value;                       ///< Shared by `A, B = 1`.
    std::shared_ptr<const std::vector<Expr>> more_values{};  ///< An array's values after the first.
};

struct Statement {
    enum class Kind : std::uint8_t {
        broken,
        call,
        assign,
        declare,
        if_branch,
        else_branch,  ///< `Else`, or `Else If` if it has a value.
        loop,
        for_each,
        count,  ///< `For target = bounds[0] To bounds[1] Step bounds[2]`
        return_value,
        exit,
    };

    Kind kind = Kind::broken;
    Span span;
    std::optional<Expr> target;  ///< What is assigned, or the file of a Write.
    std::optional<Expr> value;
    std::optional<Operator> update;  ///< The operator of `+=` or `-=`.
    std::vector<Declaration> declarations;
    std::vector<Expr> bounds;
    std::vector<Statement> body;
};

[[nodiscard]] inline bool needs_block(const Statement& statement) {
    using Kind = Statement::Kind;
    const Kind kind = statement.kind;
    return statement.body.empty() && (kind == Kind::if_branch || kind == Kind::else_branch || kind == Kind::loop ||
                                      kind == Kind::for_each || kind == Kind::count);
}

struct ClassText {
    Name name;
    Name parent;
    std::vector<Declaration> attributes;
    std::vector<Name> announced_methods;
};

struct RoutineText {
    enum class Kind : std::uint8_t { broken, main, process, method, event, activity };

    Kind kind = Kind::broken;
    Name owner;
    Name name;
    std::vector<Declaration> arguments;
    TypeName result;
    std::optional<Expr> condition;  ///< An activity's condition.
    std::vector<Statement> body;
};

/// The functions of a DEVS model. Their headings may omit `: Method`.
enum class DevsFunction : std::uint8_t { time_advance, output, internal, external, confluent, structure };
inline constexpr auto devs_function_names =
    std::to_array<std::string_view>({"TimeAdvance", "Output", "Internal", "External", "Confluent", "Structure"});

struct ModelText {
    std::vector<Declaration> parameters;
    std::vector<Declaration> globals;
    std::vector<Declaration> kpis;
    std::vector<Declaration> plots;
    /// `Run.TimeUnit` and the like. Of several with one name, the last counts.
    std::vector<Declaration> text_settings;
    std::vector<Name> aliases;
    std::vector<Name> modules;
    std::vector<ClassText> classes;
    std::vector<RoutineText> routines;
    /// The words of lines that did not parse. Such a line may define a word, so a use of the word is not reported.
    std::set<std::string> maybe_defined;

    /// The text of a setting such as "run.timeunit", or null.
    [[nodiscard]] const Expr* setting(std::string_view key) const {
        const Expr* last = nullptr;
        for (const Declaration& one : text_settings) {
            if (one.name.key == key) last = one.value.get();
        }
        return last;
    }
};

}  // namespace hawser::language
