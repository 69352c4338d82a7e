// Comparing quantities that have been added and subtracted. Not installed.
#pragma once

#include <algorithm>
#include <cmath>

namespace hawser::detail {

/// Whether a <= b, forgiving rounding: three claims of 0.1 fit in a capacity of 0.3.
inline bool at_most(double a, double b) {
    constexpr double tolerance = 1e-12;
    return a <= b + (tolerance * std::max(std::abs(a), std::abs(b)));
}

inline bool is_quantity(double value) { return value >= 0 && std::isfinite(value); }

}  // namespace hawser::detail
