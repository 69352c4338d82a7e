// M/M/1 at 90% load with 10 million customers, but for its server.
#pragma once

#include <cstdio>
#include <hawser/pdl.hpp>

namespace mm1 {

struct Customer : hawser::SimElement {};

struct Source : hawser::SimElement {
    hawser::Queue<Customer>& queue;
    explicit Source(hawser::Queue<Customer>& line) : queue(line) {}

    hawser::Process process() override {
        auto gaps = sim().stream("gaps");
        for (long count = 0; count < 10'000'000; ++count) {
            co_await advance(gaps.exponential(1 / 0.9));
            sim().create<Customer>().enter(queue);
        }
    }
};

/// Prints the mean wait.
template <class Server>
void run(hawser::Simulation& sim) {
    hawser::Queue<Customer> queue{sim, "queue"};
    sim.create<Source>(queue).start();
    sim.create<Server>(queue).start();
    sim.run();
    std::printf("%g\n", queue.completed() == 10'000'000 ? queue.mean_time() : 0);
}

}  // namespace mm1
