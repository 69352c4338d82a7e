// No run loses a file, fills the memory, or advises what only looks good.
#include "support/command.hpp"

using namespace support;

TEST_CASE_FIXTURE(Shell, "no output replaces another, an input or a stored result, under any name") {
    write("log.3.csv", "41\n");
    write("m.pdl", "Main\n  Write(Read(\"log.3.csv\") + 1) To \"log.csv\"\n  Report(\"n\", 1)\n");
    write("two.pdl", "Main\n  Write(1) To \"a.csv\"\n  Write(2) To \"a.2.csv\"\n");
    REQUIRE(run("hawser run m.pdl --out kept && cp kept/results.csv before && ln -s later.html link && ln log.3.csv "
                "hard") == 0);
    write("into.pdl", "Main\n  Write(1) To \"kept/results.csv\"\n");
    for (const auto& [words, victim] : std::vector<std::pair<std::string, std::string>>{
             {"m.pdl --replications 3", "a model or its data"},
             {"m.pdl --only-replication 3", "a model or its data"},
             {"m.pdl --trace hard", "a model or its data"},
             {"m.pdl --replications 2 --trace log.2.csv", "a file that replication 2 writes"},
             {"two.pdl --replications 2", "a file that replication 1 writes"},
             {"m.pdl --trace later.html --report ./link", "the file of --trace"},
             {"m.pdl --out new --report new/../new/results.csv", "a file of a result folder"},
             {"m.pdl --trace kept/finished.log", "a file of a result folder"},
             {"into.pdl", "a file of a result folder"}}) {
        const std::string command = "hawser run " + words;
        CAPTURE(command);
        CHECK(run(command) == 2);
        CHECK(err == Has{"this would overwrite " + victim});
    }
    CHECK(read("log.3.csv") == "41\n");
    CHECK(read("kept/results.csv") == read("before"));
    CHECK(run("test ! -e log.csv && hawser run m.pdl --replications 2 --trace /dev/null --report /dev/null") == 0);
    CHECK(read("log.2.csv") == "42\n");
}

TEST_CASE_FIXTURE(Shell, "a workbook that could not be written whole is an error" * doctest::skip(!HAWSER_HAS_XLSX)) {
    CHECK(run("ulimit -f 200; hawser run $EXAMPLES/bulk/coal_export.toml --replications 1 --set 'run.length=60 days' "
              "--calls c.xlsx") == 1);
    CHECK(err == Has{"only a part of it was written"});
    CHECK(run("ls c.xlsx*") != 0);
}

TEST_CASE_FIXTURE(Shell, "a queue that grows without end is named before the memory is full") {
    const std::string jobs = "Line: Queue of Job\nJob: (SimElement)\n  Steps: Queue\nMain\n";
    write("m.pdl", jobs + "  Loop\n    Job.Create.Enter(Line)\n    Advance(1)\n");
    write("at_once.pdl", jobs + "  Loop\n    Job.Create.Enter(Line)\n");
    for (const char* const command : {"hawser run m.pdl --max-memory 0.2", "ulimit -v 500000; hawser run m.pdl",
                                      "ulimit -v 500000; hawser run at_once.pdl"}) {
        CHECK(run(command) == 1);
        CHECK(err == Has{"Line holds"});
    }
    write("large.pdl", jobs + "  Loop(2e5)\n    Job.Create.Enter(Line)\n  Loop(1e6)\n    Advance(1)\n");
    CHECK(run("hawser run large.pdl --max-memory 0.1") == 0);
}

TEST_CASE_FIXTURE(Shell, "check finds what fails at time 0, and writes no file") {
    write("m.pdl", "N\nMain\n  Write(1) To \"log.csv\"\n  Advance(1 / N)\n");
    CHECK(run("hawser check m.pdl") == 1);
    CHECK(err == Has{"division by zero"});
    CHECK(run("ls log.csv") != 0);
    CHECK(run("hawser check $EXAMPLES/bulk/ore_import.toml --set 'outbound.length=900 m' --set "
              "'outbound.sheds=[{length = \"50 m\"}]' --set yard.storage_period=0") != 0);
    CHECK(err == Has{"that is sent for can get to"});
}

TEST_CASE_FIXTURE(Shell, "a graph of a long run needs none of its results") {
    write("m.pdl", "N\nKPI Share = 1 / N\nMain\n  Loop(1.1e6)\n    Advance(1)\n  N = 1\n");
    CHECK(run("hawser graph m.pdl") == 0);
    CHECK(out == Has{"Main"});
}

TEST_CASE_FIXTURE(Shell, "a sweep does not call the design best that turns ships away") {
    const std::string sweep =
        "hawser sweep $EXAMPLES/bulk/tidal_import.toml --vary 'channel.depth=11 m,14 m' --replications 2 --out d ";
    REQUIRE(run(sweep + "| grep ' best$'") == 0);
    CHECK(out == Has{"14 m"});
    REQUIRE(run(sweep + "--minimize cost_per_year") == 0);
    CHECK(err == Has{"--subject-to \"inbound_turned_away<=0\""});
}

TEST_CASE_FIXTURE(Shell, "a full container stack is named") {
    const std::string terminal =
        "hawser run $EXAMPLES/container/automated_terminal.toml --replications 1 --set ships.count=1 ";
    REQUIRE(run(terminal) == 0);
    CHECK(err.empty());
    REQUIRE(run(terminal + "--set stack.import_bays=1 --set stack.rows=2 --set stack.export_bays=200") == 0);
    CHECK(err == Has{"the stack was full"});
}
