// What resources, levels and stores share.
#pragma once

#include <algorithm>
#include <cmath>
#include <hawser/engine/process/actor.hpp>

namespace hawser::detail {

/// Whether a <= b, forgiving rounding: three claims of 0.1 fit in a capacity of 0.3.
inline bool at_most(double a, double b) {
    constexpr double tolerance = 1e-12;
    return a <= b + (tolerance * std::max(std::abs(a), std::abs(b)));
}

inline bool is_quantity(double value) { return value >= 0 && std::isfinite(value); }

/// Traces a step of whichever process is running, if any is.
template <class Words>
void trace_running(Action action, const Words& words) {
    if (running_kernel == nullptr || running_kernel->tracer == nullptr) return;
    if (const Actor* const actor = Control::actor(running_kernel->current))
        Control::trace(*actor, action, words(), Control::site(*actor));
}

}  // namespace hawser::detail
