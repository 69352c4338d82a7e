// The container terminal's stack and gate, against theory and hand calculations.
#include <hawser/events.hpp>
#include <hawser/pdl.hpp>
#include <hawser/terminal_models/container/land_side.hpp>
#include "terminal_models/container_support.hpp"

using namespace container_support;

namespace {

constexpr Time one_hour = 3600;
constexpr Time one_day = 24 * one_hour;

Figures figures_with(const Terminal& terminal, std::uint64_t seed = 1) {
    return federation_of(terminal).run({.seed = seed}).figures;
}

std::string warnings_in(const Figures& figures) {
    std::string all;
    for (const std::string& warning : figures.warnings()) all += warning + "\n";
    return all;
}

/// A ship every half hour, with 5 imports and 5 exports, and 1,000 slots for each.
Terminal steady_terminal(int ships) {
    const auto fixed = Distribution::constant;
    return {{ships, fixed(1800), 0, 1, fixed(5), fixed(5), 0, 1},
            {1, 4, fixed(10), 5},
            {4, 4, 5, 5, 10, 10, 1, 10, fixed(2)},
            {8, 25, 25, 0},
            {false, 8}};
}

/// In place of the ships: trucks that come as a Poisson process, two a minute.
struct RandomTrucks : Member {
    explicit RandomTrucks(int count) : left(count) {
        on<TruckLeft>([this](TruckLeft /*message*/) {
            if (--left == 0) sim().stop();
        });
        sim().create<Source>(*this, count).start();
    }

    struct Source : SimElement {
        Member& own;
        int count;
        Source(Member& given, int trucks) : own(given), count(trucks) {}
        Process process() override {
            Stream gaps = sim().stream("gaps");
            for (int truck = 0; truck < count; ++truck) {
                co_await advance(gaps.exponential(30));
                own.tell(member::gate, TruckOrder{TruckOrder::Kind::bring, {truck, 0}});
            }
        }
    };

    int left;
};

/// In place of the stack: serves a truck in no time.
struct InstantStack : Member {
    InstantStack() {
        on<TruckAtStack>([this](const TruckAtStack& truck) {
            schedule_after(sim(), 0, [=, this] { tell(member::gate, TruckServed{truck.order.box.container}); });
        });
    }
};

struct Absent : Member {};

/// In place of the gate: lets each truck through at once.
struct OpenGate : Member {
    OpenGate() {
        on<TruckOrder>([this](const TruckOrder& order) { tell(member::stack, TruckAtStack{order}); });
        on<TruckServed>([this](const TruckServed& truck) {
            ++trucks;
            tell(member::containers, TruckLeft{truck.container});
        });
    }
    Figures figures() override {
        Figures own;
        own.add("trucks", trucks);
        return own;
    }

    int trucks = 0;
};

}  // namespace

TEST_CASE("the stack's occupancy follows Little's law") {
    // 10 imports and 10 exports an hour. Their handling adds a few minutes to stays of many hours.
    Terminal terminal = steady_terminal(static_cast<int>(cases(4000, 800)));
    const double share = cases(3, 8) / 100.0;
    terminal.warmup = 4 * one_day;
    terminal.stack.import_dwells = Distribution::exponential(20 * one_hour);
    const Figures without_gate = figures_with(terminal);
    CHECK(without_gate.at("import_occupancy_mean") == near(10 * 20 / 1000.0, share));
    CHECK(without_gate.at("export_occupancy_mean") < 0.001);

    terminal.gate = {2, Distribution::constant(20)};
    terminal.stack.export_dwell = Distribution::uniform(2 * one_hour, 14 * one_hour);
    const Figures with_gate = figures_with(terminal);
    CHECK(with_gate.at("import_occupancy_mean") == near(10 * 20 / 1000.0, share));
    CHECK(with_gate.at("export_occupancy_mean") == near(10 * 8 / 1000.0, share));
    CHECK(with_gate.at("stack_occupancy_mean") == near(10 * 28 / 2000.0, share));
    CHECK(warnings_in(with_gate).empty());
}

TEST_CASE("the peak of the stack is that of a hand calculation, and a warm-up leaves out the ships before it") {
    // With a dwell of 9.75 h, the imports of 20 ships lie in the stack when the last one is unloaded.
    Terminal terminal = steady_terminal(40);
    terminal.stack.import_dwell = 9.75 * one_hour;
    terminal.ships.loads = Distribution::constant(0);
    CHECK(figures_with(terminal).at("import_occupancy_max") == near(20 * 5 / 1000.0));
    CHECK(figures_with(terminal).at("stack_occupancy_max") == near(20 * 5 / 2000.0));

    terminal.warmup = 14.75 * one_hour;
    const Figures late = figures_with(terminal);
    CHECK(late.at("containers_moved") == 10 * 5);
    CHECK(late.at("ships_served") == 10);
    CHECK(late.at("quay_crane_moves_per_hour") == near(3600.0 / 15));
    double fleet = 0;
    for (const Figure& figure : late.all()) fleet += figure.name.starts_with("agv_time.") ? figure.value : 0;
    CHECK(fleet == near(1));
}

TEST_CASE("a lone gate agrees with queueing theory") {
    const auto alone = [](int lanes, const Distribution& service) {
        Terminal terminal = steady_terminal(1);
        terminal.gate = {lanes, service, 45};
        terminal.stack.export_dwell = Distribution::constant(0);
        Federation federation = federation_of(terminal);
        federation.replace<RandomTrucks>(member::containers, static_cast<int>(cases(400'000, 20'000)));
        federation.replace<InstantStack>(member::stack);
        for (const std::string_view name : {member::quay, member::transport, member::control})
            federation.replace<Absent>(name);
        return federation.run({}).figures;
    };
    const double share = cases(3, 15) / 100.0;
    // M/M/3 with a load of 2: by Erlang's C formula 4 in 9 trucks wait, and then 1 min on average.
    const Figures three = alone(3, Distribution::exponential(60));
    CHECK(three.at("truck_time.queue_min") == near(4.0 / 9, share));
    CHECK(three.at("truck_turn_mean_min") == near((4.0 / 9) + 1 + 1.5, share / 2));
    CHECK(three.at("truck_time.stack_min") == near(1.5, 1e-6));
    CHECK(three.at("utilisation.gate_lane") == near(2.0 / 3, share / 2));
    // M/D/1 with a load of 2/3: by Pollaczek and Khinchine, the wait is one service time.
    CHECK(alone(1, Distribution::constant(20)).at("truck_time.queue_min") == near(1.0 / 3, share));
    // M/M/1 with a load of 1/2: the time at the gate is exponential, with a mean of 0.5 min.
    CHECK(alone(1, Distribution::exponential(15)).at("truck_turn_p95_min") ==
          near((0.5 * std::log(20.0)) + 1.5, share));
}

TEST_CASE("rehandles and their time match a hand calculation") {
    // Three imports come 1,015 s apart, and so do their trucks, in the same order. The gate takes 60 s, a lift 30 s,
    // and a bay's travel 5 s. The piles are in bay 2, and the trucks at bay 3. The crane first stands at bay 0.
    const auto with = [](int rows, int tiers, int import_bays = 1) {
        const auto fixed = Distribution::constant;
        Terminal terminal{{1, {}, 0, 1, fixed(3), fixed(0), 0, 1},
                          {1, 1, fixed(1000), 15},
                          {1, 1, rows, tiers, 1, import_bays, 10, 2, fixed(30), 10'000},
                          {1, 2, 20, 40},
                          {false, 1}};
        terminal.gate = {1, fixed(60)};
        const Figures figures = figures_with(terminal);
        CHECK(figures.at("trucks_served") == 3);
        return std::pair{figures.at("rehandles"), figures.at("truck_turn_mean_min") * 60 * 3};
    };
    const double undug = (3 * (60 + 30 + 5 + 30)) + 10 + 5 + 5;
    CHECK(with(3, 3).first == 0);
    CHECK(with(3, 3).second == near(undug, 1e-9));
    // The third lies on the first, is moved onto the second, and then back. Each takes two lifts.
    CHECK(with(2, 2).first == 2);
    CHECK(with(2, 2).second == near(undug + (2 * 60), 1e-9));
    // In one pile, two and then one are set aside and put back. Each takes four lifts.
    CHECK(with(1, 3).first == 3);
    CHECK(with(1, 3).second == near(undug + (3 * 120), 1e-9));
    CHECK(with(1, 1, 3).first == 0);
}

TEST_CASE("trucks arrive only in the opening hours, and exports before their ship") {
    for (const auto& [opens, hours, time_of_day] : {std::array{6.0, 16.0, 0.0}, {22.0, 8.0, 0.0}, {9.0, 1.0, 13.5}}) {
        Terminal terminal = steady_terminal(100);
        terminal.gate = {20, Distribution::constant(10), 0, opens * one_hour, hours * one_hour};
        terminal.time_of_day = time_of_day * one_hour;
        terminal.stack.import_dwells = Distribution::exponential(10 * one_hour);
        terminal.stack.export_dwell = Distribution::uniform(one_hour, 30 * one_hour);
        const Federation::Outcome outcome = federation_of(terminal).run({.keep_log = true});
        std::array<int, 2> by_half{};
        for (const LogEntry& entry : outcome.log) {
            if (entry.as<Step>().kind != Kind::truck_arrives) continue;
            const double since_opening = std::fmod((entry.time / one_hour) + time_of_day - opens + 24 + 1e-9, 24);
            REQUIRE(since_opening <= hours + 1e-6);
            ++by_half.at(since_opening < hours / 2 ? 0 : 1);
        }
        CHECK(by_half[0] + by_half[1] == 1000);
        CHECK(std::abs(by_half[0] - by_half[1]) < 130);  // Four standard deviations.
        CHECK(outcome.figures.at("ships_wait_max_h") < 1e-9);
    }
}

TEST_CASE("a ship waits for exports that come late") {
    // Five trucks come with the ship, and the one lane takes 10 min for each.
    Terminal terminal = steady_terminal(1);
    terminal.gate = {1, Distribution::constant(600)};
    terminal.stack.export_dwell = Distribution::constant(0);
    terminal.stack.bay_length = 0;
    CHECK(figures_with(terminal).at("ships_wait_cause.stock_h") * one_hour == near((5 * 600) + 2 + 2, 1e-6));
}

TEST_CASE("an overloaded gate is named, also if its trucks come after the ships") {
    // Five imports, whose trucks come on one day, take 5 h at a lane that is open for 4.
    Terminal terminal = steady_terminal(1);
    terminal.ships.loads = Distribution::constant(0);
    terminal.stack.import_dwell = 3 * one_day;
    terminal.gate = {1, Distribution::constant(one_hour), 0, 0, 4 * one_hour};
    CHECK(figures_with(terminal).at("utilisation.gate_lane") == near(1.25, 1e-9));
    CHECK(warnings_in(figures_with(terminal)) == Has{"more work than its lanes can do"});
    terminal.gate->open_for = one_day;
    CHECK(warnings_in(figures_with(terminal)) == Has{"for over an hour on average"});
}

TEST_CASE("the priority says who waits for a stacking crane") {
    Terminal terminal = steady_terminal(200);
    terminal.stack.lanes = 1;
    terminal.stack.handling = Distribution::exponential(30);
    terminal.stack.import_dwells = terminal.stack.export_dwell = Distribution::exponential(2 * one_hour);
    terminal.gate = {5, Distribution::constant(10)};
    const Figures ships_first = figures_with(terminal);
    terminal.stack.trucks_first = true;
    const Figures trucks_first = figures_with(terminal);
    CHECK(trucks_first.at("truck_turn_mean_min") < 0.7 * ships_first.at("truck_turn_mean_min"));
    CHECK(trucks_first.at("stack_response_inbound_s") > 1.2 * ships_first.at("stack_response_inbound_s"));
}

TEST_CASE("with a gate, on random terminals no container is lost or doubled, and a full stack is named") {
    int full_of_exports = 0;
    int full_of_imports = 0;
    constexpr int seeds = cases(300, 20);
    for (unsigned seed = 1; seed <= seeds; ++seed) {
        CAPTURE(seed);
        Terminal terminal = random_terminal(seed);
        std::mt19937 random{seed};
        const auto one_of = [&](std::vector<double> values) { return values[random() % values.size()]; };
        const auto dwell = [&] {
            const double mean = one_of({0, 600, 5000, 50'000});
            return mean == 0 || random() % 3 == 0 ? Distribution::constant(mean) : Distribution::exponential(mean);
        };
        terminal.ships.count += static_cast<int>(random() % 5);
        terminal.stack.tiers = static_cast<int>(one_of({1, 2, 4}));
        terminal.stack.export_dwell = dwell();
        terminal.stack.import_dwells = Distribution::exponential(one_of({10, 600, 5000}));
        terminal.stack.trucks_first = random() % 2 == 0;
        terminal.gate = {static_cast<int>(one_of({1, 3})), Distribution::constant(one_of({0, 60})), one_of({0, 90}),
                         one_of({0, 6, 22}) * one_hour, one_of({24, 24, 16, 1}) * one_hour};
        if (terminal.gate->open_for < one_day)
            terminal.stack.import_bays += 10;  // Waiting for room is slow to simulate.
        const Federation::Outcome outcome = federation_of(terminal).run({.seed = seed, .keep_log = true});
        Inspector inspector{terminal};
        for (const LogEntry& entry : outcome.log) inspector.follow(entry.as<Step>());
        const Figures& figures = outcome.figures;
        inspector.finish(figures.at("containers_moved"));
        REQUIRE(figures.at("trucks_served") == figures.at("containers_moved"));
        REQUIRE(figures.at("ships_served") == terminal.ships.count);
        REQUIRE(figures.at("stack_occupancy_mean") <= figures.at("stack_occupancy_max") + 1e-12);
        REQUIRE(std::max(figures.at("import_occupancy_max"), figures.at("export_occupancy_max")) <= 1);
        if (terminal.stack.tiers == 1) REQUIRE(figures.at("rehandles") == 0);
        full_of_exports += warnings_in(figures) == Has{"full of exports"} ? 1 : 0;
        full_of_imports += warnings_in(figures) == Has{"full of imports"} ? 1 : 0;
    }
    CHECK(full_of_exports > seeds / 20);
    CHECK(full_of_imports > seeds / 20);
}

TEST_CASE("later ships' exports leave room for those of the next ship") {
    // The export area holds the five exports of one ship, and those of twenty ships come in any order.
    Terminal terminal = steady_terminal(20);
    terminal.stack.lanes = terminal.stack.rows = terminal.stack.export_bays = 1;
    terminal.stack.export_dwell = Distribution::uniform(0, one_day);
    terminal.gate = {1, Distribution::constant(10)};
    const Figures figures = figures_with(terminal);
    CHECK(figures.at("containers_moved") == 200);
    CHECK(figures.at("export_occupancy_max") == 1);
    CHECK(warnings_in(figures) == Has{"raise stack.export_bays"});
}

TEST_CASE("the gate can be replaced") {
    Terminal terminal = steady_terminal(10);
    terminal.gate = {1, Distribution::constant(0)};
    const Figures own = figures_with(terminal);
    Federation federation = federation_of(terminal);
    federation.replace<OpenGate>(member::gate);
    const Figures replaced = federation.run({}).figures;
    CHECK(replaced.at("trucks") == 100);
    CHECK(replaced.at("time_in_port_mean_h") == near(own.at("time_in_port_mean_h"), 0.02));
}

TEST_CASE("the gate's keys are checked") {
    const auto refusal = [](const char* key, const char* value) {
        return error_of<InputError>([&] { example({{"gate.lanes", "2"}, {"gate.service", "1 min"}, {key, value}}); });
    };
    CHECK(refusal("gate.lanes", "0") == Has{"gate.lanes"});
    CHECK(refusal("gate.open", R"(["6 h", "6 h"])") == Has{"leaves the gate closed"});
    CHECK(refusal("gate.open", R"(["6 h", "25 h"])") == Has{"must be a time of day"});
    CHECK(refusal("gate.open", "6 h") == Has{"the opening and the closing time"});
    CHECK(refusal("gate.lane", "2") == Has{"did you mean lanes?"});
    CHECK(refusal("stack.import_dwell", "exponential(4000) days") == Has{"at most 10 years"});
    CHECK(refusal("stack.priority", "truck") == Has{"trucks"});
    const Terminal night =
        example({{"gate.lanes", "2"}, {"gate.service", "1 min"}, {"gate.open", R"(["22 h", "6 h"])"}});
    CHECK(night.gate.value().open_for == 8 * one_hour);
    const Terminal by_clock =
        example({{"gate.lanes", "2"}, {"gate.service", "1 min"}, {"gate.open", R"(["06:30", "24:00"])"}});
    CHECK(by_clock.gate.value().opens == 6.5 * one_hour);
    CHECK(by_clock.gate.value().open_for == 17.5 * one_hour);
    CHECK(refusal("gate.open", R"(["06:60", "22:00"])") == Has{"must be a time of day"});
}
