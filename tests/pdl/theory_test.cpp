#include <hawser/studies/experiment/replicate.hpp>
#include "support/queueing.hpp"

using namespace hawser;
using namespace support;

namespace {

constexpr Time length = 20'000;

/// Theory must lie within twice the 95% half-width, which must itself be narrow.
void check_against(const Kpi& kpi, double theory) {
    const Estimate found = kpi.estimate();
    CHECK(std::abs(found.mean - theory) < 2 * found.half_width.value());
    CHECK(found.half_width.value() < 0.05 * theory);
}

void check_queue(double rate, int servers, const char* service, double mean_wait) {
    CAPTURE(mean_wait);
    const Distribution times = Distribution::parse(service);
    const Results results =
        replicate([&](Simulation& sim) { return queueing(sim, rate, servers, times, length); }, {.replications = 24});
    check_against(results.at("queue.mean_time"), mean_wait);
    check_against(results.at("queue.mean_length"), rate * mean_wait);
    // Little's law holds run by run, but for the few who are inside at either end.
    CHECK(results.at("queue.mean_length").values[0] ==
          near(results.at("queue.completed").values[0] / length * results.at("queue.mean_time").values[0], 0.005));
}

// Erlang's C formula for three servers at an offered load of 2.4 and a mean service time of 1.
constexpr double erlang_top = 2.4 * 2.4 * 2.4 / 6 / (1 - 0.8);
constexpr double mm3_wait = erlang_top / (1 + 2.4 + (2.4 * 2.4 / 2) + erlang_top) / (3 - 2.4);

}  // namespace

TEST_CASE("M/M/1") { check_queue(0.7, 1, "exponential(1)", 0.7 / 0.3); }
TEST_CASE("M/M/c") { check_queue(2.4, 3, "exponential(1)", mm3_wait); }

TEST_CASE("M/G/1, by Pollaczek and Khinchine") {
    check_queue(0.7, 1, "1", 0.7 / 0.6);
    check_queue(0.7, 1, "uniform(0, 2)", 0.7 * (4.0 / 3) / 0.6);
}

TEST_CASE("M/M/c as customers that claim a resource") {
    struct Customer : SimElement {
        Resource& tellers;
        Stream service;
        Customer(Resource& wanted, Stream times) : tellers(wanted), service(std::move(times)) {}
        Process process() override {
            const Claim claim = co_await tellers.claim();
            co_await advance(service.exponential(1));
            destroy();
        }
    };
    const auto bank = [](Simulation& sim) {
        Resource tellers{sim, "tellers", 3};
        sim.create<Script>([&](Script&) -> Process {
               auto stream = sim.stream("all");
               while (true) {
                   co_await advance(stream.exponential(1 / 2.4));
                   sim.create<Customer>(tellers, stream).start();
               }
           })
            .start();
        sim.run_until(length);
        return sim.statistics();
    };
    const Results results = replicate(bank, {.replications = 24});
    check_against(results.at("tellers.mean_wait"), mm3_wait);
    check_against(results.at("tellers.utilisation"), 0.8);
}
