// hawser compare: two models, or the formulations of one bulk terminal.
#include <fmt/format.h>
#include <algorithm>
#include <hawser/engine/text/strings.hpp>
#include <hawser/pdl/language/program.hpp>
#include <hawser/terminal_models/bulk/compare.hpp>
#include <hawser/terminal_models/bulk/model.hpp>
#include <iostream>
#include "command_support.hpp"

namespace hawser::cli {

namespace {

template <class Compare>
auto run_and_print(const Arguments& arguments, const Model& model, Compare run) {
    auto comparison = [&] {
        ProgressBar bar{std::cerr};
        return run(plan_of(arguments, model, bar));
    }();
    print_heading(arguments, model, comparison.entries.front().results);
    write_table(std::cout, comparison);
    return comparison;
}

template <class Comparison>
void save_comparison(const Arguments& arguments, const Model& model, const Comparison& comparison, Report report = {}) {
    report.verdict = comparison.verdict();
    for (const auto& entry : comparison.entries) report.variants.push_back({entry.name, entry.results});
    save_report(arguments, model, comparison.entries.front().results, report);
}

ExitCode compare_formulations(const Arguments& arguments) {
    if (scenario::is_pdl(arguments.file))
        throw InputError(arguments.file + ": give a second model to compare it with; only a bulk terminal needs none");
    const scenario::Options options = options_of(arguments);
    const bulk::Terminal terminal = scenario::open_bulk_terminal(arguments.file, options.settings, options.files);
    bulk::require_formulation(terminal, bulk::Formulation::devs);
    const Model model = scenario::open(arguments.file, options);
    check_outputs(arguments, model, options.files);
    warn(model.warnings);
    const bulk::Comparison comparison = run_and_print(
        arguments, model, [&](const Plan& plan) { return bulk::compare(bulk::all_formulations(terminal), plan); });
    warn(comparison.entries.front().results.warnings());
    save_comparison(arguments, model, comparison, {.tables = comparison.tables()});
    return comparison.identical() ? done : failed;
}

/// One of two models to compare. Its Parameters are read once, and only if a setting needs them.
struct ModelFile {
    std::string file;
    text::Files files;
    std::optional<std::vector<Program::Parameter>> parameters{};

    bool takes(const Setting& setting) {
        const std::string key = text::lower(setting.key);
        if (!scenario::is_pdl(file) || key.starts_with("run.")) return true;
        if (!parameters) parameters = scenario::load_pdl(file, {}, files).value().parameters();
        return std::ranges::any_of(*parameters, [&](const auto& one) { return text::lower(one.name) == key; });
    }

    /// Leaves out the settings that only the other model takes.
    Model open_beside(ModelFile& other, scenario::Options options) {
        std::erase_if(options.settings, [&](const Setting& setting) {
            if (takes(setting) || !other.takes(setting)) return false;
            warn({fmt::format("{} has no Parameter {}, so only {} is given it", file, setting.key, other.file)});
            return true;
        });
        return scenario::open(file, options);
    }
};

ExitCode compare_two(const Arguments& arguments) {
    const scenario::Options options = options_of(arguments);
    ModelFile left{arguments.file, options.files};
    ModelFile right{arguments.other_file, options.files};
    Model first = left.open_beside(right, options);
    const Model second = right.open_beside(left, options);
    check_outputs(arguments, first, options.files);
    warn(first.warnings);
    warn(second.warnings);

    const bool has_own_titles = first.title != second.title && first.title.size() + second.title.size() <= 60;
    const std::vector<ComparedModel> models{{has_own_titles ? first.title : left.file, first.run},
                                            {has_own_titles ? second.title : right.file, second.run}};
    first.title = models[0].name + " against " + models[1].name;
    const ModelComparison comparison = run_and_print(
        arguments, first, [&](const Plan& plan) { return compare_models(models, plan, {.by_order = true}); });
    if (comparison.divergence && text::lower(first.resolved).find("sample(") != std::string::npos)
        std::cout << "To draw the same numbers, both need the same names of streams, as in Sample(Gap, \"gaps\").\n";
    for (const ModelComparison::Entry& entry : comparison.entries) {
        for (const std::string& warning : entry.results.warnings()) warn({entry.name + ": " + warning});
    }
    save_comparison(arguments, first, comparison);
    return comparison.agree() ? done : failed;
}

}  // namespace

ExitCode compare(const Arguments& arguments) {
    return arguments.other_file.empty() ? compare_formulations(arguments) : compare_two(arguments);
}

}  // namespace hawser::cli
