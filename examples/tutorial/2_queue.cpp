// Random arrivals, a queue, and a berth that waits on a condition.
#include <cstdio>
#include <hawser/pdl.hpp>

struct Ship : hawser::SimElement {};

struct Arrivals : hawser::SimElement {
    hawser::Queue<Ship>& anchorage;
    explicit Arrivals(hawser::Queue<Ship>& queue) : anchorage(queue) {}

    hawser::Process process() override {
        auto gaps = sim().stream("gaps");
        while (true) {
            co_await advance(gaps.exponential(5.0));  // the mean
            sim().create<Ship>().enter(anchorage);
        }
    }
};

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

int main() {
    hawser::Simulation sim{/*seed=*/42};
    hawser::Queue<Ship> anchorage{sim, "anchorage"};
    sim.create<Arrivals>(anchorage).start();
    sim.create<Berth>(anchorage).start();
    sim.run_until(5'000'000);
    std::printf("mean wait %.1f h, mean queue %.1f ships\n", anchorage.mean_time(), anchorage.mean_length());
}
