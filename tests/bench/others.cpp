// The same models in other engines, against the same baselines.
#include <fmt/core.h>

#include <sstream>

#include "baselines.hpp"
#include "bench.hpp"

namespace bench {

namespace {

constexpr long count = 10'000'000;

void compare(const char* what, const std::string& command, double expected, double baseline,
             const char* baseline_name) {
    std::istringstream output{output_of(fmt::format("{} {} 2>/dev/null", command, count))};
    double time = 0;
    double check = 0;
    if (!(output >> time >> check)) {
        skip(what, "not installed");
        return;
    }
    verify(what, check, expected, 0.05);
    report(what, {time, baseline}, baseline_name);
}

void run() {
    const std::string systemc = "SC_COPYRIGHT_MESSAGE=DISABLE '" HAWSER_BINARY_DIR "/bench-systemc'";
    const std::string simpy = "/usr/bin/python3 '" HAWSER_SOURCE_DIR "/tests/bench/others/simpy_models.py'";
    const Pair baselines = race(mm1_hand_loop, [] { return hold_priority_queue(1'000, count); }, 3);
    compare("M/M/1 in SystemC", systemc + " mm1", mm1_wait, baselines.subject, "hand loop");
    compare("M/M/1 in SimPy", simpy + " mm1", mm1_wait, baselines.subject, "hand loop");
    compare("hold model, 1,000 processes, in SystemC", systemc + " hold", count, baselines.baseline, "priority queue");
    compare("hold model, 1,000 processes, in SimPy", simpy + " hold", count, baselines.baseline, "priority queue");
}

const Group group{90, "others", run};

}  // namespace

}  // namespace bench
