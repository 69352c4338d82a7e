// Interval arithmetic: all that a number can be while the clock runs through a span of time. Rounding keeps the order
// of numbers, so the ends need no margin.
#pragma once

#include "language/compile/bytecode.hpp"

namespace hawser::language {

struct Interval {
    double low;
    double high;

    [[nodiscard]] bool is_single() const { return low == high; }
    [[nodiscard]] bool overlaps(Interval other) const { return low <= other.high && other.low <= high; }
};

/// The arithmetic of the language. NaN where there is no result.
[[nodiscard]] double calculate(Op op, double a, double b);
[[nodiscard]] Interval calculate(Op op, Interval a, Interval b);
/// The absolute value.
[[nodiscard]] Interval magnitude(Interval a);
/// A sine or cosine. `ends` has its values at the ends of the angle, and `top` is an angle at which it is 1.
[[nodiscard]] Interval wave(Interval angle, Interval ends, double top);
/// An end that is NaN becomes infinite.
[[nodiscard]] Interval without_nan(Interval range);

}  // namespace hawser::language
