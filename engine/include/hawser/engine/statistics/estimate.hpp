// A mean over independent replications, with its confidence interval.
#pragma once

#include <optional>
#include <vector>

namespace hawser {

struct Estimate {
    double mean = 0;
    /// Of the 95% Student-t interval. None for a single value.
    std::optional<double> half_width;
};

[[nodiscard]] Estimate estimate(const std::vector<double>& values);

namespace detail {
/// Of the mean of two or more values, whose squared deviations from it sum to `squares`.
[[nodiscard]] double half_width(double count, double squares);
/// The t that is as rarely passed as `z` is by a standard normal value.
[[nodiscard]] double student_for(double z, double degrees_of_freedom);
}  // namespace detail

}  // namespace hawser
