// Event scheduling: one function for each thing that can happen.
#pragma once

#include <deque>
#include <hawser/events.hpp>
#include "berth.hpp"

namespace events {

struct Port {
    hawser::Simulation& sim;
    Departures departures{};
    std::deque<Call> anchorage{};
    std::deque<Call> moored{};  // The first is under the crane.
    int free_berths = berth_count;

    void arrive(Call ship) {
        anchorage.push_back(ship);
        if (free_berths > 0) take_berth();
    }
    void take_berth() {
        --free_berths;
        schedule_after(sim, mooring_time, [this, ship = anchorage.front()] { moor(ship); }, {"moored"});
        anchorage.pop_front();
    }
    void moor(Call ship) {
        moored.push_back(ship);
        if (moored.size() == 1) unload();
    }
    void unload() {
        schedule_after(sim, moored.front().work, [this] { depart(); }, {"unloaded"});
    }
    void depart() {
        departures[moored.front().number] = sim.now();
        moored.pop_front();
        ++free_berths;
        if (!anchorage.empty()) take_berth();
        if (!moored.empty()) unload();
    }
};

inline Departures run(hawser::Simulation& sim, const std::vector<Call>& calls) {
    Port port{sim};
    for (const Call& ship : calls) schedule_at(sim, ship.arrival, [&] { port.arrive(ship); }, {"arrival"});
    sim.run();
    return port.departures;
}

}  // namespace events
