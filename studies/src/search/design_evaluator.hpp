// Evaluates each design on the runs so far: against the limits, and against the incumbent, which is the best design
// whose means meet the limits.
#pragma once

#include <hawser/studies/search/search.hpp>

namespace hawser::detail {

class DesignEvaluator {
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
    DesignEvaluator(const SweepResults& designs, const Goal& goal, Margin margin, std::size_t fewest_alike);

    void update();
    [[nodiscard]] const Status& operator[](std::size_t design) const { return statuses_[design]; }
    [[nodiscard]] std::optional<std::size_t> incumbent() const { return incumbent_; }
    /// Leaves `certainty` empty.
    [[nodiscard]] Ranking ranking() const;

private:
    /// A confidence interval, signed so that less is better.
    struct Interval {
        double mean = 0;
        double half_width = forever;
        bool has_enough = false;  // There are enough values to trust a variance of 0.
    };

    [[nodiscard]] Interval interval_of(std::vector<double> values, double size) const;
    [[nodiscard]] Interval difference(std::size_t design, std::size_t other) const;
    [[nodiscard]] Status check_limits(std::size_t design) const;
    void choose_incumbent();

    const SweepResults& designs_;
    const Goal& goal_;
    Margin margin_;
    std::size_t fewest_alike_;
    std::vector<Status> statuses_;
    std::optional<std::size_t> incumbent_;
};

}  // namespace hawser::detail
