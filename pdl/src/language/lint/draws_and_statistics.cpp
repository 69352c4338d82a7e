// Draws, times and statistics that do not give what the modeller expects.

#include <algorithm>
#include "language/lint/linter.hpp"
#include "language/syntax/lexer.hpp"

namespace hawser::language {

namespace {

bool has_only_literals(const Expr& call) {
    return std::ranges::all_of(call.operands, [](const Expr& operand) { return operand.form == Expr::Form::number; });
}

void check_probability(const Linter& linter, const Expr& test) {
    if (test.form != Expr::Form::operation || test.op < Operator::less || test.op > Operator::equal) return;
    const Expr& draw = test.operands.front();
    const Expr* limit = &test.operands.back();
    if (!linter.is(draw, Op::sample) || !linter.is_distribution(draw.operands.front(), "uniform")) return;
    const Expr& range = draw.operands.front();
    if (test.op == Operator::equal) {
        linter.warn(test.span,
                    "Uniform gives fractions too, so this never holds; draw from UniformInt, or compare with <");
    }
    if (limit->is_word() && linter.is_parameter(limit->name.key) && linter.declaration(limit->name.key) != nullptr)
        limit = linter.declaration(limit->name.key)->value.get();
    if (limit->form == Expr::Form::number && has_only_literals(range) && limit->number > range.operands.back().number) {
        linter.warn(test.span, "the draw is at most {}, so this always comes out the same; write 10% as 0.1",
                    range.operands.back().number);
    }
}

void check_weights(const Linter& linter, const Expr& table) {
    if (!linter.is_distribution(table, "discrete") || table.operands.size() < 6 || !has_only_literals(table)) return;
    double weight = 0;
    for (std::size_t i = 1; i < table.operands.size(); i += 2) {
        if (table.operands[i].number <= weight) return;
        weight = table.operands[i].number;
    }
    if (weight == 1)
        linter.warn(table.span, "these weights rise to 1, as cumulative chances do; give each value its own share");
}

void check_difference(const Linter& linter, const Expr& difference) {
    if (!difference.is(Operator::subtract) || !linter.is_now(difference.operands.back())) return;
    const Expr& time = difference.operands.front();
    const auto all = linter.assignments(time.name.key);
    const Declaration* const declared = linter.declaration(time.name.key);
    const Expr* const first = declared != nullptr ? declared->value.get() : nullptr;
    const auto notes_now = [&](const Linter::Assignment& one) {
        return !one.statement->update && linter.is_now(*one.statement->value);
    };
    if ((first != nullptr ? linter.is_now(*first) : !all.empty()) && std::ranges::all_of(all, notes_now))
        linter.warn(difference.span, "{0} lies in the past, so this is negative; write Now - {0}", linter.quote(time));
}

void check_letter_case(const Linter& linter, const Expr& test) {
    if ((!test.is(Operator::equal) && !test.is(Operator::unequal)) || test.operands.back().form != Expr::Form::text)
        return;
    const std::string& wanted = test.operands.back().name.text;
    const Declaration* const declared = linter.declaration(test.operands.front().name.key);
    std::vector<const Expr*> values;
    if (declared != nullptr && declared->value) values.push_back(declared->value.get());
    for (const Linter::Assignment& one : linter.assignments(test.operands.front().name.key))
        values.push_back(&*one.statement->value);
    const Expr* near = nullptr;
    for (const Expr* const value : values) {
        if (value->form != Expr::Form::text || value->name.text == wanted) return;
        if (key_of(value->name.text) == key_of(wanted)) near = value;
    }
    if (near != nullptr)
        linter.warn(test.operands.back().span, "letter case matters in texts; write " + linter.quote(*near));
}

void check_report(const Linter& linter, const Expr& call) {
    if (!linter.is(call, Op::report) || call.operands.empty() || call.operands[0].form != Expr::Form::text) return;
    const std::string& name = call.operands[0].name.text;
    if (std::ranges::any_of(linter.model.kpis, [&](const Declaration& kpi) { return kpi.name.text == name; }))
        linter.warn(call.operands[0].span, "the KPI {} replaces this value at the end; rename one of them", name);
}

void check_time_weighted(const Linter& linter, const Declaration& value) {
    const auto all = linter.assignments(value.name.key);
    if (all.empty() || linter.declaration(value.name.key) == nullptr) return;
    const auto rises = [](const Linter::Assignment& one) {
        const Statement& statement = *one.statement;
        return statement.update == Operator::add && statement.value->form == Expr::Form::number &&
               statement.value->number > 0;
    };
    const auto is_duration = [&](const Linter::Assignment& one) {
        return one.statement->value->is(Operator::subtract) && linter.is_now(one.statement->value->operands.front());
    };
    if (std::ranges::all_of(all, rises)) {
        linter.warn(all.front().statement->span,
                    "{0} only rises, so its mean says nothing; write {0} -= 1 where that "
                    "ends, or make it a Counter",
                    value.name.text);
    } else if (std::ranges::all_of(all, is_duration)) {
        linter.warn(all.front().statement->span,
                    "each of these times counts for as long as it stands; to count each "
                    "once, declare {0}: Tally, and write {0}.Add(...)",
                    value.name.text);
    }
}

void check_next_time(const Linter& linter, const RoutineText& event, const Expr& call) {
    if (!linter.is(call, Op::schedule) || call.operands.size() < 2 || call.operands[0].name.key != event.name.key)
        return;
    const Expr& time = call.operands[1];
    if (time.form == Expr::Form::number || linter.is(time, Op::sample) || linter.is_parameter(time.name.key))
        linter.warn(time.span, "Schedule takes a time on the clock; for a delay, write Now + {}", linter.quote(time));
}

}  // namespace

void check_numbers(const Linter& linter) {
    for_each_expression(linter.model, [&](const Expr& expr) {
        check_probability(linter, expr);
        check_weights(linter, expr);
        check_difference(linter, expr);
        check_letter_case(linter, expr);
        check_report(linter, expr);
    });
    for (const Declaration& parameter : linter.model.parameters) check_weights(linter, *parameter.value);
    for (const Declaration& global : linter.model.globals) {
        if (global.type.name.key == "timeweighted") check_time_weighted(linter, global);
    }
    for (const RoutineText& routine : linter.model.routines) {
        if (routine.kind != RoutineText::Kind::event) continue;
        for_each_expression(routine.body, [&](const Expr& expr) { check_next_time(linter, routine, expr); });
    }
}

}  // namespace hawser::language
