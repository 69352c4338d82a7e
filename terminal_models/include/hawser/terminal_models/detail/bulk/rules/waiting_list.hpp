// The DEVS terminal's queue of visits, which finds the oldest visit up to a given load in logarithmic time.
#pragma once

#include <hawser/terminal_models/bulk/data/port_types.hpp>
#include <vector>

namespace hawser::bulk {

class WaitingList {
public:
    void add(const Visit& visit);
    /// `visit` must be a visit that this list gave.
    void remove(const Visit& visit);

    [[nodiscard]] bool empty() const { return count_ == 0; }
    [[nodiscard]] const Visit* first_up_to(Kilograms load) const;
    [[nodiscard]] bool holds(const Visit& visit) const;
    void append_to(std::vector<const Visit*>& visits) const;

private:
    static constexpr Kilograms nobody = INT64_MAX;  // The load at an empty position.

    [[nodiscard]] std::size_t leaves() const { return least_.size() / 2; }
    void set(std::size_t position, Kilograms load);
    void make_room();

    std::vector<Visit> visits_;     // Includes some visits that have left.
    std::vector<Kilograms> least_;  // A tree over visits_: the least load that waits under each node.
    std::size_t count_ = 0;
};

}  // namespace hawser::bulk
