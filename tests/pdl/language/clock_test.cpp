// Conditions on the clock end at the first moment that they hold.
#include <fmt/format.h>
#include <functional>
#include <numbers>
#include "models.hpp"

using namespace support;

namespace {

constexpr double pi = std::numbers::pi;

/// When a wait for the condition ends, or -1. A ticker makes events at other times.
double first_moment(const std::string& condition, const std::string& definitions = "", double tick = 0) {
    const std::string ticker = tick > 0 ? fmt::format(" Ticker.Create.Start\n") : "";
    const Outcome outcome =
        run(fmt::format("Flag = False\nTicker: (SimElement)\n{}\nTicker.Process\n Loop(400)\n  Advance({})\n"
                        "Main\n{} Report(\"t\", -1)\n Advance(until {})\n Report(\"t\", Now)\n Finish",
                        definitions, tick, ticker, condition));
    return outcome.figures.at("t");
}

}  // namespace

TEST_CASE("functions of the clock hold when calculus says") {
    const std::vector<std::pair<std::string, double>> cases{
        {"Sin(2 * Pi * Now / 12) >= 0.5", 1},
        {"Cos(Now) < -0.5", 2 * pi / 3},
        {"10 + 2 * Sin(2 * Pi * Now / 12.42) >= 11.976", 12.42 * std::asin(0.988) / (2 * pi)},
        {"Sin(Now) + Cos(Now) <= -1.414", std::asin(1.414 / std::sqrt(2)) + (0.75 * pi)},
        {"Sin(Now) = 0.5", pi / 6},
        {"Now * 3 = 1", 1.0 / 3},
        {"Now * Now >= 2", std::sqrt(2)},
        {"(Now - 5) ^ 2 < 1e-6", 4.999},
        {"2 ^ Now > 1000", std::log2(1000)},
        {"100 / (Now + 1) < 8", 11.5},
        {"Exp(-Now) < 0.1", std::log(10)},
        {"Sqrt(Now) >= 3 and Ln(Now) > 2.5", std::exp(2.5)},
        {"Abs(Now - 700) < 1e-7", 700 - 1e-7},
        {"Min(Now, 50 - Now) >= 24", 24},
        {"Max(3, Now / 2) > 4", 8},
        {"Round(Now, 1) >= 2.3", 2.25},
        {"Ceil(Now) > 3 and Trunc(-Now) < -3", 4},
        {"Now > 0.25 and Now mod 0.1 = 0", 0.3},
        {"Now mod 1 < 1e-9 and Now > 12345678.5", 12345679},
        {"1000 mod (Now + 300) < 1", (999.0 / 3) - 300},
    };
    for (const auto& [condition, time] : cases) {
        INFO(condition);
        CHECK(first_moment(condition) == near(time, 1e-11));
        CHECK(first_moment(condition, "", 0.7) == near(time, 1e-11));
    }
}

TEST_CASE("round times are met exactly, so that they tie with other events") {
    CHECK(first_moment("Now mod 24 >= 8", "", 17) == 8);
    CHECK(first_moment("(Now + 6) mod 24 >= 8") == 2);
    CHECK(first_moment("Floor(Now / 24) mod 7 = 5") == 120);
    CHECK(first_moment("Now div 0.1 >= 3 and Now > 0") == near(0.3, 1e-15));
    CHECK(first_moment("Now mod 24 = 8.1 and Now > 24") == near(32.1, 1e-15));
}

TEST_CASE("methods, branches, loops and arrays are followed too") {
    CHECK(first_moment("IsOpen", "IsOpen: Method\n H = Now mod 24\n If H < 6 Then Return False\n Return H > 22") ==
          near(22));
    CHECK(first_moment("Hour(Now + 100) < 1", "Hour(T): Method\n While T >= 24\n  T -= 24\n Return T") == 20);
    CHECK(first_moment("Crew(Now div 8 mod 3 + 1) > 4", "Crew: Array(3) = 2, 3, 5") == 16);
    CHECK(first_moment("Sum >= 10", "Sum: Method\n S = 0\n For I = 1 To Now\n  S += I\n Return S") == near(4, 1e-9));
    CHECK(first_moment("Name = \"day 2\"", "Name: Method\n Return \"day \" & Floor(Now / 24)") == 48);
    CHECK(first_moment("Shift", "Shift: Method\n Return Floor(Now / 8)") == 8);
}

TEST_CASE("random waves agree with a scan in small steps") {
    std::mt19937 random{7};
    const auto draw = [&](int low, int high) { return std::uniform_int_distribution{low, high}(random); };
    int found = 0;
    for (int trial = 0; trial < 100; ++trial) {
        const double a = draw(10, 99) / 50.0;
        const double b = draw(10, 99) / 300.0;
        const double level = draw(50, 140) / 100.0;
        const int opens = draw(1, 20);
        const auto holds = [&](double t) {
            return std::sin(a * t) + (0.5 * std::cos(b * t)) > level && std::fmod(t, 24) >= opens;
        };
        const std::string condition =
            fmt::format("Sin({} * Now) + 0.5 * Cos({} * Now) > {} and Now mod 24 >= {}", a, b, level, opens);
        INFO(condition);
        const double time = first_moment(condition, "", trial % 2 == 0 ? 0 : 1.3);
        constexpr double step = 0.002;
        int steps = 0;
        while (steps < 100'000 && !holds(steps * step)) ++steps;
        CHECK(holds(time + 1e-9));
        CHECK(time <= (steps < 100'000 ? steps * step : 1e9));
        found += static_cast<int>(std::abs(time - (steps * step)) <= step);
    }
    CHECK(found >= 90);
}

TEST_CASE("a condition that cannot come true keeps no run going") {
    for (const std::string condition :
         {"Now mod 24 >= 8 and Flag", "Sin(Now) > 2", "Crew(Now div 8 mod 3 + 1) > 2 and Flag"}) {
        const Outcome outcome =
            run("Flag = False\nCrew: Array(3) = 2, 3, 5\nKPI End = Now\nW: (SimElement)\nW.Process\n Advance(until " +
                condition + ")\nMain\n W.Create.Start\n Advance(3)");
        CHECK(outcome.figures.at("End") == 3);
        CHECK(outcome.figures.warnings().size() == (condition.starts_with("Sin") ? 1 : 0));
    }
}

TEST_CASE("a change moves the moment, and an interrupt holds it off") {
    const std::string waiter =
        "Need = 0.5\nW: (SimElement)\nW.Process\n Advance(until Sin(Pi * Now / 6) >= Need)\n"
        " Write(Round(Now, 6))\nMain\n W.Create.Start\n Advance(0.5)\n";
    CHECK(output(waiter + " Need = Sqrt(3) / 2") == "2|");
    CHECK(output(waiter + " W.Interrupt\n W.Proceed(7)") == "13|");
    CHECK(output(waiter + " W.Destroy\n Advance(0.1)\n Write(\"gone\")") == "gone|");
}

TEST_CASE("time in a set, time-outs, activities and adapted processes follow the clock") {
    CHECK(output("Q: Set\nMain\n Advance(1)\n Enter(Q)\n Advance(until TimeIn(Q) ^ 2 >= 9)\n Write(Now)") == "4|");
    CHECK(output("Main\n Write(Within(3, until Now mod 24 >= 8), Now, Within(9, until Now mod 24 >= 8), Now)") ==
          "False 3 True 8|");
    CHECK(output("Go = True\nA: Activity when Go and Now >= 5\n Go = False\n Write(Now)\nMain") == "5|");
    CHECK(output("W: (SimElement)\nW.Process\n Advance(until Now mod 24 >= 8)\n Write(Now)\nMain\n W.Adapt") == "8|");
}
