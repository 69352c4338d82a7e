// DEVStone, and what the adapter costs.
#include "../devstone/devstone.hpp"
#include "bench.hpp"

namespace bench {

namespace {

double simulate_hi(int width, int depth) {
    devstone::Counts counts;
    hawser::Simulation sim;
    devstone::build(sim, devstone::Type::hi, width, depth, counts);
    const double time = seconds([&] { sim.run(); });
    verify("internal transitions", static_cast<double>(counts.internals), (width * (width - 1.0) * (depth - 1) / 2) + 1,
           0);
    return time;
}

double build_hi(int width, int depth) {
    devstone::Counts counts;
    hawser::Simulation sim;
    return seconds([&] { devstone::build(sim, devstone::Type::hi, width, depth, counts); });
}

void run() {
    report("DEVStone HI 200 200", race([] { return simulate_hi(200, 200); }, mm1_hand_loop), "M/M/1 hand loop");
    report("building HI 200 2000", race([] { return build_hi(200, 2000); }, [] { return build_hi(200, 200); }),
           "a tenth of the depth");
    report("building HI 2000 200", race([] { return build_hi(2000, 200); }, [] { return build_hi(200, 200); }),
           "a tenth of the width");
    report("M/M/1 with its server behind the adapter",
           race(program("adapter process", mm1_wait + 1, 0.1), program("adapter", mm1_wait + 1, 0.1)),
           "hand-written atomic");
}

const Group group{30, "devs", run};

}  // namespace

}  // namespace bench
