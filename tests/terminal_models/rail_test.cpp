#include <hawser/terminal_models/bulk/compare.hpp>
#include <hawser/terminal_models/open.hpp>
#include <hawser/terminal_models/rail/read.hpp>
#include "support/bulk.hpp"
#include "support/fixed_step_tunnel.hpp"

using namespace hawser;
using namespace hawser::rail;
using namespace support;

namespace {

/// One vehicle of 20 m, which accelerates at 0.5 and brakes at 1 m/s2.
Scenario lone(const std::string& sections) {
    return read_scenario(scenario::Document::parse(R"(run = { length = "1000 s" }
vehicle = { length = "20 m", acceleration = "0.5 m/s2", braking = "1 m/s2", max_speed = "10 m/s", safety_gap = "5 m" }
traffic = { sources = "a", vehicles_per_hour = 1 }
line = [)" + sections + "]",
                                                   "line.toml"));
}

double travel_time(const std::string& sections) {
    const Scenario scenario = lone(sections);
    Simulation sim;
    return simulate(sim, scenario).figures(0, 1000).at("travel_time_mean_s");
}

std::string refusal_of(const std::string& sections) {
    return error_of<InputError>([&] { lone(sections); });
}

Scenario tunnel(const std::string& per_hour) {
    return read_scenario(
        scenario::Document::load("examples/rail/tram_tunnel.toml", {{"traffic.vehicles_per_hour", per_hour}}));
}

/// The differences in time of arrival between the DEVS and the fixed-step model, sorted.
std::vector<double> differences(double step) {
    std::vector<double> all;
    for (const char* const per_hour : {"15", "30", "60"}) {
        const Scenario scenario = tunnel(per_hour);
        for (std::uint64_t seed = 1; seed <= 2; ++seed) {
            Simulation events{seed};
            Simulation steps{seed};
            const Journal journal = simulate(events, scenario);
            FixedStepTunnel stepped{steps, scenario, step};
            const std::vector<double> arrivals = stepped.run();
            const Figures figures = journal.figures(0, scenario.length);
            CHECK(figures.at("vehicles_completed") == static_cast<double>(arrivals.size()));
            CHECK(std::abs(figures.at("gap_min_m") - std::min(stepped.least_gap, 1285.0)) < 4 * step * 12.5);
            for (std::size_t i = 0; i < arrivals.size(); ++i)
                all.push_back(std::abs(arrivals[i] - journal.lines[0].trips.at(i).arrived));
        }
    }
    std::sort(all.begin(), all.end());
    return all;
}

}  // namespace

TEST_CASE("a lone vehicle's times match hand-calculated kinematics") {
    const auto check = [](const std::string& sections, double expected) {
        CHECK(std::abs(travel_time(sections) - expected) < 1e-9);
    };
    // 20 s and 100 m to reach the limit.
    check(R"({name = "a", length = "500 m", next = "sink"})", 20 + 40);
    check(R"({name = "a", tracks = [{length = "1 m"}, {length = "30 m"}, {length = "19 m"}], next = "sink"})",
          std::sqrt(200.0));
    // From 10 to 4 m/s takes 6 s and 42 m, and back 12 s and 84 m. An arc of 16 m allows 4 m/s.
    check(
        R"({name = "a", tracks = [{length = "300 m"}, {length = "40 m", radius = "16 m"}, {length = "100 m"}], next = "sink"})",
        20 + 15.8 + 6 + 10 + 12 + 1.6);
    // Too short to reach the limit: v^2 + (v^2 - 4) / 2 = 52 gives a peak of 6 m/s. The slow limit is inherited.
    check(
        R"({name = "a", tracks = [{length = "50 m"}, {length = "2 m"}, {length = "4 m", speed_limit = "2 m/s"}], next = "b"},
             {name = "b", length = "6 m", next = "sink"})",
        12 + 4 + 5);
    // To the first place at 96 m with a peak of 8 m/s, a dwell, and 25 m from rest.
    check(
        R"({name = "a", length = "46 m", next = "b"}, {name = "b", kind = "stop", places = 2, dwell = "30 s", next = "c"},
             {name = "c", kind = "block", length = "25 m", next = "sink"})",
        16 + 8 + 30 + 10);
}

TEST_CASE("the tunnel's signal follows the published rule") {
    const Scenario scenario = tunnel("60");
    Simulation sim;
    const Journal journal = simulate(sim, scenario);
    const LineLog& line = journal.lines[0];
    std::array<int, 3> seen{};
    const auto& aspects = line.signals.at(0).aspects;
    for (std::size_t i = 0; i + 1 < aspects.size(); ++i) {
        if (aspects[i].first == aspects[i + 1].first) continue;
        const double time = (aspects[i].first + aspects[i + 1].first) / 2;
        const auto occupied = [&](double from, double to) {
            return std::any_of(line.trips.begin(), line.trips.end(), [&](const Trip& trip) {
                return trip.pieces[0].time <= time && trip.at(time).position > from + 1e-4 &&
                       trip.at(time).position - 30 < to;
            });
        };
        CHECK(aspects[i].second ==
              (occupied(600, 695) ? Aspect::red : (occupied(695, 730) ? Aspect::yellow : Aspect::green)));
        ++seen.at(static_cast<std::size_t>(aspects[i].second));
    }
    CHECK(*std::min_element(seen.begin(), seen.end()) > 20);
}

TEST_CASE("a fixed-step model of the tunnel agrees within its step error, and converges") {
    // Each of a tram's own and its leaders' starts and stops can be late by a step.
    const std::vector<double> coarse = differences(0.05);
    const std::vector<double> fine = differences(0.005);
    CHECK(coarse[coarse.size() / 2] < 2 * 0.05);
    CHECK(coarse.back() < 10 * 0.05);
    CHECK(fine.back() < 10 * 0.005);
    CHECK(fine[fine.size() / 2] < coarse[coarse.size() / 2] / 5);
}

TEST_CASE("the least gap is found between events too") {
    const Trip leader{0, {{0, 100, 0, 1}}};
    const Trip follower{0, {{0, 0, 10, 0}}};
    CHECK(least_distance(leader, follower, 0, 30) == 50);
    CHECK(least_distance(leader, follower, 0, 4) == 68);
}

TEST_CASE("a line that is disconnected or cannot be driven is refused with the cause") {
    CHECK(refusal_of(R"({name = "a", length = "9 m"})") == Has{"disconnected after a"});
    CHECK(refusal_of(
              R"({name = "a", length = "9 m", next = "tunel"}, {name = "tunnel", length = "9 m", next = "sink"})") ==
          Has{"did you mean tunnel?"});
    CHECK(refusal_of(R"({name = "a", length = "9 m", next = "sink"}, {name = "b", length = "9 m", next = "sink"})") ==
          Has{"nothing leads to b"});
    CHECK(refusal_of(R"({name = "a", length = "9 m", next = "a"})") == Has{"lines cannot loop"});
    CHECK(refusal_of(R"({name = "a", length = "9 m", speed_limit = "0 km/h", next = "sink"})") == Has{"line.toml:4:"});
    CHECK(refusal_of(R"x({name = "a", kind = "block", length = "9 m", signalling = "stop", next = "sink"})x") ==
          Has{"2 or more places"});
    CHECK(
        refusal_of(R"({name = "a", kind = "crossing", intersection = "x", approach = "9 m", length = "9 m", next = "b"},
                        {name = "b", kind = "crossing", intersection = "x", approach = "9 m", length = "9 m", next = "sink"})") ==
        Has{"can lock up"});
}

TEST_CASE("DEVS trains feed the process terminal, and a full front station holds them at its signal") {
    const bulk::Terminal terminal =
        scenario::open_bulk_terminal("examples/rail/coal_export_rail.toml",
                                     {{"run.warmup", "0"}, {"run.length", "15 days"}, {"yard.initial_fill", "40%"}});
    const BulkRun run{terminal};
    const LineLog& line = run.log.approach.lines.at(0);
    const std::vector<double> arrivals = run.times(bulk::Side::inbound, bulk::Event::Kind::arrive, 1000);
    const std::vector<double> calls = run.times(bulk::Side::inbound, bulk::Event::Kind::berth, 1000);
    REQUIRE(calls.size() > 100);
    int held = 0;
    for (std::size_t i = 2; i < arrivals.size(); ++i) {
        const Trip& trip = line.trips.at(i);
        CHECK(trip.arrived == near(arrivals[i] * 3600));
        // With two tracks, a train may pass the signal only once all but one of those before it have been called.
        const Motion then = trip.at(std::max(trip.pieces[0].time, calls.at(i - 2) * 3600));
        CHECK(then.position <= line.signals.back().position + 1e-4);
        held += then.position > line.signals.back().position - 1e-4 ? 1 : 0;
    }
    CHECK(held > 20);
    CHECK(compare(all_formulations(terminal), {}).identical());
}
