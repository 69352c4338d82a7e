// 100 designs whose true means are known, for tests and benchmarks of the search.
#pragma once

#include <hawser/experiments.hpp>

namespace support {

inline const std::vector<hawser::Factor> ten_by_ten{hawser::Factor::parse("x=1..10"), hawser::Factor::parse("y=1..10")};

/// `cost` is least at x = 7 and y = 4, where four neighbours have 0.5 more. Its noise has a standard deviation of 2, of
/// which common random numbers leave 1.4 in each design. `wait` is 60 / (x + y), with a noise of 1.
inline hawser::Model bowl(const std::vector<hawser::Setting>& settings) {
    const double x = std::stod(settings.at(0).value);
    const double y = std::stod(settings.at(1).value);
    return {[x, y, own = settings[0].value + "," + settings[1].value](hawser::Simulation& sim) {
        const double noise = sim.stream("common").normal(0, std::sqrt(2.0)) + sim.stream(own).normal(0, std::sqrt(2.0));
        hawser::Figures figures;
        figures.add("cost", 100 + (((x - 7) * (x - 7) + (y - 4) * (y - 4)) / 2) + noise);
        figures.add("price", (10 * x) + (11 * y));
        figures.add("wait", (60 / (x + y)) + sim.stream(own).normal(0, 1));
        return figures;
    }};
}

}  // namespace support
