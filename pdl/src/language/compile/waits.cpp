// Advance, and the time-outs of Within.

#include "language/compile/routine_compiler.hpp"

namespace hawser::language {

bool RoutineCompiler::is_advance(const Expr& expr) const {
    const std::string& key = expr.name.key;
    return expr.form == Expr::Form::name && !expr.owner && symbols_.is_alias(key) &&
           symbols_.member_of(owner_, key).routine == no_index && symbols_.find_global_method(key) == no_index;
}

void RoutineCompiler::advance(const Expr& clause) {
    count_operands(clause, 0, 1, "Advance(5), Advance(JobQ.IsEmpty) or Advance(until Done)");
    if (clause.operands.empty()) {
        emit(Op::passivate, 0, {}, {});
    } else {
        wait_on(clause.operands.front(), nullptr);
    }
}

Operand RoutineCompiler::wait_on(const Expr& given, const Operand* limit) {
    const Index start = here();
    Op op = given.is(Operator::until) ? Op::advance_until : Op::advance_while;
    const bool marked = given.is(Operator::until) || given.is(Operator::while_true);
    const Operand operand = marked ? condition(given.operands.front()) : value(given);
    if (!marked && operand.type.id != TypeId::boolean) {
        if (limit != nullptr)
            throw CompileError(given.span, "a time-out needs a condition, as in Within(5, until Done)");
        require(operand, {TypeId::number});
        op = Op::advance;
    }
    const Index index = next_index(code_.conditions);
    code_.conditions.push_back({.start = start, .end = here(), .limited = limit != nullptr});
    shared_.pure_ranges.push_back({start, here(), op == Op::advance ? "" : "the condition of a wait", index});
    const Operand met{limit != nullptr ? temporary() : 0, {TypeId::boolean}, given.span};
    emit(op, met.at, operand, limit != nullptr ? *limit : Operand{}, index);
    return met;
}

Operand RoutineCompiler::within(const Expr& expr) {
    const Operand limit = value(expr.operands.front(), {TypeId::number});
    const Expr& wait = expr.operands.back();
    if (wait.is(Operator::until) || wait.is(Operator::while_true)) return wait_on(wait, &limit);
    if (is_advance(wait)) {
        if (!wait.operands.empty()) return wait_on(wait.operands.front(), &limit);
        move(top_, limit);
        return compute(Op::await_resume, {TypeId::boolean}, expr.span, {}, {}, WaitOptions::time_out);
    }
    const std::string& key = wait.name.key;
    const bool is_own = symbols_.has_member(owner_, key) || symbols_.find_global_method(key) != no_index;
    const Builtin* const builtin = wait.owner || is_own ? nullptr : code_.registry.find(TypeId::nothing, key);
    if (builtin != nullptr && builtin->accepts_time_out) return call_builtin(*builtin, wait, nullptr, &limit);
    throw CompileError(wait.span, "this place needs one wait, as in " + code_.registry.find(Op::within)->usage);
}

}  // namespace hawser::language
