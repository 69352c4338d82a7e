// A tanker discharges into a tank that a steady off-take drains. Times are hours; all figures are invented.
#include <hawser/flows.hpp>
#include <iostream>

int main() {
    using namespace hawser;
    Simulation sim;
    Level tank{sim, "tank", 5000, 1000};
    Conduit pump{sim, "pump", 600};

    start_flow(sim, flow(forever, from(tank), at_most(100)));
    start_process(sim, [&]() -> Process {
        const auto discharge = flow(6000, into(tank), through(pump));
        co_await discharge;
        for (const auto& [limit, time] : discharge.bottlenecks()) std::cout << limit << ": " << time << " h\n";
        co_await falls_to(tank, 1000);
        std::cout << "the next tanker is needed at " << sim.now() << '\n';
    });
    sim.run_until(60);
}
