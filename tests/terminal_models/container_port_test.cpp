// The port in front of the container terminal, against hand calculations.
#include <hawser/terminal_models/open.hpp>
#include "support/scratch.hpp"
#include "terminal_models/container_support.hpp"

using namespace container_support;

namespace {

/// Two cranes, each of which unloads a container a minute and never waits for an AGV.
struct TwoCranes : Scratch {
    using Cell = std::variant<std::monostate, double, std::string>;

    Model open(const std::string& calls, std::vector<Setting> settings = {}, const std::string& rules = {}) const {
        write("calls.csv", calls);
        if (!rules.empty()) settings.push_back({"terminal.rules", write("rules.pdl", "Use Port\n" + rules)});
        return scenario::open(write("terminal.toml", R"(format = 1
            terminal = { kind = "container" }
            ships = { schedule = "calls.csv", mooring = "15 min", holds = 2 }
            quay = { cranes = 2, queue = 4, cycle = "45 s", handover = "15 s" }
            transport = { agvs = 12, speed = "5 m/s", cell = "25 m", turn = "0 m" }
            control = { agvs_per_crane = 6 }
            [stack]
            lanes = 3
            transfer_points = 4
            rows = 10
            tiers = 5
            export_bays = 1
            import_bays = 10
            bay_length = "0 m"
            crane_speed = "1 m/s"
            handling = "1 s"
            import_dwell = "1 h")"),
                              {std::move(settings)});
    }

    Figures run(const std::string& calls, std::vector<Setting> settings = {}, const std::string& rules = {}) const {
        Simulation sim;
        return open(calls, std::move(settings), rules).run(sim);
    }

    static std::vector<Cell> column_of(const Model& model, const std::string& header) {
        std::vector<Cell> cells;
        std::optional<std::size_t> column;
        Simulation sim;
        model.calls(sim, true, [&](const std::vector<Cell>& row) {
            if (column) cells.push_back(row.at(*column));
            if (!column) column = std::ranges::find(row, Cell{header}) - row.begin();
        });
        return cells;
    }

    static std::vector<double> numbers_of(const Model& model, const std::string& header) {
        std::vector<double> numbers;
        for (const Cell& cell : column_of(model, header))
            numbers.push_back(std::round(std::get<double>(cell) * 1e6) / 1e6);
        return numbers;
    }

    const std::string three_ships =
        "Ship,ETA,Unloads,Loads,LOA\nA,2025-03-03 00:00,120,0,200\nB,2025-03-03 00:30,60,0,200\nC,2025-03-03 "
        "01:00,60,0,200\n";
};

using Numbers = std::vector<double>;

}  // namespace

TEST_CASE_FIXTURE(TwoCranes, "two berths divide the cranes, or share them") {
    // With a crane each, A stays from 0 to 2.5 and B from 0.5 to 2. C follows B, and finishes at 3.25.
    const std::vector<Setting> berths{
        {"ships.berths", "[{ count = 2 }]"}, {"ships.laytime", "2 h"}, {"ships.demurrage_per_day", "2400"}};
    const Model model = open(three_ships, berths);
    CHECK(numbers_of(model, "turnaround_h") == Numbers{2.5, 1.5, 2.5});
    CHECK(numbers_of(model, "berth") == Numbers{1, 2, 2});
    CHECK(numbers_of(model, "wait_berth_h") == Numbers{0, 0, 1});
    CHECK(column_of(model, "finish").back() == Cell{"2025-03-03 03:15"});
    const Figures figures = run(three_ships, berths);
    CHECK(figures.at("time_in_port_mean_h") == near(6.5 / 3, 1e-9));
    CHECK(figures.at("time_at_berth_mean_h") == near(5.5 / 3, 1e-9));
    CHECK(figures.at("ships_demurrage") == near(2 * 0.25 * 100, 1e-9));
    CHECK(figures.at("occupancy.ships_berth.1") == near(2.5 / 3.5, 1e-9));
    CHECK(figures.warnings().empty());

    // A has both cranes until 1.25, and B from then until 2. From 1.25 to 1.5, both berths are taken.
    const Model shared = open(three_ships, {berths[0], {"ships.cranes_per_ship", "2"}});
    CHECK(numbers_of(shared, "cranes") == Numbers{2, 2, 2});
    CHECK(numbers_of(shared, "wait_machine_h") == Numbers{0, 0.75, 0.75});
    CHECK(numbers_of(shared, "wait_berth_h") == Numbers{0, 0, 0.25});
}

TEST_CASE_FIXTURE(TwoCranes, "ships lie at a continuous quay, and one that is too long is turned away") {
    const std::vector<Setting> quay{{"ships.quays", R"([{ length = "500 m", gap = "20 m" }])"}};
    const Model model = open(three_ships, quay);
    CHECK(numbers_of(model, "position_m") == Numbers{0, 220, 220});
    CHECK(numbers_of(model, "turnaround_h") == Numbers{2.5, 1.5, 2.5});

    const std::string with_long = three_ships + "D,2025-03-03 02:00,60,20,501\n";
    CHECK(column_of(open(with_long, quay), "state").back() == Cell{"turned away"});
    const Figures figures = run(with_long, {quay[0], {"gate.lanes", "1"}, {"gate.service", "1 s"}});
    CHECK(figures.at("ships_turned_away") == 1);
    CHECK(figures.at("trucks_served") == 240);
    CHECK(figures.warnings().at(0) == Has{"see ships_turned_away"});
}

TEST_CASE_FIXTURE(TwoCranes, "a deep ship waits for the tide, also to leave") {
    // The level is 2 cos(t/12 h) m, and the ship needs 1 m for an hour: it can set out from 10 to 13, and 22 to 25.
    const std::vector<Setting> port{
        {"channel.depth", "10 m"}, {"channel.transit", "1 h"}, {"tide.period", "12 h"}, {"tide.range", "4 m"}};
    const Figures quick = run("ETA,Unloads,Loads,Draught\n2025-03-03 03:00,60,0,11\n", port);
    CHECK(quick.at("ships_wait_cause.tide_h") == near(7, 1e-6));
    CHECK(quick.at("time_in_port_mean_h") == near(10, 1e-6));
    CHECK(quick.at("time_at_berth_mean_h") == near(1, 1e-6));
    CHECK(run("ETA,Unloads,Loads,Draught\n2025-03-03 03:00,240,0,11\n", port).at("ships_wait_to_leave_mean_h") ==
          near(8.5, 1e-6));
    CHECK(run("ETA,Unloads,Loads,Draught,Departure draught\n2025-03-03 03:00,240,0,11,7\n", port)
              .at("ships_wait_to_leave_mean_h") == 0);
}

TEST_CASE_FIXTURE(TwoCranes, "ships wait for room in the export areas") {
    // Those hold 150, so the second ship is called when the first is loaded.
    const Model model = open("ETA,Unloads,Loads\n2025-03-03 00:00,0,100\n2025-03-03 00:06,0,101\n",
                             {{"ships.berths", "[{ count = 2 }]"}});
    CHECK(numbers_of(model, "wait_stock_h").at(1) == near(numbers_of(model, "turnaround_h").at(0) - 0.25 - 0.1, 1e-5));
    CHECK(error_of<InputError>([&] { open("Ship,ETA,Unloads,Loads\nBig,2025-03-03 00:00,0,151\n"); }) ==
          Has{"(Big) with 151 loads, but the export areas hold 150"});
}

TEST_CASE_FIXTURE(TwoCranes, "a scenario's own rules hold for container ships, in hours, with or without a gate") {
    const std::vector<Setting> gate{{"gate.lanes", "1"}, {"gate.service", "1 s"}};
    for (const std::vector<Setting>& settings : {std::vector<Setting>{}, gate}) {
        const auto turnarounds = [&](const std::string& rules) {
            return numbers_of(open(three_ships, settings, rules), "turnaround_h");
        };
        CHECK(turnarounds("") == Numbers{1.5, 2, 2.5});
        CHECK(turnarounds("Rank(V: Vehicle): Method\n Return -V.Arrival") == Numbers{1.5, 3, 1.5});
        CHECK(turnarounds("MayBerth(V: Vehicle, B: Berth): Method\n Return HourOfDay >= 6") == Numbers{7.5, 8, 8.5});
        CHECK(turnarounds("RateOf(M: Machine, V: Vehicle): Method\n If V.Moves > 100 Then Return 30\n Return M.Rate") ==
              Numbers{2.5, 3, 3.5});
        CHECK(turnarounds("Ship.Process\n Arrive\n BeCalled\n Claim(Berth)\n SailIn\n Advance(1)\n BeServed\n"
                          " SailOut(Berth)\n Depart") == Numbers{2, 3, 4});
    }
    CHECK(numbers_of(open(three_ships, {}, "Ship.Process\n Efficiency = 0.5\n StandardProcess"), "turnaround_h") ==
          Numbers{2.5, 3.5, 4.5});
    CHECK(numbers_of(open(three_ships, {}, "Ship.Process\n Advance(5)\n StandardProcess"), "turnaround_h") ==
          Numbers{1.5, 2, 2.5});
    CHECK(error_of<ModelError>([&] {
              run(three_ships, {},
                  "Machine.Process\n Loop\n  NextJob\n  SetUp\n  Advance(1)\n  Handle(JobTonnes)\n  EndJob");
          }) == Has{"has a process of its own that takes time"});
    CHECK(run(three_ships, {}, "Main\n Advance(2)\n Report(\"queue\", Terminal.Inbound.Waiting.Length)").at("queue") ==
          1);
}

TEST_CASE_FIXTURE(TwoCranes, "a crane that is stopped holds up its ship, and one that stays stopped is named") {
    // The crane is stopped 10 s into a cycle, ends that cycle at 30:45, and goes on at 90:10.
    const std::string ship = "ETA,Unloads,Loads\n2025-03-03 00:00,120,0\n";
    const Figures figures =
        run(ship, {{"closures", R"([{ machines = "quay_crane.2", from = "1810 s", length = "1 h" }])"}});
    CHECK(figures.at("time_in_port_mean_h") * 3600 == near(5400 + 3600 - 35, 1e-9));
    CHECK(error_of<ModelError>([&] {
              run(ship, {}, "Main\n Advance(1)\n Terminal.Machine(\"quay_crane.1\").BreakDown");
          }) == Has{"Ship 1 is never finished"});
}

TEST_CASE_FIXTURE(TwoCranes, "a ship that a rule holds for ever is named, and one that gives up moves nothing") {
    const std::string never = "MayBerth(V: Vehicle, B: Berth): Method\n Return V.Name <> \"B\"\n";
    for (const char* const main : {"", "Main\n While True\n  Advance(24)\n"}) {
        const std::string error = error_of<ModelError>([&] { run(three_ships, {}, never + main); });
        CHECK(error == Has{"B never gets to a berth"});
        CHECK(error == Has{"MayBerth is false for every berth"});
    }
    const Figures figures =
        run(three_ships, {},
            "Ship.Process\n Arrive\n If not Within(0.75, until IsCalled) Then Depart\n Claim(Berth)\n"
            " SailIn\n Advance(Approach)\n BeServed\n Advance(Departure)\n Depart");
    CHECK(figures.at("ships_gave_up") == 1);
    CHECK(figures.at("containers_moved") == 180);
}

TEST_CASE_FIXTURE(TwoCranes, "a list gives moves as people write them") {
    const auto read_as = [&](const std::string& calls, const std::vector<Setting>& settings = {}) {
        const Model model = open(calls, settings);
        CHECK(model.warnings.empty());
        return Numbers{numbers_of(model, "unloads").at(0), numbers_of(model, "loads").at(0)};
    };
    CHECK(read_as("Vessel;ETA;Discharge;Load;TEU\nA;03.03.2025 10:00;1.250;40;2100\nTotal;;1.250;40;2100\n") ==
          Numbers{1250, 40});
    CHECK(read_as("ETA,Import moves,Export moves,Total moves\n2025-03-03,30,,30\n") == Numbers{30, 0});
    CHECK(read_as("ETA,Moves,Loaded\n2025-03-03,30,10\n") == Numbers{20, 10});
    CHECK(read_as("ETA,No. of containers\n2025-03-03,30\n") == Numbers{15, 15});
    CHECK(read_as("ETA,Moves\n2025-03-03,30 moves\n", {{"ships.unloads", "2"}, {"ships.loads", "1"}}) ==
          Numbers{20, 10});
    CHECK(read_as("ETA,Lossen,Laden\n2025-03-03,7,8\n",
                  {{"ships.columns", R"({ unloads = "Lossen", loads = "Laden" })"}}) == Numbers{7, 8});

    const auto refusal = [&](const std::string& calls) { return error_of<InputError>([&] { open(calls); }); };
    CHECK(refusal("ETA,TEU\n2025-03-03,30\n") == Has{"count containers and not TEU"});
    CHECK(refusal("ETA,Moves\n2025-03-03,30 TEU\n") == Has{"is no count"});
    CHECK(refusal("ETA,Unloads,Loads\n2025-03-03,TBA,30\n") == Has{"is no count"});
    CHECK(refusal("ETA,Moves\n2025-03-03,30.5\n") == Has{"is no count"});
    CHECK(refusal("ETA,Moves,Loads\n2025-03-03,30,31\n") == Has{"is less than the unloads or the loads"});
    CHECK(refusal("ETA,Moves\n2025-03-03,3000000\n") == Has{"2 million moves"});
    CHECK(open("ETA,Discharge,Laden\n2025-03-03,30,5\n").warnings.at(0) == Has{"no header says loads"});
    CHECK(open("ETA,Discharge,Load,Moves\n2025-03-03,30,5,39\n").warnings.at(0) == Has{"are not the sum"});
    CHECK(open("ETA,Discharge,Load,Empty load\n2025-03-03,30,5,9\n").warnings.at(0) ==
          Has{"\"Empty load\" is not read"});
    CHECK(open("ETA,Moves,Direction\n2025-03-03,30,Import\n").warnings.at(0) == Has{"\"Direction\" is not read"});
    CHECK(open("ETA,Moves,Unit\n2025-03-03,30,TEU\n").warnings.at(0) == Has{"speaks of TEU"});
    CHECK(open("All figures in TEU\nETA,Moves\n2025-03-03,30\n").warnings.at(0) == Has{"speaks of TEU"});
    CHECK(open("ETA,Moves\n2025-03-03,30\n", {{"ships.loads", "0"}}).warnings.at(0) == Has{"divided in half"});
    CHECK(read_as("ETA,Discharge,Load,Load port,Export TEU\n2025-03-03,30,5,Riga,9\n") == Numbers{30, 5});
}

TEST_CASE_FIXTURE(TwoCranes, "the report draws the ships that wait, the trucks and the blocks") {
    const Model model =
        open(three_ships, {{"gate.lanes", "1"}, {"gate.service", "1 min"}, {"stack.export_dwell", "1 day"}});
    const Recording recording = record(model, 1);
    const auto series = [&](const char* name) {
        return std::ranges::find(recording.series, name, &Recording::Series::name);
    };
    constexpr Time lead_in = 86'400;
    REQUIRE(series("Ships waiting") != recording.series.end());
    const std::vector<Observation> waiting = series("Ships waiting")->steps;
    REQUIRE(waiting.size() == 5);
    for (std::size_t i = 1; i < waiting.size(); ++i) {
        CHECK(waiting[i].time == near(lead_in + std::array{0, 1800, 3600, 5400, 9000}.at(i), 1e-9));
        CHECK(waiting[i].value == std::array{0, 1, 2, 1, 0}.at(i));
    }
    CHECK(recording.scene.rows.at(0).tokens.at(1).label == "B");
    CHECK(recording.scene.rows.at(1).tokens.size() == 240);
    CHECK(series("Trucks at the gate")->steps.back().value == 0);
    CHECK(std::ranges::max(series("Import areas full")->steps, {}, &Observation::value).value > 100 * 100 / 1500.0);
    CHECK(recording.tables.at(0).rows.size() == 1 + 3);
    CHECK(model.glossary.label("transport.agvs") == "AGVs");
}

TEST_CASE("with several berths, on random terminals no container is lost or doubled") {
    constexpr unsigned seeds = cases(150, 10);
    for (unsigned seed = 1; seed <= seeds; ++seed) {
        CAPTURE(seed);
        const char* const places = seed % 3 == 0 ? R"([{ length = "450 m" }])" : R"([{ count = 3 }])";
        std::vector<Setting> settings{
            {seed % 3 == 0 ? "ships.quays" : "ships.berths", places},
            {"ships.length", "uniform(100, 300) m"},
            {"breakdowns", R"([{ machines = "all", between = "exponential(20) min", repair = "5 min" }])"}};
        if (seed % 5 == 0) settings.push_back({"ships.cranes_per_ship", "2"});
        if (seed % 7 == 0) settings.push_back({"channel.transit", "10 min"});
        Terminal terminal = random_terminal(seed);
        settings.push_back({"quay.cranes", std::to_string(terminal.quay.cranes)});
        terminal.port = example(settings).port;
        terminal.ships.count += 4;
        terminal.stack.export_dwell = Distribution::exponential(3000);
        if (seed % 4 < 2) terminal.gate = {2, Distribution::exponential(30)};
        const Federation::Outcome outcome = federation_of(terminal).run({.seed = seed, .keep_log = true});
        Inspector inspector{terminal};
        for (const LogEntry& entry : outcome.log) inspector.follow(entry.as<Step>());
        inspector.finish(outcome.figures.at("containers_moved"));
        REQUIRE(outcome.figures.at("ships_served") == terminal.ships.count);
    }
}
