#include <doctest/doctest.h>
#include <hawser/experiments.hpp>
#include <hawser/pdl.hpp>
#include <hawser/studies/output/graph.hpp>
#include <sstream>

namespace trace_test {

using namespace hawser;

template <class Named>
const Named* find_named(const std::vector<Named>& all, const std::string& name, std::string Named::* member) {
    const auto found = std::ranges::find(all, name, member);
    return found != all.end() ? &*found : nullptr;
}

void hold_for(Simulation& sim, Resource& resource, Time duration) {
    start_process(sim, [&resource, duration]() -> Process {
        const Claim claim = co_await resource.claim();
        co_await advance(duration);
    });
}

/// Process.1 holds the resource from 0 to 3, and Process.2 from 3 to 5.
ModelRun two_holders(const std::string& name) {
    return [name](Simulation& sim) {
        Resource resource{sim, name};
        hold_for(sim, resource, 3);
        hold_for(sim, resource, 2);
        sim.run();
        return Figures{};
    };
}

Recording recording_of(const ModelRun& run) {
    Simulation sim;
    return detail::record_trace(run, sim);
}

/// Who waits in the replay's row of a resource.
std::vector<std::string> waiting_at(const Recording& recording, const std::string& name) {
    std::vector<std::string> names;
    const Scene::Row* const row = find_named(recording.scene.rows, "At " + name, &Scene::Row::label);
    REQUIRE(row != nullptr);
    for (const Scene::Row::Token& token : row->tokens) {
        if (token.activity == Activity::waiting) names.push_back(token.label);
    }
    return names;
}

TEST_CASE("a resource is charted under its own name, whatever words that holds") {
    for (const std::string name : {"2 of a kind", "ships in port or out", "a resource"}) {
        CAPTURE(name);
        const Recording recording = recording_of(two_holders(name));
        const Recording::Lane* const lane = find_named(recording.lanes, name, &Recording::Lane::name);
        REQUIRE(lane != nullptr);
        REQUIRE(lane->spans.size() == 2);
        CHECK(lane->spans[0].until == 3);
        CHECK(lane->spans[1].until == 5);
        CHECK(waiting_at(recording, name) == std::vector<std::string>{"Process.2"});
    }
}

TEST_CASE("a graph names a resource in full") {
    CHECK(draw_model(two_holders("2 of a kind"), 1).find("[label=\"2 of a kind\" shape=hexagon]") != std::string::npos);
}

TEST_CASE("a wait shows at the resources that it claims, and at no other") {
    Time both_at = forever;
    const ModelRun run = [&](Simulation& sim) {
        Resource port{sim, "ships in port"};
        Resource either{sim, "ships in port or out"};
        hold_for(sim, port, 3);
        hold_for(sim, either, 3);
        hold_for(sim, either, 1);
        const auto claim_both = [&]() -> Process { const auto both = co_await when_all(port.claim(), either.claim()); };
        if (both_at != forever) start_process(sim, claim_both, both_at);
        sim.run();
        return Figures{};
    };
    CHECK(waiting_at(recording_of(run), "ships in port").empty());
    both_at = 1;
    const Recording recording = recording_of(run);
    CHECK(waiting_at(recording, "ships in port") == std::vector<std::string>{"Process.4"});
    CHECK(waiting_at(recording, "ships in port or out") == std::vector<std::string>{"Process.3", "Process.4"});
}

TEST_CASE("a set is charted if it has a name, even the name \"a set\"") {
    const Recording recording = recording_of([](Simulation& sim) {
        Set<> named{sim, "a set"};
        Set<> unnamed{sim};
        start_process(sim, [&](SimElement& self) -> Process {
            self.enter(named);
            self.enter(unnamed);
            co_await advance(2);
        });
        sim.run();
        return Figures{};
    });
    REQUIRE(recording.samples.size() == 1);
    CHECK(recording.samples[0].values == std::vector<double>{2});
}

TEST_CASE("a structured binding of an activity's condition names its three released fields") {
    hawser::Snapshot::Condition condition{"Mooring", 7, true, "port.pdl"};
    auto& [name, line, holds] = condition;
    line = 8;
    CHECK((name == "Mooring" && holds && condition.line == 8));
}

TEST_CASE("an entry of five fields can be built, taken apart, written and charted") {
    const TraceEntry entry{1, {}, "pile", Action::put, "2.5 in pile"};
    const auto& [time, site, subject, action, words] = entry;
    CHECK((time == 1 && site.file == nullptr && subject == "pile" && action == Action::put && words == "2.5 in pile"));
    CHECK(entry.phrase() == "puts 2.5 in pile");

    std::ostringstream out;
    make_trace_writer(out, TraceFormat::chrome)->record({0, {}, "pump", Action::internal, "filling, until 4"});
    CHECK(out.str().find(R"({"name":"filling","args":{"source":""},"ph":"B")") != std::string::npos);

    const Recording recording = recording_of([&](Simulation& sim) {
        sim.trace_sink()->record(entry);
        sim.run_until(2);
        return Figures{};
    });
    REQUIRE(recording.series.size() == 1);
    CHECK(recording.series[0].steps.back() == Observation{1, 2.5});
}

}  // namespace trace_test
