// A number that moves in a straight line, until the next change of a rate.
#pragma once

#include <algorithm>
#include <hawser/engine/base/time.hpp>

namespace hawser::detail {

struct Ramp {
    double value = 0;  ///< At the time `since`.
    double slope = 0;
    Time since = 0;
    double most = forever;  ///< Rounding takes the number neither above this, nor below `least`.
    double least = 0;

    [[nodiscard]] double at(Time time) const {
        return slope == 0 ? value : std::max(least, std::min(value + (slope * (time - since)), most));
    }
    /// The first time at which the number has come to `mark`, or `forever` if it does not move towards it.
    [[nodiscard]] Time time_of(double mark) const;
};

}  // namespace hawser::detail
