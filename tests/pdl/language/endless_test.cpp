// Runs that would never end are named, and sound ones are left alone, whoever watches them.
#include <hawser/experiments.hpp>
#include "models.hpp"
#include "support/standard_error.hpp"

using namespace hawser;
using namespace support;

namespace {

const std::string ticking =
    "Done = False\nTicks\nClock: (SimElement)\nClock.Process\n Loop\n  Advance(1)\n  Ticks += 1\n";

}  // namespace

TEST_CASE("a switch that chatters is stopped, and one with a gap is not") {
    const auto tank = [](const std::string& low) {
        return "Run.Length = 20\nBase, Since, Rate\nAmount: Method\n Return Base + Rate * (Now - Since)\nFlow(R): "
               "Method\n"
               " Base = Amount\n Since = Now\n Rate = R\nMain\n Loop\n  Flow(60)\n  Advance(until Amount >= 600)\n"
               "  Flow(-40)\n  Advance(until Amount < " +
               low + ")\n";
    };
    CHECK(failure(tank("600")) == Has{"chatter"});
    CHECK(failure(tank("600")) == Has{"model.pdl:12"});
    CHECK(messages(tank("599.99")).empty());
    CHECK(failure("Main\n Advance(10)\n Loop\n  Advance(1e-14)") == Has{"chatter"});
}

TEST_CASE("a Main that nothing can wake is named, though others run") {
    CHECK(failure(ticking + "Main\n Clock.Create.Start\n Advance(until Done)\n Finish") ==
          Has{"Main (model.pdl:10): it has waited for Done to become true during 140000 events"});
    CHECK(failure(ticking + "Main\n Clock.Create.Start\n Advance\n Finish") == Has{"it has waited for Resume"});
    for (const char* const wait : {"Advance(4e5)", "Advance(until Now >= 4e5)", "Within(4e5, until Done)"})
        CHECK(output(ticking + "Main\n Clock.Create.Start\n " + wait + "\n Write(Now)\n Finish") == "400000|");
}

TEST_CASE("a Main whose long wait may yet end is only warned of") {
    for (const char* const ending : {"Done = True", "Main.Resume"}) {
        const StandardError said;
        CHECK(output(ticking + "  If Ticks = 4e5 Then " + ending +
                     "\nMain\n Clock.Create.Start\n Advance(until Done)\n Write(Now)\n Finish") == "400000|");
        CHECK(said.text() == Has{"if that wait cannot end"});
    }
}

TEST_CASE("a report, a graph, a trace or a step lets a model do as much in an instant as a plain run does") {
    // 2,500 elements count as 525,000 of the 700,000 instructions that the limit allows.
    Program program = Program::parse(
        "Box: (SimElement)\nYard: Set of Box\nPlot Weight = Total\nTotal: Method\n N = 0\n"
        " For Each B in Yard\n  N += 1\n Return N\nMain\n Loop(2500)\n  Box.Create.Enter(Yard)\n Loop(100)\n  "
        "Advance(0)\n Advance(1)\n");
    const ModelRun limited = [&](Simulation& sim) {
        std::ostream nowhere{nullptr};
        sim.set_instant_limit(test_instant_limit);
        return program.run(sim, nowhere);
    };
    Simulation recorded;
    recorded.set_instant_limit(test_instant_limit);
    CHECK(program.record(recorded).series.at(0).steps.back().value == 2500);
    CHECK(draw_model(limited) == Has{"Yard"});
    program.trace_lines();
    Stepper stepper{limited, 1};
    stepper.forward(1);
    CHECK(stepper.step().error.empty());
    CHECK(stepper.step().snapshot.sets.first.at(0).elements.count == 2500);
}

TEST_CASE("what fails at time 0 is found without running further") {
    const auto at_start = [](const std::string& text) {
        return failure_at_start(
            [program = Program::parse(text)](Simulation& sim) {
                std::ostream nowhere{nullptr};
                return program.run(sim, nowhere);
            },
            1);
    };
    CHECK(at_start("N\nMain\n Advance(0)\n Advance(1 / N)") == Has{"t=0 Main (model.pdl:4): division by zero"});
    CHECK(at_start("N\nKPI Share = 1 / N\nMain\n Write(N)") == Has{"division by zero"});
    CHECK(at_start("N\nKPI Share = 1 / N\nMain\n Advance(1e-9)\n Advance(1 / N)").empty());
}

TEST_CASE("Within gives True unless its time ran out, or it got nothing") {
    const auto cut_short = [](const std::string& wait) {
        return output(
            "Go = False\nR: Resource = 1\nL: Level = 9\nW: (SimElement)\nW.Process\n Claim(R, 1, 0, Abort)\n "
            "Write(Within(5, " +
            wait + "), Now, Holds(R))\nMain\n W.Create.Start\n Advance(1)\n Preempt(R, 1, -1)\n Advance(9)");
    };
    CHECK(cut_short("until Go") == "True 1 0|");
    CHECK(cut_short("Advance") == "True 1 0|");
    CHECK(cut_short("Get(L, 1)") == "False 1 0|");
}
