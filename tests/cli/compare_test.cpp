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

namespace {

struct TwoModels : Shell {
    int compare(const std::string& a, const std::string& b, const std::string& more = "") {
        write("a.pdl", a);
        write("b.pdl", b);
        return run("hawser compare a.pdl b.pdl " + more);
    }
    [[nodiscard]] bool says(const std::string& words) const { return out.find(words) != std::string::npos; }
};

}  // namespace

TEST_CASE("--timed counts the times and not the order within an instant, and the plain command points to it") {
    TwoModels shell;
    const std::string early = "Main\n Write(0)\n Advance(2)\n Write(1)";
    const std::string late = "Main\n Write(0)\n Advance(3)\n Write(1)";
    CHECK(shell.compare(early, late, "--timed") == 1);
    CHECK(shell.out == Has{"at line 2 of what they write"});
    CHECK(shell.compare(early, late) == 0);
    CHECK(shell.out == Has{"line 2 is written at t=2 and at t=3. Add --timed"});
    CHECK(shell.compare(early, early) == 0);
    CHECK(!shell.says("--timed"));
    CHECK(shell.compare("Main\n Write(1)\n Write(2)", "Main\n Write(2)\n Write(1)", "--timed") == 0);
    CHECK(shell.out == Has{"Compared in 1 replication: the lines with their times, and 0 KPIs."});
    CHECK(shell.run("hawser compare a.pdl b.pdl") == 1);
    CHECK(shell.out == Has{"which --timed allows"});
}

TEST_CASE("lines that go to files count, whatever the files are called, and no file is written") {
    TwoModels shell;
    const std::string logs = "Main\n Write(0)\n Write(1, \"x\") To \"a_in.csv\"\n Write(2) To \"a_out.csv\"";
    for (const std::string rule : {"", "--timed"}) {
        CAPTURE(rule);
        const std::string renamed = "Main\n Write(2) To \"b_out.txt\"\n Write(1, \"x\") To \"b_in.txt\"\n Write(0)";
        CHECK(shell.compare(logs, renamed, rule) == 0);
        CHECK(shell.out == Has{"the same 3 lines"});
        CHECK(shell.compare(logs, "Main\n Write(0)\n Write(1, \"x\") To \"a_in.csv\"\n Write(3) To \"a_out.csv\"",
                            rule) == 1);
        CHECK(shell.compare(logs, "Main\n Write(0)\n Write(1, \"x\") To \"a_out.csv\"\n Write(2) To \"a_in.csv\"",
                            rule) == 1);
    }
    CHECK(shell.compare(logs, "Main\n Write(0)", "--timed") == 1);
    CHECK(shell.compare(logs, "Main\n Write(0)") == 0);
    CHECK(shell.out == Has{"Files without a partner, which only --timed counts: a_in.csv, a_out.csv."});
    CHECK(shell.run("ls *.csv") != 0);
}

TEST_CASE("the table and the verdict show the very thing that differs") {
    TwoModels shell;
    const std::string twelve = "Main\n For I = 1 To 12\n  Write(\"job\", I)\n";
    const std::string reversed = "Main\n For I = 1 To 12\n  If I <> 11 Then Write(\"job\", 13 - I)\n";
    const auto marked_row = [&] {
        const std::size_t begin = shell.out.find("\n> ");
        return shell.out.substr(begin, shell.out.find('\n', begin + 1) - begin);
    };
    CHECK(shell.compare(twelve, reversed + " Write(\"job\", 99)", "--timed") == 1);
    CHECK(marked_row() == Has{"job 2 "});
    CHECK(marked_row() == Has{"job 99"});
    CHECK(shell.compare(reversed, twelve, "--timed") == 1);
    CHECK(marked_row() == Has{"(no more)"});
    CHECK(marked_row() == Has{"job 2"});

    CHECK(shell.compare("Main\n Write(1) To \"x.txt\"", "Main\n Write(2) To \"y.txt\"", "--timed") == 1);
    CHECK(marked_row() == Has{"1 (to x.txt)"});
    CHECK(marked_row() == Has{"2 (to y.txt)"});
    CHECK(shell.compare("Main\n Write(1) To \"A.txt\"\n Write(2) To \"b.txt\"",
                        "Main\n Write(1) To \"a.txt\"\n Write(2) To \"B.txt\"", "--timed") == 0);

    CHECK(shell.compare("KPI K = 100.00001\nMain", "KPI K = 100\nMain") == 1);
    CHECK(shell.out == Has{"In replication 1, K has the value 100.00001 in a and the value 100 in b."});
    CHECK(shell.compare("Main\n Report(\"k\", 1)", "Main\n If Sample(Uniform(0, 1)) < 0.5 Then Report(\"k\", 1)",
                        "--timed") == 1);
    CHECK(shell.out == Has{"k has the value 1 in a and no value in b."});
}

TEST_CASE("rounding is no difference, but a small difference is") {
    TwoModels shell;
    const std::string ending = " Write(\"late:\" + (Now - 100), 100 - Now, Now - 99.999)\n Report(\"late\", Now - 100)";
    const std::string stepwise = "Main\n Loop(1000)\n  Advance(0.1)\n" + ending;
    CHECK(shell.compare("Main\n Advance(100)\n" + ending, stepwise, "--timed") == 0);
    CHECK(shell.run("hawser compare a.pdl b.pdl") == 0);
    CHECK(!shell.says("times differ"));
    for (const auto& [a, b] : {std::pair{"0", "0.000001"},
                               {"1.0000001", "1.0000002"},
                               {"\"12345678901\"", "\"12345678902\""},
                               {"\"Ship.1.0\"", "\"Ship.1.00\""}})
        CHECK(shell.compare(std::string{"Main\n Write("} + a + ")", std::string{"Main\n Write("} + b + ")",
                            "--timed") == 1);
    CHECK(shell.compare("KPI P = 0.00001\nMain\n Advance(3e7)", "KPI P = 0.00002\nMain\n Advance(3e7)", "--timed") ==
          1);
}

TEST_CASE("KPIs are paired by their names in any letter case, or as the user says, and the others are named") {
    TwoModels shell;
    CHECK(shell.compare("KPI Stay = 1\nMain\n Write(1)", "KPI STAY = 2\nMain\n Write(1)") == 1);
    CHECK(shell.compare("KPI Étage = 1\nMain", "KPI étage = 1\nMain") == 0);

    const std::string global = "Line: Queue\nKPI Stay = 4\nMain\n Enter(Line)\n Advance(2)\n Write(1)";
    const std::string owned =
        "Crane: (SimElement)\n Line: Queue\nKPI Sojourn = 5\nMain\n Enter(Crane.Create.Line)\n Advance(2)\n Write(1)";
    CHECK(shell.compare(global, owned) == 0);
    CHECK(shell.out == Has{"KPIs of a without a partner in b: Stay, Line.*."});
    CHECK(shell.out == Has{"KPIs of b without a partner in a: Sojourn, Crane.1.Line.*."});
    CHECK(shell.compare(global, owned, "--pair line=Crane.1.Line") == 0);
    CHECK(shell.out == Has{"KPIs of a without a partner in b: Stay."});
    CHECK(shell.compare(global, owned, "--pair Crane.1.Line=Line --pair Stay=Sojourn") == 1);
    CHECK(shell.out == Has{"The KPIs differ, first in Stay."});
    CHECK(!shell.says("partner"));
    CHECK(shell.compare(global, owned, "--pair Line=Crane.1.Lane") == 2);
    CHECK(shell.err == Has{"b has no KPI Crane.1.Lane; did you mean Crane.1.Line?"});
    CHECK(shell.compare(global, owned, "--pair Line") == 2);
    CHECK(shell.compare("KPI X = 1\nMain", "KPI X = 2\nKPI Y = 1\nMain", "--pair X=Y") == 0);
    CHECK(shell.out == Has{"KPIs of b without a partner in a: X of b."});
}

TEST_CASE("--timed takes 30 replications of models that draw, and the hint on streams comes only where it explains") {
    TwoModels shell;
    const auto drawing = [](const std::string& stream, const std::string& more = "") {
        return "Main\n Report(\"x\", Sample(Uniform(0, 1), \"" + stream + "\")" + more + ")";
    };
    CHECK(shell.compare(drawing("s"), drawing("s"), "--timed") == 0);
    CHECK(shell.out == Has{"Compared in 30 replications"});
    CHECK(shell.compare(drawing("s"), drawing("s"), "--timed --replications 2") == 0);
    CHECK(shell.out == Has{"Compared in 2 replications"});
    CHECK(shell.compare(drawing("s"), drawing("t")) == 1);
    CHECK(shell.out ==
          Has{"b has its own random numbers: \"t\".\nTo draw the same numbers, both need the same names of streams"});
    CHECK(shell.compare(drawing("s") + "\n Write(1)", drawing("s", " + 1") + "\n Write(2)") == 1);
    CHECK(!shell.says("streams"));
    CHECK(shell.compare(drawing("s", " * 0"), drawing("t", " * 0")) == 0);
    CHECK(!shell.says("streams"));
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
    CHECK(shell.out.find("\"Crane") == shell.out.rfind("\"Crane"));
    CHECK(shell.run("hawser new single_server > m.pdl && hawser check m.pdl --set Gap=6") == 0);
    CHECK(shell.err == Has{"Gap=Exponential(6)"});
    CHECK(shell.run("hawser check m.pdl --set 'Gap=Constant(6)'") == 0);
    CHECK(shell.err == "");
}
