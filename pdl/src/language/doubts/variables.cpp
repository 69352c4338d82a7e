// Variables that are not the ones that their writer means.

#include <algorithm>
#include "language/compile/search.hpp"
#include "language/doubts/survey.hpp"
#include "language/syntax/lexer.hpp"

namespace hawser::language {

namespace {

void doubt_hidden(const Survey& survey) {
    std::map<std::string, const Variable*> globals;
    for (const Variable& global : survey.code.globals) globals[key_of(global.name)] = &global;
    for (const ClassText& kind : survey.model.classes) {
        for (const Declaration& attribute : kind.attributes) {
            const std::string& key = attribute.name.key;
            const auto global = globals.find(key);
            if (global == globals.end()) continue;
            // `Truck.Capacity = Capacity` hands a value on, and knows of both.
            const auto assignments = survey.assignments(key);
            const auto names_owner = [](const Survey::Assignment& one) {
                return one.statement->target->owner != nullptr;
            };
            const bool is_parameter = global->second->role == Variable::Role::parameter;
            if (std::ranges::any_of(assignments, names_owner) || (is_parameter && !assignments.empty())) continue;
            survey.doubt(
                attribute.name.span,
                fmt::format("in the routines of {1}, this attribute hides the {2} {0}; remove it to use that one, "
                            "or rename one",
                            attribute.name.text, kind.name.text, is_parameter ? "Parameter" : "global"));
        }
    }
}

void doubt_never_given(const Survey& survey) {
    const Code& code = survey.code;
    std::set<std::string> read;
    for (const Instruction& one : code.instructions) {
        if (one.op == Op::get_global) read.insert(key_of(code.globals[one.index].name));
        if (one.op == Op::get_attribute) read.insert(key_of(code.member_names[one.index]));
    }
    for (const Instruction& one : code.instructions) {
        if (one.op == Op::set_global) read.erase(key_of(code.globals[one.index].name));
        if (one.op == Op::set_attribute) read.erase(key_of(code.member_names[one.index]));
    }
    for (const Origin& origin : code.origins) read.erase(key_of(origin.name));
    for (const std::string& key : read) {
        const Declaration* const declared = survey.declaration(key);
        if (declared == nullptr || !survey.assignments(key).empty()) continue;
        survey.doubt(declared->name.span,
                     fmt::format("{0} is used, but never given a value; assign it somewhere, or give "
                                 "it a first value here, as {0} = ...",
                                 declared->name.text));
    }
}

// Two routines that assign the same new name have two variables.
void doubt_locals(const Survey& survey) {
    for (const RoutineText& routine : survey.model.routines) {
        std::set<std::string> used;
        for_each_expression(routine.body, [&](const Expr& expr) { used.insert(expr.name.key); });
        for_each_statement(routine.body, [&](const Statement& statement) {
            if (statement.kind != Statement::Kind::assign || statement.target->is_word()) return;
            for_each_part(*statement.target, [&](const Expr& part) { used.insert(part.name.key); });
        });
        for_each_statement(routine.body, [&](const Statement& statement) {
            if (statement.kind != Statement::Kind::assign || !statement.target->is_word()) return;
            const Name& name = statement.target->name;
            const auto all = survey.assignments(name.key);
            const Expr& value = *statement.value;
            const bool may_act = value.form == Expr::Form::name && value.name.key != "true" &&
                                 value.name.key != "false" && value.name.key != "now";
            if (may_act || survey.is_declared(name.key) || all.front().routine == all.back().routine) return;
            if (!used.insert(name.key).second) return;
            survey.doubt(name.span,
                         fmt::format("this {0} is a local variable, and not that of the other routine; to share "
                                     "it, declare {0} in the Definition Section",
                                     name.text));
        });
    }
}

/// Whether the block sets one of these, whichever way its Ifs go.
bool always_assigns(const std::vector<Statement>& block, const std::vector<Statement>& reader) {
    return std::ranges::any_of(block, [&](const Statement& statement) {
        if (statement.kind == Statement::Kind::for_each) return always_assigns(statement.body, reader);
        return statement.kind == Statement::Kind::assign && mentions(reader, statement.target->name.key);
    });
}

void note_forgotten_elapsed(const Survey& survey) {
    const Search clock{survey.code, reads_clock};
    const auto text_of = [&](Index routine) -> const RoutineText* {
        const auto is_it = [&](const RoutineText& one) {
            return one.name.span.begin == survey.code.routines[routine].span.begin;
        };
        return routine != no_index ? &*std::ranges::find_if(survey.model.routines, is_it) : nullptr;
    };
    for (Class& kind : survey.code.classes) {
        if (kind.form != Class::Form::atomic) continue;
        const RoutineText* const external = text_of(kind.function(DevsFunction::external));
        const RoutineText* const advance = text_of(kind.function(DevsFunction::time_advance));
        if (external == nullptr || advance == nullptr) continue;
        const bool knows_time =
            clock.first_in(survey.code.routines[kind.function(DevsFunction::time_advance)]) ||
            (!external->arguments.empty() && mentions(external->body, external->arguments[0].name.key));
        const bool has_state = std::ranges::any_of(kind.attributes, [&](const Variable& attribute) {
            return mentions(advance->body, key_of(attribute.name));
        });
        kind.may_forget_elapsed = has_state && !knows_time && !always_assigns(external->body, advance->body);
    }
}

// The coordinator asks for it after a transition only.
void doubt_time_advance(const Survey& survey) {
    const Code& code = survey.code;
    for (const Class& kind : code.classes) {
        if (kind.form != Class::Form::atomic || kind.function(DevsFunction::time_advance) == no_index) continue;
        const Routine& routine = code.routines[kind.function(DevsFunction::time_advance)];
        for (Index at = routine.start; at < routine.end; ++at) {
            if (code.instructions[at].op != Op::get_global) continue;
            const Variable& global = code.globals[code.instructions[at].index];
            const auto is_foreign = [&](const Survey::Assignment& one) {
                return one.routine->owner.key != key_of(kind.name) && one.routine->kind != RoutineText::Kind::main;
            };
            if (global.type.sort != Sort::set &&
                std::ranges::none_of(survey.assignments(key_of(global.name)), is_foreign))
                continue;
            survey.doubt(code.written[at].whole,
                         fmt::format("an atomic does not notice when others change {}; make it an "
                                     "attribute, and Send a message",
                                     global.name));
        }
    }
}

}  // namespace

void doubt_variables(const Survey& survey) {
    doubt_hidden(survey);
    doubt_never_given(survey);
    doubt_locals(survey);
    note_forgotten_elapsed(survey);
    doubt_time_advance(survey);
}

}  // namespace hawser::language
