// What the runs so far say of each design: whether it meets the limits, and how it compares with the favourite, which
// is the best of those whose means meet them.
#pragma once

#include <hawser/studies/search/search.hpp>

namespace hawser::detail {

class Judge {
public:
    /// How many standard errors a mean of so many values must lie from a bound, to be surely on its side.
    using Margin = std::function<double(std::size_t count)>;

    struct Finding {
        std::optional<Ranking::Verdict> out{};  ///< For good, whoever is the favourite.
        bool means_meet_limits = false;
        bool surely_meets_limits = false;
        bool is_worse = false;
        bool is_undecided = false;  ///< More runs of both may tell it from the favourite.
    };

    /// Values that are all alike count as sure from `fewest_alike` on. Throws InputError for an unknown KPI.
    Judge(const SweepResults& designs, const Goal& goal, Margin margin, std::size_t fewest_alike);

    /// After more runs.
    void look();
    [[nodiscard]] const Finding& operator[](std::size_t design) const { return findings_[design]; }
    [[nodiscard]] std::optional<std::size_t> favourite() const { return favourite_; }
    /// Without its `certainty`.
    [[nodiscard]] Ranking ranking() const;

private:
    /// A mean, signed so that less is better, and how far the true one may lie from it.
    struct Range {
        double mean = 0;
        double reach = forever;
        bool has_enough = false;  // Values that are all alike are no mere chance.
    };

    [[nodiscard]] Range range_of(std::vector<double> values, double size) const;
    [[nodiscard]] Range difference(std::size_t design, std::size_t other) const;
    [[nodiscard]] Finding by_itself(std::size_t design) const;
    void choose_favourite();

    const SweepResults& designs_;
    const Goal& goal_;
    Margin margin_;
    std::size_t fewest_alike_;
    std::vector<Finding> findings_;
    std::optional<std::size_t> favourite_;
};

}  // namespace hawser::detail
