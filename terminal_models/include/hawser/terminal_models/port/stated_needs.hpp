// A storage's `can_serve` as a comparison of numbers, which lets a quay index its queue whatever the cargo.
// Internal: it may change in any release.
#pragma once

#include <hawser/terminal_models/port/visit.hpp>

namespace hawser::port {

/// `can_serve` must be true just if each of the visit's needs is at most the offer in the same position.
class StatedNeeds {
public:
    /// -any_load where the visit needs nothing.
    [[nodiscard]] virtual std::vector<Kilograms> needs_of(const Visit& visit) const = 0;
    [[nodiscard]] virtual std::vector<Kilograms> amounts_on_offer(Side side, bool within_reach) const = 0;
    /// The numbers of the visits whose needs have changed since the last call.
    [[nodiscard]] virtual std::vector<std::uint32_t> take_changed_needs() { return {}; }

protected:
    ~StatedNeeds() = default;
};

}  // namespace hawser::port
