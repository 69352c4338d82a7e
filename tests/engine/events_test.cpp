#include <hawser/events.hpp>
#include "support/script.hpp"

using namespace hawser;
using namespace support;

TEST_CASE_FIXTURE(World, "callbacks share the order of events, and can be cancelled and moved") {
    Scheduled moved = schedule_at(sim, 1, [&] { note("moved"); });
    at(2, [&] { note("process"); });
    schedule_after(sim, 2, [&] { note("callback"); });
    schedule_at(sim, 2, [&] { note("urgent"); }, {.priority = {-1}});
    Scheduled cancelled = schedule_at(sim, 3, [&] { note("cancelled"); });
    moved.reschedule(2);
    CHECK(moved.time() == 2);
    cancelled.cancel();
    CHECK_FALSE(cancelled.pending());
    sim.run();
    moved.reschedule(5);
    sim.run();
    CHECK(log == "urgent@2 process@2 callback@2 moved@2 moved@5 ");
    CHECK(error_of<ModelError>([&] { moved.reschedule(4); }) == Has{"lies in the past"});
}

TEST_CASE("a handle may outlive its simulation") {
    Scheduled handle;
    {
        Simulation sim;
        handle = schedule_at(sim, 1, [] {});
    }
    CHECK_FALSE(handle.pending());
    handle.cancel();
    CHECK_THROWS_AS(handle.reschedule(2), ModelError);
}

TEST_CASE_FIXTURE(World, "an exception in a callback names it") {
    schedule_at(sim, 3, [] { throw std::runtime_error("flood"); }, {"tide"});
    CHECK(failure() == Has{"t=3 tide (events_test.cpp:"});
}

TEST_CASE_FIXTURE(World, "typed events reach each addressee in order, with their source") {
    struct Storm {
        int force;
    };
    struct Station {
        std::string name = "north";
    } station;
    struct Pilot {
        World& world;
        void handle(const Storm& storm, const Station& from) const {
            world.note(from.name + std::to_string(storm.force));
        }
        void handle(const Storm& /*storm*/, Outside /*from*/) const { world.note("outside"); }
    } pilot{*this};
    struct Crane {
        World& world;
        void handle(const Storm& /*storm*/) const { world.note("crane"); }
    } crane{*this};
    post(sim, 2, Storm{9}, station, to(crane, pilot));
    inject(sim, 1, Storm{12}, to(pilot));
    inject(sim, 3, Storm{12}, to(pilot)).cancel();
    sim.run();
    CHECK(log == "outside@1 crane@2 north9@2 ");
}

TEST_CASE_FIXTURE(World, "hooks surround a run and follow each event") {
    before_run(sim, [&] { note("before"); });
    after_each_event(sim, [&] { note("event"); });
    after_run(sim, [&] { note("after"); });
    at(1, [] {});
    schedule_at(sim, 2, [] {});
    sim.run_until(4);
    CHECK(log == "before@0 event@1 event@2 after@4 ");
}

TEST_CASE_FIXTURE(World, "activities start after all bound events of an instant, in their order") {
    int tugs = 0;
    int tankers = 0;
    int barges = 1;
    const auto tow = [&](const char* name, int& waiting) {
        add_activity(
            sim, name, [&] { return tugs > 0 && waiting > 0; },
            [&, name] {
                --tugs;
                --waiting;
                note(name);
                schedule_after(sim, 2, [&] { ++tugs; });
            });
    };
    tow("tanker", tankers);
    tow("barge", barges);
    schedule_at(sim, 1, [&] { ++tugs; });
    schedule_at(sim, 1, [&] { ++tankers; });
    CHECK(sim.run() == Ending::finished);
    CHECK(log == "tanker@1 barge@3 ");

    sim.set_instant_limit(100);
    add_activity(sim, "endless", [] { return true; }, [] {});
    CHECK(failure() == Has{"activities, last endless (events_test.cpp:"});
}
