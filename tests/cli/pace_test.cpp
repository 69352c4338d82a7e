// Only lower bounds on real time, which a busy machine cannot break.
#include <chrono>
#include "support/command.hpp"

using namespace support;

TEST_CASE_FIXTURE(Shell, "--pace keeps every kind of model to the wall clock, and changes no figure") {
    write("tick.pdl", "Definition Section\nProcess Section\nModel Control Section\nMain\n  Advance(3)\n  Write(Now)\n");
    struct Case {
        std::string model;
        std::string pace;
        double seconds;
    };
    for (const Case& one : std::vector<Case>{
             {"tick.pdl --replications 2", "20", 0.3},
             {"$EXAMPLES/rail/crossing.toml", "12000", 0.3},
             {"$EXAMPLES/bulk/coal_export.toml --replications 1 --set run.warmup=0 --set 'run.length=2 days'", "160",
              0.3},
             {"$EXAMPLES/container/automated_terminal.toml --set ships.count=1 --set ships.loads=2 --set "
              "ships.unloads=1",
              "8000", 0.3}}) {
        CAPTURE(one.model);
        REQUIRE(run("hawser run --format csv " + one.model) == 0);
        const std::string at_full_speed = out;
        const auto begin = std::chrono::steady_clock::now();
        CHECK(run("hawser run --format csv --pace " + one.pace + " " + one.model) == 0);
        CHECK(std::chrono::duration<double>(std::chrono::steady_clock::now() - begin).count() >= one.seconds);
        CHECK(out == at_full_speed);
        CHECK(err == Has{"s behind the clock"});
    }
    for (const std::string bad : {"0", "-1", "fast", "inf", "''"}) {
        CHECK(run("hawser run tick.pdl --pace " + bad) == 2);
        CHECK(err == Has{"--pace"});
    }
}

TEST_CASE_FIXTURE(Shell, "the example obeys standard input, and repeats that run") {
    CHECK(run("(echo stop; sleep 0.3; echo 5; echo go; echo fly) | example-guide-steered_agv") == 0);
    const std::string divider = "Again, at full speed:\n";
    const std::size_t middle = out.find(divider);
    REQUIRE(middle != std::string::npos);
    CHECK(out.substr(0, middle) == out.substr(middle + divider.size()));
    CHECK(out == Has{"has driven 5 m"});
    CHECK(out == Has{"cannot obey fly"});
}
