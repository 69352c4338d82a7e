// Measured times, and the parts of a real quay in PDL: beside a scenario's keys, and on their own.
#include "support/bay.hpp"

using namespace support;

namespace {

const std::string knot = "Knot,2025-03-03 01:00,2025-03-03 05:00,2025-03-03 07:00,2000,100,Steelworks\n";
const std::string with_times =
    "name,arrival,berthed,departed,tonnes,length,customer\n"
    "Dunlin,2025-03-03 00:00,2025-03-03 02:00,2025-03-03 14:00,10000,100,Steelworks\n";
const std::string without_rules = "bay.toml --set terminal.rules= ";

/// The bay with one quay of 500 m, whose two unloaders change ships.
struct ContinuousBay : Bay {
    ContinuousBay() {
        write("bay_calls.csv", with_times + knot);
        REQUIRE(
            run(R"(sed -i -e '/^approach/d; /^departure/d; /^\[channel/,/^$/d' -e )"
                R"('s/^berths = .*/quays = [{ length = "500 m", gap = "20 m" }]\nreassign = true\nmachines_per_vehicle = 2/' bay.toml)") ==
            0);
    }
};

}  // namespace

TEST_CASE_FIXTURE(Bay, "measured times stand beside the simulated ones, in the table and in --calls") {
    write("bay_calls.csv", with_times + knot + "Ruff,2025-03-09 00:00,2025-03-09 03:00,in port,1000,100,Steelworks\n");
    figures_of(without_rules + "--calls calls.csv");
    CHECK((*this)["inbound_measured_wait_mean_h"] == 3);
    CHECK((*this)["inbound_measured_turnaround_mean_h"] == 10);
    CHECK((*this)["inbound_measured_turnaround_max_h"] == 14);
    CHECK((*this)["inbound_turnaround_error_h"] == 0);  // Ruff, with its 5 h, was not measured.
    CHECK(read("calls.csv") == Has{"wait_counts,measured_wait_h,measured_turnaround_h\n"});
    CHECK(read("calls.csv") == Has{",yes,4,6\n"});
    CHECK(read("calls.csv") == Has{",yes,3,\n"});
    CHECK(run("hawser run " + without_rules + "| tr -s ' '") == 0);
    CHECK(out == Has{"Mean turnaround of ships 8.333 h 10.000\n"});
    CHECK(out == Has{"Not all ships count in both"});
    figures_of(without_rules + "--set 'run.warmup=30 min'", true);
    CHECK((*this)["inbound_measured_turnaround_mean_h"] == 6);
    write("m.pdl",
          "Use Port\nRun.Start = \"2025-03-03\"\nMain\n Q = Quay.Create(\"q\", Inbound)\n Q.Add(Berth.Create(\"b\"))\n"
          " Q.Add(Unloader.Create(\"u\", 1000))\n Dispatcher.Create(Q)\n CallList.Create(Q, \"bay_calls.csv\")\n");
    figures_of("m.pdl --calls calls.csv");
    CHECK((*this)["inbound_measured_wait_mean_h"] == 3);
    CHECK((*this)["inbound_turnaround_error_h"] == ((10 - 14) + (11 - 6)) / 2.0);
    CHECK(read("calls.csv") == Has{",yes,4,6\n"});
}

TEST_CASE_FIXTURE(Bay, "a measured date without a time of day is not taken for midnight") {
    write("bay_calls.csv", with_times + "Knot,2025-03-03 01:00,2025-03-04 00:00,2025-03-05,2000,100,Steelworks\n");
    CHECK(run("hawser run " + without_rules) == 2);
    CHECK(err == Has{"(departed): \"2025-03-05\" has no time of day"});
    CHECK(err.find("(berthed)") == std::string::npos);
}

TEST_CASE_FIXTURE(Bay, "measured times are found as ports spell them, and Berthed alone is the arrival") {
    write("bay_calls.csv",
          "Vessel;ETA;Berthed;Sailed date;Sailed time;Qty;LOA;Customer\n"
          "Dunlin;13/03/2025 00:00;13/03/2025 02:00;14/03/2025;06:30;10000;100;Steelworks\n");
    figures_of(without_rules, true);
    CHECK((*this)["inbound_measured_wait_mean_h"] == 2);
    CHECK((*this)["inbound_measured_turnaround_mean_h"] == 30.5);
    write("bay_calls.csv", "Vessel,Berthed,Qty,LOA,Customer\nDunlin,2025-03-03 02:00,10000,100,Steelworks\n");
    figures_of(without_rules, true);
    CHECK_FALSE(kpis.contains("inbound_measured_wait_mean_h"));
}

TEST_CASE_FIXTURE(Bay, "measured times out of order are refused, but a scenario of an earlier release still runs") {
    write("bay_calls.csv",
          with_times + "Knot,2025-03-03 01:00,2025-03-03 05:00,2025-03-03 04:00,2000,100,Steelworks\n");
    const std::string fault =
        "row 3, column D (departed): \"2025-03-03 04:00\" is earlier than the time of berthing; correct";
    for (const char* const key :
         {"--set run.length=list", "--set 'run.length=2 days' --set inbound.columns.departed=D"}) {
        CHECK(run("hawser run " + without_rules + key) == 2);
        CHECK(err == Has{fault});
    }
    figures_of(without_rules + "--set 'run.length=2 days'", true);
    CHECK(err == Has{fault});
    CHECK((*this)["inbound_served"] == 2);
    CHECK((*this)["inbound_measured_turnaround_mean_h"] == 14);
}

TEST_CASE_FIXTURE(ContinuousBay, "a list is refused where a ship has no length for a quay, or brings a blend") {
    write("bay_calls.csv", with_times + "Knot,2025-03-03 01:00,,,2000,,Steelworks\n");
    CHECK(run("hawser run " + without_rules) == 2);
    CHECK(err == Has{"row 3, column F (length)"});
    CHECK(err == Has{"which a ship needs at a continuous quay"});
    figures_of(without_rules + "--set inbound.length=90m");
    CHECK(run("hawser run " + without_rules +
              "--set inbound.length=90m --set \"customers.1.blend={'Power station'=1}\"") == 2);
    CHECK(err == Has{"is a blend, which has no piles"});
}

TEST_CASE_FIXTURE(ContinuousBay, "a port's own rules and processes work at a continuous quay with reassignment") {
    with_rules(
        "Ship.Process\n Arrive\n BeCalled\n Claim(Berth)\n Report(Name, Position)\n SailIn\n BeServed\n "
        "SailOut(Berth)\n Depart\n"
        "MayBerth(V: Vehicle, B: Berth): Method\n Return not V.IsInbound or V.Name = \"Dunlin\" or (B.Length = 500 and "
        "Now >= 2)\n"
        "RateOf(M: Machine, V: Vehicle): Method\n If V.Name = \"Knot\" Then Return 500\n Return M.Rate");
    // Knot takes an unloader from 2 to 6. Dunlin has 8,000 t out by then, and ends at 7.
    CHECK((*this)["Knot"] == 120);
    CHECK((*this)["inbound_wait_cause.turn_h"] == 0.5);
    CHECK((*this)[mean_turnaround] == (7 + 5) / 2.0);

    // The unloader that is called away at 1 still takes its half hour, and so is free at 1.5. It needs 2.5 h for Knot.
    with_rules(
        "Unloader.Process\n Loop\n  NextJob\n  SetUp\n  Half = JobTonnes / 2\n  Handle(Half)\n  Advance(0.5)\n  "
        "Handle(Half)\n  EndJob");
    CHECK((*this)["inbound_wait_cause.machine_h"] == 0.25);
    CHECK((*this)["inflow_t"] == 12000);
}

TEST_CASE_FIXTURE(ContinuousBay, "a terminal from parts has the figures of the same keys") {
    figures_of(without_rules +
               "--set \"belts=[{name='C1', rate='1500 t/h', shared=true}]\" --set inbound.machines.1.belts=C1 "
               "--set 'inbound.stages=[{share=0.8},{share=0.2,efficiency=0.5}]' --set customers.1.efficiency=0.9 "
               "--set \"inbound.machines.1.reach=['200 m','500 m']\" --set \"closures=[{machines='C1', from='2 h', "
               "length='1 h'}]\" --calls keys.csv");
    const nlohmann::json by_keys = kpis;
    write("m.pdl", R"(Use Port
Run.Start = "2025-03-03"
Main
  Stock = Yard.Create("yard")
  Stock.AddCustomer("Steelworks", Efficiency(0.9))
  Stock.AddCustomer("Other", Stock(600))
  Stock.AddBlend("Mix", "Steelworks", 0.4, "Other", 0.6)
  Jetty = Quay.Create("jetty", Inbound)
  Sidings = Station.Create("sidings", Outbound)
  Sidings.Add(Shed.Create("shed"))
  Sidings.Add(Loader.Create("loader", 1000))
  Jetty.Add(ContinuousBerth.Create("quay", 500, 20))
  C1 = SharedBelt.Create("C1", 1500)
  For N = 1 To 2
    Grab = Unloader.Create("grab" + N, 1000)
    Grab.AddBelt(C1)
    Jetty.Add(Grab, Reach(200, 500))
    Stock.AddStacker(Stacker.Create("stacker" + N, 3000))
  Stock.AddReclaimer(Reclaimer.Create("reclaimer", 1000))
  Jetty.Reassign = True
  Jetty.MachinesPerVehicle = 2
  Jetty.AddStage(0.8)
  Jetty.AddStage(0.2, 0.5)
  Dispatcher.Create(Stock, Jetty, Sidings)
  CallList.Create(Jetty, "bay_calls.csv")
  Train.Create(Sidings, 1000, "Mix").Start
  Advance(2)
  C1.BreakDown
  Advance(1)
  C1.Repair
)");
    figures_of("m.pdl --calls parts.csv --report m.html");
    for (const char* const kpi : {"inbound_turnaround_mean_h", "inbound_turnaround_max_h", "inflow_t"})
        CHECK((*this)[kpi] == by_keys[kpi]["mean"].get<double>());
    CHECK((*this)["customer.Mix.throughput_t"] == 1000);
    CHECK(read("parts.csv") == Has{",yes,270,4,6\n"});
    CHECK(read("keys.csv") == Has{",yes,270,4,6\n"});
}

TEST_CASE_FIXTURE(Bay, "the table names the kind of machine that can be lacking") {
    const auto label_with = [&](const std::string& settings) {
        CHECK(run("hawser run " + without_rules + settings + " --report r.html") == 0);
        const std::string report = read("r.html");
        const std::size_t label =
            report.find("Ships waiting for", report.find("inbound_wait_cause.machine_h\",\"label"));
        return report.substr(label, report.find('"', label) - label);
    };
    CHECK(label_with("") == "Ships waiting for a stacker");
    CHECK(label_with("--set inbound.machines.1.count=1") == "Ships waiting for a ship unloader");
    CHECK(label_with("--set inbound.machines.1.count=3 --set yard.stackers.1.count=1") ==
          "Ships waiting for a ship unloader or stacker");
}

TEST_CASE_FIXTURE(Shell, "the manual's steps find the efficiency with which a list was made") {
    for (const std::string efficiency : {"0.58", "0.73"}) {
        REQUIRE(run("python3 " HAWSER_SOURCE_DIR "/tests/cli/make_river_calls.py hawser " + efficiency +
                    " 7 >calls.csv") == 0);
        REQUIRE(
            run("hawser sweep $EXAMPLES/study/river_quay.toml --set inbound.schedule=calls.csv --set "
                "inbound.rows.half=1 --replications " +
                std::to_string(cases(8, 1)) +
                " --vary inbound.efficiency=0.52..0.79:0.03 --minimize inbound_turnaround_error_h | tr '\\n' ' '") ==
            0);
        CHECK(out == Has{"has efficiency of ships = " + efficiency + "."});
        if (cases(1, 0) == 0) break;
    }
}
