// DEVS: parts that share nothing, and talk through ports.
#pragma once

#include <deque>
#include <hawser/devs.hpp>
#include "berth.hpp"

namespace atomics {

namespace devs = hawser::devs;

struct Berths : devs::Timed {
    devs::Input<Call> arrived{*this, "arrived"};
    devs::Input<Call> left{*this, "left"};
    devs::Output<Call> moored{*this, "moored"};
    std::deque<Call> anchorage;
    std::deque<std::pair<hawser::Time, Call>> mooring;
    std::size_t free = berth_count;

    void output() const override { moored.send(mooring.front().second); }
    void internal() override {
        mooring.pop_front();
        hold_until(mooring.empty() ? hawser::forever : mooring.front().first);
    }
    void external(hawser::Time /*elapsed*/) override {
        anchorage.insert(anchorage.end(), arrived.begin(), arrived.end());
        for (free += left.size(); free > 0 && !anchorage.empty(); --free) {
            mooring.emplace_back(now() + mooring_time, anchorage.front());
            anchorage.pop_front();
        }
        if (!mooring.empty()) hold_until(mooring.front().first);
    }
};

struct Crane : devs::Timed {
    devs::Input<Call> ships{*this, "ships"};
    devs::Output<Call> done{*this, "done"};
    std::deque<Call> queue;

    void output() const override { done.send(queue.front()); }
    void internal() override {
        queue.pop_front();
        hold_for(queue.empty() ? hawser::forever : queue.front().work);
    }
    void external(hawser::Time /*elapsed*/) override {
        if (queue.empty()) hold_for(ships.begin()->work);
        queue.insert(queue.end(), ships.begin(), ships.end());
    }
};

/// Couples any crane with these ports to the berths, and runs.
inline Departures run_with(devs::Coupled& port, devs::Input<Call>& ships, devs::Output<Call>& done,
                           const std::vector<Call>& calls) {
    devs::Timetable<Call> timetable;
    for (const Call& call : calls) timetable.emplace_back(call.arrival, call);
    auto& berths = port.add<Berths>("berths");
    auto& sea = port.add<devs::Sink<Call>>("sea");
    port.connect(port.add<devs::Source<Call>>("calls", timetable).out, berths.arrived);
    port.connect(berths.moored, ships);
    port.connect(done, berths.left);
    port.connect(done, sea.in);
    port.sim().run();

    Departures departures;
    for (const auto& [time, ship] : sea.received) departures[ship.number] = time;
    return departures;
}

inline Departures run(hawser::Simulation& sim, const std::vector<Call>& calls) {
    auto& port = devs::start<devs::Coupled>(sim, "port");
    auto& crane = port.add<Crane>("crane");
    return run_with(port, crane.ships, crane.done, calls);
}

}  // namespace atomics
