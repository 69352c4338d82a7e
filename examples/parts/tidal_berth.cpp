// A berth behind a tidal channel with one tug, and two unloaders on each ship. The figures are invented.
#include <hawser/terminal_models/bulk/storage/yard.hpp>
#include <hawser/terminal_models/port.hpp>
#include <iostream>

using namespace hawser;
using namespace hawser::port;
using bulk::Stacker, bulk::Yard;

struct Terminal : SimElement {
    Yard yard{sim(), "yard", {}};
    Quay quay{sim(), "quay", Side::inbound};
    Berth berth{sim(), "berth"};

    Terminal() {
        yard.add_customer({.name = "steelworks"});
        yard.add_stacker(sim().create<Stacker>("stacker", 4000));
        quay.add(berth);
        for (const char* name : {"unloader.1", "unloader.2"}) quay.add(sim().create<Unloader>(name, 1000));
        quay.machines_per_vehicle = 2;
        const Fairway fairway{
            .transit = 1, .depth = 14, .clearance = 1, .tugs = 1, .tide = {/*period*/ 12, /*range*/ 4}};
        quay.channel = &sim().create<Channel>("channel", fairway);
        sim().create<Dispatcher>(yard, std::vector{&quay});
    }
};

int main() {
    Simulation sim;
    auto& terminal = sim.create<Terminal>();
    terminal.quay.listeners.emplace_back([](const Vehicle& ship, Step step) {
        if (step != Step::depart) return;
        std::cout << ship.name() << " waited " << ship.waited()[Lack::berth] << " h for the berth and "
                  << ship.waited()[Lack::tide] << " h for the tide, and is gone at " << ship.now() << '\n';
    });
    for (const Time arrival : {3, 5}) {
        auto& ship = sim.create<Ship>(terminal.quay, 10'000);
        ship.visit.hull = {.draught = 14, .ballast_draught = 7};
        ship.start(arrival);
    }
    sim.run();
}
