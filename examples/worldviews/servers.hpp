// Active servers, as in TOMAS and PDL: berths and the crane have processes, and ships are passive.
#pragma once

#include <hawser/pdl.hpp>
#include "berth.hpp"

namespace servers {

struct Ship : hawser::SimElement {
    Call call;
    hawser::Var<bool> unloaded = false;
    explicit Ship(Call given) : call(given) {}
};

struct Port {
    hawser::Queue<Ship> anchorage;
    hawser::Queue<Ship> moored;
    Departures departures{};
};

struct Berth : hawser::SimElement {
    Port& port;
    explicit Berth(Port& home) : port(home) {}

    hawser::Process process() override {
        while (true) {
            Ship& ship = co_await take(port.anchorage);
            co_await advance(mooring_time);
            ship.enter(port.moored);
            co_await advance_until([&] { return ship.unloaded.get(); }, ship.unloaded);
            port.departures[ship.call.number] = now();
            ship.destroy();
        }
    }
};

struct Crane : hawser::SimElement {
    Port& port;
    explicit Crane(Port& home) : port(home) {}

    hawser::Process process() override {
        while (true) {
            Ship& ship = co_await take(port.moored);
            co_await advance(ship.call.work);
            ship.unloaded = true;
        }
    }
};

inline Departures run(hawser::Simulation& sim, const std::vector<Call>& calls) {
    Port port{hawser::Queue<Ship>{sim, "anchorage"}, hawser::Queue<Ship>{sim, "moored"}};
    for (int i = 0; i < berth_count; ++i) sim.create<Berth>(port).start();
    sim.create<Crane>(port).start();
    for (const Call& call : calls) {
        sim.run_until(call.arrival);
        sim.create<Ship>(call).enter(port.anchorage);
    }
    sim.run();
    return port.departures;
}

}  // namespace servers
