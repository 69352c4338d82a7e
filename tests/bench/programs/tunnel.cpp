// Usage: tunnel FILE TRAMS_PER_HOUR [STEP]. Runs it 200 times, in DEVS or in fixed steps, and prints the mean travel
// time.
#include <cstdio>
#include <hawser/terminal_models/rail/read.hpp>
#include <string>
#include "../../support/fixed_step_tunnel.hpp"

int main(int argc, char** argv) {
    if (argc < 3) return 2;
    const hawser::rail::Scenario tunnel = hawser::rail::read_scenario(
        hawser::scenario::Document::load(argv[1], {{"traffic.vehicles_per_hour", argv[2]}}));
    constexpr std::uint64_t runs = 200;
    double total = 0;
    for (std::uint64_t seed = 1; seed <= runs; ++seed) {
        hawser::Simulation sim{seed};
        if (argc > 3) {
            support::FixedStepTunnel stepped{sim, tunnel, std::stod(argv[3])};
            const auto arrived = static_cast<double>(stepped.run().size());
            total += stepped.travel_time / arrived;
        } else {
            total += simulate(sim, tunnel).figures(0, tunnel.length).at("travel_time_mean_s");
        }
    }
    std::printf("%g\n", total / runs);
}
