// What the doubts need to know of a model's names.
#pragma once

#include <map>
#include "language/compile/code.hpp"
#include "language/syntax/visit.hpp"

namespace hawser::language {

class Survey {
public:
    Survey(const ModelText& text, Code& compiled);

    struct Assignment {
        const Statement* statement;
        const RoutineText* routine;
    };

    const ModelText& model;
    Code& code;

    /// To variables and attributes of this name.
    [[nodiscard]] std::span<const Assignment> assignments(const std::string& key) const;
    /// Of the global or attribute, if the name has just one.
    [[nodiscard]] const Declaration* declaration(const std::string& key) const;
    [[nodiscard]] bool is_declared(const std::string& key) const { return declarations_.contains(key); }
    [[nodiscard]] bool is_parameter(const std::string& key) const { return parameters_.contains(key); }
    /// Whether it is this word of the language, and no name of the model.
    [[nodiscard]] bool is_built_in(const Expr& expr, std::string_view key) const;
    [[nodiscard]] bool is_advance(const Expr& call) const;
    [[nodiscard]] bool is_advance(const Statement& statement) const {
        return statement.kind == Statement::Kind::call && is_advance(*statement.value);
    }
    /// Whether it waits, for a time or in a line.
    [[nodiscard]] bool takes_time(const Statement& statement) const;
    [[nodiscard]] bool is_now(const Expr& expr) const { return expr.is_word() && is_built_in(expr, "now"); }
    [[nodiscard]] bool is_global(const Declaration* declared) const;
    [[nodiscard]] bool has(Op op) const { return ops_.contains(op); }
    /// Whether elements of the class are made in a loop, or again and again in some other way.
    [[nodiscard]] bool has_many(const std::string& class_key) const { return plentiful_.contains(class_key); }

    [[nodiscard]] std::string quote(const Expr& expr) const { return code.source.quote(expr.span); }
    void doubt(Span span, std::string message) const { code.doubts.push_back({span, std::move(message)}); }

private:
    std::map<std::string, std::vector<Assignment>> assignments_;
    std::map<std::string, const Declaration*> declarations_;  // Null if there are several.
    std::set<std::string> parameters_;
    std::set<std::string> routines_;
    std::set<std::string> plentiful_;
    std::set<Op> ops_;
};

[[nodiscard]] inline bool is_loop(const Statement& statement) {
    return statement.kind >= Statement::Kind::loop && statement.kind <= Statement::Kind::count;
}

/// Visits the body of a routine, and every block in it.
template <class Visit>
void for_each_block(const RoutineText& routine, const Visit& visit) {
    visit(routine.body);
    for_each_statement(routine.body, [&](const Statement& statement) { visit(statement.body); });
}

// Each has a file of its own.
void doubt_waits(const Survey& survey);
void doubt_variables(const Survey& survey);
void doubt_flow(const Survey& survey);
void doubt_warm_up(const Survey& survey);
void doubt_queues(const Survey& survey);
void doubt_numbers(const Survey& survey);
void doubt_atomics(const Survey& survey);

}  // namespace hawser::language
