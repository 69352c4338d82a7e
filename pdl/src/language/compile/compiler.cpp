// Checks a model and turns it into Code, in one pass over each routine.
#include "language/compile/routine_compiler.hpp"

namespace hawser::language {

namespace {

void check_announced_methods(const Compilation& shared, Index kind, const ClassText& text) {
    for (const Name& method : text.announced_methods) {
        const bool written = method.key == "process" || !shared.symbols.classes_with(kind, method.key).empty();
        if (written) continue;
        shared.diagnostics.attempt([&] {
            shared.symbols.skip_if_maybe_defined(method);
            throw CompileError(method.span,
                               "this method is never written; add {}.{}: Method to the "
                               "Process Section",
                               text.name.text, method.text);
        });
    }
}

}  // namespace

void compile(const ModelText& model, Code& code, Diagnostics& diagnostics) {
    Symbols symbols{model, code, diagnostics};
    Compilation shared{code, symbols, diagnostics};

    RoutineCompiler{shared, code.set_parameters, main_class}.parameters(model.parameters);
    RoutineCompiler{shared, code.set_globals, main_class}.first_values(model.globals);
    RoutineCompiler{shared, code.report_kpis, main_class}.kpis(model.kpis);
    for (const Declaration& plot : model.plots) {
        constexpr std::size_t most_plots = 50;
        if (code.plots.size() == most_plots) diagnostics.add(plot.name.span, "a model may have 50 Plots at most");
        RoutineCompiler{shared, symbols.add_routine("Plot"), main_class}.plot(plot);
    }
    for (Index kind = 0; kind < code.classes.size(); ++kind) {
        const ClassText* const text = symbols.text_of(kind);
        if (text == nullptr) continue;
        check_announced_methods(shared, kind, *text);
        if (const Index routine = symbols.initialiser_of(kind); routine != no_index) {
            RoutineCompiler{shared, routine, kind}.first_values(text->attributes);
        }
    }
    for (const Symbols::Body& body : symbols.bodies()) {
        RoutineCompiler{shared, body.routine, body.owner}.body(*body.text);
        if (!body.text->condition) continue;
        const Index test = symbols.add_routine(body.text->name.text);
        RoutineCompiler{shared, test, main_class}.activity_test(*body.text->condition, body.routine);
    }
    check_effects(shared);
    diagnostics.throw_if_any();
}

}  // namespace hawser::language
