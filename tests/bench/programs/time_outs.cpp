// A thousand counters with two million impatient callers. Each has an alarm too, which is cancelled when it leaves.
// Arrivals, service and patience have one rate, so 1 - 1/e of them are served. Prints that share.
#include <cstdio>
#include <deque>
#include <hawser/pdl.hpp>

struct Hall {
    hawser::Simulation sim;
    hawser::Stream chance = sim.stream("chance");
    std::deque<hawser::Resource> counters;
    double served = 0;
};

struct Alarm : hawser::SimElement {
    hawser::Process process() override { co_await advance(1000); }
};

struct Caller : hawser::SimElement {
    Hall& hall;
    explicit Caller(Hall& given) : hall(given) {}

    hawser::Process process() override {
        auto& alarm = sim().create<Alarm>();
        alarm.start();
        hawser::Resource& counter = hall.counters[static_cast<std::size_t>(hall.chance.uniform_int(0, 999))];
        const auto claim = co_await within(hall.chance.exponential(1), counter.claim());
        if (claim) {
            co_await advance(hall.chance.exponential(1));
            ++hall.served;
        }
        alarm.destroy();
        destroy();
    }
};

int main() {
    constexpr int callers = 2'000'000;
    Hall hall;
    for (int i = 0; i < 1000; ++i) hall.counters.emplace_back(hall.sim, "");
    hawser::start_process(hall.sim, [&hall]() -> hawser::Process {
        for (int i = 0; i < callers; ++i) {
            co_await hawser::advance(hall.chance.exponential(0.001));
            hall.sim.create<Caller>(hall).start();
        }
    });
    hall.sim.run();
    std::printf("%g\n", hall.served / callers);
}
