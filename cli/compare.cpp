// hawser compare: two models, or the formulations of one bulk terminal.
#include <fmt/format.h>
#include <algorithm>
#include <hawser/engine/text/words.hpp>
#include <hawser/pdl/language/program.hpp>
#include <hawser/terminal_models/bulk/compare.hpp>
#include <iostream>
#include "common.hpp"

namespace hawser::cli {

namespace {

ExitCode compare_formulations(const Arguments& arguments) {
    if (scenario::is_pdl(arguments.file))
        throw InputError(arguments.file + ": give a second model to compare it with; only a bulk terminal needs none");
    const scenario::Options options = options_of(arguments);
    const bulk::Terminal terminal = scenario::open_bulk_terminal(arguments.file, options.settings, options.files);
    const Model model = scenario::open(arguments.file, options);
    check_outputs(arguments, model, options.files);
    warn(model.warnings);
    bulk::Comparison comparison;
    {
        ProgressBar bar{std::cerr};
        comparison = bulk::compare(bulk::all_formulations(terminal), plan_of(arguments, model, bar));
    }
    const Results& first = comparison.entries.front().results;
    print_heading(arguments, model, first);
    write_table(std::cout, comparison);
    warn(first.warnings());
    Report report{.verdict = comparison.verdict(), .tables = comparison.tables()};
    for (const auto& entry : comparison.entries) report.variants.push_back({entry.name, entry.results});
    save_report(arguments, model, first, report);
    return comparison.identical() ? done : failed;
}

bool may_take(const std::string& file, const Setting& setting, const text::Files& files) {
    const std::string key = text::lower(setting.key);
    if (!scenario::is_pdl(file) || key.starts_with("run.")) return true;
    return std::ranges::any_of(Program::load(file, files).parameters(),
                               [&](const Program::Parameter& one) { return text::lower(one.name) == key; });
}

/// A Parameter that only the other has is left out.
Model open_beside(const std::string& file, const std::string& other, scenario::Options options) {
    std::erase_if(options.settings, [&](const Setting& setting) {
        if (may_take(file, setting, options.files) || !may_take(other, setting, options.files)) return false;
        warn({fmt::format("{} has no Parameter {}, so only {} is given it", file, setting.key, other)});
        return true;
    });
    return scenario::open(file, options);
}

/// Only a PDL model has lines to compare.
ComparedModel compared(std::string name, const std::string& file, const Model& model) {
    if (scenario::is_pdl(file)) return {std::move(name), model.run};
    return {std::move(name), [run = model.run](Simulation& sim) {
                sim.listen({});
                return run(sim);
            }};
}

ExitCode compare_two(const Arguments& arguments) {
    const scenario::Options options = options_of(arguments);
    const Model first = open_beside(arguments.file, arguments.other_file, options);
    const Model second = open_beside(arguments.other_file, arguments.file, options);
    check_outputs(arguments, first, options.files);
    warn(first.warnings);
    warn(second.warnings);
    const bool has_own_titles = first.title != second.title && first.title.size() + second.title.size() <= 60;
    ModelComparison comparison;
    {
        ProgressBar bar{std::cerr};
        comparison = compare_models(
            {compared(has_own_titles ? first.title : arguments.file, arguments.file, first),
             compared(has_own_titles ? second.title : arguments.other_file, arguments.other_file, second)},
            plan_of(arguments, first, bar), {.by_order = true});
    }
    Model both = first;
    both.title = comparison.entries.front().name + " against " + comparison.entries.back().name;
    Report report{.verdict = comparison.verdict()};
    print_heading(arguments, both, comparison.entries.front().results);
    write_table(std::cout, comparison);
    if (comparison.divergence && text::lower(first.resolved).find("sample(") != std::string::npos)
        std::cout << "To draw the same numbers, both need the same names of streams, as in Sample(Gap, \"gaps\").\n";
    for (const ModelComparison::Entry& entry : comparison.entries) {
        for (const std::string& warning : entry.results.warnings()) warn({entry.name + ": " + warning});
        report.variants.push_back({entry.name, entry.results});
    }
    save_report(arguments, both, comparison.entries.front().results, report);
    return comparison.agree() ? done : failed;
}

}  // namespace

ExitCode compare(const Arguments& arguments) {
    return arguments.other_file.empty() ? compare_formulations(arguments) : compare_two(arguments);
}

}  // namespace hawser::cli
