// Two formulations of one crane, of which the second forgets that a lift can find the crane busy. Times are invented.
#include <hawser/events.hpp>
#include <hawser/experiments.hpp>
#include <hawser/pdl.hpp>
#include <iostream>

using namespace hawser;

const std::vector<Time> arrivals{0, 4, 5};

Figures by_processes(Simulation& sim) {
    Resource crane{sim, "crane"};
    for (const Time arrival : arrivals) {
        const auto lift = [&, arrival]() -> Process {
            const Claim hook = co_await crane.claim();
            co_await advance(3);
            sim.observe("the lift of", arrival, "is done");
        };
        start_process(sim, lift, arrival);
    }
    sim.run();
    return {};
}

Figures by_events(Simulation& sim) {
    for (const Time arrival : arrivals) {
        schedule_at(sim, arrival + 3, [&, arrival] { sim.observe("the lift of", arrival, "is done"); });
    }
    sim.run();
    return {};
}

int main() {
    const ModelComparison comparison = compare_models({{"processes", by_processes}, {"events", by_events}});
    std::cout << comparison.verdict() << '\n';
    std::cout << draw_model(by_processes);
}
