// What a student is told, before and during the run.
#include <fmt/format.h>
#include <algorithm>
#include "models.hpp"

using namespace support;

namespace {

/// The statements start at line 10.
std::string in_shop(const std::string& statements) {
    return "Parameter Size = 2\nQ: Queue of Job\nJob: (SimElement)\n Due\nMachine: (SimElement)\n MyJob: Job\n"
           "Main\n Machine.Create.Start(3)\nMachine.Process\n " +
           statements;
}

std::string repeated(const std::string& part, int count) {
    std::string text;
    for (int i = 0; i < count; ++i) text += part;
    return text;
}

}  // namespace

TEST_CASE("a mistake comes with file, line, column, caret and cure") {
    CHECK(refusal(in_shop("Write(\"é\", MyJobb.Due)")) ==
          "model.pdl:10:13: Machine has no attribute MyJobb; did you mean MyJob?\n"
          "   10 |  Write(\"é\", MyJobb.Due)\n"
          "      |             ^^^^^^");
}

TEST_CASE("several mistakes are reported at once, but none that follows from another") {
    const std::string report = refusal(in_shop("X = 1 +\n Write(X)\n Y = Sise\n Write(Y.Due)\n Q.Frist.Destroy"));
    CHECK(report == Has{":10:9: the line ends too soon"});
    CHECK(report == Has{":12:6: Machine has no attribute Sise; did you mean Size?"});
    CHECK(report == Has{":14:4: a set has no attribute Frist; did you mean First?"});
    CHECK(std::count(report.begin(), report.end(), '\n') == 8);
}

TEST_CASE("mistakes in statements") {
    for (const auto& [statement, message] : std::initializer_list<std::pair<const char*, const char*>>{
             {"MyJobb = Q.First", "MyJobb is a new name that is never used; did you mean MyJob?"},
             {"MyJob.Deu = 1", "Job has no attribute Deu; did you mean Due?"},
             {"Write(Due)", "Due belongs to a Job; say whose it is, as in MyJob.Due"},
             {"MyJob = 3", "MyJob holds a Job, but 3 is a number"},
             {"MyJob.Due = MyJob", "declare it as Due: Job"},
             {"Size = 3", "Size is a Parameter"},
             {"Enter(Q)", "Q is a set of Job, so a Machine cannot enter it"},
             {"MyJob.Enter(Q, Haed)", "did you mean Head?"},
             {"MyJob.Enter(Q, SortedOn(Now))", "Now is the same for all elements"},
             {"MyJob.Start", "Job has no process to start"},
             {"Hold(3)", "announce it with Advance = (Hold)"},
             {"Advance(Exponential(3))", "draw a number with Sample(Exponential(3))"},
             {"Advance(Sample(Exponentail(3)))", "did you mean Exponential?"},
             {"Advance(Sample(Triangular(1, 2)))", "write Triangular(low, mode, high)"},
             {"Advance(Sample(Uniform(5, 1)))", "needs low <= high"},
             {"Advance(Sample('service time'))", "a description cannot be sampled"},
             {"Advance(until Sample(Uniform(0, 1)) > 0.5)", "may only look at the model"},
             {"Advance(until Draw > 1)\nDraw: Method\n Return Inner\nInner: Method\n Advance", "but Draw draws"},
             {"If Q\n  Finish", "such as Q.IsNotEmpty"},
             {"If 1 < 2 < 3\n  Finish", "comparisons cannot be chained"},
             {"If MyJob = 3\n  Finish", "cannot be compared"},
             {"Else\n  Finish", "this Else follows no If"},
             {"Loop\n Finish", "nothing stands inside this block"},
             {"Finish\n  Finish", "only Loop, For Each, If and Else take a block"},
             {"Loop\n    Finish\n  Finish", "indented like none above it"},
             {"1. Finish\n 2.1. Finish", "follows no step"},
             {"Q.Length", "does nothing with it"},
             {"X = Q.Clear", "gives no value"},
             {"X = 1 / 0", "division by zero"},
             {"X = 2,5", "without commas"},
             {"Write(\"a)", "no closing quote"},
             {"Write(1 ? 2)", "no meaning in PDL"},
             {"Return 3", "only a method has a result"},
             {"Exit", "stands in no loop"},
             {"Lift(1)\nMachine.Lift(Box, Height): Method\n Return", "write Lift(Box, Height)"},
             {"X = Read(\"absent.txt\")", "there is no data file absent.txt"}}) {
        CHECK(refusal(in_shop(statement)) == Has{message});
    }
}

TEST_CASE("mistakes in definitions") {
    CHECK(refusal("") == Has{"1:1: the model has no Main"});
    CHECK(refusal("A: (B)\nB: (A)\nMain") == Has{"would descend from itself"});
    CHECK(refusal("A: (SimElemnt)\nMain") == Has{"did you mean SimElement?"});
    CHECK(refusal("Ship: SimElement\nMain\n S = Ship.Create") == Has{"defined with brackets, as Ship: (SimElement)"});
    CHECK(refusal("Ship: (SimElement)\nMain\n Finish\nShip.Moor\n Finish") == Has{"with Ship.Moor: Method"});
    CHECK(refusal("Late\nLATE\nMain") == Has{"LATE is defined twice"});
    CHECK(refusal("A: (SimElement)\n X\nB: (A)\n X\nMain") == Has{"B has X already"});
    CHECK(refusal("A: (SimElement)\n Go: Method\nMain") == Has{"add A.Go: Method"});
    CHECK(refusal("Ship: (SimElement)\nShp.Process\n Finish\nMain") == Has{"did you mean Ship?"});
    CHECK(refusal("Parameter A = B\nParameter B = 1\nMain") == Has{"only from the Parameters above it"});
    CHECK(refusal("Parameter A = Sample(Poisson(1))\nMain") == Has{"a Parameter may only look"});
    CHECK(refusal("Proces Section\nMain") == Has{"the sections are called"});
    CHECK(refusal("Process Section\nAdvance(1)\nMain") == Has{"belongs to no process"});
}

TEST_CASE("limits are refused with their size") {
    CHECK(refusal(in_shop("X = " + repeated("(", 400) + "1")) == Has{"more than 50 deep"});
    CHECK(refusal(in_shop("X = " + repeated("-", 400) + "1")) == Has{"more than 50 deep"});
    CHECK(refusal(in_shop("X = 1" + repeated("+1", 5000))) == Has{"1000 words and signs"});
    CHECK(output("Main\n Write(1" + repeated("+1", 490) + ")") == "491|");
    CHECK(refusal(std::string(1'100'000, ' ')) == Has{"limit of 1 MB"});
    CHECK(refusal(in_shop(repeated("?\n", 1000))) == Has{"stopped after 20 mistakes"});
    std::string family = "Kind0: (SimElement)\n";
    for (int i = 1; i < 30; ++i) family += fmt::format("Kind{}: (Kind{})\n", i, i - 1);
    CHECK(refusal(family) == Has{"20 classes in a line of descent"});
    std::string nested = "Main\n";
    for (int depth = 0; depth < 100; ++depth) nested += repeated(" ", depth) + "Loop\n";
    CHECK(refusal(nested) == Has{"nested 50 deep"});
}

TEST_CASE("a failure comes with time, element and line") {
    for (const auto& [statements, message] : std::initializer_list<std::pair<const char*, const char*>>{
             {"Write(MyJob.Due)", "10): MyJob is empty (None)"},
             {"Write(MyJob.IsIn(Q))", "10): MyJob is empty (None)"},
             {"Q.First.Due = 1", "10): Q.First is empty (None)"},
             {"MyJob = Job.Create\n MyJob.Free\n Job.Create\n MyJob.Due = 1",
              "13): MyJob refers to a destroyed element"},
             {"Write(1 / Q.Length)", "10): division by zero: Q.Length is 0"},
             {"Write(Sqrt(-Size))", "10): Sqrt(-Size) has no value for -2"},
             {"Advance(1 - Size)", "10): 1 - Size is -1, but a wait cannot be negative"},
             {"Advance(Sample(Exponential(-Size)))", "10): exponential(-2) needs a mean of 0 or more"},
             {"Job.Create.Leave(Q)", "10): Job.1 is not in Q"},
             {"Job.Create.Enter(Q)\n Q.Add(Job)", "11): Job.1 is already in Q"},
             {"Job.Create.Enter(Q, After(Q.First))", "10): After and Before need an element of Q"},
             {"Write(Sample(Q))", "10): Q is empty, so Sample has no choice"},
             {"Machine.Create.Start(1)", "10): the time 1 lies in the past"},
             {"Job.Create.Due = \"soon\"\n Write(Job.Due * 2)", "11): Job.Due is the text \"soon\", but a number"},
             {"Look(Self)\nLook(X): Method\n Write(X.Due)", "12): X is Machine.1, which has no attribute Due"},
             {"Loop\n  Advance(Q.IsNotEmpty)", "10): this loop never lets time pass"},
             {"Loop(Size > 0)\n  X = 1", "10): this loop never lets time pass"},
             {"X = \"a\"\n Loop\n  X = X + X", "12): this text grows past the limit"}}) {
        CHECK(failure(in_shop(statements)) == Has{std::string{"t=3 Machine.1 (model.pdl:"} + message});
    }
}

TEST_CASE("a condition that breaks while it is awaited names the one who waits") {
    CHECK(failure("Q: Set\nA: (SimElement)\n X\nA.Process\n Advance(Q.First.X = 0)\n"
                  "Main\n A.Create.Enter(Q)\n A.Start\n Advance(1)\n Q.Clear") ==
          Has{"t=1 A.1 (model.pdl:5): Q.First is empty"});
}

TEST_CASE("nothing goes on for ever") {
    hawser::Simulation sim;
    std::ostringstream out;
    const auto recursion = hawser::Program::parse(in_shop("Dig\nMachine.Dig: Method\n Dig"));
    CHECK(error_of([&] { recursion.run(sim, out); }) == Has{"t=3 Machine.1 (model.pdl:12): endless recursion"});
    CHECK(failure(in_shop("Loop\n  Advance(0)")) == Has{"Machine.1 (model.pdl:11)"});
    CHECK(failure(in_shop("Loop\n  Advance(1)")) == Has{"Main ended long ago without Finish"});
    CHECK(failure(in_shop("Job.Create.Enter(Q)\n For Each J in Q\n  Job.Create.Enter(Q)")) == Has{"never lets time"});
}
