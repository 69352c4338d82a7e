// hawser step, fed from standard input.
#include <support/command.hpp>

using namespace support;

TEST_CASE("hawser step goes forward, back, to a time and to a line") {
    Shell shell;
    shell.write("m.pdl", "Main\n  Advance(2)\n  Advance(3)\n  Write(Now)\n");
    CHECK(
        shell.run(
            R"(printf '\nn\nb\nt 4.5\nl 4\nl 2\nfly\nq\nn\n' | hawser step m.pdl | grep -oE 'Step .*|Line .*|"fly"')") ==
        0);
    CHECK(shell.out ==
          "Step 0, t=0\nStep 1, t=0\nStep 2, t=2\nStep 1, t=0\nStep 2, t=2\nStep 3, t=5: the last\n"
          "Line 2 does not run from here on, as far as 5000000 events ahead.\n\"fly\"\n");
    CHECK(shell.run("echo l 4 | hawser step m.pdl") == 0);
    CHECK(shell.out == Has{"> Write(Now)"});
}

TEST_CASE("hawser step shows atomics and terminals, and fails where the model does") {
    Shell shell;
    CHECK(shell.run("echo n 3 | hawser step $EXAMPLES/pdl/worldviews/devs.pdl") == 0);
    CHECK(shell.out == Has{"Atomic"});
    CHECK(shell.run("echo t 24 | hawser step $EXAMPLES/bulk/coal_export.toml") == 0);
    CHECK(shell.out == Has{"Waits for"});
    CHECK(shell.run("echo t 1300 | hawser step $EXAMPLES/container/automated_terminal.toml") == 0);
    CHECK(shell.out == Has{"transport.AGV.1 "});
    shell.write("m.pdl", "Main\n  X = 1\n  Advance(X - 2)\n");
    CHECK(shell.run("echo n | hawser step m.pdl") == 1);
    CHECK(shell.out == Has{"The next event fails"});
}
