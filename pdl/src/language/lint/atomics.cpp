// Atomics whose time advance is not what the modeller expects.

#include <algorithm>
#include "language/compile/instruction_search.hpp"
#include "language/lint/linter.hpp"
#include "language/syntax/lexer.hpp"

namespace hawser::language {

namespace {

const RoutineText* text_of(const Linter& linter, const Class& kind, DevsFunction function) {
    const Index routine = kind.function(function);
    if (routine == no_index) return nullptr;
    const std::uint32_t place = linter.code.routines[routine].span.begin;
    return &*std::ranges::find(linter.model.routines, place,
                               [](const RoutineText& one) { return one.name.span.begin; });
}

/// Whether `block` assigns a variable that `reader` reads, whichever way its Ifs go.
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

// The coordinator calls TimeAdvance after a transition only.
void check_globals(const Linter& linter, const Class& kind, const Routine& advance) {
    const auto is_foreign = [&](const Linter::Assignment& one) {
        return one.routine->owner.key != key_of(kind.name) && one.routine->kind != RoutineText::Kind::main;
    };
    for (Index at = advance.start; at < advance.end; ++at) {
        if (linter.code.instructions[at].op != Op::get_global) continue;
        const Variable& global = linter.code.globals[linter.code.instructions[at].index];
        if (global.type.id != TypeId::set && std::ranges::none_of(linter.assignments(key_of(global.name)), is_foreign))
            continue;
        linter.warn(linter.code.spans[at].whole,
                    "an atomic does not notice when others change {}; make it an attribute, and Send a message",
                    global.name);
    }
}

void check_result(const Linter& linter, const Expr& result, const RoutineText* internal, const RoutineText* external) {
    const auto adds_now = [&](const Expr& sum) {
        return sum.is(Operator::add) &&
               std::ranges::any_of(sum.operands, [&](const Expr& term) { return linter.is_now(term); });
    };
    const auto all = linter.assignments(result.is_word() ? result.name.key : "");
    const auto is_clock_time = [&](const Linter::Assignment& one) { return adds_now(*one.statement->value); };
    if (adds_now(result) || (!all.empty() && std::ranges::any_of(all, is_clock_time)))
        linter.warn(result.span,
                    "TimeAdvance gives how long the state lasts, and not the time on the clock; leave Now out");

    const Declaration* const declared = result.is_word() ? linter.declaration(result.name.key) : nullptr;
    const auto only_starts = [&](const Linter::Assignment& one) {
        return one.routine == external && !mentions(*one.statement->value, "forever");
    };
    if (declared != nullptr && declared->value && declared->value->name.key == "forever" && !all.empty() &&
        std::ranges::all_of(all, only_starts)) {
        linter.warn(internal != nullptr ? internal->name.span : result.span,
                    fmt::format("Internal leaves {0} as it is, so the output repeats without end; set {0} there, to "
                                "Forever if the work is done",
                                result.name.text));
    }
}

}  // namespace

void check_atomics(const Linter& linter) {
    const InstructionSearch clock{linter.code, Effects::reads_clock};
    for (Class& kind : linter.code.classes) {
        if (kind.form != Class::Form::atomic || kind.function(DevsFunction::time_advance) == no_index) continue;
        const Routine& routine = linter.code.routines[kind.function(DevsFunction::time_advance)];
        const RoutineText& advance = *text_of(linter, kind, DevsFunction::time_advance);
        const RoutineText* const external = text_of(linter, kind, DevsFunction::external);
        kind.may_forget_elapsed =
            external != nullptr && !clock.first_in(routine) && may_forget_elapsed(kind, advance, *external);
        check_globals(linter, kind, routine);
        if (advance.body.size() == 1 && advance.body.front().kind == Statement::Kind::return_value &&
            advance.body.front().value)
            check_result(linter, *advance.body.front().value, text_of(linter, kind, DevsFunction::internal), external);
    }
}

}  // namespace hawser::language
