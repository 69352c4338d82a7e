// An import terminal with a yard and a dispatcher: ships bring ore, and trains fetch it. All figures are invented.
#include <hawser/experiments.hpp>
#include <hawser/terminal_models/bulk/storage/yard.hpp>
#include <hawser/terminal_models/port.hpp>
#include <iostream>

using namespace hawser;
using namespace hawser::port;
using bulk::Reclaimer, bulk::Stacker, bulk::Yard;

struct Terminal : SimElement {
    Yard yard{sim(), "yard", {.strips = 2, .strip_capacity = 200'000, .storage_period = 24}};
    Quay quay{sim(), "quay", Side::inbound};
    Station station{sim(), "station", Side::outbound};
    Berth small{sim(), "small_berth", /*largest load*/ 50'000};
    Berth large{sim(), "large_berth"};
    Shed shed{sim(), "shed"};
    Belt belt{sim(), "belt", /*t/h*/ 3000, /*run-out*/ 0.1};

    Terminal() {
        yard.add_customer({.name = "steelworks", .stock = 150'000});
        yard.add_stacker(sim().create<Stacker>("stacker", 4000));
        yard.add_reclaimer(sim().create<Reclaimer>("reclaimer", 4000));

        auto& unloader = sim().create<Unloader>("unloader", 3500, 0.5);
        quay.add(small);
        quay.add(large);
        quay.add(unloader, {&small, &large}, &belt);
        quay.approach = Distribution::uniform(1, 2);
        sim().create<Breakdowns>(unloader, Distribution::exponential(200), Distribution::constant(4));

        station.add(shed);
        station.add(sim().create<Loader>("train_loader", 4000, 0.25));
        sim().create<Dispatcher>(yard, std::vector{&quay, &station});
    }
};

Figures one_month(Simulation& sim) {
    auto& terminal = sim.create<Terminal>();
    for (int ship = 0; ship < 15; ++ship)
        sim.create<Ship>(terminal.quay, ship % 3 == 0 ? 80'000 : 32'000).start(48 * ship);
    for (int train = 0; train < 180; ++train) sim.create<Train>(terminal.station, 4000).start(4 * train);
    sim.run_until(720);
    return sim.statistics();
}

int main(int argc, char** argv) {
    const Results results = replicate(one_month, {.replications = 8});
    for (const char* kpi : {"quay.tonnes", "station.served", "train_loader.utilisation"}) {
        std::cout << kpi << ' ' << format_number(results.at(kpi).estimate().mean) << '\n';
    }
    if (argc > 1) {
        const Recording recording = record({one_month}, results.seed());
        write_report(argv[1], {.results = &results, .recording = &recording});
    }
}
