// What one computing of a waiting condition is about, and what its answer rested on.
#pragma once

#include <hawser/engine/process/watchable.hpp>
#include "language/run/range.hpp"

namespace hawser::language {

/// How a number moves with the clock.
struct Course {
    Range range;
    float drift = 0;  ///< Per unit of time, if it is straight.
    bool straight = true;
};

struct Readings {
    /// Thrown where too much is open to say whether the condition may hold.
    struct Undecided {};
    /// What the clock leaves open, and which way this path goes.
    struct Fork {
        std::size_t taken;
        std::size_t ways;
    };

    /// The clock is at the end of this span, or if `sweeps` anywhere in it.
    Range span{0, 0};
    bool sweeps = false;
    std::vector<Fork> forks;
    std::size_t forks_passed = 0;

    std::vector<const Watchable*> things;
    std::vector<Course> courses;  ///< A Value counts them from 1.
    Time alarm = forever;         ///< When a comparison of straight courses will next tip.
    bool bends = false;           ///< The answer rests on the clock in some other way.
};

}  // namespace hawser::language
