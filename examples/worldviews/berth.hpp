// One small port, written six ways. A ship needs one of two berths, moors, waits for the one crane, is unloaded, and
// leaves. Ships are served in order of arrival. All times are invented, in hours.
#pragma once

#include <hawser/engine/simulation/simulation.hpp>
#include <map>
#include <string>
#include <vector>

inline constexpr int berth_count = 2;
inline constexpr hawser::Time mooring_time = 1;

struct Call {
    int number;
    hawser::Time arrival;
    hawser::Time work;
};

inline std::string to_string(const Call& call) { return "ship " + std::to_string(call.number); }

/// The time of departure, by ship number.
using Departures = std::map<int, hawser::Time>;

inline std::vector<Call> random_calls(hawser::Simulation& sim, int count) {
    auto gaps = sim.stream("gaps");
    auto work = sim.stream("work");
    std::vector<Call> calls;
    hawser::Time time = 0;
    for (int number = 1; number <= count; ++number) {
        time += gaps.exponential(4);
        calls.push_back({number, time, work.uniform(1, 5)});
    }
    return calls;
}
