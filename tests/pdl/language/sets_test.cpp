// Sets, selection, and the statistics of queues.
#include "models.hpp"

using namespace support;

namespace {

/// Q holds jobs A to D, due at 30, 10, 20 and 10; C is a rush job. E, due at 10, is outside.
std::string with_jobs(const std::string& statements) {
    return output(R"(
Q: Queue of Job
Job: (SimElement)
  Due, Label
Rush: (Job)
Fill(J, Label, Due): Method
  J.Label = Label
  J.Due = Due
  Q.Add(J)
  Return J
Order: Method
  All = ""
  For Each Job in Q
    All = All + Job.Label
  Return All
Main
 A = Fill(Job.Create, "a", 30)
 B = Fill(Job.Create, "b", 10)
 C = Fill(Rush.Create, "c", 20)
 D = Fill(Job.Create, "d", 10)
 E = Fill(Job.Create, "e", 10)
 E.Leave(Q)
 )" + statements);
}

}  // namespace

TEST_CASE("every location") {
    CHECK(with_jobs("E.Enter(Q)\n Write(Order)") == "abcde|");
    CHECK(with_jobs("E.Enter(Q, Head)\n Write(Order)") == "eabcd|");
    CHECK(with_jobs("Q.Add(E, After(B))\n Write(Order)") == "abecd|");
    CHECK(with_jobs("Q.Add(E, Before(B))\n Write(Order)") == "aebcd|");
    const std::string refill =
        "Q.Clear\n A.Enter(Q, SortedOn(Due))\n B.Enter(Q, SortedOn(B.Due))\n "
        "Q.Add(C, SortedOn(Job.Due))\n Q.Add(D, SortedOn(Due * 2))\n Write(Order)";
    CHECK(with_jobs(refill) == "bdca|");
    CHECK(with_jobs("Q.Clear\n B.Enter(Q)\n A.Enter(Q, SortedOn(-Due))\n Write(Order)") == "ab|");
}

TEST_CASE("looking into a set") {
    CHECK(with_jobs("Write(Q.Length, Q.First.Label, Q.Last.Label, Q.IsEmpty, Q.IsNotEmpty)") == "4 a d False True|");
    CHECK(with_jobs("Write(B.Successor(Q).Label, Q.Predecessor(B).Label, Q.Successor(D), A.Predecessor(Q))") ==
          "c a None None|");
    CHECK(with_jobs("Write(A.IsIn(Q), Q.Contains(E), A in Q, E not in Q, Q.Last is in Q)") ==
          "True False True True True|");
    CHECK(with_jobs("Advance(3)\n E.Enter(Q)\n Advance(4)\n Write(E.SetTime(Q), E.TimeIn(Q))") == "3 4|");
    CHECK(with_jobs("B.Free\n Write(Order, Q.Contains(B))\n Q.Clear\n Write(Q.First)") == "acd False|None|");
}

TEST_CASE("selection takes the first of equals") {
    const auto chosen = [](const std::string& selection) {
        return with_jobs("X = " + selection + "\n Write(X.Label)");
    };
    CHECK(chosen("Job in Q with smallest Due") == "b|");
    CHECK(chosen("Job in Q with largest Due") == "a|");
    CHECK(chosen("First Job in Q with Due < 25 and Label <> \"b\"") == "c|");
    CHECK(chosen("J in Q with largest J.Due where Due < 30") == "c|");
    CHECK(chosen("Job in Q where Due > 10 with smallest Abs(Due - 29)") == "a|");
    CHECK(chosen("Rush in Q with smallest Due") == "c|");
    CHECK(chosen("J in Q with (K in Q with K.Due = J.Due and K <> J) <> None") == "b|");
    CHECK(with_jobs("Write(Job in Q with Due > 99)") == "None|");
    CHECK(with_jobs("Due = 20\n Write(Job in Q with Job.Due = Due)") == "Rush.1|");
}

TEST_CASE("a loop over a set survives removal and waits") {
    CHECK(with_jobs("Loop(J in Q)\n  Write(J.Label)\n  J.Destroy\n Write(Q.Length)") == "a|b|c|d|0|");
    CHECK(with_jobs("For Each J in Q with Due = 10\n  Advance(1)\n  Write(J.Label, Now)") == "b 1|d 2|");
    CHECK(with_jobs("For Each J in Q\n  If J = A Then B.Leave(Q)\n  Write(J.Label)") == "a|c|d|");
    CHECK(with_jobs("For Each J in Q\n  Write(J.Label)\n  Q.Destroy") == "a|");
}

TEST_CASE("sets are created and destroyed") {
    CHECK(with_jobs("S = Set.Create\n A.Enter(S)\n Write(S.Length)\n S.Destroy\n Write(A.Exists)") == "1|True|");
    CHECK(with_jobs("Q.Create\n Write(Q.Length)") == "0|");
    CHECK(failure("Make: Method\nProcess Section\nMake: Method\n Own: Set\n Return Own\nMain\n Write(Make.Length)") ==
          Has{"Make refers to a destroyed set"});
}

// Lengths 1, 2, 1 for 2, 4, 4 time units; one stay of 6, and one of 8 so far.
TEST_CASE("the statistics of a queue") {
    const Outcome outcome = run(R"(
Q: Queue
Plain: Set
Main
  SimElement.Create.Enter(Q)
  Advance(2)
  Enter(Q)
  Advance(4)
  Q.Remove(Q.First)
  Advance(4)
  Write(Q.MeanLength, Q.MaxLength, Q.MinLength, Q.MeanTime, Q.MaxTime, Q.MinTime, Q.Completed)
)");
    CHECK(outcome.lines == "1.4 2 0 6 6 6 1|");
    CHECK(outcome.figures.all().size() == 7);
    CHECK(outcome.figures.at("Q.mean_length") == near(1.4));
    CHECK(outcome.figures.at("Q.inside") == 1);
    CHECK(outcome.figures.at("Q.mean_age") == 8);
}

// Each of 1000 jobs has 1 idle time unit, and then holds Main in its own queue for 1 or 3.
TEST_CASE("queues that come and go are reported together") {
    const Outcome outcome = run(R"(
Job: (SimElement)
  Steps: Queue
Main
  Loop(1000)
    Advance(1)
    Enter(Job.Create.Steps)
    Advance(1 + 2 * (Job.SerialNumber mod 2))
    Leave(Job.Steps)
    Job.Destroy
)");
    CHECK(outcome.figures.all().size() == 7);
    CHECK(outcome.figures.at("Job.Steps.completed") == 1000);
    CHECK(outcome.figures.at("Job.Steps.mean_time") == near(2));
    CHECK(outcome.figures.at("Job.Steps.max_time") == 3);
    CHECK(outcome.figures.at("Job.Steps.mean_length") == near(2.0 / 3));
    CHECK(run("Job: (SimElement)\n Steps: Queue\nMain\n Loop(500)\n  Job.Create").figures.all().size() == 7 * 101);
}

TEST_CASE("figures have unique names") {
    const Outcome outcome = run(R"(
Fleet: Queue
Main
  Fleet = Queue.Create
  Enter(Fleet)
  Line = Queue.Create
  Line = Queue.Create
  Report("Line.inside", 42)
)");
    CHECK(outcome.figures.all().size() == 21);
    CHECK(outcome.figures.at("Fleet.inside") == 1);
    CHECK(outcome.figures.at("Line.inside") == 42);
    CHECK(outcome.figures.at("Line_2.inside") == 0);
}
