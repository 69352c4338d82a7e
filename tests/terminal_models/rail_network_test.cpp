// Merges, switches, routes and types of vehicle.
#include <hawser/terminal_models/rail/read.hpp>
#include "support/checks.hpp"
#include "support/fixed_step_merge.hpp"

using namespace hawser;
using namespace hawser::rail;
using namespace support;

namespace {

/// The usual vehicle has 20 m and needs 20 s and 100 m to reach its 10 m/s. It brakes at 1 m/s2. One sets out on each
/// line at 0.
Scenario network_of(const std::string& traffic, const std::string& sections) {
    return read_scenario(scenario::Document::parse(R"(run = { length = "1000 s" }
vehicle = { length = "20 m", acceleration = "0.5 m/s2", braking = "1 m/s2", max_speed = "10 m/s", safety_gap = "5 m" }
vehicles = [{ name = "long", length = "100 m" }, { name = "slow", max_speed = "5 m/s" }]
traffic = { vehicles_per_hour = 1, )" + traffic + " }\nline = [" +
                                                       sections + "]",
                                                   "net.toml"));
}

Figures figures_on(const std::string& traffic, const std::string& sections) {
    Simulation sim;
    return simulate(sim, network_of(traffic, sections)).figures(0, 1000);
}

std::string why_refused(const std::string& traffic, const std::string& sections) {
    return error_of<InputError>([&] { network_of(traffic, sections); });
}

constexpr const char* only_a = R"(sources = "a")";
constexpr const char* a_and_b = R"(sources = ["a", "b"])";

/// The differences in time of arrival between the DEVS and the fixed-step model of a merge, sorted.
std::vector<double> merge_differences(double step) {
    std::vector<double> all;
    for (const char* const braking : {"1 m/s2", "0.6 m/s2"}) {
        const Scenario scenario = read_scenario(scenario::Document::parse(std::string{R"(run = { length = "1500 s" }
vehicle = { length = "30 m", acceleration = "1 m/s2", braking = "1 m/s2", max_speed = "12 m/s", safety_gap = "5 m" }
traffic = { sources = ["a", "b"], vehicles_per_hour = 100, pattern = "random" }
line = [{ name = "a", length = "300 m", next = "c" }, { name = "b", length = "420 m", vehicle = "long", next = "c" },
        { name = "c", length = "900 m", next = "sink" }]
vehicles = [{ name = "long", length = "70 m", acceleration = "0.6 m/s2", max_speed = "17 m/s", braking = ")"} +
                                                                              braking + "\" }]",
                                                                          "merge.toml"));
        for (std::uint64_t seed = 1; seed <= 2; ++seed) {
            Simulation events{seed};
            Simulation steps{seed};
            const Journal journal = simulate(events, scenario);
            const auto arrivals = FixedStepMerge{steps, scenario, step}.run();
            for (std::size_t line = 0; line < 2; ++line) {
                CHECK(arrivals[line].size() > 25);
                for (std::size_t i = 0; i < arrivals[line].size() && arrivals[line][i] < 1490; ++i)
                    all.push_back(std::abs(arrivals[line][i] - journal.lines[line].trips.at(i).arrived));
            }
        }
    }
    std::sort(all.begin(), all.end());
    return all;
}

}  // namespace

TEST_CASE("a limit holds until the tail has passed") {
    const auto time = [](const std::string& traffic, const std::string& first, const std::string& slow) {
        return figures_on(traffic, R"({name = "a", tracks = [{length = "300 m"}, {length = "40 m", )" + slow +
                                       R"(}, {length = "300 m", speed_limit = "10 m/s"}], next = "sink")" + first + "}")
            .at("travel_time_mean_s");
    };
    // From 10 to 4 m/s takes 6 s and 42 m, and back 12 s and 84 m. Each metre at 4 m/s costs 0.15 s more than at 10.
    const double to_the_head = 20 + 15.8 + 6 + 10 + 12 + 21.6;
    const std::string posted = R"(speed_limit = "4 m/s")";
    const std::string arc = R"(radius = "16 m")";
    CHECK(time(only_a, "", posted) == near(to_the_head + 3));
    CHECK(time(only_a, R"(, vehicle = "long")", posted) == near(to_the_head + 15));
    CHECK(time(only_a, R"(, vehicle = "long")", arc) == near(to_the_head + 15));
    CHECK(time(only_a, "", arc) == near(to_the_head));
    CHECK(time(R"(sources = "a", limits_to_tail = "all")", "", arc) == near(to_the_head + 3));
    CHECK(time(R"(sources = "a", limits_to_tail = "none")", "", posted) == near(to_the_head));
}

TEST_CASE("a merge admits the first to approach, and the next when its tail has passed") {
    const std::string trunk = R"({name = "c", length = "400 m", next = "sink"})";
    // The long one calls at 34.5 s, and its tail passes at 50 s. The other calls at 35.5 s, and stands 5 m short
    // at 45.5 s.
    const Figures figures = figures_on(
        a_and_b,
        R"({name = "a", length = "310 m", next = "c"}, {name = "b", length = "300 m", vehicle = "long", next = "c"},)" +
            trunk);
    CHECK(figures.at("b.travel_time_mean_s") == near(20 + 60));
    CHECK(figures.at("a.travel_time_mean_s") == near(50 + 20 + 30.5));
    CHECK(figures.at("gap_min_m") == near(5));

    // A line that begins on the trunk starts from where it would wait.
    const Figures on_trunk =
        figures_on(R"(sources = ["a", "c"])", R"({name = "a", length = "900 m", next = "c"},)" + trunk);
    CHECK(on_trunk.at("c.travel_time_mean_s") == near(20 + 30.5));
    CHECK(on_trunk.at("a.travel_time_mean_s") == near(20 + 120));
}

TEST_CASE("a vehicle takes its route, and follows one for the other branch until that is clear") {
    const Figures figures =
        figures_on(a_and_b, R"({name = "a", length = "100 m", vehicle = "slow", route = ["left"], next = "c"},
        {name = "b", length = "400 m", route = ["c", "right"], next = "c"}, {name = "c", length = "500 m", next = ["left", "right", "spare"]},
        {name = "left", length = "300 m", next = "sink"}, {name = "right", length = "205 m", next = "sink"},
        {name = "spare", length = "9 m", next = "sink"})");
    CHECK(figures.at("a.travel_time_mean_s") == near(10 + 175));
    // The slow one's tail is 5 m past the switch at 130 s. The other closed up and braked for 5 s, in which the
    // stopping points drew 25 m apart. So it is 25 m short of the switch, and needs 10 s and 75 m to be at 10 m/s
    // again.
    CHECK(figures.at("b.travel_time_mean_s") == near(130 + 10 + 15.5));
    CHECK(figures.at("gap_min_m") == near(30));
}

TEST_CASE("no gap is measured from a vehicle that has left, and a line without arrivals is named") {
    Scenario wide = network_of(a_and_b, R"({name = "a", length = "100 m", route = "stop", next = "c"},
        {name = "b", length = "300 m", route = "sink", next = "c"}, {name = "c", length = "200 m", next = ["stop", "sink"]},
        {name = "stop", kind = "stop", dwell = "2000 s", next = "sink"})");
    wide.network.lines[0].vehicle = VehicleType{20, 0.5, 1, 10, 60};
    Simulation sim;
    const Figures figures = simulate(sim, wide).figures(0, 1000);
    CHECK(figures.at("b.vehicles_completed") == 1);
    CHECK(figures.at("gap_min_m") > 5 - 1e-6);
    CHECK(figures.warnings().at(0) == Has{"no vehicle from a has arrived"});
}

TEST_CASE("a fixed-step model of a merge agrees within its step error, and converges") {
    const std::vector<double> coarse = merge_differences(0.05);
    const std::vector<double> fine = merge_differences(0.002);
    CHECK(coarse[coarse.size() / 2] < 4 * 0.05);
    CHECK(fine[fine.size() / 2] < coarse[coarse.size() / 2] / 10);
    CHECK(fine.back() < 25 * 0.002);
}

TEST_CASE("a lock-up is named when it happens, also while other traffic goes on") {
    const std::string ring =
        R"({name = "a", length = "200 m", vehicles_per_hour = 400, route = ["south", "sink"], next = "north"},
        {name = "b", length = "200 m", vehicles_per_hour = 400, route = ["north", "sink"], next = "south"},
        {name = "north", kind = "stop", places = 2, dwell = "30 s", next = ["south", "sink"]},
        {name = "south", kind = "stop", places = 2, dwell = "30 s", next = ["north", "sink"]},
        {name = "apart", length = "900 m", vehicles_per_hour = 60, next = "sink"})";
    const std::string error = error_of<ModelError>([&] { figures_on(R"(sources = ["a", "b", "apart"])", ring); });
    CHECK(error == Has{"the network has locked up"});
    CHECK(error == Has{"stands in a queue at railway."});
    CHECK(error == Has{"railway.north_merge"});
    CHECK(error == Has{"railway.south_merge"});
}

TEST_CASE("a route or a type that does not fit is refused with the cure") {
    const auto fork = [](const std::string& keys) {
        return R"({name = "a", length = "9 m", next = ["x", "y"])" + keys +
               R"(}, {name = "x", length = "9 m", next = "sink"}, {name = "y", length = "9 m", next = "sink"})";
    };
    CHECK(why_refused(only_a, fork("")) == Has{"names no branch for the switch after a, which leads to x or y"});
    CHECK(why_refused(only_a, fork(R"(, route = ["z"])")) == Has{"is no branch of the switch after a"});
    CHECK(why_refused(only_a, fork(R"(, route = ["x", "y"])")) == Has{"is not ahead on the line from a"});
    CHECK(why_refused(only_a, fork(R"(, route = "x", vehicle = "lang")")) == Has{"did you mean long?"});
    CHECK(why_refused(
              a_and_b,
              R"({name = "a", kind = "crossing", intersection = "x", approach = "9 m", length = "9 m", next = "c"},
        {name = "b", length = "9 m", next = "c"},
        {name = "c", kind = "crossing", intersection = "x", approach = "9 m", length = "9 m", next = "sink"})") ==
          Has{"can lock up"});
    CHECK(why_refused(R"(sources = ["a", "a"])", fork("")) == Has{"begins a second line"});
    CHECK(why_refused(only_a, R"({name = "a", length = "9 m", next = ["sink", "sink"]})") == Has{"named twice"});
    CHECK(
        why_refused(
            only_a,
            R"({name = "a", length = "9 m", next = "b"}, {name = "b", length = "9 m", vehicle = "long", next = "sink"})") ==
        Has{"belongs to the first section"});
}

TEST_CASE("the picture has the network, and a diagram for each route with the other line's vehicles") {
    const Scenario scenario = read_scenario(scenario::Document::load("examples/rail/shared_tunnel.toml"));
    Simulation sim;
    const Journal journal = simulate(sim, scenario);
    const Recording recording = picture(scenario, journal);
    const auto label_of = [&](const std::string& name) {
        const auto is_it = [&](const Scene::Shape& shape) { return shape.label == name; };
        REQUIRE(std::ranges::count_if(recording.scene.shapes, is_it) == 1);
        return std::ranges::find_if(recording.scene.shapes, is_it)->box;
    };
    CHECK(label_of("suburb").x < label_of("beach").x);
    CHECK(label_of("beach").x < label_of("tunnel").x);
    CHECK(label_of("market").x == near(label_of("station").x));
    CHECK(label_of("market").y < label_of("station").y);
    CHECK(recording.scene.sprites.size() == journal.lines[0].trips.size() + journal.lines[1].trips.size() + 1);

    REQUIRE(recording.diagrams.size() == 4);
    const auto& lines = recording.diagrams[0].lines;
    const auto other = std::ranges::find(lines, "suburb 1", &Recording::Diagram::Line::label);
    REQUIRE(other != lines.end());
    CHECK(other->points.front().y == near(400));
    CHECK(other->points.back().y == near(400 + 300 + 100 + 130 + 300));
}
