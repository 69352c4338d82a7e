// The same models in other engines, against the same baselines.
#include <fmt/format.h>
#include <sstream>
#include "bench.hpp"

namespace bench {

namespace {

constexpr long count = 10'000'000;

struct Peer {
    std::string command;
    bool installed;
};

void compare(const char* what, const Peer& peer, const char* model, double expected, double baseline,
             const char* baseline_name) {
    if (!peer.installed) {
        skip(what, "not installed");
        return;
    }
    std::istringstream output{output_of(fmt::format("{} {} {}", peer.command, model, count))};
    double time = 0;
    double check = 0;
    output >> time >> check;
    verify(what, check, expected, 0.05);
    report(what, {time, baseline}, baseline_name);
}

void run_others() {
    const Peer systemc{"SC_COPYRIGHT_MESSAGE=DISABLE '" HAWSER_BINARY_DIR "/bench-systemc'",
                       succeeds("test -e '" HAWSER_BINARY_DIR "/bench-systemc'")};
    const Peer simpy{"/usr/bin/python3 '" HAWSER_SOURCE_DIR "/tests/bench/others/simpy_models.py'",
                     succeeds("/usr/bin/python3 -c 'import simpy'")};
    const Pair baselines = race(mm1_hand_loop, program("hold_heaps 1000 exponential", count, 0.01), 3);
    compare("M/M/1 in SystemC", systemc, "mm1", mm1_wait, baselines.subject, "hand loop");
    compare("M/M/1 in SimPy", simpy, "mm1", mm1_wait, baselines.subject, "hand loop");
    compare("hold model, 1,000 processes, in SystemC", systemc, "hold", count, baselines.baseline, "priority queue");
    compare("hold model, 1,000 processes, in SimPy", simpy, "hold", count, baselines.baseline, "priority queue");
}

const Group others_group{90, "others", run_others};

}  // namespace

}  // namespace bench
