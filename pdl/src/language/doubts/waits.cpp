// Waits that do not end when their writer thinks.

#include <algorithm>
#include <hawser/engine/base/error.hpp>
#include <hawser/engine/random/distribution.hpp>
#include "language/compile/search.hpp"
#include "language/doubts/survey.hpp"

namespace hawser::language {

namespace {

bool is_flag(const Survey& survey, const Expr& expr) {
    const auto is_bit = [](const Expr& value) {
        return value.form == Expr::Form::number && (value.number == 0 || value.number == 1);
    };
    if (expr.form != Expr::Form::name || survey.is_parameter(expr.name.key)) return false;
    const Declaration* const declared = survey.declaration(expr.name.key);
    if (declared != nullptr && declared->value && !is_bit(*declared->value)) return false;
    std::set<double> values;
    if (declared != nullptr && declared->value) values.insert(declared->value->number);
    for (const Survey::Assignment& one : survey.assignments(expr.name.key)) {
        if (one.statement->update || !is_bit(*one.statement->value)) return false;
        values.insert(one.statement->value->number);
    }
    // An attribute that is only ever set to 1 may well be a time.
    return values.size() == 2 ||
           (values.contains(1) && declared != nullptr && !declared->value && survey.is_global(declared) &&
            survey.assignments(expr.name.key).front().routine->kind != RoutineText::Kind::main);
}

void doubt_delay(const Survey& survey, const Expr& delay) {
    const std::string text = survey.quote(delay);
    if (is_flag(survey, delay)) {
        survey.doubt(delay.span, fmt::format("{0} is a number, so this waits for a time of 0 or 1; as a flag, write "
                                             "Advance(while {0} = 1), or give it True and False",
                                             text));
    } else if (survey.is_now(delay) ||
               (delay.is(Operator::add) &&
                std::ranges::any_of(delay.operands, [&](const Expr& term) { return survey.is_now(term); }))) {
        survey.doubt(delay.span, "Advance takes how long to wait, and not the time on the clock; leave Now out");
    }
}

void doubt_single_draw(const Survey& survey, const Statement& statement) {
    if (!survey.is_advance(statement) || statement.value->operands.empty()) return;
    const Expr& delay = statement.value->operands.front();
    const std::string text = survey.quote(delay);
    const Declaration* const declared = delay.is_word() ? survey.declaration(delay.name.key) : nullptr;
    if (declared != nullptr && declared->value && survey.is_built_in(*declared->value, "sample") &&
        survey.assignments(delay.name.key).empty() && survey.is_global(declared)) {
        survey.doubt(delay.span, fmt::format("{0} is drawn once, so this time is always the same; let {0} be the "
                                             "distribution, and write Sample({0}) here",
                                             text));
    }
}

/// With the first value of each name in its place.
std::string written_out(const Survey& survey, const Expr& expr, int depth = 0) {
    const Declaration* const declared = expr.is_word() ? survey.declaration(expr.name.key) : nullptr;
    if (declared != nullptr && declared->value && depth < 3) return written_out(survey, *declared->value, depth + 1);
    std::string text = survey.quote(expr);
    if (expr.form != Expr::Form::name || expr.operands.empty()) return text;
    const bool has_pairs = survey.is_built_in(expr, "byperiod");
    text = expr.name.text;
    for (std::size_t i = 0; i < expr.operands.size(); ++i) {
        const bool is_cycle = has_pairs && i % 2 == 0 && i + 1 == expr.operands.size();
        text += i == 0 ? "(" : (has_pairs && i % 2 == 1 ? ":" : ",");
        text += (is_cycle ? "cycle:" : "") + written_out(survey, expr.operands[i], depth);
    }
    return text + ")";
}

// A loop with one wait is a source. A server has another wait, for its work.
void doubt_gaps(const Survey& survey, const Statement& loop) {
    std::vector<const Statement*> waits;
    for_each_statement(loop.body, [&](const Statement& inner) {
        if (survey.takes_time(inner)) waits.push_back(&inner);
    });
    if (waits.size() != 1 || !survey.is_advance(*waits[0]) || waits[0]->value->operands.empty()) return;
    const Expr& delay = waits[0]->value->operands.front();
    if (!survey.is_built_in(delay, "sample") || delay.operands.empty()) return;
    try {
        if (!Distribution::parse(written_out(survey, delay.operands.front())).skips_periods()) return;
    } catch (const InputError&) {
        return;  // It is known only in the run.
    }
    survey.doubt(delay.span,
                 "a long gap that ByPeriod draws in a quiet period runs on into a busy one, so fewer come than the "
                 "periods say; use ArrivalRate, with 1 / mean for each period");
}

void doubt_clock_test(const Survey& survey, const Expr& given) {
    const bool until = given.is(Operator::until);
    const Expr& test = until || given.is(Operator::as_long_as) ? given.operands.front() : given;
    if (test.form != Expr::Form::operation || test.op < Operator::less || test.op > Operator::equal) return;
    const bool is_left = survey.is_now(test.operands.front());
    if (is_left == survey.is_now(test.operands.back())) return;
    const std::string time = survey.quote(is_left ? test.operands.back() : test.operands.front());
    const bool comes_true = (test.op >= Operator::greater) == is_left;
    if (test.op == Operator::equal ? until : comes_true == until) return;
    survey.doubt(given.span, fmt::format("this waits {} {} holds, so not at all{}; write Advance(until Now >= {})",
                                         until ? "until" : "as long as", survey.quote(test),
                                         test.op == Operator::equal ? "" : " or for ever", time));
}

bool is_average(const Instruction& one) {
    return one.op == Op::ask_average ||
           (one.op == Op::set_figure && static_cast<SetFigure>(one.index) == SetFigure::mean_length);
}

bool reads_model(const Instruction& one) {
    return one.op != Op::constant && one.op != Op::move && (one.op < Op::add || one.op > Op::jump_unless);
}

void doubt_conditions(const Survey& survey) {
    const Code& code = survey.code;
    const Search averages{code, is_average};
    for (const Condition& condition : code.conditions) {
        if (code.instructions[condition.end].op == Op::advance) continue;
        const Span span = code.written[condition.end].b;
        const auto first = code.instructions.begin() + condition.start;
        const auto last = code.instructions.begin() + condition.end;
        const bool is_literal = condition.end == condition.start + 1 && first->op == Op::constant;
        if (!is_literal && std::none_of(first, last, reads_model)) {
            survey.doubt(span, fmt::format("nothing can change {} during this wait, since it has local variables only; "
                                           "declare them in the Definition Section, or write out what they stand for",
                                           code.source.quote(span)));
        } else if (const auto at = averages.first_in(condition.start, condition.end)) {
            survey.doubt(code.written[*at].whole,
                         "a mean over time moves between events, but this condition is looked at "
                         "only after events; test it in a loop with an Advance");
        }
    }
}

void doubt_interrupts(const Survey& survey, const std::vector<Statement>& block) {
    if (mentions(block, "destroy") || mentions(block, "depart") || mentions(block, "finish")) return;
    for (const Statement& statement : block) {
        if (statement.kind == Statement::Kind::call && survey.is_built_in(*statement.value, "interrupt"))
            survey.doubt(statement.span,
                         "an interrupted process stands still until Proceed, which the model never calls; add that");
    }
}

void doubt_passive(const Survey& survey) {
    const Code& code = survey.code;
    if (survey.has(Op::resume)) return;
    for (std::size_t at = 0; at + 2 < code.instructions.size(); ++at) {
        if (code.instructions[at].op != Op::passivate || code.instructions[at + 2].op == Op::give_back) continue;
        survey.doubt(code.written[at].whole,
                     "without a time or a condition this waits for Resume, which the model never "
                     "calls; give it one, or let another process call Resume");
    }
}

}  // namespace

void doubt_waits(const Survey& survey) {
    for (const RoutineText& routine : survey.model.routines) {
        for_each_statement(routine.body, [&](const Statement& statement) {
            if (survey.is_advance(statement) && !statement.value->operands.empty()) {
                doubt_delay(survey, statement.value->operands.front());
                doubt_clock_test(survey, statement.value->operands.front());
            }
            if (survey.has_many(routine.owner.key)) doubt_single_draw(survey, statement);
            for (const Statement& inner : statement.body) {
                if (is_loop(statement)) doubt_single_draw(survey, inner);
            }
            if (is_loop(statement)) doubt_gaps(survey, statement);
            if (is_loop(statement) && !survey.has(Op::proceed) && !survey.has(Op::resume))
                doubt_interrupts(survey, statement.body);
        });
    }
    doubt_conditions(survey);
    doubt_passive(survey);
}

}  // namespace hawser::language
