// Figures that can be defended: a warm-up, replications, intervals, a sweep and a report.
#include <hawser/experiments.hpp>
#include <hawser/pdl.hpp>
#include <iostream>

struct Ship : hawser::SimElement {};

struct Arrivals : hawser::SimElement {
    hawser::Queue<Ship>& anchorage;
    explicit Arrivals(hawser::Queue<Ship>& queue) : anchorage(queue) {}

    hawser::Process process() override {
        for (auto gaps = sim().stream("gaps");;) {
            co_await advance(gaps.exponential(5.0));
            sim().create<Ship>().enter(anchorage);
        }
    }
};

struct Berth : hawser::SimElement {
    hawser::Queue<Ship>& anchorage;
    explicit Berth(hawser::Queue<Ship>& queue) : anchorage(queue) {}

    hawser::Process process() override {
        while (true) {
            (co_await take(anchorage)).destroy();
            co_await advance(4.0);
        }
    }
};

hawser::Figures run_port(hawser::Simulation& sim, int berths) {
    hawser::Queue<Ship> anchorage{sim, "anchorage"};
    sim.create<Arrivals>(anchorage).start();
    for (int i = 0; i < berths; ++i) sim.create<Berth>(anchorage).start();
    sim.run_until(500);
    sim.reset_statistics();
    sim.run_until(50'500);

    hawser::Figures figures;
    figures.add("wait_h", anchorage.mean_time(), "h");
    return figures;
}

hawser::Model port_with(int berths) {
    return {.run = [=](hawser::Simulation& sim) { return run_port(sim, berths); }, .title = "A small port"};
}

int main(int argc, char** argv) {
    const hawser::Results results = hawser::replicate(port_with(1).run, {.replications = 20});
    write_table(std::cout, results);

    const auto at = [](const std::vector<hawser::Setting>& point) { return port_with(std::stoi(point[0].value)); };
    const hawser::SweepResults sweep = hawser::run_sweep(at, {{{"berths", {"1", "2"}}}, {.replications = 20}});
    write_table(std::cout, sweep);

    if (argc > 1) {
        const hawser::Recording recording = record(port_with(1), results.seed());
        write_report(argv[1], hawser::Report{.title = "A small port", .recording = &recording, .sweep = &sweep});
    }
}
