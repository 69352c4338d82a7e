// Visitors over the statements and expressions of a syntax tree.
#pragma once

#include "language/syntax/syntax_tree.hpp"

namespace hawser::language {

template <class Visit>
void for_each_part(const Expr& expr, const Visit& visit) {
    visit(expr);
    for (const Expr* const part : {expr.owner.get(), expr.filter.get(), expr.key.get()}) {
        if (part != nullptr) for_each_part(*part, visit);
    }
    for (const Expr& operand : expr.operands) for_each_part(operand, visit);
}

template <class Visit>
void for_each_statement(const std::vector<Statement>& block, const Visit& visit) {
    for (const Statement& statement : block) {
        visit(statement);
        for_each_statement(statement.body, visit);
    }
}

/// Visits every expression that is evaluated, but not the targets of assignments.
template <class Visit>
void for_each_expression(const std::vector<Statement>& block, const Visit& visit) {
    for_each_statement(block, [&](const Statement& statement) {
        if (statement.value) for_each_part(*statement.value, visit);
        for (const Expr& bound : statement.bounds) for_each_part(bound, visit);
        for (const Declaration& declared : statement.declarations) {
            if (declared.value) for_each_part(*declared.value, visit);
        }
    });
}

template <class Visit>
void for_each_expression(const ModelText& model, const Visit& visit) {
    for (const RoutineText& routine : model.routines) for_each_expression(routine.body, visit);
    for (const Declaration& kpi : model.kpis) for_each_part(*kpi.value, visit);
}

[[nodiscard]] inline bool mentions(const Expr& expr, const std::string& key) {
    bool found = false;
    for_each_part(expr, [&](const Expr& part) { found = found || part.name.key == key; });
    return found;
}

[[nodiscard]] inline bool mentions(const std::vector<Statement>& block, const std::string& key) {
    bool found = false;
    for_each_expression(block, [&](const Expr& part) { found = found || part.name.key == key; });
    return found;
}

}  // namespace hawser::language
