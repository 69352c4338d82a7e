// Variables that are not the ones that the modeller means.

#include <algorithm>
#include "language/lint/linter.hpp"
#include "language/syntax/lexer.hpp"

namespace hawser::language {

namespace {

void check_hidden(const Linter& linter) {
    std::map<std::string, const Variable*> globals;
    for (const Variable& global : linter.code.globals) globals[key_of(global.name)] = &global;
    for (const ClassText& kind : linter.model.classes) {
        for (const Declaration& attribute : kind.attributes) {
            const std::string& key = attribute.name.key;
            const auto global = globals.find(key);
            if (global == globals.end()) continue;
            // A modeller who writes `Truck.Capacity = Capacity` knows of both variables.
            const auto assignments = linter.assignments(key);
            const auto names_owner = [](const Linter::Assignment& one) {
                return one.statement->target->owner != nullptr;
            };
            const bool is_parameter = global->second->role == Variable::Role::parameter;
            if (std::ranges::any_of(assignments, names_owner) || (is_parameter && !assignments.empty())) continue;
            linter.warn(attribute.name.span,
                        "in the routines of {1}, this attribute hides the {2} {0}; remove it to use that one, "
                        "or rename one",
                        attribute.name.text, kind.name.text, is_parameter ? "Parameter" : "global");
        }
    }
}

void check_never_given(const Linter& linter) {
    const Code& code = linter.code;
    std::set<std::string> read;
    for (const Instruction& one : code.instructions) {
        if (one.op == Op::get_global) read.insert(key_of(code.globals[one.index].name));
        if (one.op == Op::get_attribute) read.insert(key_of(code.member_names[one.index]));
    }
    for (const Instruction& one : code.instructions) {
        if (one.op == Op::set_global) read.erase(key_of(code.globals[one.index].name));
        if (one.op == Op::set_attribute) read.erase(key_of(code.member_names[one.index]));
    }
    for (const AllocationSite& origin : code.origins) read.erase(key_of(origin.name));
    for (const std::string& key : read) {
        const Declaration* const declared = linter.declaration(key);
        if (declared == nullptr || !linter.assignments(key).empty()) continue;
        linter.warn(declared->name.span,
                    "{0} is used, but never given a value; assign it somewhere, or give "
                    "it a first value here, as {0} = ...",
                    declared->name.text);
    }
}

// Two routines that assign the same new name have two variables.
void check_locals(const Linter& linter) {
    for (const RoutineText& routine : linter.model.routines) {
        std::set<std::string> used;
        for_each_expression(routine.body, [&](const Expr& expr) { used.insert(expr.name.key); });
        for_each_statement(routine.body, [&](const Statement& statement) {
            if (statement.kind != Statement::Kind::assign || (statement.target->is_word() && !statement.update &&
                                                              !mentions(*statement.value, statement.target->name.key)))
                return;
            for_each_part(*statement.target, [&](const Expr& part) { used.insert(part.name.key); });
        });
        for_each_statement(routine.body, [&](const Statement& statement) {
            if (statement.kind != Statement::Kind::assign || !statement.target->is_word()) return;
            const Name& name = statement.target->name;
            const auto all = linter.assignments(name.key);
            const Expr& value = *statement.value;
            const bool may_act = value.form == Expr::Form::name && value.name.key != "true" &&
                                 value.name.key != "false" && value.name.key != "now";
            if (may_act || linter.is_declared(name.key) || all.front().routine == all.back().routine) return;
            if (!used.insert(name.key).second) return;
            linter.warn(name.span,
                        "this {0} is a local variable, and not that of the other routine; to share "
                        "it, declare {0} in the Definition Section",
                        name.text);
        });
    }
}

// A flag that is only ever given the value that it begins with.
void check_flags(const Linter& linter) {
    for (const Declaration& global : linter.model.globals) {
        const auto all = linter.assignments(global.name.key);
        const std::string first = global.value && global.value->is_word() ? global.value->name.key : "";
        const auto is_same = [&](const Linter::Assignment& one) { return one.statement->value->name.key == first; };
        if ((first != "true" && first != "false") || all.empty() || !std::ranges::all_of(all, is_same) ||
            all.front().routine->kind == RoutineText::Kind::main) {
            continue;
        }
        linter.warn(all.front().statement->span, "{0} is never anything else; write {0} = {1} where that begins",
                    global.name.text, first == "true" ? "False" : "True");
    }
}

// Each element stores a time in one global, and uses it after a wait. That is safe only while it holds a claim.
void check_shared_times(const Linter& linter, const RoutineText& process) {
    std::map<std::string, bool> has_waited;
    bool holds = false;
    for (const Statement& statement : process.body) {
        if (statement.kind != Statement::Kind::call && statement.kind != Statement::Kind::assign) continue;
        const Expr& value = *statement.value;
        holds =
            linter.is(value, Op::claim) || linter.is(value, Op::claim_all) || (holds && !linter.is(value, Op::release));
        for (auto& [key, waited] : has_waited) waited = waited || linter.takes_time(statement);
        for_each_part(value, [&](const Expr& expr) {
            if (!expr.is(Operator::subtract) || !linter.is_now(expr.operands.front())) return;
            const Expr& noted = expr.operands.back();
            if (!noted.is_word() || !has_waited.contains(noted.name.key) || !has_waited[noted.name.key]) return;
            linter.warn(noted.span, "{0} is global, so another {1} overwrites it during the wait; declare it under {1}",
                        noted.name.text, process.owner.text);
        });
        if (statement.kind != Statement::Kind::assign || !statement.target->is_word() || holds) continue;
        const std::string& key = statement.target->name.key;
        if (linter.is_now(value) && linter.is_global(linter.declaration(key)) && linter.assignments(key).size() == 1)
            has_waited[key] = false;
    }
}

void check_positions(const Linter& linter) {
    if (!linter.has(Op::move_to) && !linter.has(Op::picture)) return;
    for (const char* const key : {"positionx", "positiony"}) {
        if (linter.assignments(key).empty() || linter.is_declared(key)) continue;
        const Expr& target = *linter.assignments(key).front().statement->target;
        linter.warn(target.span, "this makes a variable that hides the element's {}; to move it, write PlaceAt(x, y)",
                    target.name.text);
    }
}

}  // namespace

void check_variables(const Linter& linter) {
    check_positions(linter);
    check_hidden(linter);
    check_never_given(linter);
    check_locals(linter);
    check_flags(linter);
    for (const RoutineText& routine : linter.model.routines) {
        if (routine.kind == RoutineText::Kind::process && linter.has_many(routine.owner.key))
            check_shared_times(linter, routine);
    }
}

}  // namespace hawser::language
