// A local variable of a used file that the model has made global, by defining the same name.

#include "language/lint/linter.hpp"

namespace hawser::language {

// A routine that first assigns a name and then reads it treats the name as its own.
void check_captured_locals(const Linter& linter) {
    const Source& source = linter.code.source;
    for (const RoutineText& routine : linter.model.routines) {
        if (!source.is_in_used_file(routine.name.span)) continue;
        std::set<std::string> seen;
        for (const Declaration& argument : routine.arguments) seen.insert(argument.name.key);
        const auto see = [&](const Expr& part) { seen.insert(part.name.key); };
        for_each_statement(routine.body, [&](const Statement& statement) {
            if (statement.value) for_each_part(*statement.value, see);
            for (const Declaration& local : statement.declarations) seen.insert(local.name.key);
            if (!statement.target || !statement.target->is_word()) return;
            const Name& name = statement.target->name;
            if (!seen.insert(name.key).second || statement.kind != Statement::Kind::assign || statement.update) return;
            const Declaration* const global = linter.declaration(name.key);
            if (!linter.is_global(global) || source.is_in_used_file(global->name.span) ||
                !mentions(routine.body, name.key))
                return;
            linter.warn(name.span,
                        "this looks like a local variable, but changes the global {0} of {1}; rename one, or if "
                        "that is meant, define {0} in this file",
                        name.text, source.site_of(global->name.span).text());
        });
    }
}

}  // namespace hawser::language
