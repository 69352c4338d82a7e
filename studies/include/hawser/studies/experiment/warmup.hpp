// Suggests a warm-up period, by White's MSER-5 rule.
#pragma once

#include <hawser/studies/experiment/model.hpp>

namespace hawser {

/// How many of the first values to drop: whole batches of five, so that the standard error of the rest is least.
/// Only the first half is considered, since the last few batches always look steady.
[[nodiscard]] std::size_t mser5(const std::vector<double>& values);

struct WarmupAdvice {
    struct Item {
        std::string series;
        Time warmup = 0;
        bool settles = true;  ///< False if the series still drifts halfway through the run.
    };

    std::vector<Item> items;
    std::string time_unit;

    /// The longest warm-up among the series that settle.
    [[nodiscard]] Time warmup() const;
    [[nodiscard]] std::string text() const;
};

/// Averages each recorded series (queue lengths, stock) over the replications in 500 steps from time 0.
[[nodiscard]] WarmupAdvice suggest_warmup(const Model& model, const Plan& plan);

}  // namespace hawser
