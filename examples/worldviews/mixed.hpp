// A mix: the DEVS berths, and the crane as a process behind the adapter.
#pragma once

#include <hawser/pdl.hpp>
#include "atomics.hpp"

namespace mixed {

struct Crane : hawser::SimElement {
    hawser::Inbox<Call> ships{sim(), "ships"};
    hawser::Outbox<Call> done{sim(), "done"};

    hawser::Process process() override {
        while (true) {
            const Call ship = co_await receive(ships);
            co_await advance(ship.work);
            send(done, ship);
        }
    }
};

inline Departures run(hawser::Simulation& sim, const std::vector<Call>& calls) {
    auto& port = hawser::devs::start<hawser::devs::Coupled>(sim, "port");
    auto& crane = port.add<hawser::Adapted<Crane>>("crane");
    return atomics::run_with(port, crane->ships.port(), crane->done.port(), calls);
}

}  // namespace mixed
