// Prints each version's trace of one ship, and its departures for three.
#include <iomanip>
#include <iostream>
#include "six_ways.hpp"

namespace {

struct ShortTrace : hawser::TraceSink {
    void record(const hawser::TraceEntry& entry) override {
        if (entry.time == 0) return;
        std::cout << entry.time << "  " << std::left << std::setw(19) << entry.subject << entry.phrase() << '\n';
    }
};

}  // namespace

int main() {
    for (const Way& way : six_ways) {
        std::cout << way.name << '\n';
        ShortTrace trace;
        hawser::Simulation traced;
        traced.trace_to(&trace);
        way.run(traced, {{1, 2, 3}});

        hawser::Simulation sim;
        for (const auto& [number, time] : way.run(sim, {{1, 0, 3}, {2, 1, 2}, {3, 2, 1}})) {
            std::cout << "ship " << number << " leaves at " << time << '\n';
        }
        std::cout << '\n';
    }
}
