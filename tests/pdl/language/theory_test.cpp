// The example models against queueing and inventory theory.
#include <algorithm>
#include <cmath>
#include <hawser/studies/experiment/replicate.hpp>
#include "models.hpp"

using namespace support;

namespace {

/// Within two half-widths of the interval, which itself must be narrow.
void check_mean(const std::string& file, const std::vector<std::pair<std::string, double>>& expected) {
    const auto program = hawser::Program::load(project_file("examples/pdl/" + file));
    const auto once = [&](hawser::Simulation& sim) {
        std::ostream nowhere{nullptr};
        return program.run(sim, nowhere);
    };
    const hawser::Results results = hawser::replicate(once, {.replications = 40});
    for (const auto& [kpi, value] : expected) {
        INFO(kpi);
        const hawser::Estimate estimate = results.at(kpi).estimate();
        CHECK(std::abs(estimate.mean - value) <= 2 * estimate.half_width.value_or(0));
        CHECK(estimate.half_width.value_or(1) <= 0.04 * value);
    }
}

}  // namespace

TEST_CASE("the single server and the two clerks agree with Erlang's formulas") {
    check_mean("single_server.pdl", {{"Clerk.mean_wait", 16}, {"Stays.mean", 20}, {"Clerk.utilisation", 0.8}});
    const double wait = (2 * 0.64 / 1.8) * 8 / (2 * 0.2);
    check_mean("course/4_two_clerks.pdl", {{"Clerks.mean_wait", wait}, {"Stays.mean", wait + 8}});
}

TEST_CASE("the inventory agrees with the theory of reorder points") {
    double backorders = 0;
    double chance = std::exp(-6.0);
    for (int demand = 0; demand < 60; chance *= 6.0 / ++demand) {
        for (int position = 6; position <= 15; ++position) backorders += chance * std::max(0, demand - position) / 10;
    }
    check_mean("inventory.pdl",
               {{"Backorders.mean", backorders}, {"Stock.mean", 10.5 - 6 + backorders}, {"OrdersPerDay", 0.2}});
}

TEST_CASE("the machines and fitters agree with the finite-source queue") {
    double weight = 1;
    double total = 0;
    double down = 0;
    for (int k = 0; k <= 6; ++k) {
        total += weight;
        down += k * weight;
        weight *= ((6 - k) / 40.0) / (std::min(k + 1, 2) / 8.0);
    }
    down /= total;
    const double failures = (6 - down) / 40;
    check_mean("machine_repair.pdl",
               {{"Down.mean", down}, {"Fitters.utilisation", failures * 8 / 2}, {"Outages.mean", down / failures}});
}
