// Flows, stretches, outages and joint claims in PDL, and the oil terminal, against hand calculations.
#include <hawser/studies/experiment/recording.hpp>
#include "models.hpp"

namespace pdl_flows_test {

using namespace support;

/// What the model writes, and then all that the user is told.
std::string said(const std::string& text) { return output(text) + messages(text); }

/// A tank that begins with 100, gains 80 an hour through a pump, and is full at 11.25.
std::string with_filling(const std::string& lines, const std::string& definitions = "") {
    return "Tank: Level(1000, 100)\nPump: Conduit = 80\nF: Flow\n" + definitions +
           "Main\n F = StartTransfer(2000, Into(Tank), Through(Pump))\n" + lines + "\n Write(Now)\n F.Stop\n Finish\n";
}

TEST_CASE("a condition on a moving amount ends at the very moment that it holds") {
    for (const auto& [condition, time] :
         std::vector<std::pair<std::string, std::string>>{{"Tank.Amount >= 300", "2.5"},
                                                          {"Tank.Amount > 300", "2.5"},
                                                          {"Tank.Amount = 110", "0.125"},
                                                          {"Tank.Amount / 3 = 41", "0.2875"},
                                                          {"Tank.Amount >= 300 and Tank.Amount <= 300.001", "2.5"},
                                                          {"Tank.Amount >= Tank.Capacity", "11.25"},
                                                          {"Tank.Room = 0", "11.25"},
                                                          {"Tank.Room < Tank.Amount", "5"},
                                                          {"Tank.Amount ^ 2 >= 250000", "5"},
                                                          {"Min(Tank.Amount, F.Left) >= 420", "4"},
                                                          {"Floor(Tank.Amount / 100) = 7", "7.5"},
                                                          {"Tank.Amount <= 100 * Now", "5"},
                                                          {"F.Moved >= 40", "0.5"},
                                                          {"F.Left <= 1200", "10"},
                                                          {"F.Rate = 0", "11.25"},
                                                          {"F.LimitedBy = \"the full Tank\"", "11.25"},
                                                          {"Pump.Moved >= 160", "2"},
                                                          {"Pump.Rate < 1", "11.25"},
                                                          {"Tank.TotalPut >= 240", "3"}}) {
        CAPTURE(condition);
        CHECK(said(with_filling(" Advance(until " + condition + ")")) == time + "|");
        CHECK(said(with_filling(" If Within(50, until " + condition + ") Then Advance(0)")) == time + "|");
        CHECK(said(with_filling(" Advance(until Seen)", "Seen = False\nLook: Activity when not Seen and (" + condition +
                                                            ")\n Seen = True\n")) == time + "|");
    }
}

TEST_CASE("a waiting condition follows a change of rate, and keeps no run going once the flow has stopped") {
    const std::string slower = "Slower: Event\n Pump.Capacity = 20\n";
    CHECK(said(with_filling(" Schedule(Slower, 1)\n Advance(until Tank.Amount >= 300)", slower)) == "7|");
    CHECK(said(with_filling(" Schedule(Slower, 1)\n Advance(until Sqrt(Tank.Amount) >= 20)", slower)) == "12|");
    CHECK(
        run("Tank: Level\nKPI End = Now\nGauge: (SimElement)\nGauge.Process\n Advance(until Tank.Amount > 500)\nMain\n"
            " Gauge.Create.Start\n Transfer(100, Into(Tank), AtMost(50))\n")
            .figures.at("End") == 2);
}

TEST_CASE("two amounts with almost the same slope meet on time") {
    CHECK(said("A: Level(Forever, 0)\nB: Level(Forever, 1)\nMain\n StartTransfer(Forever, Into(A), AtMost(100.001))\n"
               " StartTransfer(Forever, Into(B), AtMost(100))\n Advance(until A.Amount >= B.Amount)\n"
               " Write(Round(Now, 5))\n Finish") == "1000|");
}

TEST_CASE("process control holds or ends a Transfer, and what has moved stays moved") {
    const auto after = [](const std::string& control) {
        return said(
            "Hold: Level\nShip: (SimElement)\nShip.Process\n Transfer(500, Into(Hold), AtMost(100))\n"
            " Write(\"on at\", Now)\nMain\n Ship.Create.Start\n Advance(2)\n" +
            control + "\n Advance(20)\n Write(Hold.Amount)\n Finish");
    };
    CHECK(after(" Ship.Interrupt\n Ship.Proceed(6)") == "on at 9|500|");
    CHECK(after(" Ship.Resume") == "on at 2|200|");
    CHECK(after(" Ship.Cancel") == "200|");
    CHECK(after(" Ship.Destroy") == "200|");
    CHECK(said("Main\n Within(2, Transfer(500, AtMost(100)))\n Write(Now, Within(5, Transfer(500, AtMost(100))))") ==
          "2 True|");
}

TEST_CASE("a started flow outlives its starter, its variable and the owner of its level") {
    CHECK(
        said("Tank: Level\nShip: (SimElement)\n Hold: Level(300, 300)\nShip.Process\n"
             " StartTransfer(300, From(Hold), Into(Tank), AtMost(10))\n Depart\nMain\n Loop(50)\n  Ship.Create.Start\n"
             "  Advance(1)\n Advance(until Tank.Amount = 15000)\n Write(Now)") == "79|");
}

TEST_CASE("a Flow can be slowed, stopped, kept in an array and passed on") {
    CHECK(
        said("Flows: Array(2) of Flow\nSlow(F: Flow): Method\n F.Limit = F.Limit / 2\nMain\n For I = 1 To 2\n"
             "  Flows(I) = StartTransfer(100, AtMost(10 * I))\n Advance(1)\n Slow(Flows(1))\n Flows(2).Stop\n"
             " Write(Flows(2).IsDone, Flows(2).Left, Flows(1).IsDone)\n Advance(until Flows(1).IsDone)\n Write(Now)") ==
        "True 80 False|19|");
}

TEST_CASE("the parts of a Transfer may come in any order, and leave a model's own names alone") {
    CHECK(said("From: Level(100, 100)\nPump: Conduit = 10\nShip: (SimElement)\n Priority, Flow, Rate\nShip.Process\n"
               " Transfer(20, Priority(Priority), Through(Pump), From(From))\n Write(Name, Now)\nMain\n"
               " Ship.Create.Start\n Ship.Create.Priority = -1\n Ship.Start") == "Ship.2 2|Ship.1 4|");
    CHECK(said("Flow: (SimElement)\nStretch: (Flow)\nR: Resource = 5\nF: Flow\nTransfer(X): Method\n Return 2 * X\n"
               "Between(A, B): Method\n Return A + B\nMain\n F = Stretch.Create\n Position = Transfer(4)\n"
               " Claim(R, Between(1, 2))\n Write(F, Position, Holds(R))") == "Stretch.1 8 3|");
}

TEST_CASE("a Transfer behind the adapter") {
    CHECK(said("Pump: Conduit = 100\nLoader: (SimElement)\n Jobs: Input\nLoader.Process\n Loop\n"
               "  Transfer(Receive(Jobs), Through(Pump))\n  Write(Now)\nMain\n Loader.Adapt\n Send(Loader.Jobs, 300)\n"
               " Advance(1)\n Transfer(50, Through(Pump))\n Advance(9)\n Finish") == "3.5|");
}

TEST_CASE("the figures of flows leave out the warm-up") {
    const Outcome outcome =
        run("Run.WarmUp = 2\nRun.Length = 8\nTank: Level(1000, 900)\nSpare: Level\nPump: Conduit = 150\n"
            "Main\n StartTransfer(Forever, Into(Tank), AtMost(50))\n"
            " StartTransfer(Forever, From(Tank), Through(Pump))\n");
    // The tank has 700 at 2, and is empty at 9.
    CHECK(outcome.figures.at("Tank.mean") == near(350 * 7 / 8.0));
    CHECK(outcome.figures.at("Tank.starved_time") == 1);
    CHECK(outcome.figures.at("Spare.starved_time") == 0);
    CHECK(outcome.figures.at("Pump.moved") == 1100);
    CHECK(outcome.figures.at("Pump.bottleneck_time") == 7);
    CHECK(outcome.figures.warnings().empty());
}

TEST_CASE("a report draws a level and a Plot of it as slopes") {
    hawser::Simulation sim;
    const hawser::Recording recording = hawser::Program::parse(with_filling(" Advance(5)\n Tank.Take(500)\n Advance(1)",
                                                                            "Plot Half = Tank.Amount / 2\n"))
                                            .record(sim);
    const auto corners = [&](std::size_t chart) {
        std::string text = recording.ramps.at(chart).name;
        for (const auto [time, value] : recording.ramps.at(chart).steps)
            text += " " + hawser::format_number(time) + ":" + hawser::format_number(value);
        return text;
    };
    CHECK(corners(0) == "Half 0:50 5:250 5:0 6:40");
    CHECK(corners(1) == "Tank 0:100 5:500 5:0 6:80");
}

TEST_CASE("mistakes with flows and stretches are named, with their line") {
    const std::string objects =
        "A, B: Level(100, 50)\nPump: Conduit = 5\nQuay: Stretch = 600\nCrane: Resource\nMain\n ";
    for (const auto& [line, message] : std::vector<std::pair<std::string, std::string>>{
             {"Transfer(10, From(A))", "model.pdl:6): nothing limits the rate of the flow from A; give it AtMost"},
             {"StartTransfer(10)", "model.pdl:6): nothing limits"},
             {"Transfer(9, From(A, 0.5), From(B, 0.4), AtMost(1))", "6): the shares of a flow's sources add up to 0.9"},
             {"StartTransfer(-3, AtMost(1))", "6): a flow cannot move -3"},
             {"StartTransfer(3, AtMost(1)).Limit = -1", "6): the limit of a flow cannot be -1"},
             {"Pump.Capacity = -1", "6): the capacity of Pump cannot be -1"},
             {"Transfer(10, A, B)", "6:15: this place is for From(Tank) or Into(Tank) or Through(Pump)"},
             {"Transfer(From(A), AtMost(1))", "Transfer(amount, From(Tank)"},
             {"Transfer(10, Through(A))", "this place needs a conduit, but A is a level"},
             {"Transfer(1, Priority(1), Priority(2))", "Priority is given twice"},
             {"Transfer(80, From(A), Through(Pump))",
              "(model.pdl:6) stands still to the end of the run, since it lacks cargo in A"},
             {"Transfer(80, Into(A), Through(Pump))", "it lacks room in A"},
             {"Transfer(80, AtMost(0))", "its own limit is 0"},
             {"Claim(Quay, 700)", "6): a claim of 700 on Quay is longer than that stretch"},
             {"Claim(Quay, 200, Between(300, 100))", "6): a claim of 200 on Quay does not fit between 300 and 100"},
             {"Claim(Crane, 1, Between(0, 1))", "Between needs a stretch"},
             {"Write(Position(Quay))", "Main holds nothing of Quay"},
             {"Write(Position(Crane))", "a stretch is needed"},
             {"TakeAway(Crane)", "6:2: an outage ends at once unless a variable keeps it"},
             {"ClaimAll(Crane, Quay, Crane)", "Crane is named twice"}}) {
        CAPTURE(line);
        CHECK(messages(objects + line) == Has{message});
    }
    CHECK(refusal("F\nMain\n F = StartTransfer(5, AtMost(1))") == Has{"declare it as F: Flow"});
}

TEST_CASE("a pump that switches on and off at one level is an error, and one with a gap is not") {
    const auto pump = [](const std::string& off, const std::string& on) {
        return "Run.Length = 30000\nTank: Level(900000, 500000)\nMain\n StartTransfer(Forever, From(Tank), AtMost(1))\n"
               " F = StartTransfer(Forever, Into(Tank), AtMost(2))\n Loop\n  F.Limit = 2\n  Advance(until "
               "Tank.Amount " +
               off + ")\n  F.Limit = 0\n  Advance(until Tank.Amount " + on + ")\n";
    };
    for (const auto& [off, on] :
         {std::pair{">= 500001", "< 500001"}, {"> 500001", "< 500001"}, {">= 500001", "<= 500001"}}) {
        hawser::Simulation sim;
        std::ostringstream out;
        const std::string error = error_of([&, model = pump(off, on)] { hawser::Program::parse(model).run(sim, out); });
        CHECK(error == Has{"t=1"});
        CHECK(error == Has{"Main (model.pdl:"});
        CHECK(error == Has{"chatter: a flow is switched on and off without end, while Tank stays at 500001"});
    }
    CHECK(run(pump(">= 500001", "<= 500000")).figures.at("Tank.mean") == near(500000.5));
}

TEST_CASE("a stretch is a resource with places") {
    CHECK(
        said("Quays: Array(2) of Stretch = 600, 300\nShip: (SimElement)\nMoor(R: Resource): Method\n"
             " Claim(R, 250, Between(200, 600))\nShip.Process\n Moor(Quays(1))\n Advance(4)\nMain\n Ship.Create.Start\n"
             " Advance(1)\n Write(Ship.Position(Quays(1)), Quays(1).Available, Within(1, Claim(Quays(1), 250)))\n"
             " Claim(Quays(1), 150, -1, Between(300, 600))\n Write(Now, Position(Quays(1)))\n Release(Quays(1))\n"
             " Write(Quays(1).InUse, Quays(2).Capacity)") == "200 350 False|2 450|250 300|");
}

TEST_CASE("an outage lasts until its End, or until no variable refers to it") {
    const auto done = [](const std::string& lines, const std::string& definitions = "") {
        return said(
            "Crane: Resource = 2\nNight: Outage\nShip: (SimElement)\nShip.Process\n Claim(Crane)\n Advance(10)\n"
            " Write(Now)\n" +
            definitions + "Main\n Ship.Create.Start\n Ship.Create.Start\n Advance(1)\n" + lines + "\n Advance(50)\n");
    };
    CHECK(done(" O = TakeAway(Crane)\n Advance(3)\n O.End\n O.End") == "13|13|");
    CHECK(done(" O = TakeAway(Crane, 1)\n Advance(3)\n O = None") == "10|13|");
    CHECK(done(" Night = TakeAway(Crane, 1)\n Advance(3)\n If 1 + 2 > 0 and Night <> None Then Night = None") ==
          "10|13|");
    CHECK(done(" Repair", "Repair: Method\n O = TakeAway(Crane, 1)\n Advance(2)\n") == "10|12|");
    CHECK(done(" Fault.Create.Start", "Fault: (SimElement)\nFault.Process\n O = TakeAway(Crane)\n Advance(2)\n") ==
          "12|12|");
    CHECK(done(" Schedule(Dusk, 2)\n Advance(5)\n Night.End", "Dusk: Event\n Night = TakeAway(Crane)\n") == "14|14|");
}

TEST_CASE("SetPriority moves a request in its line") {
    CHECK(said("Crane: Resource\nShip: (SimElement)\nShip.Process\n Claim(Crane)\n Advance(1)\n Write(Name)\nMain\n"
               " Ship.Create.Start\n Ship.Create.Start\n Last = Ship.Create\n Last.Start\n Advance(0.5)\n"
               " Last.SetPriority(Crane, -1)\n Write(SetPriority(Crane, 1))") == "False|Ship.1|Ship.3|Ship.2|");
}

TEST_CASE("ClaimAll holds nothing while it waits") {
    CHECK(said("Berth, Tug: Resource\nShip: (SimElement)\nShip.Process\n Write(Within(1, ClaimAll(Tug, Berth)))\n"
               " ClaimAll(Tug, Berth)\n Write(Now, Holds(Tug), Holds(Berth))\nMain\n Claim(Berth)\n Ship.Create.Start\n"
               " Advance(2)\n Claim(Tug)\n Release(Berth)\n Advance(3)\n Release(Tug)") == "False|5 1 1|");
}

hawser::Figures oil_terminal(const std::vector<std::pair<std::string, std::string>>& settings) {
    auto program = hawser::Program::load(project_file("examples/pdl/oil_terminal.pdl"));
    CHECK(program.warnings().empty());
    for (const auto& [name, value] : settings) program.set(name, value);
    hawser::Figures figures = run(program).figures;
    CHECK(figures.warnings().empty());
    return figures;
}

TEST_CASE("the oil terminal's throughput and jetty occupancy are those of a hand calculation") {
    const hawser::Figures usual = oil_terminal({});
    CHECK(usual.at("Throughput") == near(1200 * 8760));
    CHECK(usual.at("JettyOccupancy") > 0.28);

    // With pumps enough, and no two tankers at one line, a tanker comes every 25 h and stays for 14 h.
    CHECK(oil_terminal({{"PumpRate", "6000"}, {"LeadTime", "Constant(48)"}}).at("JettyOccupancy") ==
          near(14 / 25.0 / 2, 0.01));

    // Both products' tankers come together every 60 h, and share the pumps: 4 + 30000 / 2250 h at both jetties.
    const hawser::Figures together =
        oil_terminal({{"DieselOffTake", "500"}, {"PetrolTanks", "8"}, {"LeadTime", "Constant(48)"}});
    CHECK(together.at("Throughput") == near(1000 * 8760));
    CHECK(together.at("JettyOccupancy") == near((4 + (30000 / 2250.0)) / 60));
    CHECK(together.at("Pumps.bottleneck_time") == near(146 * 30000 / 2250.0));

    // One tank of a cargo: 60 h of off-take, and then 48 + 2 + 10 + 24 h without.
    CHECK(oil_terminal({{"DieselOffTake", "500"},
                        {"PetrolTanks", "1"},
                        {"DieselTanks", "1"},
                        {"TankSize", "30000"},
                        {"LeadTime", "Constant(48)"},
                        {"PumpRate", "6000"},
                        {"run.length", "1440"}})
              .at("Service") == near(60 / 144.0));
}

}  // namespace pdl_flows_test
