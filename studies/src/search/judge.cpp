#include "search/judge.hpp"
#include <fmt/format.h>
#include <algorithm>
#include <cmath>
#include <hawser/engine/text/words.hpp>
#include <numeric>
#include "output/tables.hpp"

namespace hawser::detail {

using enum Ranking::Verdict;

Judge::Judge(const SweepResults& designs, const Goal& goal, Margin margin, std::size_t fewest_alike)
    : designs_(designs), goal_(goal), margin_(std::move(margin)), fewest_alike_(fewest_alike),
      findings_(designs.points.size()) {
    std::vector<std::string> names;
    for (const Kpi* const kpi : all_kpis(designs)) names.push_back(kpi->name);
    const auto require = [&](const std::string& name) {
        if (std::ranges::count(names, name) > 0 || (names.empty() && !designs.failures.empty())) return;
        throw InputError(fmt::format("there is no KPI {}; {}", text::excerpt(name),
                                     names.empty() ? "let the model report one" : text::suggestion(name, names)));
    };
    require(goal.kpi);
    for (const Limit& limit : goal.limits) {
        require(limit.kpi);
        const auto is_it_as_share = [&](const Kpi* kpi) { return kpi->name == limit.kpi && kpi->unit == "fraction"; };
        if (limit.value > 1 && std::ranges::any_of(all_kpis(designs), is_it_as_share))
            throw InputError(
                fmt::format("{0} is a share, so a limit of {1} says nothing; write {1}%", limit.kpi, limit.value));
    }
}

// What is within rounding of `size` counts as 0.
Judge::Range Judge::range_of(std::vector<double> values, double size) const {
    std::erase_if(values, [](double value) { return std::isnan(value); });
    if (values.empty()) return {};
    const auto count = static_cast<double>(values.size());
    const double rounding = 1e-9 * std::abs(size);
    const double mean = std::accumulate(values.begin(), values.end(), 0.0) / count;
    double squares = 0;
    for (const double value : values) squares += (value - mean) * (value - mean);
    Range range{std::abs(mean) <= rounding ? 0 : mean, 0, values.size() >= fewest_alike_};
    if (squares > rounding * rounding * count)
        range.reach = margin_(values.size()) * std::sqrt(squares / (count - 1) / count);
    return range;
}

// Paired by replication, over those that both have had.
Judge::Range Judge::difference(std::size_t design, std::size_t other) const {
    const std::vector<double>& own = designs_.points[design].results.at(goal_.kpi).values;
    const std::vector<double>& theirs = designs_.points[other].results.at(goal_.kpi).values;
    std::vector<double> differences(std::min(own.size(), theirs.size()));
    double size = 0;
    for (std::size_t k = 0; k < differences.size(); ++k) {
        differences[k] = goal_.maximize ? theirs[k] - own[k] : own[k] - theirs[k];
        size = std::fmax(size, std::abs(own[k]));
    }
    return range_of(std::move(differences), size);
}

Judge::Finding Judge::by_itself(std::size_t design) const {
    const Results& results = designs_.points[design].results;
    const auto has = [&](const std::string& name) {
        return results.is_observed(name) &&
               !std::ranges::all_of(results.at(name).values, [](double value) { return std::isnan(value); });
    };
    if (!has(goal_.kpi) || !std::ranges::all_of(goal_.limits, has, &Limit::kpi)) return {unobserved};
    Finding finding{.means_meet_limits = true, .surely_meets_limits = true};
    for (const Limit& limit : goal_.limits) {
        std::vector<double> excesses = results.at(limit.kpi).values;
        for (double& value : excesses) value = limit.at_least ? limit.value - value : value - limit.value;
        const Range excess = range_of(std::move(excesses), limit.value);
        if (excess.mean > excess.reach) return {misses_limit};
        finding.means_meet_limits = finding.means_meet_limits && excess.mean <= 0;
        finding.surely_meets_limits =
            finding.surely_meets_limits && excess.mean + excess.reach <= 0 && excess.has_enough;
    }
    return finding;
}

// Means over different numbers of replications have seen different luck, so only pairs are compared. That need not be
// transitive, but is among those that have had most.
void Judge::choose_favourite() {
    if (favourite_ && !findings_[*favourite_].means_meet_limits) favourite_.reset();
    for (int pass = 0; pass < 3; ++pass) {
        for (std::size_t design = 0; design < findings_.size(); ++design) {
            if (!findings_[design].means_meet_limits) continue;
            const Range gap = favourite_ ? difference(design, *favourite_) : Range{-1};
            if (gap.mean < 0 || (gap.mean == 0 && gap.reach == 0 && design < favourite_)) favourite_ = design;
        }
    }
}

void Judge::look() {
    for (const SweepResults::Failure& failure : designs_.failures) findings_[failure.point] = {failed};
    for (std::size_t design = 0; design < findings_.size(); ++design) {
        if (!findings_[design].out) findings_[design] = by_itself(design);
    }
    choose_favourite();
    if (!favourite_) return;
    const double tolerance =
        goal_.tolerance * std::abs(designs_.points[*favourite_].results.at(goal_.kpi).estimate().mean);
    for (std::size_t design = 0; design < findings_.size(); ++design) {
        Finding& finding = findings_[design];
        if (finding.out || design == favourite_) continue;
        const Range gap = difference(design, *favourite_);
        finding.is_worse = gap.mean > gap.reach;
        const bool matters = gap.mean - gap.reach < -tolerance || !gap.has_enough;
        finding.is_undecided = std::abs(gap.mean) <= gap.reach && matters;
    }
}

Ranking Judge::ranking() const {
    Ranking ranking{goal_, {}, std::vector<std::size_t>(findings_.size()), favourite_, {}};
    std::vector<double> scores;
    for (const Finding& finding : findings_) {
        const std::size_t design = scores.size();
        const Ranking::Verdict lost = finding.means_meet_limits ? worse : misses_limit;
        ranking.verdicts.push_back(
            finding.out.value_or(design == favourite_ ? best : (finding.is_worse ? lost : close)));
        if (ranking.verdicts.back() > misses_limit) {
            scores.push_back(0);
        } else if (favourite_) {
            scores.push_back(difference(design, *favourite_).mean);
        } else {
            // With no design that serves, the nearest miss comes first.
            const Limit& limit = goal_.limits.at(0);
            scores.push_back(designs_.points[design].results.at(limit.kpi).estimate().mean * (limit.at_least ? -1 : 1));
        }
    }
    std::iota(ranking.order.begin(), ranking.order.end(), std::size_t{0});
    std::ranges::stable_sort(ranking.order, {},
                             [&](std::size_t design) { return std::pair{ranking.verdicts[design], scores[design]}; });
    return ranking;
}

}  // namespace hawser::detail
