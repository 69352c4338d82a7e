// Waits that do not end when the modeller expects.

#include <algorithm>
#include <hawser/engine/base/error.hpp>
#include <hawser/engine/random/distribution.hpp>
#include "language/compile/instruction_search.hpp"
#include "language/lint/linter.hpp"

namespace hawser::language {

namespace {

bool is_flag(const Linter& linter, const Expr& expr) {
    const auto is_bit = [](const Expr& value) {
        return value.form == Expr::Form::number && (value.number == 0 || value.number == 1);
    };
    if (expr.form != Expr::Form::name || linter.is_parameter(expr.name.key)) return false;
    const Declaration* const declared = linter.declaration(expr.name.key);
    if (declared != nullptr && declared->value && !is_bit(*declared->value)) return false;
    std::set<double> values;
    if (declared != nullptr && declared->value) values.insert(declared->value->number);
    for (const Linter::Assignment& one : linter.assignments(expr.name.key)) {
        if (one.statement->update || !is_bit(*one.statement->value)) return false;
        values.insert(one.statement->value->number);
    }
    // An attribute that is only ever set to 1 may well be a time.
    return values.size() == 2 ||
           (values.contains(1) && declared != nullptr && !declared->value && linter.is_global(declared) &&
            linter.assignments(expr.name.key).front().routine->kind != RoutineText::Kind::main);
}

void check_delay(const Linter& linter, const Expr& delay) {
    const std::string text = linter.quote(delay);
    if (is_flag(linter, delay)) {
        linter.warn(delay.span,
                    "{0} is a number, so this waits for a time of 0 or 1; as a flag, write "
                    "Advance(while {0} = 1), or give it True and False",
                    text);
    } else if (linter.is_now(delay) ||
               (delay.is(Operator::add) &&
                std::ranges::any_of(delay.operands, [&](const Expr& term) { return linter.is_now(term); }))) {
        linter.warn(delay.span, "Advance takes how long to wait, and not the time on the clock; leave Now out");
    }
}

void check_single_draw(const Linter& linter, const Statement& statement) {
    if (!linter.is_advance(statement) || statement.value->operands.empty()) return;
    const Expr& delay = statement.value->operands.front();
    const std::string text = linter.quote(delay);
    const Declaration* const declared = delay.is_word() ? linter.declaration(delay.name.key) : nullptr;
    if (declared != nullptr && declared->value && linter.is(*declared->value, Op::sample) &&
        linter.assignments(delay.name.key).empty() && linter.is_global(declared)) {
        linter.warn(delay.span,
                    "{0} is drawn once, so this time is always the same; let {0} be the "
                    "distribution, and write Sample({0}) here",
                    text);
    }
}

/// The text of the expression, with each name replaced by its first value.
std::string written_out(const Linter& linter, const Expr& expr, int depth = 0) {
    const Declaration* const declared = expr.is_word() ? linter.declaration(expr.name.key) : nullptr;
    if (declared != nullptr && declared->value && depth < 3) return written_out(linter, *declared->value, depth + 1);
    std::string text = linter.quote(expr);
    if (expr.form != Expr::Form::name || expr.operands.empty()) return text;
    const bool has_pairs = linter.is_distribution(expr, "byperiod");
    text = expr.name.text;
    for (std::size_t i = 0; i < expr.operands.size(); ++i) {
        const bool is_cycle = has_pairs && i % 2 == 0 && i + 1 == expr.operands.size();
        text += i == 0 ? "(" : (has_pairs && i % 2 == 1 ? ":" : ",");
        text += (is_cycle ? "cycle:" : "") + written_out(linter, expr.operands[i], depth);
    }
    return text + ")";
}

// A loop with one wait is a source. A server has another wait, for its work.
void check_gaps(const Linter& linter, const Statement& loop) {
    std::vector<const Statement*> waits;
    for_each_statement(loop.body, [&](const Statement& inner) {
        if (linter.takes_time(inner)) waits.push_back(&inner);
    });
    if (waits.size() != 1 || !linter.is_advance(*waits[0]) || waits[0]->value->operands.empty()) return;
    const Expr& delay = waits[0]->value->operands.front();
    if (!linter.is(delay, Op::sample) || delay.operands.empty()) return;
    try {
        if (!Distribution::parse(written_out(linter, delay.operands.front())).skips_periods()) return;
    } catch (const InputError&) {
        return;  // The distribution is known only during the run.
    }
    linter.warn(delay.span,
                "a long gap that ByPeriod draws in a quiet period runs on into a busy one, so fewer come than the "
                "periods say; use ArrivalRate, with 1 / mean for each period");
}

void check_clock_test(const Linter& linter, const Expr& given) {
    const bool until = given.is(Operator::until);
    const Expr& test = until || given.is(Operator::while_true) ? given.operands.front() : given;
    if (test.form != Expr::Form::operation || test.op < Operator::less || test.op > Operator::equal) return;
    const bool is_left = linter.is_now(test.operands.front());
    if (is_left == linter.is_now(test.operands.back())) return;
    const std::string time = linter.quote(is_left ? test.operands.back() : test.operands.front());
    const bool comes_true = (test.op >= Operator::greater) == is_left;
    if (test.op == Operator::equal ? until : comes_true == until) return;
    linter.warn(given.span, "this waits {} {} holds, so not at all{}; write Advance(until Now >= {})",
                until ? "until" : "as long as", linter.quote(test), test.op == Operator::equal ? "" : " or for ever",
                time);
}

bool reads_model(const Instruction& one) {
    using enum Op;
    return !is_arithmetic(one.op) && !is_any_of(one.op, constant, move, join, less, less_equal, equal, unequal,
                                                negation, function, jump, jump_if, jump_unless);
}

void check_conditions(const Linter& linter) {
    const Code& code = linter.code;
    const InstructionSearch averages{code, Effects::continuous};
    for (const Condition& condition : code.conditions) {
        if (code.instructions[condition.end].op == Op::advance) continue;
        const Span span = code.spans[condition.end].b;
        const auto first = code.instructions.begin() + condition.start;
        const auto last = code.instructions.begin() + condition.end;
        const bool is_literal = condition.end == condition.start + 1 && first->op == Op::constant;
        if (!is_literal && std::none_of(first, last, reads_model)) {
            linter.warn(span,
                        "nothing can change {} during this wait, since it has local variables only; "
                        "declare them in the Definition Section, or write out what they stand for",
                        code.source.quote(span));
        } else if (const auto at = averages.first_in(condition.start, condition.end)) {
            linter.warn(code.spans[*at].whole,
                        "a mean over time moves between events, but this condition is looked at "
                        "only after events; test it in a loop with an Advance");
        }
    }
}

void check_interrupts(const Linter& linter, const std::vector<Statement>& block) {
    if (linter.calls(block, Op::destroy) || linter.calls(block, Op::finish)) return;
    for (const Statement& statement : block) {
        if (statement.kind == Statement::Kind::call && linter.is(*statement.value, Op::interrupt))
            linter.warn(statement.span,
                        "an interrupted process stands still until Proceed, which the model never calls; add that");
    }
}

void check_passive(const Linter& linter) {
    const Code& code = linter.code;
    if (linter.has(Op::resume)) return;
    for (std::size_t at = 0; at + 2 < code.instructions.size(); ++at) {
        if (code.instructions[at].op != Op::passivate || code.instructions[at + 2].op == Op::return_value) continue;
        linter.warn(code.spans[at].whole,
                    "without a time or a condition this waits for Resume, which the model never "
                    "calls; give it one, or let another process call Resume");
    }
}

}  // namespace

void check_waits(const Linter& linter) {
    for (const RoutineText& routine : linter.model.routines) {
        for_each_statement(routine.body, [&](const Statement& statement) {
            if (linter.is_advance(statement) && !statement.value->operands.empty()) {
                check_delay(linter, statement.value->operands.front());
                check_clock_test(linter, statement.value->operands.front());
            }
            if (linter.has_many(routine.owner.key)) check_single_draw(linter, statement);
            for (const Statement& inner : statement.body) {
                if (is_loop(statement)) check_single_draw(linter, inner);
            }
            if (is_loop(statement)) check_gaps(linter, statement);
            if (is_loop(statement) && !linter.has(Op::proceed) && !linter.has(Op::resume))
                check_interrupts(linter, statement.body);
        });
    }
    check_conditions(linter);
    check_passive(linter);
}

}  // namespace hawser::language
