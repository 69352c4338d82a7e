// A planner's commands: the short table, the calls, and the search.
#include <nlohmann/json.hpp>
#include "support/command.hpp"

using namespace support;

namespace {

struct Planner : Shell {
    Planner() {
        write("calls.csv",
              "Vessel,ETA,Receiver,Qty,Draft,LOA,Class\n=Petrel,2025-01-01 03:00,Steelworks,30000,12,190,Supramax\n"
              "Deep,2025-01-02 04:00,Steelworks,9000,16.5,190,Panamax\n");
        REQUIRE(run("hawser new tidal_import > port.toml") == 0);
    }
};

const std::string with_list =
    " port.toml --set inbound.schedule=calls.csv --set 'run.length=4 days' --set 'breakdowns=[]' "
    "--set inbound.preparation=0 --set inbound.departure=0 --set inbound.efficiency=1 "
    "--set 'inbound.machines.1.rate=1000 t/h' --set inbound.machines.1.setup=0 ";

}  // namespace

TEST_CASE_FIXTURE(Planner, "the table is short and in words, and --kpis gives the rest") {
    CHECK(run("hawser run" + with_list + "--replications 1") == 0);
    CHECK(out == Has{"Ships turned away"});
    CHECK(std::ranges::count(out, '\n') < 20);
    CHECK(run("hawser run" + with_list + "--replications 1 --kpis 'inbound_wait_cause.*,inflow_t' --quiet") == 0);
    CHECK(std::ranges::count(out, '\n') == 1 + 7 + 1);
    CHECK(run("hawser run" + with_list + "--replications 1 --kpis inflow_tt --report kept.html") == 2);
    CHECK(err == Has{"did you mean inflow_t?"});
    CHECK_FALSE(read("kept.html").empty());
    CHECK(run("hawser check" + with_list) == 0);
    CHECK(out == Has{"2 calls with 39,000 t"});
}

TEST_CASE_FIXTURE(Planner, "--reasons names the limit that a vehicle cannot meet, in each formulation") {
    write("calls.csv",
          "name,arrival,customer,tonnes,draught,length\nFits,2025-01-01 03:00,Steelworks,30000,12,190\n"
          "Tide,2025-01-01 04:00,Steelworks,9000,14.6,190\nLong,2025-01-01 05:00,Steelworks,9000,9,301\n"
          "Both,2025-01-01 06:00,Steelworks,9000,13,260\nYard,2025-01-01 07:00,Steelworks,460000,9,190\n");
    const std::string command =
        "hawser run" + with_list +
        "--set 'inbound.berths.2.depth=12 m' --replications 1 --calls out.csv --reasons --formulation ";
    for (const std::string formulation : {"process", "devs"}) {
        REQUIRE(run(command + formulation) == 0);
        for (const char* const end : {",why_turned_away\n", ",yes,\n1,inbound,2",
                                      ",no tide floats its draught of 14.6 m in the channel\n1,inbound,3",
                                      ",no berth is long enough for 301 m\n1,inbound,4",
                                      ",no berth that is long enough takes a draught of 13 m\n1,inbound,5",
                                      ",its load is more than its customer's part of the yard holds\n"})
            CHECK(read("out.csv") == Has{end});
    }
}

TEST_CASE_FIXTURE(Planner, "--calls has a row for each vehicle and replication, and overwrites no input") {
    CHECK(run("hawser run" + with_list + "--replications 2 --calls out.csv") == 0);
    // A transit of 1.5 h each way, half an hour to moor, and 15 h for two unloaders.
    CHECK(read("out.csv") ==
          Has{"\n2,inbound,1,'=Petrel,Steelworks,Supramax,30000,190,12,left,1,2025-01-01 03:00,2025-01-01 03:00,"
              "2025-01-01 05:00,2025-01-01 20:00,2025-01-01 21:30,18.5,0,0,0,0,0,0,0,0,0,yes\n"});
    CHECK(read("out.csv") == Has{"Deep,Steelworks,Panamax,9000,190,16.5,turned away,,2025-01-02 04:00,,"});
    CHECK(run("hawser run" + with_list + "--calls ./calls.csv") == 2);
    CHECK(read("calls.csv").starts_with("Vessel"));
    CHECK(run("cp calls.csv b.csv; hawser sweep" + with_list +
              "--replications 1 --vary inbound.schedule=calls.csv,b.csv --report b.csv") == 2);
    CHECK(read("b.csv").starts_with("Vessel"));

    CHECK(run("hawser run $EXAMPLES/rail/crossing.toml --calls out.csv") == 2);
    if (!HAWSER_HAS_XLSX) return;
    CHECK(run("hawser run" + with_list + "--replications 1 --calls out.xlsx && hawser check" + with_list +
              "--set inbound.schedule=out.xlsx --set \"inbound.columns={draught='draught_m', length='length_m'}\"") ==
          0);
    CHECK(out == Has{"2025-01-01 03:00  =Petrel  30,000 t"});
}

TEST_CASE_FIXTURE(Planner, "search gives the best design or none, the same on ranks and when it is resumed") {
    const std::string search =
        "hawser search" + with_list +
        "--set inbound.machines_per_vehicle=4 --set inbound.demurrage_per_day=0 --vary inbound.machines.1.count=1..4 "
        "--minimize cost_per_year --format json --subject-to ";
    CHECK(run(search + "'inbound_turnaround_mean_h<=14' --out kept") == 0);
    const std::string first = out;
    CHECK(nlohmann::json::parse(out)["best"] == nlohmann::json{{"inbound.machines.1.count", "3"}});
    CHECK(run(search + "'inbound_turnaround_mean_h<=14' --out kept") == 0);
    CHECK(err == Has{nlohmann::json::parse(first)["runs"].dump() + " finished runs were taken"});
    CHECK((out == first));
    CHECK(run(search + "'inbound_turnaround_mean_h<=10'") == 1);
    CHECK(nlohmann::json::parse(out)["best"].is_null());
    CHECK(run("hawser search port.toml --vary channel.tugs=1..2") == 2);
#ifdef HAWSER_HAS_MPI
    CHECK(run(mpirun(3) + search + "'inbound_turnaround_mean_h<=14'") == 0);
    CHECK((out == first));
#endif
}

TEST_CASE_FIXTURE(Shell, "search takes a PDL model") {
    write("m.pdl", "Parameter X = 0\nMain\n  Report(\"profit\", Sample(Normal(0, 1)) - (X - 3) * (X - 3))\n");
    CHECK(run("hawser search m.pdl --vary X=0..6 --maximize profit") == 0);
    CHECK(out == Has{"the highest profit has X = 3."});
}
