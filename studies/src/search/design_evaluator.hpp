// Evaluates each design on the runs so far: against the limits, and against the incumbent, which is the best design
// whose means meet the limits.
#pragma once

#include <fmt/format.h>
#include <algorithm>
#include <cmath>
#include <hawser/engine/text/strings.hpp>
#include <hawser/studies/search/search.hpp>
#include <numeric>
#include "output/writer_support.hpp"

namespace hawser::detail {

class DesignEvaluator {
    using enum Ranking::Verdict;

public:
    /// The number of standard errors by which a mean of `count` values must clear a bound.
    using Margin = std::function<double(std::size_t count)>;

    struct Status {
        std::optional<Ranking::Verdict> eliminated{};  ///< Final, whichever design is the incumbent.
        bool means_meet_limits = false;
        bool surely_meets_limits = false;
        bool is_worse = false;
        bool is_undecided = false;  ///< More runs may tell the design from the incumbent.
    };

    /// A run of equal values counts as certain from `fewest_alike` values on. Throws InputError for an unknown KPI.
    DesignEvaluator(const SweepResults& designs, const Goal& goal, Margin margin, std::size_t fewest_alike)
        : designs_(designs), goal_(goal), margin_(std::move(margin)), fewest_alike_(fewest_alike),
          statuses_(designs.points.size()) {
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
            const auto is_it_as_share = [&](const Kpi* kpi) {
                return kpi->name == limit.kpi && kpi->unit == "fraction";
            };
            if (limit.value > 1 && std::ranges::any_of(all_kpis(designs), is_it_as_share))
                throw InputError(
                    fmt::format("{0} is a share, so a limit of {1} says nothing; write {1}%", limit.kpi, limit.value));
        }
    }

    void update() {
        for (const SweepResults::Failure& failure : designs_.failures) statuses_[failure.point] = {failed};
        for (std::size_t design = 0; design < statuses_.size(); ++design) {
            if (!statuses_[design].eliminated) statuses_[design] = check_limits(design);
        }
        choose_incumbent();
        if (!incumbent_) return;
        const double tolerance =
            goal_.tolerance * std::abs(designs_.points[*incumbent_].results.at(goal_.kpi).estimate().mean);
        for (std::size_t design = 0; design < statuses_.size(); ++design) {
            Status& status = statuses_[design];
            if (status.eliminated || design == incumbent_) continue;
            const Interval gap = difference(design, *incumbent_);
            status.is_worse = gap.mean > gap.half_width;
            const bool matters = gap.mean - gap.half_width < -tolerance || !gap.has_enough;
            status.is_undecided = std::abs(gap.mean) <= gap.half_width && matters;
        }
    }

    [[nodiscard]] const Status& operator[](std::size_t design) const { return statuses_[design]; }
    [[nodiscard]] std::optional<std::size_t> incumbent() const { return incumbent_; }

    /// Leaves `certainty` empty.
    [[nodiscard]] Ranking ranking() const {
        Ranking ranking{goal_, {}, std::vector<std::size_t>(statuses_.size()), incumbent_, {}};
        std::vector<double> scores;
        for (const Status& status : statuses_) {
            const std::size_t design = scores.size();
            const Ranking::Verdict lost = status.means_meet_limits ? worse : misses_limit;
            ranking.verdicts.push_back(
                status.eliminated.value_or(design == incumbent_ ? best : (status.is_worse ? lost : close)));
            if (ranking.verdicts.back() > misses_limit) {
                scores.push_back(0);
            } else if (incumbent_) {
                scores.push_back(difference(design, *incumbent_).mean);
            } else {
                // If no design meets the limits, the nearest miss comes first.
                const Limit& limit = goal_.limits.at(0);
                scores.push_back(designs_.points[design].results.at(limit.kpi).estimate().mean *
                                 (limit.at_least ? -1 : 1));
            }
        }
        std::iota(ranking.order.begin(), ranking.order.end(), std::size_t{0});
        std::ranges::stable_sort(
            ranking.order, {}, [&](std::size_t design) { return std::pair{ranking.verdicts[design], scores[design]}; });
        return ranking;
    }

private:
    /// A confidence interval, signed so that less is better.
    struct Interval {
        double mean = 0;
        double half_width = forever;
        bool has_enough = false;  // There are enough values to trust a variance of 0.
    };

    // A mean that is mere rounding beside `size` counts as 0.
    [[nodiscard]] Interval interval_of(std::vector<double> values, double size) const {
        std::erase_if(values, [](double value) { return std::isnan(value); });
        if (values.empty()) return {};
        const auto count = static_cast<double>(values.size());
        const double rounding = 1e-9 * std::abs(size);
        const double mean = std::accumulate(values.begin(), values.end(), 0.0) / count;
        double squares = 0;
        for (const double value : values) squares += (value - mean) * (value - mean);
        Interval interval{std::abs(mean) <= rounding ? 0 : mean, 0, values.size() >= fewest_alike_};
        if (squares > rounding * rounding * count)
            interval.half_width = margin_(values.size()) * std::sqrt(squares / (count - 1) / count);
        return interval;
    }

    // Pairs the replications that both designs have had.
    [[nodiscard]] Interval difference(std::size_t design, std::size_t other) const {
        const std::vector<double>& own = designs_.points[design].results.at(goal_.kpi).values;
        const std::vector<double>& theirs = designs_.points[other].results.at(goal_.kpi).values;
        std::vector<double> differences(std::min(own.size(), theirs.size()));
        double size = 0;
        for (std::size_t k = 0; k < differences.size(); ++k) {
            differences[k] = goal_.maximize ? theirs[k] - own[k] : own[k] - theirs[k];
            size = std::fmax(size, std::abs(own[k]));
        }
        return interval_of(std::move(differences), size);
    }

    [[nodiscard]] Status check_limits(std::size_t design) const {
        const Results& results = designs_.points[design].results;
        const auto has = [&](const std::string& name) {
            return results.is_observed(name) &&
                   !std::ranges::all_of(results.at(name).values, [](double value) { return std::isnan(value); });
        };
        if (!has(goal_.kpi) || !std::ranges::all_of(goal_.limits, has, &Limit::kpi)) return {unobserved};
        Status status{.means_meet_limits = true, .surely_meets_limits = true};
        for (const Limit& limit : goal_.limits) {
            std::vector<double> excesses = results.at(limit.kpi).values;
            for (double& value : excesses) value = limit.at_least ? limit.value - value : value - limit.value;
            const Interval excess = interval_of(std::move(excesses), limit.value);
            if (excess.mean > excess.half_width) return {misses_limit};
            status.means_meet_limits = status.means_meet_limits && excess.mean <= 0;
            status.surely_meets_limits =
                status.surely_meets_limits && excess.mean + excess.half_width <= 0 && excess.has_enough;
        }
        return status;
    }

    // Means over different numbers of replications are not comparable, so designs are compared in pairs. Pairwise order
    // need not be transitive, except among the designs with the most replications.
    void choose_incumbent() {
        if (incumbent_ && !statuses_[*incumbent_].means_meet_limits) incumbent_.reset();
        for (int pass = 0; pass < 3; ++pass) {
            for (std::size_t design = 0; design < statuses_.size(); ++design) {
                if (!statuses_[design].means_meet_limits) continue;
                const Interval gap = incumbent_ ? difference(design, *incumbent_) : Interval{-1};
                if (gap.mean < 0 || (gap.mean == 0 && gap.half_width == 0 && design < incumbent_)) incumbent_ = design;
            }
        }
    }

    const SweepResults& designs_;
    const Goal& goal_;
    Margin margin_;
    std::size_t fewest_alike_;
    std::vector<Status> statuses_;
    std::optional<std::size_t> incumbent_;
};

}  // namespace hawser::detail
