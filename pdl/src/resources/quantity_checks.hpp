// Compares and traces the quantities of resources, levels and stores.
#pragma once

#include <algorithm>
#include <cmath>
#include <hawser/engine/process/clause.hpp>

namespace hawser::detail {

/// Whether a <= b, forgiving rounding: three claims of 0.1 fit in a capacity of 0.3.
inline bool at_most(double a, double b) {
    constexpr double tolerance = 1e-12;
    return a <= b + (tolerance * std::max(std::abs(a), std::abs(b)));
}

inline bool is_quantity(double value) { return value >= 0 && std::isfinite(value); }

[[nodiscard]] inline bool is_tracing() { return running_kernel != nullptr && running_kernel->tracer != nullptr; }

/// Only while `is_tracing`.
[[gnu::cold]] inline void trace_transfer(Action action, const Watchable& object, std::optional<double> quantity) {
    if (const Actor* const actor = Control::actor(running_kernel->current))
        Control::trace(*actor, action, {.object = object.watched_name(), .quantity = quantity}, Control::site(*actor));
}

}  // namespace hawser::detail
