// Terminals that a PDL model builds from the port library.
#include <fstream>
#include <support/bay.hpp>

using namespace support;

namespace {

/// A quay with one berth and an unloader of 1,000 t/h, and no yard. `Main` goes on with `lines`.
std::string jetty_with(const std::string& lines, const std::string& before = "") {
    return "Use Port\nJetty = Quay.Create(\"jetty\", Inbound)\nGrab = Unloader.Create(\"grab\", 1000)\n" + before +
           "\nMain\n Jetty.Add(Berth.Create(\"berth\", 50000))\n Jetty.Add(Grab)\n Dispatcher.Create(Jetty)\n" + lines;
}

std::string fault_in(Bay& bay, const std::string& model) {
    bay.write("m.pdl", model);
    CHECK(bay.run("hawser run m.pdl") != 0);
    return bay.err;
}

}  // namespace

TEST_CASE("the PDL twins give the figures of their C++ programs, in no more lines") {
    Bay bay;
    for (const auto& [name, replications] : {std::pair{"whole_terminal", 8}, {"ship_to_barge", 4}}) {
        bay.figures_of(std::string{name} + ".pdl --replications " + std::to_string(replications));
        std::ifstream printed{HAWSER_SOURCE_DIR "/tests/examples/parts-" + std::string{name} + ".txt"};
        for (std::string kpi, value; printed >> kpi >> value;) {
            std::erase(value, ',');
            CHECK(bay[kpi == "direct.mean" ? "Direct.mean" : kpi].epsilon(1e-4) == std::stod(value));
        }
        CHECK(bay.run("test $(wc -l <" + std::string{name} + ".pdl) -le $(wc -l <$EXAMPLES/parts/" + name + ".cpp)") ==
              0);
    }
}

TEST_CASE("a terminal from parts has the calls, KPIs and report of the same scenario") {
    Bay bay;
    bay.with_file("", "--calls keys.csv");
    const nlohmann::json by_keys = bay.kpis;
    REQUIRE(bay.run("sed 's/, JettyBelt)/)/; s/^  Stockyard.AddStacker.*/&\\n  "
                    "Stockyard.AddStacker(Stacker.Create(\"second\", 3000))/' "
                    "bay_layout.pdl >m.pdl") == 0);
    bay.figures_of("m.pdl --calls parts.csv --report m.html");
    std::size_t compared = 0;
    for (const auto& [name, kpi] : by_keys.items()) {
        if (!name.starts_with("inbound_") && !name.starts_with("occupancy.inbound")) continue;
        CHECK(bay[name] == kpi.at("mean").get<double>());
        ++compared;
    }
    CHECK(compared > 20);
    CHECK(bay.run("diff <(grep inbound keys.csv) <(grep inbound parts.csv)") == 0);
    CHECK(bay["outbound_served"] == 20);  // Ten trains and ten barges.
    CHECK(bay["stock_end_t"] == 100'000 - 50'000);
    CHECK(bay.read("m.html") == Has{"Eider"});

    bay.figures_of("bay_layout.pdl");  // With one belt, the ships are called at 4, 26, 58, 70 and 117.
    CHECK(bay[mean_wait] == (18 + 48 + 58) / 5.0);
}

TEST_CASE("the harbour keeps to its offered load, and has at most 45 lines") {
    Bay bay;
    bay.figures_of("harbour.pdl --replications 4 --report h.html --calls h.csv");
    // A ship comes every 5 h, and a quarter of them are large.
    CHECK(bay["inflow_t"].epsilon(0.08) == 8760 / 5.0 * ((0.25 * 41'667) + (0.75 * 15'000)));
    for (const std::string cause : {"tide", "channel", "tugs", "berth"})
        CHECK(bay["inbound_wait_cause." + cause + "_h"] > 0.01);
    CHECK(bay["class.large.inbound_served"].epsilon(0.1) == 8760 / 5.0 / 4);
    CHECK(bay.run("test $(wc -l <harbour.pdl) -le 45") == 0);
}

TEST_CASE("rules hold in a terminal from parts, also as methods of a dispatcher's class") {
    Bay bay;
    const std::string ships =
        " Ship.Create(Jetty, 10000).Start\n Ship.Create(Jetty, 2000).Start(1)\n Ship.Create(Jetty, 5000).Start(2)\n";
    bay.write("m.pdl", jetty_with(ships, "Rank(V: Vehicle): Method\n Return -V.Tonnes"));
    bay.figures_of("m.pdl");
    CHECK(bay[mean_wait] == (14 + 8) / 3.0);
    bay.write("m.pdl",
              jetty_with(ships,
                         "Dispatcher: (Dispatcher)\n Opens = 4\nDispatcher.MayBerth(V): Method\n Return Now >= Opens"));
    bay.figures_of("m.pdl");
    CHECK(bay[mean_wait] == (4 + 13 + 14) / 3.0);
}

TEST_CASE("a model's classes derive from parts, which stand for resources and levels") {
    Bay bay;
    bay.write(
        "m.pdl",
        "Use Port\nDolphin: (Berth)\n Fee = 7\nHeap: (Pile)\nCoaster: (Ship)\n"
        "D = Dolphin.Create(\"dolphin\")\nH = Heap.Create(\"heap\", 3000)\nA = Unloader.Create(\"a\", 300)\n"
        "B = Unloader.Create(\"b\", 700)\nC = Channel.Create(\"channel\", Transit(2), OneWay(True))\n"
        "Coaster.Process\n PassIn(C)\n Claim(D)\n RunJob(Tonnes, SideBySide(A, B), Into(H))\n"
        " Write(Now, D.Fee, D.InUse, A.Tonnes)\n Release(D)\n PassOut(C)\n Write(Now)\n"
        "Main\n Coaster.Create(4000).Start\n Advance(until H.Amount >= 1500)\n Write(Now)\n Advance(5)\n Get(H, 2000)");
    CHECK(bay.run("hawser run m.pdl") == 0);
    CHECK(bay.out == Has{"3.5\n9.5 7 1 1200\n11.5\n"});
}

TEST_CASE("a model reads a list of calls and a tide table with a scenario's keys") {
    Bay bay;
    bay.write(
        "calls.csv",
        "Vessel,ETA,Qty,Other,Draught,Status\nKnot,2025-03-01 00:00,2000,1,11,ok\nRuff,2025-03-01 01:00,90000,1,5,ok\n"
        "Stint,2025-03-01 02:00,1000,1,5,no\n");
    bay.write("tides.csv",
              "Time,Height\n2025-03-01 00:00,-2\n2025-03-01 06:00,2\n2025-03-01 12:00,-2\n2025-03-01 18:00,2\n");
    const std::string lines =
        " Jetty.Channel = Channel.Create(\"c\", Depth(10), Tide(TideTable.Create(\"tides.csv\")))\n"
        " CallList.Create(Jetty, \"calls.csv\", \"columns = { tonnes = 'Qty' }\", \"rows = { Status = 'ok' }\")";
    bay.write("m.pdl", jetty_with(lines, "Run.Start = \"2025-03-01\""));
    bay.figures_of("m.pdl --out r", true);
    CHECK(bay["inbound_wait_cause.tide_h"] == 4);  // -2 cos(2π t / 12) is 1 at 4.
    CHECK(bay["inbound_turned_away"] == 1);
    CHECK(bay["inbound_listed"] == 2);
    CHECK(bay.run("echo 'Eider,2025-03-02 00:00,1000,1,5,ok' >>calls.csv && hawser run m.pdl --out r") == 2);
    CHECK(fault_in(bay, jetty_with(" CallList.Create(Jetty, \"bay_calls.csv\")")) ==
          Has{"write Run.Start = \"2025-03-03\""});
    CHECK(fault_in(bay, jetty_with(" CallList.Create(Jetty, \"none.csv\")")) == Has{"there is no data file"});
}

TEST_CASE("a mistake with a part is told at its line") {
    Bay bay;
    CHECK(fault_in(bay, "Main\n Ship.Create(5)") == Has{"write Use Port"});
    CHECK(fault_in(bay, "Use Harbour\nMain\n Write(1)") == Has{"there is no library Harbour here; write Use Port, or"});
    CHECK(fault_in(bay, "Use Port\nMain\n Loader.Create(\"a\", -5)") == Has{"(m.pdl:3): a needs a rate above 0 t/h"});
    CHECK(fault_in(bay, "Use Port\nMain\n Loader.Create(2000)") == Has{"Loader.Create(\"name\", rate, set-up time)"});
    CHECK(fault_in(bay, "Use Port\nMain\n Channel.Create(\"c\", Dept(3))") ==
          Has{"this place is for Transit(...) or Depth(...)"});
    CHECK(fault_in(bay, jetty_with(" Jetty.Efficiency = 70")) == Has{"as 0.7 for 70%"});
    CHECK(fault_in(bay, jetty_with(" Dispatcher.Create(Jetty)")) == Has{"a model has one Dispatcher"});
    CHECK(fault_in(bay, jetty_with(" Jetty.Add(Grab, Berth.Create(\"b\"))")) ==
          Has{"name berths that were added to jetty"});
    CHECK(fault_in(bay, jetty_with(" Grab.Repair")) == Has{"grab is not down"});
    CHECK(fault_in(bay, jetty_with(" Ship.Create(Jetty, 60000).Start")) == Has{"Ship.1 can never be served at jetty"});
    CHECK(fault_in(bay, jetty_with(" Ship.Create(Jetty, 5).Start\n Advance(0.001)\n Ship.Length = 5")) ==
          Has{"has arrived, so its Length is fixed"});
}
