#include <hawser/events.hpp>
#include <map>
#include <random>
#include <sstream>
#include "support/script.hpp"

using namespace hawser;
using namespace support;

namespace {

/// It oversleeps, and does what other threads would do at their times.
struct FakeClock : WallClock {
    double time = 1000;
    double oversleep = 0;
    std::multimap<double, std::function<void()>> deeds;
    bool is_woken = false;

    double now() override { return time; }
    void wake() override { is_woken = true; }
    void sleep_until(double until) override {
        if (std::exchange(is_woken, false)) return;
        if (!deeds.empty() && deeds.begin()->first < until) {
            time = std::max(time, deeds.begin()->first);
            deeds.extract(deeds.begin()).mapped()();
            return;
        }
        REQUIRE(until < forever);
        time = until + oversleep;
    }
};

struct Paced : World {
    std::shared_ptr<FakeClock> clock = std::make_shared<FakeClock>();
    std::vector<double> walls;

    /// Notes the wall clock at t = 1, 2, ..., and then spends real time.
    void tick(int count, const std::function<double()>& work = [] { return 0.0; }) {
        spawn([this, count, work](Script&) -> Process {
            for (int i = 0; i < count; ++i) {
                co_await advance(1);
                walls.push_back(clock->time - 1000);
                clock->time += work();
            }
        });
    }
};

/// Workers with ties, whom an order wakes, interrupts or adds to. Gives the trace.
template <class Steer>
std::string steered_trace(Steer steer) {
    World world;
    std::ostringstream trace;
    world.sim.trace_to(trace, TraceFormat::csv);
    std::vector<Script*> workers;
    const auto add = [&] {
        workers.push_back(&world.spawn(
            [&](Script&) -> Process {
                while (true) co_await advance(static_cast<double>(world.sim.stream("work").uniform_int(0, 3)));
            },
            world.sim.now()));
    };
    add();
    steer(world.sim, [&](const unsigned& order) {
        Script& worker = *workers[order % workers.size()];
        if (worker.status() == Status::interrupted) {
            worker.proceed();
        } else if (order % 3 == 0) {
            add();
        } else if (worker.status() == Status::scheduled) {
            order % 3 == 1 ? worker.interrupt() : worker.resume();
        }
    });
    world.sim.trace_to(nullptr);
    world.sim.print_warnings(false);
    return trace.str() + std::to_string(world.sim.events());
}

}  // namespace

TEST_CASE_FIXTURE(Paced, "a paced run does not drift, though each sleep is too long and each event takes time") {
    clock->oversleep = 0.003;
    tick(10'000, [] { return 0.1; });
    const Pace pace{sim, 4, clock};
    CHECK(sim.run() == Ending::finished);
    CHECK(walls.front() == near(0.253));
    CHECK(walls.back() == near(2500.003));
    CHECK(pace.lag().most == near(0.003, 1e-6));
}

TEST_CASE_FIXTURE(Paced, "one that falls behind catches up, and says how far it was") {
    tick(6, [&] { return sim.now() == 2 ? 2.5 : 0; });
    const Pace pace{sim, 1, clock};
    sim.run();
    CHECK(walls == std::vector<double>{1, 2, 4.5, 4.5, 5, 6});
    CHECK(pace.lag().most == 1.5);
    CHECK(pace.lag().most_at == 3);
    CHECK(pace.lag().last == 0);
}

TEST_CASE_FIXTURE(Paced, "it waits for the end of a run, counts on in the next, and lets go when it is destroyed") {
    tick(100);
    sim.run_until(10);
    {
        const Pace pace{sim, 2, clock};
        sim.run_until(11.5);
        CHECK(clock->time == 1000.75);
        sim.step();
        CHECK(clock->time == 1000.75);
        at(14, [&] { sim.stop(); });
        CHECK(sim.run_until(50) == Ending::stopped);
        CHECK(clock->time == 1002);
    }
    sim.run();
    CHECK(clock->time == 1002);
    CHECK(error_of<InputError>([&] { const Pace none{sim, 0}; }) == Has{"above 0"});
}

TEST_CASE_FIXTURE(Paced,
                  "what is handed in happens at the time that the wall clock shows, and an open way in is waited for") {
    tick(2);
    Pace pace{sim, 2, clock};
    Handover<std::string> orders{pace, [&](const std::string& order) { note(order); }};
    clock->deeds.emplace(1000.75, [&] { orders.hand_in("early"); });
    clock->deeds.emplace(1030, [&] {
        orders.hand_in("late");
        orders.hand_in("later");
    });
    clock->deeds.emplace(1040, [&] { orders.close(); });
    sim.run();
    CHECK(log == "early@1.5 late@60 later@60 ");
    CHECK(orders.record() == HandedIn<std::string>{{1.5, "early"}, {60, "late"}, {std::nextafter(60, 61), "later"}});
    CHECK(clock->time == 1040);
}

TEST_CASE("a recorded run repeats event for event, also with ties and while behind") {
    for (unsigned seed = 1; seed <= 20; ++seed) {
        HandedIn<unsigned> record;
        const std::string live = steered_trace([&](Simulation& sim, const auto& obey) {
            const auto clock = std::make_shared<FakeClock>();
            clock->oversleep = seed % 2 == 0 ? 2.5 : 0;
            Pace pace{sim, 1, clock};
            Handover<unsigned> orders{pace, obey};
            std::mt19937 random{seed};
            for (int i = 0; i < 40; ++i)
                clock->deeds.emplace(1000 + (static_cast<double>(random() % 180) / 2),
                                     [&] { orders.hand_in(static_cast<unsigned>(random())); });
            sim.run_until(100);
            record = orders.record();
        });
        CHECK(record.size() == 40);
        CHECK((live == steered_trace([&](Simulation& sim, const auto& obey) {
                   replay(sim, record, obey);
                   sim.run_until(100);
               })));
    }
}
