// A change of rate: among flows that are not joined to it, and among ten that are.
#include <deque>
#include <hawser/flows.hpp>
#include "bench.hpp"

namespace bench {

namespace {

constexpr int flow_changes = 1'000'000;

/// Ten processes, each of which waits, and then calls `act` with the number of waits so far.
template <class Act>
double time_waits(hawser::Simulation& sim, Act act) {
    int waits = 0;
    hawser::Stream delays = sim.stream("delays");
    for (int i = 0; i < 10; ++i) {
        hawser::start_process(sim, [&]() -> hawser::Process {
            while (waits < flow_changes) {
                co_await hawser::advance(delays.exponential(1));
                act(++waits);
            }
            sim.stop();
        });
    }
    sim.print_warnings(false);
    return seconds([&] { sim.run(); });
}

double plain_waits() {
    hawser::Simulation sim;
    return time_waits(sim, [](int /*waits*/) {});
}

constexpr double large_amount = 1e12;  // It does not all move, but each change gives the flow a new end.

/// Each flow has a pump of its own. Ten of the pumps change.
double unconnected(std::size_t count) {
    hawser::Simulation sim;
    std::deque<hawser::Conduit> pumps;
    for (std::size_t i = 0; i < count; ++i)
        start_flow(sim, flow(large_amount + static_cast<double>(i), through(pumps.emplace_back(sim, "", 100))));
    return time_waits(sim, [&](int waits) {
        pumps[static_cast<std::size_t>(waits % 10) * (count / 10)].set_capacity(100 + (waits % 7));
    });
}

enum class Layout : std::uint8_t { pump, holds, empty_tank, trade_off };

/// Each change gives all ten flows a new rate.
double joined(Layout layout) {
    hawser::Simulation sim;
    hawser::Conduit pump{sim, "pump", 100};
    hawser::Level tank{sim, "tank", 100};
    std::deque<hawser::Level> holds;
    std::vector<hawser::Flow> flows;
    for (int i = 0; i < 10; ++i) {
        std::vector<hawser::FlowPart> parts;
        if (layout != Layout::empty_tank || i == 0) parts.push_back(through(pump).front());
        if (layout == Layout::holds) parts.push_back(into(holds.emplace_back(sim, "", 2 * large_amount)));
        if (layout >= Layout::empty_tank) parts.push_back(i == 0 ? into(tank) : from(tank));
        flows.push_back(start_flow(sim, flow(large_amount + i, parts)));
    }
    const double time = time_waits(sim, [&](int waits) { pump.set_capacity(100 + (waits % 7)); });
    const double sharers = layout == Layout::trade_off ? 18 : (layout == Layout::empty_tank ? 9 : 10);
    verify("the rate of the last flow", flows.back().rate(), pump.capacity() / sharers, 1e-9);
    return time;
}

void run_flows() {
    report("a million changes among 10,000 unconnected flows",
           race([] { return unconnected(10'000); }, [] { return unconnected(10); }), "among 10", {1.2});
    const auto against_waits = [](std::string_view what, Layout layout) {
        report(what, race([=] { return joined(layout); }, plain_waits), "a million plain waits", {20});
    };
    against_waits("a million changes of ten flows through one pump", Layout::pump);
    against_waits("each into a level of its own", Layout::holds);
    against_waits("one into an empty tank, and nine out", Layout::empty_tank);
    against_waits("the same, all through one pump", Layout::trade_off);
}

const Group flows_group{13, "flows", run_flows};

}  // namespace

}  // namespace bench
