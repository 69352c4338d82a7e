// Classes, methods, waits and process control.
#include "models.hpp"

using namespace support;

namespace {

/// A worker that waits as given, while Main does something to it.
std::string controlled(const std::string& wait, const std::string& control) {
    return output("Go\nWorker: (SimElement)\nWorker.Process\n " + wait +
                  "\n Write(\"done\", Now)\nMain\n W = Worker.Create\n W.Start\n Advance(2)\n " + control);
}

}  // namespace

TEST_CASE("process control") {
    CHECK(controlled("Advance(10)", "W.Interrupt\n Advance(5)\n W.Proceed") == "done 15|");
    CHECK(controlled("Advance(10)", "W.Interrupt(4)\n W.Proceed(7)") == "done 13|");
    CHECK(controlled("Advance(10)", "W.Interrupt\n W.Interrupt\n W.Proceed(3)\n W.Proceed(6)") == "done 14|");
    CHECK(controlled("Advance(10)", "W.Resume") == "done 2|");
    CHECK(controlled("Advance", "Write(W.IsPassive)\n W.Resume(Now + 1)") == "True|done 3|");
    CHECK(controlled("Advance(until Go)", "Write(W.IsWaiting)\n W.Resume(5)") == "True|done 5|");
    CHECK(controlled("Advance(10)", "W.Cancel\n Advance(20)\n W.Resume") == "done 22|");
    CHECK(controlled("Advance(10)", "W.Finish\n Write(W.IsFinished, W.Exists)") == "True True|");
    CHECK(controlled("Advance(until Go)", "W.Deliver\n Go = True\n Write(W.Exists)") == "False|");
    CHECK(controlled("Advance(until Go)", "W.Interrupt\n Go = True\n Advance(3)\n W.Proceed") == "done 5|");
    CHECK(controlled("Advance(until Go)", "W.Interrupt\n W.Proceed(3)\n Advance(4)\n Go = True") == "done 6|");
    CHECK(controlled("Advance(until Now >= 4)", "W.Interrupt\n W.Proceed(3)") == "done 4|");
}

TEST_CASE("Finish in Main ends the run, and Depart ends the process at once") {
    CHECK(controlled("Advance(10)", "Finish\n Write(\"after\")").empty());
    CHECK(controlled("Depart", "Write(W.Exists)") == "False|");
    CHECK(controlled("Main.Finish", "Write(\"after\")") == "done 0|");
    CHECK(controlled("Advance(7)\n Main.Resume", "Advance\n Write(Now)") == "done 7|7|");
}

TEST_CASE("conditions go first, in the order of their waits, and never wake falsified") {
    CHECK(output(R"(
Tokens
Taker: (SimElement)
Clock: (SimElement)
Taker.Process
  Advance(Tokens = 0)
  Tokens -= 1
  Write(Self, Now)
Clock.Process
  Advance(1)
  Write("clock")
Main
  Loop(3)
    Taker.Create.Start
  Clock.Create.Start
  Advance(1)
  Tokens = 2
  Advance(until True)
  Write("main")
  Advance(1)
  Tokens = 1
)") == "main|Taker.1 1|Taker.2 1|clock|Taker.3 2|");
}

TEST_CASE("a condition is watched through references, selections and methods") {
    const auto program = hawser::Program::parse(R"(
Boxes: Set of Box
Chosen: Box
Box: (SimElement)
  Weight
Eye: (SimElement)
Scale: (SimElement)
Eye.Process
  Advance(until Chosen.Weight > 5)
  Write("eye", Now)
Scale.Process
  Advance(until AnyHeavy)
  Write("scale", Now)
AnyHeavy: Method
  Return (Box in Boxes with Weight > 8) <> None
Main
  Chosen = Box.Create
  Eye.Create.Start
  Scale.Create.Start
  Advance(1)
  Chosen = Box.Create
  Chosen.Enter(Boxes)
  Advance(1)
  Chosen.Weight = 6
  Advance(1)
  Chosen.Weight = 9
)");
    CHECK(run(program).lines == "eye 2|scale 3|");
    hawser::Simulation checking;
    checking.check_watched_lists();
    std::ostringstream out;
    program.run(checking, out);
    CHECK(out.str() == "eye 2\nscale 3\n");
}

TEST_CASE("a comparison with the clock ends its wait on time") {
    const auto ends_at = [](const std::string& condition) {
        return output("Q: Set\nMain\n Advance(0.7)\n Enter(Q)\n Advance(" + condition + ")\n Write(Now)");
    };
    CHECK(ends_at("until Now >= 10") == "10|");
    CHECK(ends_at("until Now = 10.1") == "10.1|");
    CHECK(ends_at("until Now > 10") == "10|");
    CHECK(ends_at("Now - SetTime(Q) < 3") == "3.7|");
    CHECK(ends_at("until TimeIn(Q) > 3 or Q.IsEmpty") == "3.7|");
    CHECK(ends_at("until Now / 60 >= 8 and Now > 5") == "480|");
    CHECK(ends_at("until 100 - 3 * Now < 10") == "30|");
}

TEST_CASE("an attribute without a class is a time or a condition, by what it holds") {
    CHECK(controlled("Go = 5\n Advance(Go)", "Go = 1") == "done 5|");
    CHECK(controlled("Go = True\n Advance(Go)", "Go = False") == "done 2|");
}

TEST_CASE("methods take arguments and time, give results, and are overridden") {
    CHECK(output(R"(
Vehicle: (SimElement)
  Speed = 2
Racer: (Vehicle)
  Speed = 10
  Boost
Vehicle.Drive(Distance): Method
  Advance(Distance / Speed)
  Return Now
Vehicle.Sound: Method
  Return "brum"
Racer.Sound: Method
  Return "zoom"
Vehicle.Process
  Write(Sound, Drive(10) + Drive(20))
Factorial(N: Number): Method: Number
  If N < 2 Then Return 1
  Return N * Factorial(N - 1)
Main
  V: Vehicle
  V = Vehicle.Create
  V.Start
  V = Racer.Create
  V.Boost = 1
  V.Start
  Write(Factorial(10), V.Drive(1000), V.Boost)
)") == "zoom 4|brum 20|3628800 100 1|");
}

TEST_CASE("a class name stands for the element that this process created last") {
    CHECK(output(R"(
Job: (SimElement)
Maker: (SimElement)
Maker.Process
  Job.Generate
  Advance(5)
  Write(Maker, Job)
Newest: Method
  Return Job
Main
  Loop(2)
    Maker.Arrive
    Maker.Start(Now)
  Advance(1)
  Write(Newest)
)") == "Job.2|Maker.1 Job.1|Maker.2 Job.2|");
}

TEST_CASE("where only the run can show what a value is") {
    CHECK(output(R"(
Fleet: Set
Ship: (SimElement)
  Length = 300
SizeOf(Thing): Method
  Return Thing.Length
Next(A, B): Method
  Return A.Successor(B)
Main
  Loop(2)
    Ship.Create.Enter(Fleet)
  Write(SizeOf(Fleet), SizeOf(Ship), Next(Fleet, Fleet.First), Next(Fleet.First, Fleet))
)") == "2 300 Ship.2 Ship.2|");
}

TEST_CASE("+= computes the owner once") {
    CHECK(output("Job: (SimElement)\n N = 1\nMain\n Job.Create.N += 2\n Write(Job, Job.N)") == "Job.1 3|");
}
