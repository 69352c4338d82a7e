// Flowing customers, as in SimPy: ships have the process, and berths and the crane are passive resources.
#pragma once

#include <hawser/pdl.hpp>
#include "berth.hpp"

namespace customers {

struct Port {
    hawser::Resource berths;
    hawser::Resource crane;
    Departures departures{};
};

struct Ship : hawser::SimElement {
    Port& port;
    Call call;
    Ship(Port& visited, Call given) : port(visited), call(given) {}

    hawser::Process process() override {
        const hawser::Claim berth = co_await port.berths.claim();
        co_await advance(mooring_time);
        const hawser::Claim crane = co_await port.crane.claim();
        co_await advance(call.work);
        port.departures[call.number] = now();
    }
};

inline Departures run(hawser::Simulation& sim, const std::vector<Call>& calls) {
    Port port{hawser::Resource{sim, "berths", berth_count}, hawser::Resource{sim, "crane"}};
    for (const Call& call : calls) sim.create<Ship>(port, call).start(call.arrival);
    sim.run();
    return port.departures;
}

}  // namespace customers
