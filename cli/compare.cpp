// hawser compare: two models, the formulations of one bulk terminal, or one model with its ties in other orders.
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
auto run_with_progress(const Arguments& arguments, const Model& model, Compare run) {
    ProgressBar bar{std::cerr};
    return run(plan_of(arguments, model, bar));
}

/// Each entry has a `name` and `results`.
template <class Comparison, class Entries>
void write_comparison(const Arguments& arguments, const Model& model, const Comparison& comparison,
                      const Entries& entries, Report report = {}) {
    print_heading(arguments, model, entries.front().results);
    write_table(std::cout, comparison);
    report.verdict = comparison.verdict();
    for (const auto& entry : entries) report.variants.push_back({entry.name, entry.results});
    save_report(arguments, model, entries.front().results, report);
}

std::size_t replications_if_random(const Arguments& arguments) {
    return (arguments.timed || arguments.ties) && !arguments.replications ? ModelComparison::enough_replications : 0;
}

ExitCode compare_orders(const Arguments& arguments) {
    const scenario::Options options = options_of(arguments);
    const Model model = scenario::open(arguments.file, options);
    check_outputs(arguments, model, options.files);
    warn(model.warnings);
    const TieComparison comparison = run_with_progress(arguments, model, [&](const Plan& plan) {
        return compare_ties(model.run, plan, replications_if_random(arguments));
    });
    const std::vector<ModelComparison::Entry> entries{{"usual order", comparison.usual},
                                                      {"other order", comparison.reordered}};
    write_comparison(arguments, model, comparison, entries);
    warn(comparison.usual.warnings());
    return comparison.matters() ? failed : done;
}

ExitCode compare_formulations(const Arguments& arguments) {
    if (scenario::is_pdl(arguments.file))
        throw InputError(arguments.file + ": give a second model to compare it with, or add --ties");
    const scenario::Options options = options_of(arguments);
    const bulk::Terminal terminal = scenario::open_bulk_terminal(arguments.file, options.settings, options.files);
    bulk::require_formulation(terminal, bulk::Formulation::devs);
    const Model model = scenario::open(arguments.file, options);
    check_outputs(arguments, model, options.files);
    warn(model.warnings);
    const bulk::Comparison comparison = run_with_progress(
        arguments, model, [&](const Plan& plan) { return bulk::compare(bulk::all_formulations(terminal), plan); });
    write_comparison(arguments, model, comparison, comparison.entries, {.tables = comparison.tables()});
    warn(comparison.entries.front().results.warnings());
    return comparison.identical() ? done : failed;
}

/// One of two models to compare. Its program is loaded only if a setting needs its Parameters.
struct ModelFile {
    std::string file;
    text::Files files;
    std::optional<Program> program{};

    bool takes(const Setting& setting) {
        if (!scenario::is_pdl(file) || text::lower(setting.key).starts_with("run.")) return true;
        if (!program) program = scenario::load_pdl(file, {}, files);
        return program.value().has_parameter(setting.key);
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
    ModelComparison::Options how{.replications_if_random = replications_if_random(arguments), .speaks_of_lines = true};
    for (const std::string& text : arguments.pairs) {
        const Setting pair = split_setting(text, "--pair", "a name of each model, as Line=Crane.1.Line");
        how.pairs.emplace_back(pair.key, text::trim(pair.value));
    }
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
    const ModelComparison comparison = run_with_progress(arguments, first, [&](const Plan& plan) {
        return compare_models(models, plan, {.by_order = !arguments.timed}, how);
    });
    write_comparison(arguments, first, comparison, comparison.paired);
    for (const ModelComparison::Entry& entry : comparison.entries) {
        for (const std::string& warning : entry.results.warnings()) warn({entry.name + ": " + warning});
    }
    return comparison.agree() ? done : failed;
}

}  // namespace

ExitCode compare(const Arguments& arguments) {
    if (arguments.ties) return compare_orders(arguments);
    return arguments.other_file.empty() ? compare_formulations(arguments) : compare_two(arguments);
}

}  // namespace hawser::cli
