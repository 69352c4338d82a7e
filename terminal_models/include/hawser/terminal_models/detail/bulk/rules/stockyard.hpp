// The DEVS terminal's strips and piles. A customer has one pile per strip, which takes up whole grids.
#pragma once

#include <hawser/terminal_models/bulk/data/messages.hpp>
#include <hawser/terminal_models/bulk/data/terminal.hpp>

namespace hawser::bulk {

class Stockyard {
public:
    /// The yard begins with the initial stock, ready to be loaded.
    explicit Stockyard(const Terminal& terminal);

    /// What a side can still book on a strip: room for the inbound, ripe cargo for the outbound.
    [[nodiscard]] Kilograms bookable(Side side, std::size_t customer, std::size_t strip) const {
        const Pile& pile = at(customer, strip);
        return side == Side::outbound ? pile.ripe : (free_grids_[strip] + pile.grids) * grid_ - pile.taken;
    }
    /// What lies there or is being stacked.
    [[nodiscard]] Kilograms taken(std::size_t customer, std::size_t strip) const { return at(customer, strip).taken; }
    [[nodiscard]] Kilograms taken(std::size_t customer) const { return taken_[customer]; }
    [[nodiscard]] Kilograms ripe(std::size_t customer) const { return ripe_[customer]; }

    void book(Side side, std::size_t customer, Lot lot);
    /// The lot has lain for the storage period.
    void ripen(std::size_t customer, Lot lot);
    /// The lot has been reclaimed.
    void clear(std::size_t customer, Lot lot) { occupy(customer, {lot.strip, -lot.mass}); }

private:
    struct Pile {
        Kilograms taken = 0;
        Kilograms ripe = 0;  // Has lain for the storage period, and is not booked.
        std::int64_t grids = 0;
    };

    [[nodiscard]] const Pile& at(std::size_t customer, std::size_t strip) const {
        return piles_[(customer * free_grids_.size()) + strip];
    }
    Pile& at(std::size_t customer, std::size_t strip) { return piles_[(customer * free_grids_.size()) + strip]; }
    void occupy(std::size_t customer, Lot lot);

    Kilograms grid_;
    std::vector<std::int64_t> free_grids_;
    std::vector<Pile> piles_;
    std::vector<Kilograms> taken_;
    std::vector<Kilograms> ripe_;
};

}  // namespace hawser::bulk
