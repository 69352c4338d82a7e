// Snapshots and the Stepper, against what can be followed by hand.
#include <hawser/events.hpp>
#include <hawser/experiments.hpp>
#include <hawser/pdl.hpp>
#include <hawser/pdl/language/program.hpp>
#include <sstream>
#include "support/checks.hpp"

using namespace hawser;
using support::Has;

namespace {

struct Caller : SimElement {
    explicit Caller(Resource& wanted) : quay(wanted) {}
    Resource& quay;

    Process process() override {
        const Claim claim = co_await quay.claim();
        co_await advance(4);
        sim().observe("gone");
    }
};

Figures two_callers(Simulation& sim) {
    Resource quay{sim, "quay", 1};
    sim.create<Caller>(quay).start();
    schedule_at(sim, 1, [&] { sim.create<Caller>(quay).start(); });
    sim.run();
    return {};
}

Stepper stepper_of(std::string_view text) {
    Program program = Program::parse(text);
    program.trace_lines();
    return Stepper{[program](Simulation& sim) {
        std::ostringstream out;
        return program.run(sim, out);
    }};
}

}  // namespace

TEST_CASE("a step of a C++ model shows the events to come, and who holds and awaits a resource") {
    Stepper stepper{two_callers};
    CHECK(stepper.step().snapshot.events.count == 2);
    CHECK(stepper.step().snapshot.processes.first.at(0).waits_for == "its start at t=0");

    stepper.to_time(2);
    const Snapshot& at = stepper.step().snapshot;
    CHECK(at.now == 1);
    REQUIRE(at.events.count == 1);
    CHECK(at.events.first[0].time == 4);
    REQUIRE(at.processes.count == 2);
    CHECK(at.processes.first[1].waits_for == Has{"quay"});
    CHECK(at.processes.first[0].line == at.processes.first[1].line + 1);
    REQUIRE(at.resources.count == 1);
    CHECK(at.resources.first[0].in_use == 1);
    CHECK(at.resources.first[0].holders.first == std::vector{at.processes.first[0].name});
    CHECK(at.resources.first[0].waiters.first == std::vector{at.processes.first[1].name});

    stepper.forward(UINT64_MAX);
    CHECK(stepper.step().is_last);
    CHECK(stepper.step().snapshot.now == 8);
    CHECK(stepper.step().said_count == 2);
    stepper.back(UINT64_MAX);
    CHECK(stepper.step().number == 0);
}

TEST_CASE("looking at a run does not change it, and stepping finds the states of a plain run") {
    const Program program = Program::load(HAWSER_SOURCE_DIR "/examples/pdl/worldviews/mixed.pdl");
    std::vector<Snapshot> seen;
    const auto lines = [&](bool looks) {
        Simulation sim;
        if (looks) after_each_event(sim, [&] { seen.push_back(sim.snapshot()); });
        std::ostringstream out;
        static_cast<void>(program.run(sim, out));
        return out.str();
    };
    CHECK(lines(true) == lines(false));
    REQUIRE(seen.size() > 10);
    Stepper stepper{[&](Simulation& sim) {
        std::ostringstream out;
        return program.run(sim, out);
    }};
    for (std::size_t number = 10; number > 0; --number) {
        stepper.to_step(number);
        CHECK(stepper.step().snapshot.now == seen[number - 1].now);
        CHECK(stepper.step().snapshot.variables == seen[number - 1].variables);
        CHECK(stepper.step().snapshot.atomics == seen[number - 1].atomics);
    }
}

TEST_CASE("stepping to a line finds its next turn, and stays if there is none") {
    Stepper stepper =
        stepper_of("Count = 0\nMain\n Loop(3)\n  Advance(2)\n  Count = Count + 1\n If Count > 5\n  Write(1)");
    for (const int turn : {1, 2, 3}) {
        REQUIRE(stepper.to_line(5));
        CHECK(stepper.step().snapshot.now == 2 * turn);
        CHECK(stepper.step().snapshot.variables.first.at(0) == Snapshot::Variable{"", "Count", std::to_string(turn)});
    }
    CHECK(!stepper.to_line(5));
    stepper.to_step(1);
    CHECK(!stepper.to_line(7));
    CHECK(stepper.step().number == 1);
}

TEST_CASE("a step stops before the event that fails, and says why") {
    Stepper stepper = stepper_of("Main\n X = 1\n Advance(3)\n Advance(X - 2)");
    stepper.to_time(100);
    CHECK(stepper.step().error == Has{"-1"});
    CHECK(stepper.step().snapshot.processes.first.at(0).line == 3);
    stepper.back();
    CHECK(stepper.step().error.empty());
}

TEST_CASE("a snapshot of a crowd has its first and its count") {
    Stepper stepper =
        stepper_of("Line: Queue of Job\nJob: (SimElement)\nMain\n Loop(1000)\n  Job.Create.Enter(Line)\n Advance(1)");
    stepper.forward();
    const auto& jobs = stepper.step().snapshot.sets.first.at(0).elements;
    CHECK(jobs.count == 1000);
    CHECK(jobs.first.size() == 200);
    CHECK(jobs.first.back() == "Job.200");
}
