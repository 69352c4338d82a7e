// Common instructions have a quick form for their usual case. A line must mean the same in each round, whichever runs.
#include "models.hpp"

using namespace support;

TEST_CASE("one Sample draws from whatever it is given in each round") {
    CHECK(
        output("Seen: Tally\nD = Constant(1)\nMain\n Loop(6)\n  Seen.Add(Sample(D))\n  Advance(1)\n"
               "  If Now = 2\n   D = 10\n  If Now = 3\n   D = \"constant(100)\"\n  If Now = 4\n   D = Constant(1000)\n"
               " Write(Round(Seen.Count * Seen.Mean))") == "2112|");
}

TEST_CASE("a distribution by period is sampled at the present time in each round") {
    CHECK(output("D = ByPeriod(0: Constant(1), 2: Constant(10))\nMain\n Loop(4)\n  Advance(Sample(D))\n Write(Now)") ==
          "22|");
}

TEST_CASE("a distribution in a variable draws what it draws when written in place") {
    const auto drawn = [](const std::string& source) {
        return output("D = Exponential(3)\nMain\n Loop(20)\n  Advance(Sample(" + source + "))\n Write(Now)");
    };
    CHECK(drawn("D") == drawn("Exponential(3)"));
}

TEST_CASE("what goes wrong with a thing in a later round is named with its line") {
    const std::string start = "T: Level = 5\nX = 2\nMain\n Loop(9)\n  Advance(1)\n  T.Add(X)\n  Advance(1)\n";
    const std::string overflow = failure(start);
    CHECK(overflow == Has{"has room for 1, not for 2"});
    CHECK(overflow == Has{"model.pdl:6"});
    CHECK(failure(start + "  X = \"two\"") == Has{"a number"});
    CHECK(failure(start + "  T = None") == Has{"T is empty (None)"});
}

TEST_CASE("a statement that turns unusual half-way has each effect once") {
    CHECK(support::output(R"(
Parameter Rate = 4
Sum = 0
Label = 1
Job: (SimElement)
  Size
Main
  J = Job.Create
  For I = 1 to 4
    J.Size = I
    If I = 3
      J.Size = Forever
    Sum = Sum + (1 / Rate + 1 / (J.Size + I))
    Label = Label + I
    If I = 2
      Label = "x"
  Write(Sum & Label)
)") == "1.875x34|");  // 4/4 + 1/2 + 1/4 + 0 + 1/8
}

TEST_CASE("an element that takes the place of a destroyed one is new in every way") {
    CHECK(support::output(R"(
Line: Set of Job
Job: (SimElement)
  Size
  Mate: Job
Box: (SimElement)
  Width
  Depth
  Height
Main
  Old = None
  For I = 1 to 4
    J = Job.Create
    Write(J.Name & "/" & J.Size & (J.Mate = None) & J.IsIn(Line) & Old.Exists)
    J.Size = I
    J.Mate = J
    If I = 2
      J.Enter(Line)
    Old = J
    J.Destroy
    If I = 3
      Write(Box.Create.Height & Line.Length)
)") == "Job.1/0TrueFalseFalse|Job.2/0TrueFalseFalse|Job.3/0TrueFalseFalse|00|Job.4/0TrueFalseFalse|");
}
