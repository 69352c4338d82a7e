// The commands that run many designs: sweep, sensitivity and search.
#include <fmt/format.h>
#include <algorithm>
#include <csignal>
#include <iostream>
#include <map>
#include "command_support.hpp"
#include "platform/system.hpp"
#include "study.hpp"

namespace hawser::cli {

namespace {

extern "C" void say_how_to_resume(int signal_number) {
    platform::die_with_message("\nStopped. Finished runs are kept; the same command goes on from there.\n",
                               signal_number);
}

StudyResults run_with_bar(const Arguments& arguments, const Study& study) try {
    if (!arguments.out.empty()) static_cast<void>(std::signal(SIGINT, say_how_to_resume));
    ProgressBar bar{std::cerr};
    return study.run([&](const std::vector<Setting>& varied) { return study.model_at(varied); },
                     plan_of(arguments, study.model, bar));
} catch (const std::system_error& error) {  // The results folder cannot be written.
    throw std::runtime_error(
        fmt::format("{}\nFinished runs are kept; make room, and the same command goes on from there.", error.what()));
}

void save_files(const Arguments& arguments, const Study& study, const StudyResults& results) {
    const SweepResults& designs = results.designs;
    if (!arguments.xlsx.empty() && !designs.factors.empty()) write_xlsx(arguments.xlsx, designs);
    if (arguments.report.empty()) return;
    save_report(arguments, study.model_at(designs.settings_of(results.shown)), designs.points[results.shown].results,
                {.sweep = &designs, .ranking = results.ranking ? &*results.ranking : nullptr}, results.can_record());
}

void print_sweep(const Arguments& arguments, const Study& study, const StudyResults& results) {
    const SweepResults& designs = results.designs;
    const std::optional<Ranking>& ranking = results.ranking;
    const Glossary& glossary = study.model.glossary;
    const bool has_goal = !study.goal.kpi.empty() || !study.goal.limits.empty();
    if (designs.factors.empty()) {
        write_results(arguments, study.model, designs.points[0].results);
    } else if (study.kind == Study::Kind::sensitivity && ranking && arguments.format == Format::json) {
        write_changes_json(std::cout, designs, ranking->goal, glossary);
    } else if (arguments.format != Format::table) {
        arguments.format == Format::json ? write_json(std::cout, designs) : write_csv(std::cout, designs);
    } else if (shows_table(arguments)) {
        print_heading(arguments, study.model, designs.points[0].results);
        if (ranking && arguments.kpis.empty() && !study.named.empty()) {
            write_alternatives(std::cout, designs, ranking->goal, glossary);
        } else if (ranking && arguments.kpis.empty() && (has_goal || !glossary.summary.empty())) {
            write_ranking(std::cout, designs, *ranking, glossary, designs.points.size());
        } else {
            arguments.kpis.empty() ? write_table(std::cout, designs)
                                   : write_table(std::cout, designs, kpi_patterns(arguments));
        }
    }
}

void print_search(const Arguments& arguments, const Model& model, const SearchResults& results) {
    const Ranking& ranking = results.ranking;
    if (arguments.format == Format::json) write_json(std::cout, results);
    if (arguments.format == Format::csv) write_csv(std::cout, results.designs);
    if (arguments.format != Format::table) return;
    if (!arguments.quiet)
        std::cout << fmt::format("{}: {} designs in {} runs, seed {}\n\n", model.title, ranking.order.size(),
                                 results.runs, results.designs.points[0].results.seed());
    write_ranking(std::cout, results.designs, ranking, model.glossary);
    if (!arguments.kpis.empty())
        write_table(std::cout << '\n', results.designs.points[ranking.order[0]].results, kpi_patterns(arguments));
}

/// A warning that several designs share is printed once.
void warn_of(const SweepResults& results, const std::vector<std::size_t>& points) {
    std::vector<std::pair<std::string, std::size_t>> firsts;
    std::map<std::string, std::size_t> counts;
    const auto kind_of = [](const std::string& warning) { return warning.substr(0, warning.rfind(" (in ")); };
    for (const std::size_t point : points) {
        for (const std::string& warning : results.points[point].results.warnings()) {
            if (++counts[kind_of(warning)] == 1) firsts.emplace_back(warning, point);
        }
    }
    for (const auto& [warning, point] : firsts) {
        const std::size_t others = counts[kind_of(warning)] - 1;
        std::cerr << "warning: " << results.points[point].label()
                  << (others > 0 ? fmt::format(" and {} more", others) : "") << (results.factors.empty() ? "" : ": ")
                  << warning << '\n';
    }
}

void report_runs(const Arguments& arguments, const Study& study, const StudyResults& results) {
    const SweepResults& designs = results.designs;
    const std::string losses = results.ranking && study.named.empty()
                                   ? warning_of_losses(designs, *results.ranking, study.model.glossary)
                                   : "";
    if (!losses.empty()) warn({losses});
    if (designs.resumed > 0 && !arguments.quiet)
        std::cerr << fmt::format("{} finished runs were taken from {}\n", designs.resumed, arguments.out);
    warn_of(designs, results.warned_of);
    constexpr std::size_t most_shown = 20;
    for (std::size_t i = 0; i < std::min(most_shown, designs.failures.size()); ++i) {
        const SweepResults::Failure& failure = designs.failures[i];
        report_failure(arguments, designs.settings_of(failure.point), designs.points[failure.point].results.seed(),
                       failure.replication, failure.cause);
    }
    if (designs.failures.size() > most_shown)
        std::cerr << fmt::format("... and {} more; --format json lists all.\n", designs.failures.size() - most_shown);
}

ExitCode run_study(Study::Kind kind, const Arguments& arguments) {
    const scenario::Options options = options_of(arguments);
    const Study study{kind, arguments, options, warn};
    check_outputs(arguments, study.model, options.files);
    const StudyResults results = run_with_bar(arguments, study);
    if (results.designs.points.empty()) return done;  // Another rank reports.

    check_outputs(arguments, study.model, options.files);  // By now, the data of all designs has been read.
    save_files(arguments, study, results);
    const bool is_search = kind == Study::Kind::search && results.ranking;
    if (is_search) {
        print_search(arguments, study.model, {results.designs, *results.ranking, results.runs});
    } else {
        print_sweep(arguments, study, results);
    }
    report_runs(arguments, study, results);
    return results.designs.failures.empty() && (!is_search || results.ranking->best) ? done : failed;
}

}  // namespace

ExitCode sweep(const Arguments& arguments) { return run_study(Study::Kind::sweep, arguments); }
ExitCode sensitivity(const Arguments& arguments) { return run_study(Study::Kind::sensitivity, arguments); }
ExitCode search(const Arguments& arguments) { return run_study(Study::Kind::search, arguments); }

}  // namespace hawser::cli
