// Expressions, blocks, and the ways in which people type and save them.
#include "models.hpp"

using namespace support;

namespace {

std::string shown(const std::string& expressions) { return output("Main\n  Write(" + expressions + ")"); }

}  // namespace

TEST_CASE("arithmetic binds as in mathematics") {
    CHECK(shown("1 + 2 * 3, (1 + 2) * 3, 10 - 4 - 3, 12 / 8, -2 ^ 2, 2 ^ 3 ^ 2, 2 ^ -1") == "7 9 3 1.5 -4 512 0.5|");
    CHECK(shown("7 mod 3, -7 mod 3, 7 div 2, 7 % 4, .5e1, 12.0, 123456789012") == "1 2 3 3 5 12 123456789012|");
    CHECK(shown("Min(3, 1, 2), Max(3, 7), Abs(-2), Round(2.5), Round(3.14159, 2), Floor(-1.5), Ceil(1.2), Sqrt(81)") ==
          "1 7 2 3 3.14 -2 2 9|");
    CHECK(shown("Ln(Exp(2)), Trunc(-1.5), Cos(0), Sin(Pi / 2)") == "2 -1 1 1|");
}

TEST_CASE("comparison, logic and text") {
    CHECK(shown("1 < 2, 2 <= 1, 2 > 1, 1 >= 2, 1 = 1, 1 == 2, 1 <> 2, 1 != 1") ==
          "True False True False True False True False|");
    CHECK(shown("not 1 > 2 and 2 > 1, True or False and False, not (True or False)") == "True True False|");
    CHECK(shown("\"a\" + 1 + 'b', 1 + 2 & 3, \"abc\" < \"abd\", \"a\" = \"A\", \"http://x\"") ==
          "a1b 33 True False http://x|");
    CHECK(output("Main\n X = 0\n Write(X = 0 or 1 / X > 1, X <> 0 and 1 / X > 1)") == "True False|");
}

TEST_CASE("the three loops, and leaving them") {
    CHECK(output("Main\n N = 3\n Loop(N)\n  N = N + 1\n Write(N)") == "6|");
    CHECK(output("Main\n Loop(0)\n  Write(1)\n Loop(2.9)\n  Write(2)") == "2|2|");
    CHECK(output("Main\n N = 1\n Loop(N < 100)\n  N = N * 2\n Write(N)") == "128|");
    CHECK(output("Main\n N = 1\n Loop(until N > 4)\n  N += 2\n While N > 0\n  N -= 3\n Write(N)") == "-1|");
    CHECK(output("Main\n Loop(2)\n  N = 0\n  Loop\n   N += 1\n   If N = 3 Then Exit\n  Write(N)") == "3|3|");
    CHECK(output("Go\nN\nMain\n Go = True\n Loop(Go)\n  N += 1\n  Go = N < 4\n Write(N)") == "4|");
}

TEST_CASE("exactly one branch of an If runs") {
    CHECK(output(R"(
Main
  N = 0
  Loop(4)
    If N = 0
      Write("zero")
    Else If (N = 1)
      If False
        Write("never")
    ElseIf N = 2 Then Write("two")
    Else
      Write("many")
    N += 1
)") == "zero|two|many|");
}

TEST_CASE("step numbers make blocks whatever the indentation") {
    CHECK(output(R"(
MAIN
1. Loop(2)
1.1.  Write("a")
    1.2. If (False)
1.2.1. Write("never")
  1.3. else
  1.3.1 Write("b")
2) Write("c")
Loop(2)
 9. Write("d")
10. Write("e")
Write("f")
)") == "a|b|a|b|c|d|e|d|e|f|");
}

TEST_CASE("the spellings of the paper") {
    CHECK(output(R"(
Definition section
Advance=(Work, Wait, Drive,..)
CShip: (SimElement)
❑ Length
❑ Describe: Method
❑ Process: Method
CSuperTanker: (Cship)
MyShip :Cship
TheShip :Cship
MyFleet :Queue

Process section
CShip.Describe :Method
❑ Shipx :CShip // a local variable
1. Shipx = Self
2. Return Length of Shipx

Model Control section
MAIN
1. MyFleet = Queue.Create
2. MyShip = CSuperTanker.Create
3. TheShip = MyShip
4. Length of MyShip = 330
5. myfleet.add(theship, tail)
6. If MyFleet Not Empty
6.1. Write(Describe of First of MyFleet, MyFleet.Length, MyFleet Is Empty)
7. Loop(MyFleet.ISNotEmpty)
7.1. MyFleet.Remove.(MyFleet.First)
8. Drive 5
9. Write "done at", Now
)") == "330 1 False|done at 5|");
}

TEST_CASE("a model may use the names of built-in things") {
    CHECK(output(R"(
Advance = (Wait)
Max = 3
Task: (SimElement)
  Start, Finish, Wait, Name
Task.Process
  Start = Now
  Wait(Max(Max, 1))
  Finish = Now
  Wait = Finish - Start
  Finish
  Wait = 0
Main
  task = Task.Create
  task.Name = "paint"
  task.Start(2)
  Wait(10)
  Write(task.Name, task.Start, task.Finish, task.Wait)
)") == "paint 2 5 3|");
}

TEST_CASE("files from Windows editors and word processors" * doctest::skip(!HAWSER_HAS_CODE_PAGES)) {
    const std::string plain = "Main\r\n\tLoop(2)\r\n\t\tWrite(\"a b\", 3 - 1)\r\n";
    std::string utf16 = "\xFF\xFE";
    for (const char c : plain) utf16 += {c, '\0'};
    for (const std::string& text :
         {plain, "\xEF\xBB\xBF" + plain, utf16,
          std::string{"Main\n\u00A0Loop(2)\n\u00A0\u00A0Write(\u201Ca\u00A0b\u201D,\u00A03 \u2013 1)"},
          std::string{"Main\r Loop(2)\r  Write(\x91"
                      "a b\x92, 3 \x96 1)"}}) {
        CHECK(output(text) == "a b 2|a b 2|");
        Folder folder;
        CHECK(run(hawser::Program::load(folder.write("model.pdl", text))).lines == "a b 2|a b 2|");
    }
    CHECK(output("Main\n Größe = 2\n Write(GRÖßE \u2264 2, \"it\u2019s \u201Cso\u201D\",\n   1)") ==
          "True it\u2019s \u201Cso\u201D 1|");
}

TEST_CASE("tabs among spaces are read in the one way that makes sense, or refused") {
    CHECK(output("Main\n    Write(1)\n\tWrite(2)") == "1|2|");
    CHECK(output("Main\n      Loop(2)\n\tWrite(1)") == "1|1|");
    CHECK(refusal("Main\n    Loop(2)\n        Write(1)\n\tWrite(2)") == Has{"4:2: the block of this line depends on"});
}
