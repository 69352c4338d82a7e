// A mean over independent replications, with its confidence interval.
#pragma once

#include <optional>
#include <vector>

namespace hawser {

struct Estimate {
    double mean = 0;
    /// Of the 95% Student-t interval. Empty for a single value.
    std::optional<double> half_width;
};

[[nodiscard]] Estimate estimate(const std::vector<double>& values);

namespace detail {
/// The half-width for `count` >= 2 values whose squared deviations from their mean sum to `squares`.
[[nodiscard]] double half_width(double count, double squares);
/// The Student-t value with the same tail probability as the standard normal value `z`.
[[nodiscard]] double student_for(double z, double degrees_of_freedom);
}  // namespace detail

}  // namespace hawser
