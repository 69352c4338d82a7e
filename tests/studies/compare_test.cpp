#include <hawser/events.hpp>
#include <hawser/experiments.hpp>
#include <hawser/pdl.hpp>
#include <sstream>
#include "support/checks.hpp"

using namespace hawser;
using support::Has;

namespace {

using Sayings = std::vector<std::pair<Time, std::string>>;

ComparedModel saying(const std::string& name, const Sayings& sayings, double extra = 0) {
    return {name, [=](Simulation& sim) {
                for (const auto& said : sayings) schedule_at(sim, said.first, [&] { sim.observe(said.second); });
                sim.run();
                Figures figures;
                figures.add("draw", sim.stream("draw").uniform(0, 1) + extra);
                return figures;
            }};
}

std::optional<std::size_t> departure(const Sayings& a, const Sayings& b) {
    const auto divergence = compare_models({saying("a", a), saying("b", b)}).divergence;
    return divergence ? std::optional{divergence->position} : std::nullopt;
}

}  // namespace

TEST_CASE("observations agree in any order within an instant, and but for rounding of the clock") {
    CHECK(!departure({{1, "x"}, {1, "y"}, {2, "z"}}, {{1, "y"}, {1, "x"}, {2, "z"}}));
    CHECK(!departure({{0.3, "x"}, {0.3, "y"}}, {{0.3, "y"}, {0.1 + 0.2, "x"}}));
    CHECK(departure({{1, "x"}, {2, "y"}}, {{1, "x"}, {2.001, "y"}}) == 1);
    CHECK(departure({{1, "x"}, {1, "x"}, {1, "y"}}, {{1, "x"}, {1, "y"}, {1, "y"}}) == 1);
    CHECK(departure({{1, "x"}, {2, "y"}}, {{1, "x"}, {1, "more"}, {2, "y"}}) == 1);
    CHECK(departure({{1, "x"}}, {{1, "x"}, {5, "late"}}) == 1);
    CHECK(departure({{1, "x"}}, {}) == 0);
}

TEST_CASE("a comparison tells what led up to a difference, and pairs the KPIs") {
    const Sayings usual{{1, "moors"}, {2, "loads"}};
    const ModelComparison comparison = compare_models(
        {saying("a", usual), saying("b", usual, 0.5), saying("c", {{1, "moors"}, {3, "loads"}})}, {.replications = 5});
    CHECK(!comparison.agree());
    CHECK(comparison.verdict() == "c first departs from a in replication 1, at observation 2.");
    CHECK(comparison.differing_kpi == "draw");
    CHECK(comparison.difference(1, "draw").mean == doctest::Approx(0.5));
    CHECK(*comparison.difference(1, "draw").half_width < 1e-12);
    CHECK(*comparison.entries[1].results.at("draw").estimate().half_width > 0.05);
    CHECK(comparison.entries[2].events == 10);
    std::ostringstream table;
    write_table(table, comparison);
    CHECK(table.str() == Has{"t=1 moors  t=1 moors\n> 2          t=2 loads  t=3 loads"});
    CHECK(compare_models({saying("a", usual), saying("b", usual, 1e-13)}).agree());
}

TEST_CASE("models with nothing in common do not agree, and one that fails is named") {
    const ComparedModel mute{"mute", [](Simulation&) { return Figures{}; }};
    CHECK(compare_models({saying("a", {}), mute}).verdict() == Has{"nothing to compare"});
    CHECK(!compare_models({mute, mute}).agree());
    const ComparedModel broken{"broken", [](Simulation&) -> Figures { throw std::runtime_error("sank"); }};
    CHECK_THROWS_WITH(static_cast<void>(compare_models({mute, broken})), "broken: sank");
}

TEST_CASE("what is observed behind an adapter counts, and its class is drawn once") {
    struct Caller : SimElement {
        Outbox<int> calls{sim(), "calls"};
        Process process() override {
            co_await advance(2);
            sim().observe("ship", 12'345'678'901, 'a', 0.5);
            send(calls, 1);
        }
    };
    const ModelRun adapted = [](Simulation& sim) {
        devs::start<devs::Coupled>(sim, "port").add<Adapted<Caller>>("pilot");
        sim.run();
        return Figures{};
    };
    CHECK(compare_models({saying("a", {{2, "ship 12345678901 a 0.5"}}), {"adapted", adapted}}).agree());
    const std::string dot = draw_model(adapted);
    for (const char* const words : {"cluster1", "\"pilot\""}) CHECK(dot == Has{words});
    CHECK(dot.find("Caller") == std::string::npos);
}

TEST_CASE("the stepper shows an adapted element as an atomic") {
    struct Hoist : SimElement {
        Inbox<int> jobs{sim(), "jobs"};
        Outbox<int> done{sim(), "done"};
        Level fuel{sim(), "fuel", 10, 7};
        Process process() override {
            while (true) {
                const int job = co_await receive(jobs);
                co_await advance(3);
                send(done, job);
            }
        }
    };
    Stepper stepper{[](Simulation& sim) {
        auto& port = devs::start<devs::Coupled>(sim, "port");
        auto& hoist = port.add<Adapted<Hoist>>("hoist");
        port.connect(port.add<devs::Source<int>>("sea", devs::Timetable<int>{{1, 41}, {2, 42}, {4, 43}}).out,
                     hoist->jobs);
        sim.run();
        return Figures{};
    }};
    const auto shown = [&] { return stepper.step().snapshot.atomics.first.at(0); };
    const auto inside = [&] { return shown().inside; };
    stepper.to_time(2);
    CHECK(stepper.step().functions_of("port.hoist") == "δext");
    CHECK(stepper.step().functions_of("port.sea") == "λ, δint");
    CHECK(shown().state == Has{"waits for t=4"});
    CHECK(shown().ta == 2);
    CHECK(inside().inbox.first == std::vector<std::string>{"42 on jobs"});
    CHECK(inside().variables.first.at(0) == Has{"fuel = 7"});
    stepper.forward();
    CHECK(stepper.step().functions_of("port.hoist") == "δcon");
    CHECK(inside().output.first == std::vector<std::string>{"41 on done"});
    CHECK(inside().inbox.first == std::vector<std::string>{"43 on jobs"});
    std::ostringstream table;
    write_step(table, stepper.step());
    CHECK(table.str() == Has{"43 on jobs  41 on done"});
    stepper.forward();
    CHECK(stepper.step().functions_of("port.hoist") == "λ, δint");
    CHECK(inside().output.count == 0);
    const auto [path, state, last, ta, input] = shown();
    CHECK(last + ta == 7);
}
