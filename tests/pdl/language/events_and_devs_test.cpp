// Events, activities and DEVS as text.
#include "models.hpp"

using namespace support;

TEST_CASE("ports may be called In and Out") {
    CHECK(output("Q: Set\nEcho: (Atomic)\n In: Input\n Out: Output\n Sigma = Forever\nEcho.TimeAdvance\n Return Sigma\n"
                 "Echo.Output\n Send(Out, 7)\nEcho.Internal\n Sigma = Forever\nEcho.External\n For Each X in In\n"
                 "  If not In.IsEmpty Then Write(Now, X, In.Length)\nMain\n A = Echo.Create\n A.Sigma = 2\n B = "
                 "Echo.Create\n"
                 " Connect(A.Out, B.In)\n Write(Self not in Q, Self is in Q)") == "True False|2 7 1|");
}

TEST_CASE("events run by time, priority and order, and can be cancelled") {
    const std::string say =
        "Say(Word): Event\n Write(Now, Word)\nMain\n Schedule(Say(\"a\"), 2)\n Schedule(Say(\"b\"), 2, -1)\n"
        " Schedule(Say(\"c\"), 2)\n Schedule(Say(\"d\"))\n Schedule(Say(\"e\"), Forever)\n";
    CHECK(output(say) == "0 d|2 b|2 a|2 c|");
    CHECK(output(say + " Cancel(Say(\"a\"))\n Say(\"now\")") == "0 now|0 d|2 b|2 c|");
    CHECK(output(say + " Advance(1)\n Cancel(Say)") == "0 d|");
    CHECK(output("Tick: Event\n Write(Now)\n Schedule(Tick, Now + 2)\nStop: Event\n Finish\nMain\n Schedule(Tick, 1)\n "
                 "Schedule(Stop, 4)") == "1|3|");
}

TEST_CASE("an element's events are its own, and lapse with it") {
    CHECK(
        output(
            "M: (SimElement)\nBig: (M)\nM.Fail: Event\n Write(Name, Now)\n Destroy\nBig.Fail: Event\n Write(\"big\")\n"
            "Main\n A = M.Create\n B = M.Create\n C: M = Big.Create\n Schedule(A.Fail, 1)\n Schedule(A.Fail, 2)\n"
            " Schedule(B.Fail, 3)\n Schedule(C.Fail, 4)\n Cancel(B.Fail)") == "M.1 1|big|");
    CHECK(failure("E: Event\n X = 0\n Write(1 / X)\nMain\n Schedule(E, 2)") ==
          Has{"t=2 E (model.pdl:3): division by zero"});
}

TEST_CASE("activities begin after the events of an instant, from the top, and before the run ends there") {
    const std::string model =
        "A, B = 0\nFirst: Activity when A > 0\n A -= 1\n Write(\"first\")\n"
        "Second: Activity when B > 0\n B -= 1\n A += 1\n Write(\"second\")\n"
        "E: Event\n B += 1\n Write(\"event\")\nMain\n Schedule(E, 5)\n Schedule(E, 5)";
    CHECK(output(model) == "event|event|second|first|second|first|");
    CHECK(output("Run.Length = 5\n" + model) == output(model));
}

TEST_CASE("an atomic has bags, elapsed times and confluent transitions") {
    const std::string model =
        "Timer: (Atomic)\n Jobs: Input\n Sigma = 4\nTimer.TimeAdvance\n Return Sigma\n"
        "Timer.Internal\n Write(\"int\", Now)\n Sigma = Forever\n"
        "Timer.External(E)\n Write(\"ext\", E, Jobs.Length, Jobs.First)\n Sigma -= E\n"
        "Gun: (Atomic)\n Shot: Output\n Sigma = 4\nGun.TimeAdvance\n Return Sigma\nGun.Output\n Send(Shot)\n"
        "Gun.Internal\n Sigma = Forever\n"
        "Both: (Coupled)\n Jobs: Input\nBoth.Structure\n Timer.Create\n Connect(Jobs, Timer.Jobs)\n"
        " Connect(Gun.Create.Shot, Timer.Jobs)\n"
        "Main\n Both.Create\n Advance(1)\n Send(Both.Jobs, \"x\")\n Send(Both.Jobs, 2)\n";
    CHECK(output(model) == "ext 1 2 x|int 4|ext 0 1 True|");
    CHECK(output(model + "Timer.Confluent\n External(3)\n Internal") == "ext 1 2 x|ext 3 1 True|int 4|");

    hawser::Simulation sim;
    std::ostringstream trace;
    sim.trace_to(trace);
    hawser::Program::parse(model).run(sim, trace);
    CHECK(trace.str() == Has{"Both.1.Timer.1     external transition, Sigma = 3, until 4"});
}

TEST_CASE("a process with ports runs alike natively and adapted, in models nested to a depth") {
    const std::string stage =
        "Results: Input\nDepth = 0\nStage: (SimElement)\n Jobs: Input of Number\n Done: Output of Number\n"
        "Chain: (Coupled)\n Jobs: Input\n Done: Output\n"
        "Stage.Process\n Loop\n  Job = Within(10, Receive(Jobs))\n  If Job = None Then Depart\n"
        "  Advance(2)\n  Send(Done, Job * 2)\n"
        "Chain.Structure\n Depth += 1\n Stage.Adapt\n Connect(Jobs, Stage.Jobs)\n If Depth = 2\n"
        "  Connect(Stage.Done, Done)\n  Return\n Inner = Chain.Create\n"
        " Connect(Stage.Done, Inner.Jobs)\n Connect(Inner.Done, Done)\n";
    const std::string feed = " Send(First, 1)\n Send(First, 5)\n Loop(2)\n  Write(Receive(Results), Now)\n";
    CHECK(output(stage +
                 "Main\n A = Stage.Create\n B = Stage.Create\n A.Start\n B.Start\n Connect(A.Done, B.Jobs)\n"
                 " Connect(B.Done, Results)\n First = A.Jobs\n" +
                 feed) == "4 4|20 6|");
    CHECK(output(stage + "Main\n First = Chain.Create.Jobs\n Connect(Chain.Done, Results)\n" + feed) == "4 4|20 6|");
    CHECK(failure("C: (Coupled)\nC.Structure\n C.Create\nMain\n C.Create") == Has{"nested 50 deep"});
}

TEST_CASE("all worldviews mix in one model") {
    CHECK(output("R: Resource\nRung = False\nBell: (Atomic)\n Sigma = 2\nW: (SimElement)\n"
                 "Bell.TimeAdvance\n Return Sigma\nBell.Internal\n Sigma = Forever\n Schedule(Ring, Now + 1)\n"
                 "Ring: Event\n Rung = True\nOpen: Activity when Rung\n Rung = False\n Main.Release(R)\n"
                 "W.Process\n Claim(R)\n Write(Now)\nMain\n Claim(R)\n Bell.Create\n W.Adapt\n Advance(9)") == "3|");
}
