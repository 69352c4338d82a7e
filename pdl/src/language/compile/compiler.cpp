// Checks a model and turns it into Code, in one pass over each routine.
#include <algorithm>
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

std::string meaning_of(const std::string& unit) try { return DateScale{unit}.unit_name(); } catch (const InputError&) {
    return unit;
}

void take_text_settings(const ModelText& model, Code& code, Diagnostics& diagnostics) {
    const Expr* const unit = model.setting("run.timeunit");
    const Expr* const start = model.setting("run.start");
    if (const Expr* const title = model.setting("run.title")) code.title = title->name.text;
    if (unit != nullptr) code.time_unit = unit->name.text;
    for (const Declaration& setting : model.text_settings) {
        if (code.is_guest && setting.name.key == "run.start")
            diagnostics.attempt([&] { throw set_by_host(setting.name); });
    }
    for (const Module& module : code.registry.used_modules) {
        if (module.time_unit.empty()) continue;
        if (unit != nullptr && meaning_of(code.time_unit) != meaning_of(module.time_unit)) {
            diagnostics.add(unit->span,
                            fmt::format("a model with Use {} counts in \"{}\"; remove this line, and convert its times",
                                        module.name, module.time_unit));
        }
        code.time_unit = module.time_unit;
    }
    // Otherwise the unit is a mere label, and may be any text.
    if (start == nullptr && std::ranges::count(code.instructions, Op::time_of_week, &Instruction::op) == 0) return;
    try {
        code.dates.emplace(code.time_unit);
        if (start != nullptr) code.dates->set_start(start->name.text);
    } catch (const InputError& error) {
        const Expr* const culprit = code.dates ? start : unit;
        diagnostics.add(culprit != nullptr ? culprit->span : Span{}, error.what());
    }
}

// A unit converts nothing, so the times of a file that counts in another unit are misread.
void warn_of_other_units(const ModelText& model, Code& code) {
    const Expr* const unit = model.setting("run.timeunit");
    for (const Declaration& other : model.text_settings) {
        if (other.name.key != "run.timeunit" ||
            &code.source.file_of(other.name.span) == &code.source.file_of(unit->span) ||
            meaning_of(other.value->name.text) == meaning_of(code.time_unit))
            continue;
        code.warnings.push_back(
            {other.value->span,
             fmt::format("the run counts in \"{}\" ({}), and the times in this file are not converted; "
                         "give both files the same Run.TimeUnit",
                         code.time_unit, code.source.site_of(unit->span).text())});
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
    compile_rules(shared);
    check_effects(shared);
    take_text_settings(model, code, diagnostics);
    warn_of_other_units(model, code);
    diagnostics.throw_if_any();
    find_condition_inputs(shared);
}

}  // namespace hawser::language
