#include "support/command.hpp"
#include <nlohmann/json.hpp>

using namespace support;
using nlohmann::json;

namespace {

const std::string coal =
    " $EXAMPLES/bulk/coal_export.toml --set 'run.warmup=3 days' --set 'run.length=" + std::to_string(cases(20, 8)) +
    " days' ";

}  // namespace

TEST_CASE_FIXTURE(Shell, "run prints the fixed JSON, the same on any number of threads and in any formulation") {
    REQUIRE(run("hawser run" + coal + "--format json --replications 4 --seed 7 --threads 1") == 0);
    const std::string one_thread = out;
    const json result = json::parse(out);
    CHECK(result["format"] == 1);
    CHECK(result["seed"] == 7);
    CHECK(result["replications"] == 4);
    for (const char* const kpi :
         {"throughput_t", "inflow_t", "stock_start_t", "stock_end_t", "outbound_served", "utilisation.dumper",
          "utilisation.stacker", "utilisation.reclaimer", "utilisation.ship_loader", "utilisation.ship_loader.3"}) {
        CHECK(result["kpis"].at(kpi).at("values").size() == 4);
        CHECK(result["kpis"].at(kpi).at("half_width").get<double>() > 0);
    }
    CHECK(result["kpis"]["utilisation.dumper"]["mean"].get<double>() < 1);
    run("hawser run" + coal + "--format json --replications 4 --seed 7 --threads 2");
    CHECK(out == one_thread);
    run("hawser run" + coal + "--format json --replications 4 --seed 7 --formulation mixed");
    CHECK(json::parse(out)["kpis"]["throughput_t"] == result["kpis"]["throughput_t"]);

    run("hawser run" + coal + "--format json --seed 7 --only-replication 3");
    const json third = json::parse(out)["kpis"]["throughput_t"];
    CHECK(third["values"][0] == result["kpis"]["throughput_t"]["values"][2]);
    CHECK(third["half_width"].is_null());
}

TEST_CASE_FIXTURE(Shell, "run prints a table or CSV, and keeps standard error for warnings") {
    CHECK(run("hawser run" + coal + "--replications 2") == 0);
    CHECK(out.starts_with("Coal export terminal: 2 replications, seed 1"));
    CHECK(out == Has{"± "});
    CHECK(run("hawser run" + coal + "--replications 2 --format csv --set outbound.density_factor=3") == 0);
    CHECK(out.starts_with("replication,throughput_t,"));
    CHECK(std::count(out.begin(), out.end(), '\n') == 3);
    CHECK(err.starts_with("warning: the terminal is overloaded"));
}

TEST_CASE_FIXTURE(Shell, "bad input gives exit code 2 and nothing on standard output") {
    for (const std::string& arguments : std::vector<std::string>{
             "", "sail", "run", "run missing.toml", "run .", "run" + coal + "--set run.length",
             "run" + coal + "--replications 0", "run" + coal + "--seed -1", "run" + coal + "--format xml",
             "run" + coal + "--report no/such/r.html", "run" + coal + "--precision throughput=1%",
             "run" + coal + "--distributed", "check" + coal + "--set yard.strips=0", "new", "new coal",
             "sweep" + coal + "--vary outbound.load_factor=1,x --out d", "compare $EXAMPLES/pdl/job_shop.pdl"}) {
        CAPTURE(arguments);
        CHECK(run("hawser " + arguments) == 2);
        CHECK(out.empty());
        CHECK(!err.empty());
    }
    CHECK(run("test -e d") == 1);
    CHECK(run("hawser new coal_export > t.toml; hawser run t.toml --trace t.toml") == 2);
    CHECK(run("hawser check t.toml") == 0);
    CHECK(run("hawser run" + coal + "> /dev/full") == 1);
}

TEST_CASE_FIXTURE(Shell, "every command's help has an example") {
    for (const std::string command : {"run", "sweep", "compare", "check", "new", "graph", "step"}) {
        CHECK(run("hawser " + command + " --help") == 0);
        CHECK(out == Has{"Example:\n  hawser " + command});
    }
}

TEST_CASE_FIXTURE(Shell, "compare and graph") {
    CHECK(run("hawser compare" + coal + "--replications 2") == 0);
    CHECK(out == Has{"The event logs are identical"});
    CHECK(run("hawser graph $EXAMPLES/bulk/ore_import.toml") == 0);
    CHECK(out.starts_with("digraph"));
    CHECK(out == Has{"ship_unloading"});
    for (const std::string model : {"bulk/ore_import.toml --formulation process", "pdl/job_shop.pdl --set RunTime=500",
                                    "container/automated_terminal.toml --set ships.count=1"}) {
        CHECK(run("hawser graph $EXAMPLES/" + model) == 0);
        CHECK(out == Has{" shape=ellipse]"});
        CHECK(std::count(out.begin(), out.end(), '\n') < 120);
    }
}

TEST_CASE_FIXTURE(Shell, "traces come as text, CSV and Chrome's format") {
    for (const char* const file : {"t.txt", "t.csv", "t.json"}) {
        CHECK(run("hawser run" + coal + "--set run.warmup=0 --set 'run.length=2 days' --replications 2 --trace " +
                  file) == 0);
    }
    CHECK(read("t.txt") == Has{"ship.1             enters anchorage"});
    CHECK(read("t.csv") == Has{",ship.1,leave,anchorage"});
    const json trace = json::parse(read("t.json"));
    std::map<std::string, int> phases;
    for (const json& event : trace["traceEvents"]) ++phases[event["ph"]];
    CHECK(phases["B"] > 50);
    CHECK(phases["B"] == phases["E"]);
}

TEST_CASE_FIXTURE(Shell, "run replicates to a precision, and suggests a warm-up") {
    REQUIRE(run("hawser run" + coal +
                "--replications 2 --format json --precision throughput_t=" + std::to_string(cases(3, 15)) + "%") == 0);
    const json kpi = json::parse(out)["kpis"]["throughput_t"];
    CHECK(kpi["half_width"].get<double>() <= cases(3, 15) / 100.0 * kpi["mean"].get<double>());
    CHECK(run("hawser run" + coal + "--replications 2 --suggest-warmup") == 0);
    CHECK(out.starts_with("Suggested warm-up (MSER-5): "));
}

TEST_CASE_FIXTURE(Shell, "a PDL model runs with parameters, replications, traces and JSON") {
    write("m.pdl",
          "Definition Section\nParameter N = 2\nQ: Queue\nModel Control Section\nMain\n  Advance(1)\n  Write(N, 6 / N, "
          "Sample(UniformInt(1, 1000000)))\n");
    CHECK(run("hawser run m.pdl --quiet --set N=3 --replications 40 --threads 1") == 0);
    const std::string lines = out;
    CHECK(lines.starts_with("3 2 "));
    CHECK(std::count(lines.begin(), lines.end(), '\n') == 40);
    run("hawser run m.pdl --quiet --set N=3 --replications 40 --threads 4 --trace t.txt --report r.html");
    CHECK(out == lines);
    CHECK(read("t.txt") == Has{"m.pdl:6"});
    CHECK(run("hawser run m.pdl --format json") == 0);
    CHECK(json::parse(out)["kpis"].contains("Q.mean_length"));
    CHECK(run("hawser run m.pdl --set N=0") == 1);
    CHECK(err == Has{"m.pdl:7"});
    CHECK(run("hawser check m.pdl --set M=0") == 2);

    CHECK(run("hawser sweep m.pdl --vary N=1,0 --replications 2 --out d") == 1);
    CHECK(err == Has{"\n  hawser run m.pdl --set N=0 --seed 1 --only-replication 2\n"});
    CHECK(read("d/results.csv") == Has{"\n1,1,2,"});
}
