// Activity scanning: for each activity, when it can start and what it changes.
#pragma once

#include <deque>
#include <hawser/events.hpp>
#include "berth.hpp"

namespace activities {

inline Departures run(hawser::Simulation& sim, const std::vector<Call>& calls) {
    Departures departures;
    std::deque<Call> anchorage;
    std::deque<Call> moored;
    int free_berths = berth_count;
    bool crane_free = true;

    const auto moor = [&] {
        --free_berths;
        schedule_after(sim, mooring_time, [&, ship = anchorage.front()] { moored.push_back(ship); }, {"moored"});
        anchorage.pop_front();
    };
    const auto depart = [&] {
        departures[moored.front().number] = sim.now();
        moored.pop_front();
        ++free_berths;
        crane_free = true;
    };
    const auto unload = [&] {
        crane_free = false;
        schedule_after(sim, moored.front().work, depart, {"unloaded"});
    };
    add_activity(sim, "mooring", [&] { return !anchorage.empty() && free_berths > 0; }, moor);
    add_activity(sim, "unloading", [&] { return !moored.empty() && crane_free; }, unload);

    for (const Call& ship : calls) schedule_at(sim, ship.arrival, [&] { anchorage.push_back(ship); }, {"arrival"});
    sim.run();
    return departures;
}

}  // namespace activities
