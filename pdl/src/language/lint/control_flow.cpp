// Lines, processes and events that never run, and a run that never ends.

#include <fmt/ranges.h>
#include <algorithm>
#include <hawser/engine/text/strings.hpp>
#include "language/lint/linter.hpp"

namespace hawser::language {

namespace {

using Step = Statement::Kind;

/// A model's own method of such a name counts too, since it may well end the process.
bool is_ending(const Linter& linter, const Statement& statement) {
    if (statement.kind != Step::call) return false;
    const Builtin* const builtin = linter.code.registry.find(TypeId::element, statement.value->name.key);
    return builtin != nullptr && (builtin->op == Op::finish || builtin->op == Op::destroy);
}

bool has_exit(const std::vector<Statement>& block) {
    return std::ranges::any_of(block, [](const Statement& one) {
        return one.kind == Step::exit ||
               ((one.kind == Step::if_branch || one.kind == Step::else_branch) && has_exit(one.body));
    });
}

bool is_endless(const Statement& statement) {
    return statement.kind == Step::loop && !statement.value && !has_exit(statement.body);
}

void check_block(const Linter& linter, const std::vector<Statement>& block, bool is_process) {
    for (std::size_t i = 0; i < block.size(); ++i) {
        const Statement& statement = block[i];
        check_block(linter, statement.body, is_process);
        if (statement.kind == Step::count && statement.bounds.size() == 2 &&
            std::ranges::count(statement.bounds, Expr::Form::number, &Expr::form) == 2 &&
            statement.bounds[0].number > statement.bounds[1].number) {
            linter.warn(statement.span, "this loop never runs; to count down, add Step -1");
        }
        if (i + 1 == block.size()) break;
        const Span next = block[i + 1].span;
        if (is_endless(statement)) {
            linter.warn(next, "this line is never reached, since the Loop above has no end; indent it, or move it up");
        } else if (statement.kind == Step::return_value || statement.kind == Step::exit ||
                   (is_process && is_ending(linter, statement) && !statement.value->owner &&
                    linter.builtin(*statement.value) != nullptr)) {
            linter.warn(next, "this line is never reached; put it before {}", linter.code.source.quote(statement.span));
        }
    }
}

// A generator without a Loop: the only element of its class waits for one random gap, and creates one element.
void check_generator(const Linter& linter, const RoutineText& process) {
    const std::vector<Statement>& body = process.body;
    bool has_gap = false;
    bool creates_other = false;
    for (const Statement& statement : body) {
        if (statement.kind != Step::call && statement.kind != Step::assign) return;
        has_gap = has_gap || (linter.is_advance(statement) && mentions(*statement.value, "exponential"));
        for_each_part(*statement.value,
                      [&](const Expr& expr) { creates_other = creates_other || linter.creates(expr); });
    }
    if (has_gap && creates_other && !linter.has_many(process.owner.key))
        linter.warn(process.name.span,
                    "this process makes one element, and ends; for a stream of them, put its lines in a Loop");
}

void check_unused(const Linter& linter) {
    const Code& code = linter.code;
    std::set<Index> created;
    std::set<Index> routines;
    std::set<Index> members;
    for (const Instruction& one : code.instructions) {
        if (one.op == Op::create || one.op == Op::adapt) {
            for (Index kind = one.index; kind != no_index; kind = code.classes[kind].parent) created.insert(kind);
        }
        if (one.op == Op::call || one.op == Op::schedule) routines.insert(one.index);
        if (one.op == Op::schedule) members.insert(code.routines[one.index].member);
        if (one.op == Op::call_member) members.insert(one.index);
    }
    for (Index kind = main_class + 1; kind < code.classes.size(); ++kind) {
        const Class& own = code.classes[kind];
        const bool is_devs = own.form != Class::Form::element;
        if (created.contains(kind) || own.is_created_by_host ||
            (!is_devs && own.process == code.classes[own.parent].process))
            continue;
        linter.warn(own.span, "no {0} is ever created, so it does nothing; write {0}.Create{1} in Main", own.name,
                    is_devs ? "" : ".Start");
    }
    for (Index index = 0; index < code.routines.size(); ++index) {
        const Routine& routine = code.routines[index];
        if (routine.kind != Routine::Kind::event || (routine.member != no_index && members.contains(routine.member)))
            continue;
        const auto calls_it = [&](const Instruction& one) {
            return (one.op == Op::call || one.op == Op::schedule) && one.index == index;
        };
        const auto first = code.instructions.begin();
        if (!routines.contains(index) || (std::none_of(first, first + routine.start, calls_it) &&
                                          std::none_of(first + routine.end, code.instructions.end(), calls_it))) {
            linter.warn(routine.span, "nothing schedules the first {0}; write Schedule({0}, 0) in Main", routine.name);
        }
    }
}

// A method that is meant as a rule, but has another name, would be ignored without a word.
void check_misnamed_rules(const Linter& linter) {
    const Code& code = linter.code;
    std::vector<std::string> names;
    names.reserve(code.registry.rules.size());
    for (const RuleDeclaration& rule : code.registry.rules) names.push_back(rule.name);
    for (Index index = 0; index < code.routines.size() && !names.empty(); ++index) {
        const Routine& routine = code.routines[index];
        const auto calls_it = [&](const Instruction& one) {
            return (one.op == Op::call && one.index == index) ||
                   (one.op == Op::call_member && one.index == routine.member);
        };
        if (routine.kind != Routine::Kind::method || std::ranges::any_of(code.instructions, calls_it)) continue;
        const auto is_of_library = [&](const Variable& one) {
            return code.classes[one.type.of].builtin != TypeId::element;
        };
        const auto near = text::nearest(code.source.quote(routine.span), names);
        if (!near && code.classes[routine.owner].builtin == TypeId::element &&
            std::ranges::none_of(routine.arguments, is_of_library))
            continue;
        linter.warn(routine.span, "nothing calls {}, so it has no effect; {}", routine.name,
                    near && routine.owner == root_class
                        ? "did you mean " + *near + "?"
                        : fmt::format("the library calls only the global methods {}", fmt::join(names, ", ")));
    }
}

void check_ending(const Linter& linter) {
    bool can_end = false;
    for (const RoutineText& routine : linter.model.routines) {
        for_each_statement(routine.body, [&](const Statement& statement) {
            can_end = can_end || (is_ending(linter, statement) &&
                                  (routine.kind != RoutineText::Kind::process || statement.value->owner) &&
                                  (linter.code.registry.is(TypeId::element, statement.value->name.key, Op::finish) ||
                                   routine.kind == RoutineText::Kind::main));
        });
    }
    const bool processes_may_be_stopped = std::ranges::any_of(linter.code.instructions, [](const Instruction& one) {
        return one.op == Op::destroy || one.op == Op::finish || one.op == Op::cancel || one.op == Op::interrupt ||
               (one.has(Effects::waits) && one.op != Op::advance);
    });
    for (const RoutineText& routine : linter.model.routines) {
        const bool is_unstoppable = routine.kind == RoutineText::Kind::process && !processes_may_be_stopped;
        if (can_end || (routine.kind != RoutineText::Kind::main && !is_unstoppable)) continue;

        const auto loop = std::ranges::find_if(routine.body, is_endless);
        const auto takes_time = [&](const Statement& statement) {
            if (!linter.is_advance(statement) || statement.value->operands.empty()) return false;
            const Expr& delay = statement.value->operands.front();
            return delay.form == Expr::Form::number || linter.is(delay, Op::sample) ||
                   linter.is_parameter(delay.name.key);
        };
        const auto may_stop = [&](const Statement& one) { return linter.is_advance(one) && !takes_time(one); };
        if (loop == routine.body.end() || std::ranges::none_of(loop->body, takes_time) ||
            std::ranges::any_of(loop->body, may_stop) || std::any_of(routine.body.begin(), loop, may_stop))
            continue;
        linter.code.warning_without_length = {
            loop->span,
            "this loop has no end, and so the run has none; write Run.Length = 1000 in the Definition Section"};
    }
}

}  // namespace

void check_control_flow(const Linter& linter) {
    for (const RoutineText& routine : linter.model.routines) {
        const bool is_process = routine.kind == RoutineText::Kind::process || routine.kind == RoutineText::Kind::main;
        check_block(linter, routine.body, is_process);
        if (routine.kind == RoutineText::Kind::process) check_generator(linter, routine);
    }
    check_unused(linter);
    check_misnamed_rules(linter);
    if (!linter.code.is_guest) check_ending(linter);
}

}  // namespace hawser::language
