// One customer's waiting vehicles in order of arrival. It finds the first up to a given load in logarithmic time, so
// an overloaded anchorage does not slow the run.
#pragma once

#include <hawser/terminal_models/calls/visit.hpp>
#include <vector>

namespace hawser::bulk {

class WaitingList {
public:
    void add(const Visit& visit);
    /// `visit` is one that this list gave.
    void remove(const Visit& visit);

    [[nodiscard]] bool empty() const { return count_ == 0; }
    [[nodiscard]] const Visit* first_up_to(Kilograms load) const;
    [[nodiscard]] bool holds(const Visit& visit) const;
    void append_to(std::vector<const Visit*>& visits) const;

private:
    [[nodiscard]] std::size_t leaves() const { return least_.size() / 2; }
    void set(std::size_t position, Kilograms load);
    void make_room();

    std::vector<Visit> visits_;     // Also some that have left.
    std::vector<Kilograms> least_;  // A binary tree over them: the least load that waits under each node.
    std::size_t count_ = 0;
};

}  // namespace hawser::bulk
