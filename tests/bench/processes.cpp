// The process engine: M/M/1, the hold model, time-outs and idle conditions.
#include <cmath>
#include "bench.hpp"

namespace bench {

namespace {

Timed mm1(const std::string& command) { return program(command, mm1_wait, 0.05); }
Timed hold(const std::string& command) { return program(command, 1e7, 0.01); }

void run_mm1() {
    report("M/M/1, 10 million customers", race(mm1("mm1_coroutine"), mm1_hand_loop, 9), "hand loop");
    report("the same with a fiber as server", race(mm1("mm1_fiber"), mm1_hand_loop), "hand loop");
    report("with 10,000 idle watched conditions", race(mm1("mm1_coroutine 10000"), mm1("mm1_coroutine 10")), "with 10",
           {1.3});
    report("2 million callers with time-outs, 1,000 resources",
           race(program("time_outs", 1 - std::exp(-1.0), 0.01), mm1_hand_loop), "hand loop");
}

void run_hold() {
    const auto against_heaps = [](const std::string& what, const std::string& arguments, int rounds, Target target) {
        report(what, race(hold("hold " + arguments), hold("hold_heaps " + arguments), rounds), "priority queue",
               target);
        report("", race(hold("hold " + arguments), hold("hold_heaps " + arguments + " one_pass"), rounds),
               "one-pass heap");
    };
    against_heaps("10 million waits by 1,000 processes", "1000 exponential", 5, {0.6});
    against_heaps("with skewed delays", "1000 skewed", 5, {});
    against_heaps("with equal delays", "1000 equal", 5, {});
    against_heaps("by 1,000,000 processes", "1000000 exponential", 3, {1});
    report_figure(
        "memory for those, at its peak",
        (run_program("hold 1000000 exponential").peak_bytes - run_program("hold 1 exponential").peak_bytes) / 1e6,
        "bytes per process");
}

const Group mm1_group{10, "mm1", run_mm1};
const Group hold_group{11, "hold", run_hold};

}  // namespace

}  // namespace bench
