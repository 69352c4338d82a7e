// The command with a PDL model that has further files.
#include <support/command.hpp>

using namespace support;

TEST_CASE("a result folder notices a change of a used file, an Empirical's file or the start") {
    Shell shell;
    shell.write("m.pdl", "Use \"lib.txt\"\nRun.Title = \"Oil jetty\"\nMain\n Report(\"x\", Sample(Load))");
    const std::string lib = "Parameter Load = Empirical(\"c.csv\", \"t\")\n";
    shell.write("lib.txt", lib);
    shell.write("c.csv", "t\n1\n");
    REQUIRE(shell.run("hawser run m.pdl --out r") == 0);
    CHECK(shell.out == Has{"Oil jetty: 1 replication"});
    CHECK(shell.run("cd r && hawser run ../m.pdl --out .") == 0);
    CHECK(shell.run("hawser run m.pdl --out r --set run.start=2025-03-01") == 2);
    shell.write("lib.txt", lib + "Y = 1");
    CHECK(shell.run("hawser run m.pdl --out r") == 2);
    shell.write("lib.txt", lib);
    CHECK(shell.run("hawser run m.pdl --out r") == 0);
    for (const std::string input : {"lib.txt", "c.csv"}) {
        CHECK(shell.run("hawser run m.pdl --trace " + input) == 2);
        CHECK(shell.err == Has{"this would overwrite a model or its data"});
    }
    shell.write("c.csv", "t\n2\n");
    CHECK(shell.run("hawser run m.pdl --out r") == 2);
}

TEST_CASE("hawser step shows and finds the lines of each file") {
    Shell shell;
    shell.write("Lib.pdl", "\nWork: Method\n  Advance(7)\n  Write(4)");
    shell.write("m.pdl", "Use \"Lib.pdl\"\nMain\n  Work\n  Advance(2)\n  Write(5)");
    CHECK(shell.run("printf 'l 5\\nb 9\\nl lib.pdl:3\\nl 3\\nl no.pdl:1' | hawser step m.pdl | tr -s ' '") == 0);
    CHECK(shell.out == Has{"m.pdl:5 Main > Write(5)"});
    CHECK(shell.out == Has{"m.pdl:3 Main > Work\nLib.pdl:3 Main > Advance(7)"});
    CHECK(shell.out == Has{"Line 3 does not run from here on"});
    CHECK(shell.out == Has{"The model has no file no.pdl."});
}
