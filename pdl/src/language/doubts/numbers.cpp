// Draws, times and statistics that do not give what their writer thinks.

#include <algorithm>
#include "language/doubts/survey.hpp"
#include "language/syntax/lexer.hpp"

namespace hawser::language {

namespace {

bool has_only_literals(const Expr& call) {
    return std::ranges::all_of(call.operands, [](const Expr& operand) { return operand.form == Expr::Form::number; });
}

void doubt_chance(const Survey& survey, const Expr& test) {
    if (test.form != Expr::Form::operation || test.op < Operator::less || test.op > Operator::equal) return;
    const Expr& draw = test.operands.front();
    const Expr* limit = &test.operands.back();
    if (!survey.is_built_in(draw, "sample") || !survey.is_built_in(draw.operands.front(), "uniform")) return;
    const Expr& range = draw.operands.front();
    if (test.op == Operator::equal) {
        survey.doubt(test.span,
                     "Uniform gives fractions too, so this never holds; draw from UniformInt, or compare with <");
    }
    if (limit->is_word() && survey.is_parameter(limit->name.key) && survey.declaration(limit->name.key) != nullptr)
        limit = survey.declaration(limit->name.key)->value.get();
    if (limit->form == Expr::Form::number && has_only_literals(range) && limit->number > range.operands.back().number) {
        survey.doubt(test.span,
                     fmt::format("the draw is at most {}, so this always comes out the same; write 10% as 0.1",
                                 range.operands.back().number));
    }
}

void doubt_weights(const Survey& survey, const Expr& table) {
    if (!survey.is_built_in(table, "discrete") || table.operands.size() < 6 || !has_only_literals(table)) return;
    double weight = 0;
    for (std::size_t i = 1; i < table.operands.size(); i += 2) {
        if (table.operands[i].number <= weight) return;
        weight = table.operands[i].number;
    }
    if (weight == 1)
        survey.doubt(table.span, "these weights rise to 1, as cumulative chances do; give each value its own share");
}

void doubt_difference(const Survey& survey, const Expr& difference) {
    if (!difference.is(Operator::subtract) || !survey.is_now(difference.operands.back())) return;
    const Expr& time = difference.operands.front();
    const auto all = survey.assignments(time.name.key);
    const Declaration* const declared = survey.declaration(time.name.key);
    const Expr* const first = declared != nullptr ? declared->value.get() : nullptr;
    const auto notes_now = [&](const Survey::Assignment& one) {
        return !one.statement->update && survey.is_now(*one.statement->value);
    };
    if ((first != nullptr ? survey.is_now(*first) : !all.empty()) && std::ranges::all_of(all, notes_now))
        survey.doubt(difference.span,
                     fmt::format("{0} lies in the past, so this is negative; write Now - {0}", survey.quote(time)));
}

void doubt_letter_case(const Survey& survey, const Expr& test) {
    if ((!test.is(Operator::equal) && !test.is(Operator::unequal)) || test.operands.back().form != Expr::Form::text)
        return;
    const std::string& wanted = test.operands.back().name.text;
    const Declaration* const declared = survey.declaration(test.operands.front().name.key);
    std::vector<const Expr*> values;
    if (declared != nullptr && declared->value) values.push_back(declared->value.get());
    for (const Survey::Assignment& one : survey.assignments(test.operands.front().name.key))
        values.push_back(&*one.statement->value);
    const Expr* near = nullptr;
    for (const Expr* const value : values) {
        if (value->form != Expr::Form::text || value->name.text == wanted) return;
        if (key_of(value->name.text) == key_of(wanted)) near = value;
    }
    if (near != nullptr)
        survey.doubt(test.operands.back().span, "letter case matters in texts; write " + survey.quote(*near));
}

void doubt_report(const Survey& survey, const Expr& call) {
    if (!survey.is_built_in(call, "report") || call.operands.empty() || call.operands[0].form != Expr::Form::text)
        return;
    const std::string& name = call.operands[0].name.text;
    if (std::ranges::any_of(survey.model.kpis, [&](const Declaration& kpi) { return kpi.name.text == name; }))
        survey.doubt(call.operands[0].span,
                     fmt::format("the KPI {} replaces this value at the end; rename one of them", name));
}

void doubt_time_weighted(const Survey& survey, const Declaration& value) {
    const auto all = survey.assignments(value.name.key);
    if (all.empty() || survey.declaration(value.name.key) == nullptr) return;
    const auto rises = [](const Survey::Assignment& one) {
        const Statement& statement = *one.statement;
        return statement.update == Operator::add && statement.value->form == Expr::Form::number &&
               statement.value->number > 0;
    };
    const auto is_duration = [&](const Survey::Assignment& one) {
        return one.statement->value->is(Operator::subtract) && survey.is_now(one.statement->value->operands.front());
    };
    if (std::ranges::all_of(all, rises)) {
        survey.doubt(all.front().statement->span,
                     fmt::format("{0} only rises, so its mean says nothing; write {0} -= 1 where that "
                                 "ends, or make it a Counter",
                                 value.name.text));
    } else if (std::ranges::all_of(all, is_duration)) {
        survey.doubt(all.front().statement->span,
                     fmt::format("each of these times counts for as long as it stands; to count each "
                                 "once, declare {0}: Tally, and write {0}.Add(...)",
                                 value.name.text));
    }
}

void doubt_next_time(const Survey& survey, const RoutineText& event, const Expr& call) {
    if (!survey.is_built_in(call, "schedule") || call.operands.size() < 2 ||
        call.operands[0].name.key != event.name.key)
        return;
    const Expr& time = call.operands[1];
    if (time.form == Expr::Form::number || survey.is_built_in(time, "sample") || survey.is_parameter(time.name.key))
        survey.doubt(time.span, fmt::format("Schedule takes a time on the clock; for a delay, write Now + {}",
                                            survey.quote(time)));
}

}  // namespace

void doubt_numbers(const Survey& survey) {
    for_each_expression(survey.model, [&](const Expr& expr) {
        doubt_chance(survey, expr);
        doubt_weights(survey, expr);
        doubt_difference(survey, expr);
        doubt_letter_case(survey, expr);
        doubt_report(survey, expr);
    });
    for (const Declaration& parameter : survey.model.parameters) doubt_weights(survey, *parameter.value);
    for (const Declaration& global : survey.model.globals) {
        if (global.type.name.key == "timeweighted") doubt_time_weighted(survey, global);
    }
    for (const RoutineText& routine : survey.model.routines) {
        if (routine.kind != RoutineText::Kind::event) continue;
        for_each_expression(routine.body, [&](const Expr& expr) { doubt_next_time(survey, routine, expr); });
    }
}

}  // namespace hawser::language
