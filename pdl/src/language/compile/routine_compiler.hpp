// Checks and translates the statements of one routine. Its functions are grouped in files as they are here.
#pragma once

#include "language/compile/builtins.hpp"
#include "language/compile/symbols.hpp"

namespace hawser::language {

/// Instructions that must not change the model. That can be judged only when all methods are known.
struct PureRange {
    Index start;
    Index end;
    std::string_view what;       ///< Empty if it may be a time rather than a condition, which only the run shows.
    Index condition = no_index;  ///< In Code::conditions.
};

/// What the routines of one model share.
struct Compilation {
    Code& code;
    Symbols& symbols;
    Diagnostics& diagnostics;
    std::vector<PureRange> pure_ranges{};
    int unused_locals = 0;
};

/// A value that has been computed.
struct Operand {
    Register at = 0;
    Type type;
    Span span;
};

class RoutineCompiler {
public:
    RoutineCompiler(Compilation& shared, Index routine, Index owner);

    // routines.cpp: each of these is the whole routine.
    void body(const RoutineText& text);
    void parameters(const std::vector<Declaration>& declared);
    void first_values(const std::vector<Declaration>& declared);
    void kpis(const std::vector<Declaration>& declared);

private:
    struct Local {
        Name name;
        Register at = 0;
        Type type;
        bool declared = false;  ///< Its type is fixed.
        bool used = false;
    };
    /// The element that a selection or SortedOn is looking at. Its attributes need no owner.
    struct Candidate {
        Operand element;
        std::vector<std::string> names;
        bool named_in_clause = false;
        bool used = false;
    };
    /// As a statement, a name cannot mean a variable.
    enum class Use : std::uint8_t { value, statement };

    // routines.cpp
    void end_routine();
    void parameter(const Declaration& declared);
    void report_unused_near_misses();
    Register temporary(std::size_t count = 1);
    Register lasting();
    Index emit(Op op, Register a, const Operand& b, const Operand& c, Index index = 0);
    Operand compute(Op op, Type type, Span span, const Operand& b, const Operand& c, Index index = 0);
    Operand constant(Literal literal, Span span);
    void move(Register to, const Operand& from);
    [[nodiscard]] Index here() const { return next_index(code_.instructions); }
    /// Lets the jump go to the next instruction.
    void land(Index jump) { code_.instructions[jump].index = here(); }
    [[nodiscard]] Operand self(Span span) const { return {0, {Sort::element, owner_}, span}; }
    [[nodiscard]] std::string quote(Span span) const { return code_.source.quote(span); }

    // statements.cpp
    void block(const std::vector<Statement>& statements);
    void begin_statement(Span span);
    void simple(const Statement& statement);
    void call(const Expr& expr);
    void advance(const Expr& clause);
    void assignment(const Statement& statement);
    void update(const Expr& target, Operator op, const Operand& amount);
    void assign(const Expr& target, const Operand& value);
    void assign_global(Index global, const Name& name, const Operand& value);
    void assign_attribute(const Operand& owner, const Name& name, const Operand& value);
    void require_fit(const Operand& value, Type type, const std::string& name) const;
    void check_during_run(const Operand& value, Type type);
    void declare(const Declaration& declared);
    Local& add_local(const Name& name, Type type);
    void give_back(const Statement& statement);
    void loop(const Statement& statement);
    void for_each(const Statement& statement);
    void loop_body(const Statement& statement, std::vector<Index> exits, const Instruction& again);

    // expressions.cpp
    Operand value(const Expr& expr);
    Operand value(const Expr& expr, Type wanted);
    Operand condition(const Expr& expr);
    void require(const Operand& operand, Type wanted) const;
    Operand operation(const Expr& expr);
    Operand logic(const Expr& expr);
    Operand comparison(const Expr& expr, const Operand& left, const Operand& right);
    /// Puts them in consecutive registers, behind `owner` if there is one.
    std::vector<Operand> list(std::span<const Expr> exprs, const Operand* owner = nullptr);
    Operand compute_on(Op op, Type type, Span span, const std::vector<Operand>& operands, Index index = 0);
    void count_operands(const Expr& expr, std::size_t least, std::size_t most, std::string_view example) const;

    // selection.cpp
    Operand selection(const Expr& expr);
    [[nodiscard]] Operand candidate_for(const Expr& selection, const Operand& set, Register at) const;
    void skip_unless_chosen(const Expr& selection, const Operand& set, const Operand& element,
                            std::vector<Index>& skips);
    Operand key_for(const Expr& key, Candidate candidate, std::string_view what);
    void enter(const Expr& call, const Operand& element, const Operand& set, const Expr* mover);
    Operand sorted_place(const Expr& key, const Operand& element, const Operand& set, const Expr* mover);

    // names.cpp
    Operand name(const Expr& expr, Use use);
    std::optional<Operand> scoped_name(const Expr& expr, Use use);
    std::optional<Operand> outer_name(const Expr& expr, Use use);
    Operand latest(Index kind, Span span);
    Local* find_local(const std::string& key);
    [[nodiscard]] bool is_variable(const std::string& key);
    [[nodiscard]] std::vector<std::string> visible_names() const;
    [[noreturn]] void fail_unknown_name(const Expr& expr, Use use);
    Operand create(const Expr& expr, Use use);
    Operand create_set(SetOrigin origin, Span span);

    // members.cpp
    [[nodiscard]] std::vector<Index> classes_with(Type owner, const Expr& expr, Use use) const;
    Operand member(const Operand& owner, const Expr& expr, Use use);
    Operand own_member(const Operand& owner, const Expr& expr, const std::vector<Index>& classes);
    Operand invoke(const Operand& owner, const Expr& expr, Op op, Index index, const Routine* known);
    Operand builtin_member(const Operand& owner, const Expr& expr, const Builtin& builtin);
    [[noreturn]] void fail_no_member(const Operand& owner, const Name& name) const;

    // library.cpp
    std::optional<Operand> library(const Expr& expr);
    std::optional<Draw> distribution_named(const Expr& expr);
    Operand distribution(const Expr& expr, Draw draw, Op op);
    Operand sample(const Expr& expr);
    Operand read(const Expr& expr, Op op, Sort result);
    Operand report(const Expr& expr);
    [[nodiscard]] static std::vector<std::string> library_names();

    Compilation& shared_;
    Code& code_;
    Symbols& symbols_;
    Index routine_;
    Index owner_;
    bool is_method_ = false;
    Index visible_globals_ = no_index;  ///< A parameter sees only those above it.

    Span statement_;
    std::string assigned_name_;  ///< Names a queue that the statement creates.
    std::map<std::string, Local> locals_;
    std::vector<Candidate> candidates_;
    std::map<Index, Register> latest_;  ///< Per class, the element that this routine created last.
    std::vector<std::vector<Index>> loop_exits_;
    unsigned samples_ = 0;

    // Temporaries lie from `floor_` up and last for one statement. No register from `frame_size_` up was ever used.
    Register floor_ = 1;
    Register top_ = 1;
    Register frame_size_ = 1;
};

}  // namespace hawser::language
