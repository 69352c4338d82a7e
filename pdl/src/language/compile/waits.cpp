// Advance, the waits for resources, levels and messages, and their time-outs.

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
    const bool marked = given.is(Operator::until) || given.is(Operator::as_long_as);
    const Operand operand = marked ? condition(given.operands.front()) : value(given);
    if (!marked && operand.type.sort != Sort::truth) {
        if (limit != nullptr) throw Mistake(given.span, "a time-out needs a condition, as in Within(5, until Done)");
        require(operand, {Sort::number});
        op = Op::advance;
    }
    const Index index = next_index(code_.conditions);
    code_.conditions.push_back({.start = start, .end = here(), .limited = limit != nullptr});
    shared_.pure_ranges.push_back({start, here(), op == Op::advance ? "" : "the condition of a wait", index});
    const Operand met{limit != nullptr ? temporary() : 0, {Sort::truth}, given.span};
    emit(op, met.at, operand, limit != nullptr ? *limit : Operand{}, index);
    return met;
}

Operand RoutineCompiler::within(const Expr& expr) {
    constexpr std::string_view example = "Within(5, Claim(Berth)), Within(5, until Done) or Within(5, Advance)";
    count_operands(expr, 2, 2, example);
    const Operand limit = value(expr.operands.front(), {Sort::number});
    const Expr& wait = expr.operands.back();
    if (wait.is(Operator::until) || wait.is(Operator::as_long_as)) return wait_on(wait, &limit);
    if (is_advance(wait)) {
        if (!wait.operands.empty()) return wait_on(wait.operands.front(), &limit);
        return compute_on(Op::line_up, {Sort::truth}, expr.span, list({limit}), static_cast<Index>(Word::resumption));
    }
    const std::string& key = wait.name.key;
    const bool is_own = symbols_.member_of(owner_, key).exists() || symbols_.find_global_method(key) != no_index;
    if (const auto result = wait.owner || is_own ? std::nullopt : line_up(wait, &limit)) return *result;
    throw Mistake(wait.span, fmt::format("this place needs one wait, as in {}", example));
}

std::optional<Operand> RoutineCompiler::line_up(const Expr& expr, const Operand* limit) {
    const std::string& key = expr.name.key;
    const std::string& name = expr.name.text;
    Word word = Word::receive;
    Sort sort = Sort::input;
    if (key == "claim" || key == "preempt") {
        word = key == "claim" ? Word::claim : Word::preempt;
        sort = Sort::resource;
        count_operands(expr, key == "claim" ? 1 : 3, 4, name + "(Crane, quantity, priority)");
    } else if (key == "put" || key == "get") {
        word = key == "put" ? Word::put : Word::get;
        sort = Sort::level;
        count_operands(expr, 2, 3, fmt::format("{0}(Tank, amount) or {0}(Tank, amount, priority)", name));
    } else if (key == "receive") {
        count_operands(expr, 1, 1, "Job = Receive(Jobs)");
    } else {
        return std::nullopt;
    }
    constexpr std::size_t with_abort = 4;
    const bool aborts = expr.operands.size() == with_abort;
    if (aborts && (!expr.operands.back().is_word() || expr.operands.back().name.key != "abort"))
        throw Mistake(expr.operands.back().span, "this place is for the word Abort; without it, pre-emption pauses");

    std::vector<Operand> operands{limit != nullptr ? *limit : constant({}, expr.span), value(expr.operands[0], {sort})};
    for (std::size_t i = 1; i < expr.operands.size(); ++i)
        operands.push_back(i + 1 == with_abort ? constant(true, expr.span) : value(expr.operands[i], {Sort::number}));
    Type result{limit != nullptr ? Sort::truth : Sort::nothing};
    if (word == Word::receive) {
        result = operands[1].type.item_type();
        if (limit != nullptr && result.sort != Sort::element) result = {};  // It may be None.
    }
    const Operand done = compute_on(Op::line_up, result, expr.span, list(operands), static_cast<Index>(word));
    code_.written.back().b = operands[1].span;
    return done;
}

Operand RoutineCompiler::release_or_holding(const Expr& expr, const Operand* holder) {
    const bool asks = expr.name.key == "holds";
    count_operands(expr, 1, asks ? 1 : 2, expr.name.text + "(Crane)");
    std::vector<Operand> operands{holder != nullptr ? *holder : constant({}, expr.span),
                                  value(expr.operands.front(), {Sort::resource})};
    const Index has_holder = holder != nullptr ? 1 : 0;
    if (asks) return compute(Op::holding, {Sort::number}, expr.span, operands[0], operands[1], has_holder);
    if (expr.operands.size() == 2) operands.push_back(value(expr.operands.back(), {Sort::number}));
    return compute_on(Op::release, {Sort::nothing}, expr.span, list(operands), has_holder);
}

}  // namespace hawser::language
