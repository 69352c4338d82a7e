// Long lines: ten times as many waiters should take about ten times as long.
#include <hawser/pdl.hpp>
#include "bench.hpp"

namespace bench {

namespace {

struct Harbour {
    hawser::Simulation sim;
    hawser::Resource berths{sim, "berths", 3};
    hawser::Resource tug{sim, "tug"};
    int served = 0;
};

using Visit = hawser::Process (*)(Harbour&, int number);

hawser::Process by_priority(Harbour& harbour, int number) {
    constexpr int scatter = 7919;
    constexpr int levels = 1000;
    const hawser::Claim tug = co_await harbour.tug.claim({.priority = number % levels * scatter % levels});
    co_await hawser::advance(1);
    ++harbour.served;
}

// Now the berths are lacking, and now the tug.
hawser::Process berth_and_tug(Harbour& harbour, int number) {
    auto [berth, tug] = co_await when_all(harbour.berths.claim({.priority = number % 2}), harbour.tug.claim());
    co_await hawser::advance(1);
    tug.release();
    co_await hawser::advance(number % 5);
    ++harbour.served;
}

double serve(Visit visit, int ships) {
    Harbour harbour;
    const double time = seconds([&] {
        for (int number = 0; number < ships; ++number)
            hawser::start_process(harbour.sim, [&harbour, visit, number] { return visit(harbour, number); });
        harbour.sim.run();
    });
    verify("the number served", harbour.served, ships, 0);
    return time;
}

void run_lines() {
    const auto tenfold = [](Visit visit) {
        return race([=] { return serve(visit, 100'000); }, [=] { return serve(visit, 10'000); });
    };
    report("100,000 claims in line, of 1,000 priorities", tenfold(by_priority), "10,000", {30});
    report("100,000 in line for a berth and a tug at once", tenfold(berth_and_tug), "10,000", {30});
}

const Group lines_group{12, "lines", run_lines};

}  // namespace

}  // namespace bench
