// Searches for the best design by the indifference-zone-free procedure of Fan, Hong and Nelson (Operations Research 64,
// 2016). Limits are checked alongside, and a design rests while a better one may still meet them, as in Healey,
// Andradóttir and Kim (European Journal of Operational Research 224, 2013).
#include "search/design_evaluator.hpp"
#include "sweep/sweep_runner.hpp"

namespace hawser {

namespace {

constexpr double chance_of_error = 0.05;
constexpr std::size_t first_stage = 5;
constexpr std::size_t fewest_to_accept = 10;

/// A random walk of unit variance ever passes sqrt((n + 1)(c + ln(n + 1))) on one side with a chance of at most
/// exp(-c / 2) / 2. Student's t allows for a variance that is only estimated. A skewed KPI needs more: a few values
/// that lack its long tail understate both the mean and the variance. That effect falls with the root of n, and
/// `for_skew` is fitted by simulation to exponential values.
detail::DesignEvaluator::Margin sequential_margin(std::size_t designs, std::size_t limits) {
    // The best can lose to any other, or be taken to miss a limit; any other can be taken to meet them.
    const std::size_t ways_to_err = std::max<std::size_t>(1, ((designs - 1) * (limits > 0 ? 2 : 1)) + limits);
    const double c = -2 * std::log(2 * chance_of_error / static_cast<double>(ways_to_err));
    return [c, known = std::map<std::size_t, double>{}](std::size_t count) mutable {
        const auto n = static_cast<double>(count);
        if (!known.contains(count)) {
            constexpr double for_skew = 0.8;
            const double z = std::sqrt((n + 1) * (c + std::log(n + 1)) / n);
            known[count] = detail::student_for(z, n - 1) * (1 + (for_skew * z / std::sqrt(n)));
        }
        return known[count];
    };
}

/// Raises the counts of the designs that need more runs, and returns whether there are any.
bool plan_next_round(const detail::DesignEvaluator& evaluator, std::size_t most, std::vector<std::size_t>& counts) {
    const std::vector<std::size_t> before = counts;
    const auto raise = [&](std::size_t design) {
        counts[design] = std::min(most, before[design] + std::max<std::size_t>(2, before[design] / 6));
    };
    const std::optional<std::size_t> incumbent = evaluator.incumbent();
    for (std::size_t design = 0; design < counts.size(); ++design) {
        const detail::DesignEvaluator::Status& status = evaluator[design];
        if (status.eliminated || status.is_worse) continue;
        if (!status.surely_meets_limits) raise(design);
        if (!status.is_undecided || !incumbent) continue;
        if (before[design] <= before[*incumbent]) raise(design);
        if (before[*incumbent] <= before[design]) raise(*incumbent);
    }
    return counts != before;
}

/// A design whose runs failed may be the best of all. Returns nothing if no run failed.
std::optional<std::string> failure_notice(const Ranking& ranking) {
    const auto failed = std::ranges::count(ranking.verdicts, Ranking::Verdict::failed);
    if (failed == 0) return std::nullopt;
    if (failed == std::ssize(ranking.verdicts)) return "Mend the cause, and run it again.";
    return fmt::format("Runs of {} design{} failed, so the best of all is not known; mend the cause, and run it again.",
                       failed, failed == 1 ? "" : "s");
}

std::string certainty_of(const detail::DesignEvaluator& evaluator, const Ranking& ranking, std::size_t most) {
    if (const auto notice = failure_notice(ranking)) return *notice;
    if (ranking.verdicts[ranking.order.at(0)] == Ranking::Verdict::unobserved) return "Make the runs longer.";
    bool is_cut_short = false;
    for (std::size_t design = 0; design < ranking.verdicts.size(); ++design) {
        if (ranking.verdicts[design] > Ranking::Verdict::close) continue;
        is_cut_short = is_cut_short || evaluator[design].is_undecided || !evaluator[design].surely_meets_limits;
    }
    const bool has_close_ones = std::ranges::count(ranking.verdicts, Ranking::Verdict::close) > 0;
    std::string text = "With 95% confidence, ";
    if (!ranking.best) {
        text += has_close_ones ? "no design but those that are close meets the limits." : "no design meets the limits.";
    } else if (!evaluator[*ranking.best].surely_meets_limits) {
        text =
            "Its means meet the limits, but too narrowly to be sure; if the true ones do, then with 95% confidence the "
            "best is this or a close one.";
    } else {
        text += has_close_ones ? "the best is this one or one that is close." : "it is the best.";
    }
    return is_cut_short ? text + fmt::format(" More than {} replications of a design may settle it.", most) : text;
}

}  // namespace

Limit Limit::parse(std::string_view text) {
    const std::size_t sign = text.find_last_of("<>");
    std::optional<double> value;
    Limit limit{std::string{text::trim(text.substr(0, sign))}};
    if (sign != std::string_view::npos && text.substr(sign + 1).starts_with('=')) {
        std::string_view number = text::trim(text.substr(sign + 2));
        const std::string_view own_unit = std::string_view{limit.kpi}.substr(limit.kpi.rfind('_') + 1);
        const bool is_percentage = number.ends_with('%');
        if (is_percentage || number.ends_with(own_unit)) number.remove_suffix(is_percentage ? 1 : own_unit.size());
        value = text::to_number(text::trim(number));
        limit.value = value.value_or(0) / (is_percentage ? 100 : 1);
        limit.at_least = text[sign] == '>';
    }
    if (!value || limit.kpi.empty()) {
        throw InputError(fmt::format(
            "--subject-to {}: write \"KPI<=X\" or \"KPI>=X\" between quotes, with a number in the KPI's own unit",
            text::excerpt(text)));
    }
    return limit;
}

SearchResults run_search(const ModelAt& model_at, const Search& search) {
    const std::size_t most = search.plan.replications;
    if (!(search.goal.tolerance >= 0 && search.goal.tolerance < 1))
        throw InputError("the tolerance must be a share from 0 to 1, as 1%");
    if (most < 2)
        throw InputError("a search needs at least 2 replications of a design, to see how much they vary; allow more");
    // Runs are numbered as if each design had a million replications, so that a longer search can reuse a folder.
    constexpr std::size_t most_of_any = 1'000'000;
    if (most > most_of_any) throw InputError("a search is limited to a million replications of a design");
    Sweep sweep{search.factors, search.plan, search.folder};
    sweep.plan.replications = most_of_any;
    SearchResults results;
    detail::SweepRunner::run(model_at, sweep, true, [&](detail::SweepRunner& runner) {
        std::vector<std::size_t> counts(runner.results().points.size());
        counts.front() = counts.back() = 1;  // Enough to detect a misspelt KPI.
        runner.run_up_to(counts);
        detail::DesignEvaluator evaluator{runner.results(), search.goal,
                                          sequential_margin(counts.size(), search.goal.limits.size()),
                                          std::min(fewest_to_accept, most)};
        std::ranges::fill(counts, std::min(first_stage, most));
        do {
            runner.run_up_to(counts);
            evaluator.update();
        } while (plan_next_round(evaluator, most, counts));
        results.ranking = evaluator.ranking();
        results.ranking.certainty = certainty_of(evaluator, results.ranking, most);
        results.runs = std::accumulate(counts.begin(), counts.end(), std::size_t{0});
        results.designs = runner.finish();
    });
    return results;
}

Ranking rank(const SweepResults& sweep, const Goal& goal) {
    constexpr double z = 1.959963984540054;
    detail::DesignEvaluator evaluator{
        sweep, goal, [](std::size_t count) { return detail::student_for(z, static_cast<double>(count - 1)); }, 1};
    evaluator.update();
    Ranking ranking = evaluator.ranking();
    if (const auto notice = failure_notice(ranking)) {
        ranking.certainty = *notice;
    } else if (sweep.points.at(0).results.replications() == 1) {
        ranking.certainty = "Each design has had one replication, which says nothing of chance.";
    } else if (ranking.best && !evaluator[*ranking.best].surely_meets_limits) {
        ranking.certainty = "Its means meet the limits, but its 95% intervals reach past them.";
    } else {
        ranking.certainty = "Each comparison is by a 95% interval.";
    }
    return ranking;
}

std::optional<Goal> usual_goal(const SweepResults& sweep, const Glossary& glossary) {
    std::vector<std::string> names = glossary.criteria;
    for (const Kpi* const kpi : detail::all_kpis(sweep)) names.push_back(kpi->name);
    // A design that serves less looks better by almost any figure.
    std::vector<Limit> limits;
    std::vector<const Results*> serving_most;
    serving_most.reserve(sweep.points.size());
    for (const SweepResults::Point& point : sweep.points) serving_most.push_back(&point.results);
    for (const std::string& loss : glossary.losses) {
        std::erase_if(serving_most, [&](const Results* results) { return !results->is_observed(loss); });
        if (serving_most.empty()) break;
        const auto lost = [&](const Results* results) { return results->at(loss).estimate().mean; };
        const double least = lost(std::ranges::min(serving_most, {}, lost));
        if (std::erase_if(serving_most, [&](const Results* results) { return lost(results) > least; }) > 0)
            limits.push_back({loss, least});
    }
    std::optional<Goal> any;
    for (const std::string& name : names) {
        std::vector<double> means;
        bool is_lacking = false;
        for (const SweepResults::Point& point : sweep.points) {
            const Kpi* const kpi = point.results.find(name);
            if (kpi != nullptr) means.push_back(kpi->estimate().mean);
            is_lacking = is_lacking || (kpi == nullptr && !point.results.kpis().empty());
        }
        if (means.empty() || is_lacking) continue;
        const auto [least, most] = std::ranges::minmax(means);
        if (most - least > 1e-9 * std::abs(most)) return Goal{name, false, limits};
        if (!any) any = Goal{name, false, limits};
    }
    return any;
}

}  // namespace hawser
