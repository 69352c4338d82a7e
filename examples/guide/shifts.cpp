// A crane that stands still at night, and a ship whose work is paused by that. The figures are invented.
#include <hawser/pdl.hpp>
#include <iostream>

int main() {
    hawser::Simulation sim;
    hawser::Resource crane{sim, "crane"};

    hawser::start_process(sim, [&]() -> hawser::Process {
        while (true) {
            co_await hawser::advance(16);
            const hawser::Resource::Outage night = crane.take_away();
            co_await hawser::advance(8);
        }
    });
    hawser::start_process(sim, [&]() -> hawser::Process {
        const hawser::Claim claim = co_await crane.claim();
        co_await hawser::advance(24);
        std::cout << "24 hours of work are done at " << sim.now() << '\n';
    });

    sim.run_until(48);
    std::cout << "utilisation " << crane.utilisation() << '\n';
}
