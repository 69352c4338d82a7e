// Lines, processes and events that never run, and a run that never ends.

#include <algorithm>
#include "language/compile/builtins.hpp"
#include "language/doubts/survey.hpp"

namespace hawser::language {

namespace {

using Step = Statement::Kind;

bool is_ending(const Statement& statement) {
    if (statement.kind != Step::call) return false;
    const std::string& key = statement.value->name.key;
    return key == "finish" || key == "destroy" || key == "depart" || key == "deliver" || key == "free";
}

bool has_exit(const std::vector<Statement>& block) {
    return std::ranges::any_of(block, [](const Statement& one) {
        return one.kind == Step::exit ||
               ((one.kind == Step::when || one.kind == Step::otherwise) && has_exit(one.body));
    });
}

bool is_endless(const Statement& statement) {
    return statement.kind == Step::loop && !statement.value && !has_exit(statement.body);
}

void doubt_block(const Survey& survey, const std::vector<Statement>& block, bool is_process) {
    for (std::size_t i = 0; i < block.size(); ++i) {
        const Statement& statement = block[i];
        doubt_block(survey, statement.body, is_process);
        if (statement.kind == Step::count && statement.bounds.size() == 2 &&
            std::ranges::count(statement.bounds, Expr::Form::number, &Expr::form) == 2 &&
            statement.bounds[0].number > statement.bounds[1].number) {
            survey.doubt(statement.span, "this loop never runs; to count down, add Step -1");
        }
        if (i + 1 == block.size()) break;
        const Span next = block[i + 1].span;
        if (is_endless(statement)) {
            survey.doubt(next, "this line is never reached, since the Loop above has no end; indent it, or move it up");
        } else if (statement.kind == Step::give_back || statement.kind == Step::exit ||
                   (is_process && is_ending(statement) && !statement.value->owner &&
                    survey.is_built_in(*statement.value, statement.value->name.key))) {
            survey.doubt(next, fmt::format("this line is never reached; put it before {}",
                                           survey.code.source.quote(statement.span)));
        }
    }
}

// One random gap and one new element, by the only one of its class.
void doubt_generator(const Survey& survey, const RoutineText& process) {
    const std::vector<Statement>& body = process.body;
    bool has_gap = false;
    bool creates_other = false;
    for (const Statement& statement : body) {
        if (statement.kind != Step::call && statement.kind != Step::assign) return;
        has_gap = has_gap || (survey.is_advance(statement) && mentions(*statement.value, "exponential"));
        for_each_part(*statement.value, [&](const Expr& expr) {
            creates_other = creates_other || (expr.owner && creates(expr.name.key));
        });
    }
    if (has_gap && creates_other && !survey.has_many(process.owner.key))
        survey.doubt(process.name.span,
                     "this process makes one element, and ends; for a stream of them, put its lines in a Loop");
}

void doubt_unused(const Survey& survey) {
    const Code& code = survey.code;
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
        if (created.contains(kind) || (!is_devs && own.process == code.classes[own.parent].process)) continue;
        survey.doubt(own.span, fmt::format("no {0} is ever created, so it does nothing; write {0}.Create{1} in Main",
                                           own.name, is_devs ? "" : ".Start"));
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
            survey.doubt(routine.span,
                         fmt::format("nothing schedules the first {0}; write Schedule({0}, 0) in Main", routine.name));
        }
    }
}

void doubt_ending(const Survey& survey) {
    bool can_end = false;
    for (const RoutineText& routine : survey.model.routines) {
        for_each_statement(routine.body, [&](const Statement& statement) {
            can_end = can_end ||
                      (is_ending(statement) && (routine.kind != RoutineText::Kind::process || statement.value->owner) &&
                       (statement.value->name.key == "finish" || routine.kind == RoutineText::Kind::main));
        });
    }
    const bool processes_may_be_stopped = std::ranges::any_of(survey.code.instructions, [](const Instruction& one) {
        return one.op == Op::destroy || one.op == Op::finish || one.op == Op::cancel || one.op == Op::interrupt ||
               (is_wait(one.op) && one.op != Op::advance);
    });
    for (const RoutineText& routine : survey.model.routines) {
        const bool is_unstoppable = routine.kind == RoutineText::Kind::process && !processes_may_be_stopped;
        if (can_end || (routine.kind != RoutineText::Kind::main && !is_unstoppable)) continue;

        const auto loop = std::ranges::find_if(routine.body, is_endless);
        const auto takes_time = [&](const Statement& statement) {
            if (!survey.is_advance(statement) || statement.value->operands.empty()) return false;
            const Expr& delay = statement.value->operands.front();
            return delay.form == Expr::Form::number || delay.name.key == "sample" ||
                   survey.is_parameter(delay.name.key);
        };
        const auto may_stop = [&](const Statement& one) { return survey.is_advance(one) && !takes_time(one); };
        if (loop == routine.body.end() || std::ranges::none_of(loop->body, takes_time) ||
            std::ranges::any_of(loop->body, may_stop) || std::any_of(routine.body.begin(), loop, may_stop))
            continue;
        survey.code.doubt_without_length = {
            loop->span,
            "this loop has no end, and so the run has none; write Run.Length = 1000 in the Definition Section"};
    }
}

}  // namespace

void doubt_flow(const Survey& survey) {
    for (const RoutineText& routine : survey.model.routines) {
        const bool is_process = routine.kind == RoutineText::Kind::process || routine.kind == RoutineText::Kind::main;
        doubt_block(survey, routine.body, is_process);
        if (routine.kind == RoutineText::Kind::process) doubt_generator(survey, routine);
    }
    doubt_unused(survey);
    doubt_ending(survey);
}

}  // namespace hawser::language
