#include <algorithm>
#include <hawser/terminal_models/bulk/data/terminal.hpp>

namespace hawser::bulk {

bool Terminal::comes_by_itself(Side side) const {
    if (sides[side].schedule || mode == Mode::demand_supply) return true;
    return (side == Side::outbound) == (mode == Mode::demand || mode == Mode::yard_demand);
}

Kilograms Terminal::largest_place(Side side) const { return std::ranges::max(sides[side].places); }

Kilograms Terminal::largest_pile(std::size_t customer) const {
    if (!customers[customer].blend.empty())
        return most_of(customers[customer].blend, [this](std::size_t source) { return largest_pile(source); });
    const auto strips = static_cast<std::int64_t>(customers[customer].strips.size());
    return std::min(customers[customer].quota, strips * yard.grids_per_strip * yard.grid);
}

Kilograms Terminal::largest_place(Side side, const Hull& hull, Time from) const {
    if (uses_channel(side) && !channel->floats(hull, from)) return 0;
    const SideData& data = sides[side];
    Kilograms largest = 0;
    for (std::size_t place = 0; place < data.places.size(); ++place) {
        const auto serves_it = [&](std::size_t machine) {
            return hull.length > 0 && std::ranges::count(machines[machine].reach, place) > 0 &&
                   machines[machine].metres.has_room(hull.length, data.room(place).length);
        };
        if (data.fits(place, 0, hull) && (!data.has_quays || std::ranges::any_of(data.machines, serves_it)))
            largest = std::max(largest, data.places[place]);
    }
    return largest;
}

Kilograms Terminal::room_ahead_of(std::size_t customer, const Visit& visit) const {
    const std::vector<std::size_t>& own = customers[customer].strips;
    std::int64_t grids = 0;
    for (const Parcel& parcel : visit.parcels) {
        if (parcel.customer == customer || visit.side == Side::outbound) break;
        if (std::ranges::find_first_of(own, customers[parcel.customer].strips) != own.end())
            grids += (parcel.load + yard.grid - 1) / yard.grid;
    }
    return grids * yard.grid;
}

bool Terminal::can_ever_serve(const Visit& visit) const {
    bool can = visit.load <= largest_place(visit.side, visit.hull, visit.arrival);
    for_each_owner(visit, [&](const Parcel& parcel) {
        const Customer& customer = customers[parcel.customer];
        const Kilograms on_strips = std::ssize(customer.strips) * yard.grids_per_strip * yard.grid;
        can = can && parcel.load <= std::min(customer.quota, on_strips - room_ahead_of(parcel.customer, visit));
    });
    return can;
}

bool Terminal::orders_for(Side side, std::size_t customer) const {
    if (side == Side::inbound) return customers[customer].blend.empty();
    return std::ranges::none_of(customers, [&](const Customer& other) {
        return std::ranges::count(other.blend, customer, &Ingredient::customer) > 0;
    });
}

}  // namespace hawser::bulk
