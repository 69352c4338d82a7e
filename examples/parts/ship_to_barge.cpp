// Cargo goes straight from ship to barge when one lies ready, and else by way of a pile. All figures are invented.
#include <hawser/experiments.hpp>
#include <hawser/terminal_models/bulk/storage/yard.hpp>
#include <hawser/terminal_models/port.hpp>
#include <iostream>

using namespace hawser;
using namespace hawser::port;
using bulk::Pile, bulk::Reclaimer, bulk::Stacker;

constexpr double barge_load = 3000;

struct Port : SimElement {
    Berth sea_berth{sim(), "sea_berth"};
    Berth barge_berth{sim(), "barge_berth"};
    Unloader& unloader = sim().create<Unloader>("unloader", 2000);
    Stacker& stacker = sim().create<Stacker>("stacker", 2500, 0.1);
    Reclaimer& reclaimer = sim().create<Reclaimer>("reclaimer", 1500, 0.1);
    Loader& loader = sim().create<Loader>("barge_loader", 3000, 0.1);
    Pile pile{sim(), "pile"};
    Set<Barge> lying_ready{sim(), "lying_ready"};
    Var<bool> ship_at_work = false;
    Tally direct{sim(), "direct", Keep::moments};  // 1 for each barge that is loaded from a ship, else 0
};

struct OreShip : Ship {
    Port& port;
    OreShip(Port& at, double load) : Ship(load), port(at) {}

    Process process() override {
        const Claim place = co_await port.sea_berth.claim();
        co_await advance(2);  // mooring
        port.ship_at_work = true;
        for (double left = tonnes(); left > 0; left -= barge_load) {
            if (port.lying_ready.empty()) {
                co_await transfer(barge_load, port.unloader, port.stacker);
                co_await port.pile.put(barge_load);
            } else {
                Barge& barge = co_await take(port.lying_ready);
                co_await transfer(barge_load, port.unloader, port.loader);
                barge.resume();
            }
        }
        port.ship_at_work = false;
        destroy();
    }
};

struct RiverBarge : Barge {
    Port& port;
    explicit RiverBarge(Port& at) : Barge(barge_load), port(at) {}

    Process process() override {
        const Claim place = co_await port.barge_berth.claim();
        enter(port.lying_ready);
        const auto pile_must_serve = [&] { return !port.ship_at_work && port.pile.amount() >= barge_load; };
        const auto [by_ship, from_pile] =
            co_await when_any(advance(), advance_until([&] { return is_in(port.lying_ready) && pile_must_serve(); }));
        if (from_pile) {
            leave(port.lying_ready);
            co_await port.pile.get(barge_load);
            co_await transfer(barge_load, port.reclaimer, port.loader);
        }
        port.direct.add(by_ship ? 1 : 0);
        co_await advance(0.5);  // casting off
        destroy();
    }
};

Figures one_year(Simulation& sim) {
    Port& port = sim.create<Port>();
    Stream delays = sim.stream("delays");
    for (int ship = 0; ship < 120; ++ship) sim.create<OreShip>(port, 54'000).start((72 * ship) + delays.uniform(0, 24));
    for (int barge = 0; barge < 2160; ++barge)
        sim.create<RiverBarge>(port).start(24 + (4 * barge) + delays.uniform(0, 8));
    sim.run();
    return sim.statistics();
}

int main() {
    const Results results = replicate(one_year, {.replications = 4});
    for (const char* kpi :
         {"direct.mean", "unloader.tonnes", "barge_loader.tonnes", "pile.max", "barge_berth.mean_wait"}) {
        std::cout << kpi << ' ' << format_figure(results.at(kpi).estimate().mean, "", 0) << '\n';
    }
}
