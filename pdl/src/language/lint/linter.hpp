// Finds what is allowed, but is likely a mistake. Released models must go on running, so these are warnings. Most
// checks go by names alone, and keep silent where a name has several meanings.
#pragma once

#include <map>
#include "language/compile/bytecode.hpp"
#include "language/syntax/tree_traversal.hpp"

namespace hawser::language {

/// Adds the warnings to the code of a model that has compiled.
void add_warnings(const ModelText& model, Code& code);

/// What the checks need to know of a model's names.
class Linter {
public:
    Linter(const ModelText& text, Code& compiled);

    struct Assignment {
        const Statement* statement;
        const RoutineText* routine;
    };

    const ModelText& model;
    Code& code;

    /// The assignments to variables and attributes of this name.
    [[nodiscard]] std::span<const Assignment> assignments(const std::string& key) const;
    /// The declaration of the global or attribute. Null unless the name has exactly one.
    [[nodiscard]] const Declaration* declaration(const std::string& key) const;
    [[nodiscard]] bool is_declared(const std::string& key) const { return declarations_.contains(key); }
    [[nodiscard]] bool is_parameter(const std::string& key) const { return parameters_.contains(key); }
    /// The built-in that the expression names. Null if there is none, or if the model has such a name of its own.
    [[nodiscard]] const Builtin* builtin(const Expr& expr) const;
    [[nodiscard]] bool is(const Expr& expr, Op op) const { return builtin(expr) != nullptr && builtin(expr)->op == op; }
    [[nodiscard]] bool calls(const std::vector<Statement>& block, Op op) const;
    /// Whether the expression is `Job.Create`, or the same with a synonym.
    [[nodiscard]] bool creates(const Expr& expr) const {
        return expr.owner && code.registry.is(TypeId::class_name, expr.name.key, Op::create);
    }
    [[nodiscard]] bool is_distribution(const Expr& expr, std::string_view key) const {
        return expr.name.key == key && is(expr, Op::distribution);
    }
    [[nodiscard]] bool is_advance(const Expr& call) const;
    [[nodiscard]] bool is_advance(const Statement& statement) const {
        return statement.kind == Statement::Kind::call && is_advance(*statement.value);
    }
    /// Whether the statement is an Advance or a built-in wait.
    [[nodiscard]] bool takes_time(const Statement& statement) const;
    [[nodiscard]] bool is_now(const Expr& expr) const { return expr.is_word() && is(expr, Op::now); }
    [[nodiscard]] bool is_global(const Declaration* declared) const;
    [[nodiscard]] bool has(Op op) const { return ops_.contains(op); }
    /// Whether elements of the class are made in a loop, or again and again in some other way.
    [[nodiscard]] bool has_many(const std::string& class_key) const { return created_repeatedly_.contains(class_key); }

    [[nodiscard]] std::string quote(const Expr& expr) const { return code.source.quote(expr.span); }
    void warn(Span span, std::string message) const { code.warnings.push_back({span, std::move(message)}); }
    template <class... Args>
        requires(sizeof...(Args) > 0)
    void warn(Span span, fmt::format_string<Args...> format, Args&&... args) const {
        warn(span, fmt::format(format, std::forward<Args>(args)...));
    }

private:
    std::map<std::string, std::vector<Assignment>> assignments_;
    std::map<std::string, const Declaration*> declarations_;  // Null if there are several.
    std::set<std::string> parameters_;
    std::set<std::string> routines_;
    std::set<std::string> created_repeatedly_;
    std::set<Op> ops_;
};

[[nodiscard]] inline bool is_loop(const Statement& statement) {
    return is_any_of(statement.kind, Statement::Kind::loop, Statement::Kind::for_each, Statement::Kind::count);
}

/// Visits the body of a routine, and every block in it.
template <class Visit>
void for_each_block(const RoutineText& routine, const Visit& visit) {
    visit(routine.body);
    for_each_statement(routine.body, [&](const Statement& statement) { visit(statement.body); });
}

// Each group of checks has a file of its own.
void check_waits(const Linter& linter);
void check_variables(const Linter& linter);
void check_control_flow(const Linter& linter);
void check_warm_up(const Linter& linter);
void check_queues(const Linter& linter);
void check_numbers(const Linter& linter);
void check_atomics(const Linter& linter);
void check_captured_locals(const Linter& linter);
void drop_warnings_about_unneeded(const Linter& linter);

}  // namespace hawser::language
