// hawser compare with two files, and the PDL models of hawser new and hawser graph.
#include <support/command.hpp>

using namespace support;

TEST_CASE("the small port compares equal in all worldviews") {
    Shell shell;
    for (const std::string way : {"activities", "servers", "customers", "devs", "mixed"}) {
        CHECK(shell.run("hawser new port_" + way +
                        " > b.pdl && hawser compare $EXAMPLES/pdl/worldviews/events.pdl b.pdl "
                        "--replications 3 --seed 5 --set Berths=3 --set 'Gap=Exponential(3.6)' --set Ships=60") == 0);
        CHECK(shell.out == Has{"They write the same 180 lines. No KPI that they share differs."});
        CHECK(shell.err == "");
    }
}

TEST_CASE("lines count in their order but not by their time, and KPIs by their values") {
    Shell shell;
    const auto compare = [&](const std::string& a, const std::string& b, const std::string& more = "") {
        shell.write("a.pdl", a);
        shell.write("b.pdl", b);
        return shell.run("hawser compare a.pdl b.pdl " + more);
    };
    CHECK(compare("Main\n Write(1)", "Main\n Advance(3)\n Write(1)") == 0);
    CHECK(compare("Main\n Write(1)\n Write(2)", "Main\n Write(2)\n Write(1)") == 1);
    CHECK(compare("Main\n Write(1)", "Main\n Write(1)\n Write(7)") == 1);
    CHECK(shell.out == Has{"(no more)  t=0 7"});
    CHECK(shell.out == Has{"at line 2 of what they write"});
    CHECK(compare("KPI A = 1\nMain", "KPI B = 1\nMain") == 1);
    CHECK(shell.out == Has{"nothing to compare"});
    CHECK(compare("Main\n Report(\"x\", Sample(Uniform(0, 1), \"s\"))",
                  "Main\n Report(\"x\", 2 + Sample(Uniform(0, 1), \"s\"))", "--replications 5 --report r.html") == 1);
    CHECK(shell.out == Has{"2.0000 ± 0"});
    CHECK(shell.read("r.html") == Has{"The KPIs differ, first in x."});

    CHECK(compare("Parameter N = 1\nMain\n Write(N)", "Main\n Write(4)", "--set N=4") == 0);
    CHECK(shell.err == Has{"b.pdl has no Parameter N"});
    CHECK(shell.run("hawser compare a.pdl b.pdl --set M=4") == 2);
    CHECK(shell.run("hawser compare a.pdl") == 2);
    CHECK(shell.err == Has{"give a second model"});
}

TEST_CASE("two scenarios are compared by their KPIs") {
    Shell shell;
    const std::string both = "hawser new tram_tunnel > a.toml && hawser compare a.toml b.toml --replications 2";
    CHECK(shell.run("hawser new tram_tunnel > b.toml && " + both) == 0);
    CHECK(shell.run("sed -i -E 's/^(vehicles_per_hour *= *)[0-9]+/\\17/' b.toml && " + both) == 1);
    CHECK(shell.out == Has{"b.toml"});
}

TEST_CASE("the graph of a PDL model has its events and couplings, and a number for a distribution is named") {
    Shell shell;
    CHECK(shell.run("hawser graph $EXAMPLES/pdl/worldviews/events.pdl") == 0);
    CHECK(shell.out == Has{"label=\"MadeFast\" shape=octagon"});
    CHECK(shell.out == Has{"label=\"schedules\""});
    CHECK(shell.run("hawser graph $EXAMPLES/pdl/worldviews/mixed.pdl") == 0);
    CHECK(shell.out == Has{"label=\"Ready > Jobs\""});
    CHECK(shell.run("hawser new single_server > m.pdl && hawser check m.pdl --set Gap=6") == 0);
    CHECK(shell.err == Has{"Gap=Exponential(6)"});
    CHECK(shell.run("hawser check m.pdl --set 'Gap=Constant(6)'") == 0);
    CHECK(shell.err == "");
}
