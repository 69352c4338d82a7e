// The smallest terminal: one berth and one unloader. All figures are invented.
#include <hawser/terminal_models/bulk/storage/yard.hpp>
#include <hawser/terminal_models/port.hpp>
#include <iostream>

using namespace hawser;
using namespace hawser::port;
using bulk::Pile;

struct Port {
    Simulation sim;
    Berth berth{sim, "berth"};
    Unloader& unloader = sim.create<Unloader>("unloader", /*t/h*/ 2000, /*set-up*/ 0.5);
    Pile pile{sim, "pile"};
};

struct OreShip : Ship {
    Port& port;
    OreShip(Port& at, double load) : Ship(load), port(at) {}

    Process process() override {
        const Claim place = co_await port.berth.claim();
        co_await advance(1);  // mooring
        co_await transfer(tonnes(), port.unloader);
        co_await port.pile.put(tonnes());
        std::cout << name() << " leaves at " << now() << '\n';
        destroy();
    }
};

int main() {
    Port port;
    port.sim.create<OreShip>(port, 20'000).start(0);
    port.sim.create<OreShip>(port, 10'000).start(3);
    port.sim.run();
    std::cout << "utilisation " << port.unloader.utilisation() << ", stock " << port.pile.amount() << " t\n";
}
