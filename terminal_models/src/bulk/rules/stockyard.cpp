#include <algorithm>
#include <hawser/terminal_models/detail/bulk/rules/stockyard.hpp>

namespace hawser::bulk {

Stockyard::Stockyard(const Terminal& terminal)
    : grid_(terminal.yard.grid), free_grids_(terminal.yard.strips, terminal.yard.grids_per_strip),
      piles_(terminal.customers.size() * terminal.yard.strips), taken_(terminal.customers.size()),
      ripe_(terminal.customers.size()) {
    for (std::size_t customer = 0; customer < terminal.customers.size(); ++customer) {
        const std::vector<std::size_t>& strips = terminal.customers[customer].strips;
        Kilograms left = from_tonnes(to_tonnes(terminal.largest_pile(customer)) * terminal.yard.initial_fill);
        for (std::size_t i = 0; i < strips.size(); ++i) {
            const Kilograms even_part = left / static_cast<Kilograms>(strips.size() - i);
            const Lot lot{strips[i], std::min(even_part, bookable(Side::inbound, customer, strips[i]))};
            occupy(customer, lot);
            ripen(customer, lot);
            left -= lot.mass;
        }
    }
}

void Stockyard::occupy(std::size_t customer, Lot lot) {
    Pile& pile = at(customer, lot.strip);
    pile.taken += lot.mass;
    taken_[customer] += lot.mass;
    const std::int64_t grids = (pile.taken + grid_ - 1) / grid_;
    free_grids_[lot.strip] -= grids - pile.grids;
    pile.grids = grids;
}

void Stockyard::ripen(std::size_t customer, Lot lot) {
    at(customer, lot.strip).ripe += lot.mass;
    ripe_[customer] += lot.mass;
}

void Stockyard::book(Side side, std::size_t customer, Lot lot) {
    if (side == Side::inbound) {
        occupy(customer, lot);
    } else {
        ripen(customer, {lot.strip, -lot.mass});
    }
}

}  // namespace hawser::bulk
