// The commands that run many designs: sweep, sensitivity and search.
#include <fmt/format.h>
#include <algorithm>
#include <csignal>
#include <hawser/engine/text/strings.hpp>
#include <iostream>
#include <map>
#include <numeric>
#include <set>
#include "command_support.hpp"
#include "platform/system.hpp"

namespace hawser::cli {

namespace {

extern "C" void say_how_to_resume(int signal_number) {
    platform::die_with_message("\nStopped. Finished runs are kept; the same command goes on from there.\n",
                               signal_number);
}

/// The goal's KPI is empty if the arguments name none.
Goal goal_of(const Arguments& arguments) {
    Goal goal{arguments.minimize + arguments.maximize, !arguments.maximize.empty()};
    for (const std::string& limit : arguments.limits) goal.limits.push_back(Limit::parse(limit));
    if (arguments.tolerance.empty()) return goal;
    const std::optional<double> percent =
        arguments.tolerance.ends_with('%')
            ? text::to_number(arguments.tolerance.substr(0, arguments.tolerance.size() - 1))
            : std::nullopt;
    if (!percent)
        throw InputError(fmt::format("--tolerance {}: write a percentage, as 1%", text::excerpt(arguments.tolerance)));
    goal.tolerance = *percent / 100;
    return goal;
}

class Designs {
public:
    explicit Designs(const Arguments& arguments) : arguments_(arguments), options_(options_of(arguments)) {
        std::vector<Setting> first;
        for (const std::string& text : arguments.factors) {
            const Factor& factor = factors.emplace_back(Factor::parse(text));
            first.push_back({factor.key, factor.values.front()});
            if (std::set(factor.values.begin(), factor.values.end()).size() < factor.values.size())
                warn({fmt::format("--vary {} has a value twice; commas part the values, so write numbers without them",
                                  factor.key)});
        }
        if (!arguments.designs.empty()) named = scenario::read_designs(arguments.designs, options_.files);
        model = (*this)(first);
        check_outputs(arguments, model, options_.files);
        if (!arguments.out.empty()) static_cast<void>(std::signal(SIGINT, say_how_to_resume));
    }

    Model operator()(const std::vector<Setting>& varied) const {
        scenario::Options own = options_;
        own.settings.insert(own.settings.end(), varied.begin(), varied.end());
        try {
            return scenario::open(arguments_.file, own);
        } catch (const InputError& error) {
            if (factors.empty()) throw;
            const std::vector<Setting> of_factors{varied.end() - std::ssize(factors), varied.end()};
            throw InputError(fmt::format("{}\nThat is with --vary at {}.", error.what(),
                                         SweepResults::Point{of_factors, Results{}}.label()));
        }
    }

    /// Names the model as it is, and each change that it allows.
    void name_changes() {
        named = {{"As it is"}};
        for (Design& change : scenario::changes_to(arguments_.file, options_)) {
            try {
                static_cast<void>((*this)(change.settings));
                named.push_back(std::move(change));
            } catch (const InputError& error) {
                warn({fmt::format("\"{}\" is left out: {}", change.name, error.what())});
            }
        }
        if (named.size() == 1)
            throw InputError(arguments_.file +
                             ": there is nothing to change, since no Parameter is a number above 0; declare one, as in "
                             "Parameter Mean = 5, and use it in the distribution");
    }

    template <class Study>
    std::invoke_result_t<Study, Plan> run(Study study) const try {
        ProgressBar bar{std::cerr};
        return study(plan_of(arguments_, model, bar));
    } catch (const std::system_error& error) {  // The results folder cannot be written.
        throw std::runtime_error(fmt::format(
            "{}\nFinished runs are kept; make room, and the same command goes on from there.", error.what()));
    }

    void report_runs(const SweepResults& results, const Ranking* ranking,
                     const std::vector<std::size_t>& warned_of) const {
        const std::string losses =
            ranking != nullptr && named.empty() ? warning_of_losses(results, *ranking, model.glossary) : "";
        if (!losses.empty()) warn({losses});
        if (results.resumed > 0 && !arguments_.quiet)
            std::cerr << fmt::format("{} finished runs were taken from {}\n", results.resumed, arguments_.out);
        warn_of(results, warned_of);
        constexpr std::size_t most_shown = 20;
        for (std::size_t i = 0; i < std::min(most_shown, results.failures.size()); ++i) {
            const SweepResults::Failure& failure = results.failures[i];
            const SweepResults::Point& point = results.points[failure.point];
            report_failure(arguments_, results.settings_of(failure.point), point.results.seed(), failure.replication,
                           failure.cause);
        }
        if (results.failures.size() > most_shown)
            std::cerr << fmt::format("... and {} more; --format json lists all.\n",
                                     results.failures.size() - most_shown);
    }

    /// The report shows the point `shown` in detail.
    void save_files(const SweepResults& results, const Ranking* ranking, std::size_t shown) const {
        check_outputs(arguments_, model, options_.files);  // By now, the data of all designs has been read.
        if (!arguments_.xlsx.empty() && !results.factors.empty()) write_xlsx(arguments_.xlsx, results);
        if (arguments_.report.empty()) return;
        const SweepResults::Point& point = results.points[shown];
        const bool first_run_failed = std::ranges::any_of(results.failures, [&](const SweepResults::Failure& failure) {
            return failure.point == shown && failure.replication == point.results.first();
        });
        save_report(arguments_, (*this)(results.settings_of(shown)), point.results,
                    {.sweep = &results, .ranking = ranking}, !first_run_failed);
    }

    std::vector<Factor> factors;
    std::vector<Design> named;
    Model model;  ///< At the first value of each factor.

private:
    /// A warning that several designs share is printed once.
    static void warn_of(const SweepResults& results, const std::vector<std::size_t>& points) {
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
                      << (others > 0 ? fmt::format(" and {} more", others) : "")
                      << (results.factors.empty() ? "" : ": ") << warning << '\n';
        }
    }

    const Arguments& arguments_;
    scenario::Options options_;
};

ExitCode run_designs(const Arguments& arguments, Goal goal, const Designs& designs, bool is_sensitivity) {
    const SweepResults results = designs.run([&](const Plan& plan) {
        return run_sweep(std::cref(designs), {designs.factors, plan, arguments.out, designs.named, arguments.baseline});
    });
    if (results.points.empty()) return done;  // Another rank reports.

    std::vector<std::size_t> all(results.points.size());
    std::iota(all.begin(), all.end(), std::size_t{0});
    const bool has_goal = !goal.kpi.empty() || !goal.limits.empty();
    const Glossary& glossary = designs.model.glossary;
    if (goal.kpi.empty() && !results.factors.empty()) {
        const Goal usual = usual_goal(results, glossary).value_or(Goal{});
        goal.kpi = usual.kpi;
        if (!has_goal && designs.named.empty()) goal.limits = usual.limits;
    }
    const std::optional<Ranking> ranking = goal.kpi.empty() ? std::nullopt : std::optional{rank(results, goal)};
    designs.save_files(results, ranking ? &*ranking : nullptr,
                       ranking && designs.named.empty() ? ranking->order.at(0) : results.baseline_of(0));
    if (results.factors.empty()) {
        write_results(arguments, designs.model, results.points[0].results);
    } else if (is_sensitivity && ranking && arguments.format == Format::json) {
        write_changes_json(std::cout, results, goal, glossary);
    } else if (arguments.format != Format::table) {
        arguments.format == Format::json ? write_json(std::cout, results) : write_csv(std::cout, results);
    } else if (shows_table(arguments)) {
        print_heading(arguments, designs.model, results.points[0].results);
        if (ranking && arguments.kpis.empty() && !designs.named.empty()) {
            write_alternatives(std::cout, results, goal, glossary);
        } else if (ranking && arguments.kpis.empty() && (has_goal || !glossary.summary.empty())) {
            write_ranking(std::cout, results, *ranking, glossary, results.points.size());
        } else {
            arguments.kpis.empty() ? write_table(std::cout, results)
                                   : write_table(std::cout, results, kpi_patterns(arguments));
        }
    }
    // A change that brings no gain leaves equipment idle as a matter of course.
    if (is_sensitivity) {
        std::erase_if(all, [&](std::size_t point) {
            const double difference = results.difference(point, goal.kpi).mean;
            return point != results.baseline && !(goal.maximize ? difference > 0 : difference < 0);
        });
    }
    designs.report_runs(results, ranking ? &*ranking : nullptr, all);
    return results.failures.empty() ? done : failed;
}

}  // namespace

ExitCode sweep(const Arguments& arguments) {
    Goal goal = goal_of(arguments);
    return run_designs(arguments, std::move(goal), Designs{arguments}, false);
}

ExitCode sensitivity(const Arguments& arguments) {
    Goal goal = goal_of(arguments);
    if (goal.kpi.empty())
        throw InputError(
            "hawser sensitivity needs a goal; give --minimize KPI or --maximize KPI, such as --minimize cost_per_year");
    Designs designs{arguments};
    designs.name_changes();
    return run_designs(arguments, std::move(goal), designs, true);
}

ExitCode search(const Arguments& arguments) {
    const Goal goal = goal_of(arguments);
    if (goal.kpi.empty()) throw InputError("hawser search needs a goal; give --minimize KPI or --maximize KPI");
    const Designs designs{arguments};
    const SearchResults results = designs.run([&](Plan plan) {
        plan.replications = arguments.replications.value_or(Search{}.plan.replications);
        return run_search(std::cref(designs), {designs.factors, goal, std::move(plan), arguments.out});
    });
    if (results.designs.points.empty()) return done;

    const Ranking& ranking = results.ranking;
    designs.save_files(results.designs, &ranking, ranking.order.at(0));
    if (arguments.format == Format::json) write_json(std::cout, results);
    if (arguments.format == Format::csv) write_csv(std::cout, results.designs);
    if (arguments.format == Format::table) {
        if (!arguments.quiet)
            std::cout << fmt::format("{}: {} designs in {} runs, seed {}\n\n", designs.model.title,
                                     ranking.order.size(), results.runs, results.designs.points[0].results.seed());
        write_ranking(std::cout, results.designs, ranking, designs.model.glossary);
        if (!arguments.kpis.empty())
            write_table(std::cout << '\n', results.designs.points[ranking.order[0]].results, kpi_patterns(arguments));
    }
    // Warnings about designs that have lost are left out.
    std::vector<std::size_t> contenders = ranking.order;
    std::erase_if(contenders, [&](std::size_t design) {
        return design != ranking.order[0] && ranking.verdicts[design] > Ranking::Verdict::close;
    });
    designs.report_runs(results.designs, &ranking, contenders);
    return ranking.best && results.designs.failures.empty() ? done : failed;
}

}  // namespace hawser::cli
