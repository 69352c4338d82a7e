// Atomics whose time advance is not what their writer thinks.

#include <algorithm>
#include "language/compile/search.hpp"
#include "language/doubts/survey.hpp"
#include "language/syntax/lexer.hpp"

namespace hawser::language {

namespace {

const RoutineText* text_of(const Survey& survey, const Class& kind, DevsFunction function) {
    const Index routine = kind.function(function);
    if (routine == no_index) return nullptr;
    const std::uint32_t place = survey.code.routines[routine].span.begin;
    return &*std::ranges::find(survey.model.routines, place,
                               [](const RoutineText& one) { return one.name.span.begin; });
}

/// Whether the block sets what the reader reads, whichever way its Ifs go.
bool always_assigns(const std::vector<Statement>& block, const std::vector<Statement>& reader) {
    return std::ranges::any_of(block, [&](const Statement& statement) {
        if (statement.kind == Statement::Kind::for_each) return always_assigns(statement.body, reader);
        return statement.kind == Statement::Kind::assign && mentions(reader, statement.target->name.key);
    });
}

bool may_forget_elapsed(const Class& kind, const RoutineText& advance, const RoutineText& external) {
    const bool uses_it = !external.arguments.empty() && mentions(external.body, external.arguments[0].name.key);
    const auto is_read = [&](const Variable& attribute) { return mentions(advance.body, key_of(attribute.name)); };
    return !uses_it && std::ranges::any_of(kind.attributes, is_read) && !always_assigns(external.body, advance.body);
}

// The coordinator asks for it after a transition only.
void doubt_globals(const Survey& survey, const Class& kind, const Routine& advance) {
    const auto is_foreign = [&](const Survey::Assignment& one) {
        return one.routine->owner.key != key_of(kind.name) && one.routine->kind != RoutineText::Kind::main;
    };
    for (Index at = advance.start; at < advance.end; ++at) {
        if (survey.code.instructions[at].op != Op::get_global) continue;
        const Variable& global = survey.code.globals[survey.code.instructions[at].index];
        if (global.type.sort != Sort::set && std::ranges::none_of(survey.assignments(key_of(global.name)), is_foreign))
            continue;
        survey.doubt(
            survey.code.written[at].whole,
            fmt::format("an atomic does not notice when others change {}; make it an attribute, and Send a message",
                        global.name));
    }
}

void doubt_result(const Survey& survey, const Expr& result, const RoutineText* internal, const RoutineText* external) {
    const auto adds_now = [&](const Expr& sum) {
        return sum.is(Operator::add) &&
               std::ranges::any_of(sum.operands, [&](const Expr& term) { return survey.is_now(term); });
    };
    const auto all = survey.assignments(result.is_word() ? result.name.key : "");
    const auto is_clock_time = [&](const Survey::Assignment& one) { return adds_now(*one.statement->value); };
    if (adds_now(result) || (!all.empty() && std::ranges::any_of(all, is_clock_time)))
        survey.doubt(result.span,
                     "TimeAdvance gives how long the state lasts, and not the time on the clock; leave Now out");

    const Declaration* const declared = result.is_word() ? survey.declaration(result.name.key) : nullptr;
    const auto only_starts = [&](const Survey::Assignment& one) {
        return one.routine == external && !mentions(*one.statement->value, "forever");
    };
    if (declared != nullptr && declared->value && declared->value->name.key == "forever" && !all.empty() &&
        std::ranges::all_of(all, only_starts)) {
        survey.doubt(internal != nullptr ? internal->name.span : result.span,
                     fmt::format("Internal leaves {0} as it is, so the output repeats without end; set {0} there, to "
                                 "Forever if the work is done",
                                 result.name.text));
    }
}

}  // namespace

void doubt_atomics(const Survey& survey) {
    const Search clock{survey.code, reads_clock};
    for (Class& kind : survey.code.classes) {
        if (kind.form != Class::Form::atomic || kind.function(DevsFunction::time_advance) == no_index) continue;
        const Routine& routine = survey.code.routines[kind.function(DevsFunction::time_advance)];
        const RoutineText& advance = *text_of(survey, kind, DevsFunction::time_advance);
        const RoutineText* const external = text_of(survey, kind, DevsFunction::external);
        kind.may_forget_elapsed =
            external != nullptr && !clock.first_in(routine) && may_forget_elapsed(kind, advance, *external);
        doubt_globals(survey, kind, routine);
        if (advance.body.size() == 1 && advance.body.front().kind == Statement::Kind::give_back &&
            advance.body.front().value)
            doubt_result(survey, *advance.body.front().value, text_of(survey, kind, DevsFunction::internal), external);
    }
}

}  // namespace hawser::language
