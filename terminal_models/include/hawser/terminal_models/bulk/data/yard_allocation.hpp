// Policies that choose the strip for inbound cargo. Several threads call them, so they must be pure functions.
#pragma once

#include <hawser/terminal_models/bulk/data/port_types.hpp>

namespace hawser::bulk {

struct StripState {
    std::size_t strip;
    Kilograms room;       ///< For this customer.
    Kilograms own_stock;  ///< This customer's.
};

/// Ranks a strip for an inbound load. The lowest rank is filled first, and of equals the first.
using YardAllocation = std::function<double(const Visit&, const StripState&)>;

[[nodiscard]] inline YardAllocation emptiest_strip() {
    return [](const Visit& /*visit*/, const StripState& strip) { return -to_tonnes(strip.room); };
}
[[nodiscard]] inline YardAllocation first_strip() {
    return [](const Visit& /*visit*/, const StripState& /*strip*/) { return 0.0; };
}
/// Prefers the strip on which the customer has most already.
[[nodiscard]] inline YardAllocation keep_together() {
    return [](const Visit& /*visit*/, const StripState& strip) { return -to_tonnes(strip.own_stock); };
}

}  // namespace hawser::bulk
