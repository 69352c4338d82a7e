// The shortcuts for many waiting processes, long sets and many events must change nothing.
#include <doctest/doctest.h>
#include <fmt/format.h>
#include "models.hpp"

namespace {

std::string lines_of(const std::string& model, std::uint64_t seed) {
    hawser::Simulation sim{seed};
    std::ostringstream out;
    static_cast<void>(hawser::Program::parse(model).run(sim, out));
    return out.str();
}

/// Times are multiples of a quarter, so that many events tie and nothing is rounded.
std::string crowd_waiting_for(const std::string& condition, int jobs) {
    return fmt::format(R"(
Line: Set of Job
All: Set of Job
Stock = 0
Open = False
Boss: Chief
Group: (SimElement)
  Work: Set of Job
Task: (SimElement)
Chief: (SimElement)
Job: (SimElement)
  Due
  Need
  Mine: Task
  Home: Group
Time(Most): Method
  Return Floor(Sample(Uniform(0, 4 * Most))) / 4
Tide: Method
  Return Sin(Now / 2)
Job.HasEnough(More): Method
  Return More + Need <= Stock
Task.Process
  Advance(Time(12))
Chief.Process
  Loop(6)
    Advance(Time(3))
    Advance(until Open)
    Advance
Job.Process
  Own = SerialNumber mod 3
  Loop
    Due = Now + Time(20)
    Mine = Task.Create
    Mine.Start
    Enter(Line)
    Met = Within(5 + Time(20), until {})
    Write(Name, Now, Met)
    Stock -= 1
    Home.Work.Clear
    If IsIn(Line)
      Leave(Line)
    Advance(1 + Time(3))
Main
  Boss = Chief.Create
  Boss.Start
  North = Group.Create
  South = Group.Create
  Loop({})
    J = Job.Create
    J.Home = North
    If J.SerialNumber mod 2 = 0
      J.Home = South
    J.Need = J.SerialNumber mod 4
    J.Enter(All)
    J.Start
  Loop(30)
    Advance(Time(2))
    Stock = Floor(Time(8))
    Open = not Open
    J = All.First
    J.Leave(All)
    J.Enter(All)
    J.Need = Floor(Time(4))
    J.Home.Work.Clear
    J.Enter(J.Home.Work)
    If J.IsWaiting and Open
      J.Interrupt
      J.Proceed(Now + Time(4))
    If Line.Length > 2
      Line.Last.Leave(Line)
    If Boss.IsPassive
      Boss.Resume
    If Boss.IsScheduled and Open
      Boss.Interrupt
      Boss.Proceed(Now + 1)
  Finish
)",
                       condition, jobs);
}

}  // namespace

TEST_CASE("a crowd goes on as if each computed its condition after every event") {
    for (const std::string condition : {"Now >= Due",
                                        "Now > Due and Open",
                                        "Now = Due",
                                        "not IsIn(Line) or TimeIn(Line) >= 5 + Need",
                                        "not Line.Contains(Self)",
                                        "Line.First = Self and Open",
                                        "Home.Work.IsNotEmpty",
                                        "Stock > Need",
                                        "Stock > Own + 2",
                                        "HasEnough(Own)",
                                        "Open and Stock > 3",
                                        "Tide > 0.9",
                                        "Tide > Need / 4 and Stock > 2",
                                        "Now mod 7 > 5 and Stock > Need",
                                        "Max(Now, Stock) >= Due",
                                        "Now mod 24 >= 6 and Now >= Due",
                                        "Mine.IsFinished",
                                        "Task.IsFinished",
                                        "Boss.IsPassive",
                                        "Boss.IsInterrupted",
                                        "Boss.IsWaiting and Stock > 4",
                                        "Line.Completed mod 5 = 4"}) {
        CAPTURE(condition);
        const int jobs = condition.find("TimeIn") != std::string::npos ? 150 : 30;
        // A statistic has the condition computed after every event, and Self keeps it out of any group.
        const std::string plain = fmt::format("({}) or (All.MaxLength < 0 and Self = None)", condition);
        const std::string lines = lines_of(crowd_waiting_for(condition, jobs), condition.size());
        CHECK(lines.find("True") != std::string::npos);
        CHECK(lines == lines_of(crowd_waiting_for(plain, jobs), condition.size()));
    }
}

TEST_CASE("SortedOn finds the same place in a long set that is out of order") {
    const auto sorted_on = [](const char* key) {
        return fmt::format(R"(
Line: Set of Job
Job: (SimElement)
  Due
Main
  For Round = 1 to 1200
    Chance = Sample(Uniform(0, 1))
    If Chance < 0.6 or Line.Length < 5
      J = Job.Create
      J.Due = Floor(Sample(Uniform(0, 50)))
      J.Enter(Line, SortedOn({0}))
      Write(J.Name, J.Predecessor(Line))
    Else If Chance < 0.65
      J = Job.Create
      J.Due = Floor(Sample(Uniform(0, 50)))
      J.Enter(Line, Before(Line.Last))
    Else If Chance < 0.8
      J.Due = Floor(Sample(Uniform(0, 50)))
    Else If Line.First <> J
      Line.First.Destroy
    Loop(Round = 800 and Line.Length > 1)
      If Line.First = J
        Line.Last.Destroy
      Else
        Line.First.Destroy
  Write(Line.MaxLength > 200)
)",
                           key);
    };
    const std::string lines = lines_of(sorted_on("Due"), 1);
    CHECK(lines.ends_with("True\n"));
    CHECK(lines == lines_of(sorted_on("Due + 0"), 1));  // No index holds the value of a formula.
}

TEST_CASE("Cancel finds the events with equal arguments, or all") {
    CHECK(support::output(R"(
Job: (SimElement)
Ring(Who, Tone): Event
  Write(Who & Tone)
Job.Call(Number): Event
  Write(Name & "/" & Number)
Main
  A = Job.Create
  B = Job.Create
  For I = 1 to 3
    Schedule(Ring("a" & I, I mod 2), I)
    Schedule(Ring("b", I mod 2), I)
    Schedule(A.Call(I), 4)
    Schedule(B.Call(I), 4)
  Cancel(Ring("b", True))
  Cancel(Ring("a2", 0))
  Cancel(Ring("a3", 0))
  Cancel(A.Call)
  Cancel(B.Call(2))
)") == "a11|b0|a31|Job.2/1|Job.2/3|");
}
