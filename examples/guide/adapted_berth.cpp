// The tutorial's berth, which has no ports, as an atomic in a DEVS model. All times are invented.
#include <hawser/pdl.hpp>
#include <iostream>

namespace devs = hawser::devs;

struct Ship : hawser::SimElement {};

struct Berth : hawser::SimElement {
    hawser::Queue<Ship>& anchorage;
    explicit Berth(hawser::Queue<Ship>& queue) : anchorage(queue) {}

    hawser::Process process() override {
        while (true) {
            co_await advance_while([&] { return anchorage.empty(); }, anchorage);
            Ship& ship = anchorage.first();
            ship.leave(anchorage);
            co_await advance(4.0);
            ship.destroy();
        }
    }
};

struct Harbour : hawser::Adapter {
    hawser::Queue<Ship> anchorage{sim(), "anchorage"};
    Berth& berth = sim().create<Berth>(anchorage);
    devs::Input<int>& ships = hawser::port_into<int>(sim(), "ships", anchorage);
    devs::Input<int>& storm = hawser::port_interrupting<int>(sim(), "storm", berth);
    devs::Input<int>& calm = hawser::port_proceeding<int>(sim(), "calm", berth);

    Harbour() { berth.start(); }
};

int main() {
    hawser::Simulation sim;
    auto& port = devs::start<devs::Coupled>(sim, "port");
    auto& harbour = port.add<Harbour>("harbour");
    port.connect(port.add<devs::Source<int>>("sea", devs::Timetable<int>{{0, 1}, {1, 2}}).out, harbour.ships);
    port.connect(port.add<devs::Source<int>>("wind", devs::Timetable<int>{{2, 9}}).out, harbour.storm);
    port.connect(port.add<devs::Source<int>>("lull", devs::Timetable<int>{{5, 3}}).out, harbour.calm);
    sim.run();
    std::cout << "the second ship waits " << harbour.anchorage.max_time() << " h, and leaves at " << sim.now() << '\n';
}
