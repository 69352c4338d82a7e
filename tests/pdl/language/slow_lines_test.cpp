// Ordinary models grow in step with their size. Where one cannot, the run names the line that costs the time.
#include <doctest/doctest.h>
#include <fmt/format.h>
#include "models.hpp"

namespace {

std::string warnings_of(const std::string& model) {
    hawser::Simulation sim;
    std::ostringstream out;
    const hawser::Figures figures = hawser::Program::parse(model, "model.pdl").run(sim, out);
    std::string said;
    for (const std::string& warning : figures.warnings()) said += warning;
    return said;
}

std::string jobs_waiting_for(const char* condition) {
    return fmt::format(R"(Line: Set of Job
Stock = 0
Task: (SimElement)
Task.Process
  Advance(SerialNumber)
  Advance
Job: (SimElement)
  Due
Job.Process
  Due = SerialNumber
  Mine = Task.Create
  Mine.Start
  Enter(Line)
  Advance(until {})
  Stock -= 1
  If IsIn(Line)
    Leave(Line)
Main
  Loop(5000)
    Job.Create.Start
  Loop(5000)
    Advance(1)
    Stock += 2
    If Line.Length mod 2 = 0 and Line.IsNotEmpty
      Line.Last.Leave(Line)
  Finish
)",
                       condition);
}

}  // namespace

TEST_CASE("thousands of waits that each have a limit of their own are named") {
    const std::string said = warnings_of(jobs_waiting_for("Stock > Due + 1"));
    CHECK(said.starts_with("model.pdl:14:"));
    CHECK(said.find("the run is slow") != std::string::npos);
}

TEST_CASE("thousands of ordinary waits are not computed again and again") {
    for (const std::string condition :
         {"Now >= Due", "not IsIn(Line) or TimeIn(Line) >= Due", "Mine.IsPassive", "not IsIn(Line)", "Stock > 3000",
          "Line.First = Self and Stock > 0", "Sin(Now / 4000) > Due / 6000", "Sin(Now / 4000) > 0.5 and Stock > 0"}) {
        CAPTURE(condition);
        CHECK(warnings_of(jobs_waiting_for(condition.c_str())) == "");
    }
}

TEST_CASE("a long loop in each event is named, and one long calculation is not") {
    const auto looping = [](int events, int rounds) {
        return warnings_of(
            fmt::format("Sum = 0\nMain\n  Loop({})\n    Advance(1)\n    Loop({})\n      Sum += 1\n", events, rounds));
    };
    CHECK(looping(3000, 10'000).starts_with("model.pdl:5:"));
    CHECK(looping(3, 10'000'000) == "");
}
