// hawser compare --ties, on PDL models of each worldview and on scenarios.
#include <fmt/format.h>
#include <support/command.hpp>

using namespace support;

namespace {

struct Ties : Shell {
    int of(const std::string& model, const std::string& flags = "") {
        write("m.pdl", model);
        return run("hawser compare m.pdl --ties " + flags);
    }
};

// In each of these, a ship comes at 8, and the gate closes at Closes.
constexpr const char* gate = "Parameter Closes = 8\nIsOpen = True\n";

constexpr const char* by_events = R"(Closing: Event
  IsOpen = False
Coming: Event
  Report("let in", IsOpen)
Main
  Schedule(Coming, 8)
  Schedule(Closing, Closes)
)";

constexpr const char* by_activities = R"(Waiting = 0
Closing: Event
  IsOpen = False
Coming: Event
  If IsOpen Then Waiting += 1
Mooring: Activity when Waiting > 0
  Waiting -= 1
  Write("moors")
Main
  Write("begins")
  Schedule(Closing, Closes)
  Schedule(Coming, 8)
)";

// Both start at 0, so reversing every tie would bring back the usual order at 8.
constexpr const char* by_servers = R"(Keeper: (SimElement)
Pilot: (SimElement)
Keeper.Process
  Advance(Closes)
  IsOpen = False
Pilot.Process
  Advance(8)
  Write(IsOpen)
Main
  Keeper.Create.Start
  Pilot.Create.Start
)";

// The ship's process begins only after the event that has started it.
constexpr const char* by_customers = R"(Berth: Resource = 1
Holder: (SimElement)
Ship: (SimElement)
Holder.Process
  Claim(Berth)
  Advance(Closes)
  Release(Berth)
Ship.Process
  Write(Berth.InUse, IsOpen)
Main
  Holder.Create.Start
  Advance(8)
  Ship.Create.Start
)";

constexpr const char* source = R"(Sea: (Atomic)
  Calls: Output of Number
  Sigma = 8
Sea.TimeAdvance
  Return Sigma
Sea.Output
  Send(Calls, 1)
Sea.Internal
  Sigma = Forever
)";

constexpr const char* by_confluence = R"(Gate: (Atomic)
  Calls: Input of Number
  Sigma = Closes
  IsClosed = not IsOpen
Gate.TimeAdvance
  Return Sigma
Gate.Internal
  IsClosed = True
  Sigma = Forever
Gate.External(Elapsed)
  Sigma -= Elapsed
  Write(IsClosed)
Port: (Coupled)
Port.Structure
  Gate.Create
  Sea.Create
  Connect(Sea.Calls, Gate.Calls)
Main
  Port.Create
)";

constexpr const char* by_bag = R"(River: (Sea)
Gate: (Atomic)
  Calls: Input of Number
  Count = 0
River.Output
  Send(Calls, 2)
Gate.TimeAdvance
  Return Forever
Gate.External
  For Each Call in Calls
    Count += 1
    Write(Count, Call, IsOpen)
Port: (Coupled)
Port.Structure
  Gate.Create
  Sea.Create
  River.Create.Sigma = Closes
  Connect(Sea.Calls, Gate.Calls)
  Connect(River.Calls, Gate.Calls)
Main
  Port.Create
)";

// An adapted sender's message takes one round more than the time-out.
constexpr const char* by_adapters = R"(Pilot: (SimElement)
  Calls: Output of Number
Keeper: (SimElement)
  Calls: Input of Number
Pilot.Process
  Advance(8)
  Send(Calls, 1)
Keeper.Process
  Write(Within(Closes, Receive(Calls)), IsOpen)
Port: (Coupled)
Port.Structure
  Pilot.Adapt
  Keeper.Adapt
  Connect(Pilot.Calls, Keeper.Calls)
Main
  Port.Create
)";

}  // namespace

TEST_CASE("a planted tie is found in each worldview, with both events and their lines, and a near miss is none") {
    Ties shell;
    const std::vector<std::pair<std::string, std::string>> planted{
        {by_events, "Coming (m.pdl:8) usually comes before Closing (m.pdl:9)"},
        {by_activities, "Closing (m.pdl:13) usually comes before Coming (m.pdl:14)"},
        {by_servers, "at t=8 in replication 1, where Keeper.1 (m.pdl:6) usually comes before Pilot.1 (m.pdl:9)"},
        {by_customers, "Holder.1 (m.pdl:8) usually comes before Ship.1 (m.pdl:15)"},
        {std::string{source} + by_confluence, "Port.1.Gate.1 (m.pdl:18) usually comes before Port.1.Sea.1 (m.pdl:10)"},
        {std::string{source} + by_bag, "Port.1.Sea.1 (m.pdl:10) usually comes before Port.1.River.1 (m.pdl:10)"},
        {by_adapters, "Port.1.Keeper.1 (m.pdl:11) usually comes before Port.1.Pilot.1"}};
    for (const auto& [model, pair] : planted) {
        CAPTURE(model);
        CHECK(shell.of(gate + model) == 1);
        CHECK(shell.out == Has{pair});
        for (const std::string time : {"7.999", "8.001"}) CHECK(shell.of(gate + model, "--set Closes=" + time) == 0);
    }
}

TEST_CASE("the table says by how much a KPI changes") {
    Ties shell;
    CHECK(shell.of(std::string{gate} + by_events, "--report r.html") == 1);
    CHECK(shell.run("hawser compare m.pdl --ties | tr -s ' '") == 0);
    CHECK(shell.out == Has{"let in 1 0 -1 -1\n"});
    CHECK(shell.read("r.html") == Has{"usually comes before Closing"});
}

TEST_CASE("an order that the model states, or that changes nothing, is no alarm") {
    Ties shell;
    std::string ranked = by_events;
    CHECK(shell.of(gate + ranked.replace(ranked.rfind("Closes)"), 7, "Closes, 1)")) == 0);
    CHECK(shell.out == Has{"No events of one priority are simultaneous in 1 replication."});
    std::string yielding = by_servers;
    CHECK(shell.of(gate + yielding.insert(yielding.find("  Write"), "  Advance(0)\n")) == 0);
    CHECK(shell.of(std::string{gate} + source + by_confluence + "Gate.Confluent\n  Sigma = Forever\n  Write(True)\n") ==
          0);
    CHECK(shell.of("Say(X): Event\n  Write(X)\nMain\n  Schedule(Say(1), 2)\n  Schedule(Say(2), 2)\n") == 0);
    CHECK(shell.out == Has{"Events are simultaneous at 1 instant in 1 replication"});
}

TEST_CASE("among many simultaneous events, the first two that matter are named") {
    Ties shell;
    CHECK(shell.of(R"(Stock = 0
Idle: Event
  Write("idle")
Fill: Event
  Stock += 1
Look: Event
  Write(Stock)
Main
  Schedule(Fill, 9)
  Schedule(Look, 9)
  For T = 1 To 9
    Loop(30)
      Schedule(Idle, T)
    If T = 5 Then Schedule(Look, T)
    Loop(30)
      Schedule(Idle, T)
    If T = 5 Then Schedule(Fill, T)
)") == 1);
    CHECK(shell.out == Has{"at t=5 in replication 1, where Look (m.pdl:14) usually comes before Fill (m.pdl:17)."});
}

TEST_CASE("a model that fails in another order depends on the order") {
    Ties shell;
    CHECK(shell.of("Berths = 0\nOpen: Event\n  Berths = 1\nShare: Event\n  Write(1 / Berths)\n"
                   "Main\n  Schedule(Open, 1)\n  Schedule(Share, 1)\n") == 1);
    CHECK(shell.out == Has{"In another order the model fails: "});
    CHECK(shell.out == Has{"Open (m.pdl:7) usually comes before Share (m.pdl:8)"});
}

TEST_CASE("random models without ties give no alarm") {
    Ties shell;
    std::vector<std::string> kinds{"port_mixed",
                                   "unloader_adapted",
                                   "port_events",
                                   "port_activities",
                                   "port_servers",
                                   "port_customers",
                                   "port_devs",
                                   "single_server",
                                   "bank",
                                   "job_shop",
                                   "breakdowns",
                                   "machine_repair",
                                   "terminal_from_parts",
                                   "unloader_process",
                                   "unloader_atomic"};
    kinds.resize(cases(15, 2));
    for (const std::string& kind : kinds) {
        CAPTURE(kind);
        CHECK(shell.run(fmt::format("hawser new {} > m.pdl && hawser compare m.pdl --ties --replications {}", kind,
                                    cases(30, 2))) == 0);
    }
    CHECK(shell.run("hawser compare $EXAMPLES/bulk/coal_export.toml --ties --replications 2 " + lasting(60)) == 0);
    CHECK(shell.out == Has{"No line and no KPI depends on the order of the other events."});
}

TEST_CASE("the verdict on a random model does not vouch for the order of starts that it has kept") {
    Ties shell;
    const std::string ships =
        "Ship: (SimElement)\nShip.Process\n  Advance(Sample(Uniform(1, 2)))\n"
        "Main\n  Ship.Create.Start\n  Ship.Create.Start\n";
    CHECK(shell.of(ships) == 0);
    CHECK(shell.out == Has{"depends on the order of the other events."});
}

TEST_CASE("a tie in a scenario is found, and the members of a container terminal are reordered too") {
    Ties shell;
    shell.write(
        "rules.pdl",
        "Use Port\nSlow: Event\n  Terminal.Inbound.Efficiency = 0.5\nFast: Event\n  Terminal.Inbound.Efficiency = 1\n"
        "Main\n  Schedule(Slow, 3)\n  Schedule(Fast, 3)\n");
    CHECK(shell.run("hawser compare $EXAMPLES/port/bay.toml --ties --set terminal.rules=rules.pdl") == 1);
    CHECK(shell.out == Has{"Slow (rules.pdl:7) usually comes before Fast (rules.pdl:8)"});
    CHECK(shell.out == Has{"inbound_turnaround_mean_h"});
    const std::string few_moves = cases(0, 1) == 1 ? " --set ships.unloads=3 --set ships.loads=3" : "";
    CHECK(shell.run("hawser compare $EXAMPLES/container/automated_terminal.toml --ties --replications 1 --set "
                    "ships.count=1 --set ships.holds=2" +
                    few_moves) <= 1);
    CHECK(shell.out == Has{"Events are simultaneous at"});
}

TEST_CASE("a comparison warns of a time-out that beats a message only because its class is adapted") {
    Ties shell;
    const std::string warning = "(m.pdl:11) times out at the very time that a message comes";
    CHECK(shell.of(std::string{gate} + by_adapters) == 1);
    CHECK(shell.err == Has{warning});
    CHECK(shell.run("hawser compare m.pdl m.pdl --timed") == 0);
    CHECK(shell.err == Has{warning});
    CHECK(shell.run("hawser run m.pdl") == 0);
    CHECK(shell.err == "");
    CHECK(shell.of(std::string{gate} + by_adapters, "--set Closes=7") == 0);
    CHECK(shell.err == "");
    std::string busy = by_adapters;
    CHECK(shell.of(gate + busy.replace(busy.find("  Write(Within"), 14, "  Advance(8)\n  Write(Within")) == 0);
    CHECK(shell.err == "");
    CHECK(shell.run("hawser compare m.pdl m.pdl --ties") == 2);
}
