// Interval arithmetic: all that a number can be while the clock runs through a span of time. Rounding keeps the order
// of numbers, so the ends need no margin.
#pragma once

#include <span>
#include "language/compile/code.hpp"

namespace hawser::language {

struct Range {
    double low;
    double high;

    [[nodiscard]] bool is_single() const { return low == high; }
    [[nodiscard]] bool overlaps(Range other) const { return low <= other.high && other.low <= high; }
};

/// The arithmetic of the language. NaN where there is no result.
[[nodiscard]] double calculate(Op op, double a, double b);
[[nodiscard]] Range calculate(Op op, Range a, Range b);
[[nodiscard]] Range calculate(const Function& function, std::span<const Range> arguments);

}  // namespace hawser::language
