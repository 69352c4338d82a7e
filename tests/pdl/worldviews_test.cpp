#include "../../examples/worldviews/six_ways.hpp"
#include "support/checks.hpp"

TEST_CASE("all six versions give the departures of the recurrence, to the last bit") {
    for (std::uint64_t seed = 1; seed <= 100; ++seed) {
        hawser::Simulation source{seed};
        std::vector<Call> calls = random_calls(source, 40);
        for (Call& call : calls) {
            if (seed % 2 == 0) call = {call.number, std::floor(call.arrival), std::floor(call.work)};  // With ties.
        }
        // A ship gets a berth when the last but one has left, and the crane when the last has.
        Departures expected;
        const auto left = [&](int number) { return number >= 1 ? expected.at(number) : 0; };
        for (const Call& call : calls) {
            const double moored = std::max(call.arrival, left(call.number - berth_count)) + mooring_time;
            expected[call.number] = std::max(moored, left(call.number - 1)) + call.work;
        }
        for (const Way& way : six_ways) {
            CAPTURE(std::string{way.name});
            hawser::Simulation sim;
            REQUIRE((way.run(sim, calls) == expected));
        }
    }
}
