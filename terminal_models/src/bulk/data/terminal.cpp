#include <algorithm>
#include <hawser/terminal_models/bulk/data/terminal.hpp>

namespace hawser::bulk {

bool Terminal::comes_by_itself(Side side) const {
    if (sides[side].schedule || mode == Mode::demand_supply) return true;
    return (side == Side::outbound) == (mode == Mode::demand || mode == Mode::yard_demand);
}

Kilograms Terminal::largest_place(Side side) const {
    return *std::max_element(sides[side].places.begin(), sides[side].places.end());
}

Kilograms Terminal::largest_pile(std::size_t customer) const {
    const auto strips = static_cast<std::int64_t>(customers[customer].strips.size());
    return std::min(customers[customer].quota, strips * yard.grids_per_strip * yard.grid);
}

}  // namespace hawser::bulk
