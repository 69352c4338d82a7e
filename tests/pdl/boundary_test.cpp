// What crosses the boundary of an adapter other than by its ports.
#include <hawser/events.hpp>
#include <sstream>
#include "support/script.hpp"
#include "support/sizes.hpp"

using namespace hawser;
using namespace support;

namespace {

struct Cell : Adapter {
    Script& spawn(std::function<Process(Script&)> body, Time time = 0) {
        auto& script = sim().create<Script>(std::move(body));
        script.start(time);
        return script;
    }
};

/// A cell one or two adapters deep.
Cell& cell_in(Simulation& sim, int depth) {
    Cell& cell = devs::start<Cell>(sim, "cell");
    return depth == 1 ? cell : cell_in(cell.sim(), depth - 1);
}

struct Doubler : SimElement {
    Inbox<int> in{sim(), "in"};
    Outbox<int> out{sim(), "out"};
    Process process() override {
        while (true) {
            const int number = co_await receive(in);
            co_await advance(1);
            send(out, 2 * number);
        }
    }
};

/// Doubles three times: as a process, in an adapter of its own, and as a process again.
struct Pipeline : Adapter {
    Doubler& first = sim().create<Doubler>();
    Adapted<Doubler>& second = devs::start<Adapted<Doubler>>(sim(), "second");
    Doubler& third = sim().create<Doubler>();
    Doubler& fourth = sim().create<Doubler>();
    Pipeline() {
        connect(first.out, second->in);
        connect(second->out, third.in);
        connect(third.out, fourth.in, [](int number) { return number + 1; });
        for (Doubler* const doubler : {&first, &third, &fourth}) doubler->start();
    }
};

}  // namespace

TEST_CASE("an adapted berth serves the ships of an outer queue, however it waits") {
    for (const int depth : {1, 2}) {
        for (int way = 0; way < 4; ++way) {
            if (way == 2 && !support::has_fibers) continue;
            CAPTURE(depth);
            CAPTURE(way);
            World world;
            Queue<Item> anchorage{world.sim, "anchorage"};
            const auto is_empty = [&] { return anchorage.empty(); };
            const auto stand_by = [&] {
                while (anchorage.empty()) standby();
            };
            cell_in(world.sim, depth).spawn([&](Script& self) -> Process {
                while (true) {
                    if (way == 0) co_await advance_while(is_empty, anchorage);
                    if (way == 1) co_await advance_while(is_empty);
                    if (way == 2) co_await as_fiber(stand_by);
                    Item& ship = co_await take(anchorage);
                    co_await advance(4);
                    ship.destroy();
                    world.log += format_number(self.now()) + " ";
                }
            });
            for (const Time time : {1, 2, 20}) world.at(time, [&] { world.sim.create<Item>().enter(anchorage); });
            world.sim.run();
            CHECK(world.log == "5 9 24 ");
            CHECK(anchorage.mean_time() == 1);
        }
    }
}

TEST_CASE_FIXTURE(World, "a resource is shared across the boundary in order of arrival, with pre-emption") {
    Cell& cell = cell_in(sim, 1);
    Simulation* home = &sim;
    SUBCASE("an outer one") {}
    SUBCASE("an inner one") { home = &cell.sim(); }
    Resource crane{*home, "crane"};
    const auto job = [&](const char* name, Request request = {}) {
        return [&, name, request](Script&) -> Process {
            const Claim claim = co_await crane.claim(request);
            co_await advance(4);
            note(name);
        };
    };
    spawn(job("a"));
    cell.spawn(job("b"), 1);
    spawn(job("c"), 2);
    spawn(job("repair", {.priority = -1, .preempt = true}), 5);
    sim.run();
    CHECK(log == "a@4 repair@9 b@12 c@16 ");
    CHECK(crane.utilisation() == 1);
    CHECK(crane.waiting_times().sum() == 3 + 10);
}

TEST_CASE("process control and callbacks reach inside at the time of the outer clock") {
    for (const int depth : {1, 2}) {
        World world;
        Cell& cell = cell_in(world.sim, depth);
        const auto work = [&](Script& self) -> Process {
            co_await advance(10);
            world.note(std::to_string(self.serial_number()));
        };
        auto& paused = cell.spawn(work);
        auto& resumed = cell.spawn(work);
        auto& ended = cell.spawn([](Script&) -> Process { co_await advance(100); });
        paused.interrupt(2);
        world.at(5, [&] { paused.proceed(); });
        world.at(6, [&] { resumed.resume(resumed.now() + 1); });
        world.at(8, [&] { cell.sim().create<Script>(work).start(); });
        world.at(9, [&] { schedule_after(cell.sim(), 2, [&] { world.note("called"); }); });
        world.at(19, [&] { ended.destroy(); });
        world.sim.run();
        CHECK(world.log == "2@7 called@11 1@13 4@18 ");
        CHECK(world.sim.now() == 19);
    }
}

TEST_CASE_FIXTURE(World, "what cannot cross is refused with the cure") {
    Cell& cell = cell_in(sim, 1);
    Queue<Item> inner{cell.sim(), "hold"};
    const std::string message = error_of<ModelError>([&] { sim.create<Item>().enter(inner); });
    CHECK(message == Has{"Item.1 (boundary_test.cpp:"});
    CHECK(message == Has{"it cannot enter hold"});
    CHECK(message == Has{"send a message over a port"});
    CHECK(error_of<ModelError>([&] { cell.sim().run(); }) == Has{"run that instead"});
}

TEST_CASE_FIXTURE(World, "stop, waiting, hooks, the trace and the checks cross two boundaries") {
    Cell& cell = cell_in(sim, 2);
    Var<int> watched = 0;
    int forgotten = 0;
    cell.spawn([&](Script& self) -> Process {
        co_await advance(3);
        self.sim().stop();
        co_await advance_until([&] { return watched + forgotten > 0; }, watched);
    });
    cell.spawn([&](Script&) -> Process { co_return note("later"); }, 3.5);
    after_run(cell.sim(), [&] { note("hook"); });
    std::ostringstream trace;
    sim.trace_to(trace);
    sim.check_watched_lists();
    CHECK(sim.run() == Ending::stopped);
    CHECK(trace.str() == Has{"cell.cell.Script.1 advances 3"});
    sim.trace_to(nullptr);
    CHECK(cell.sim().trace_sink() == nullptr);
    CHECK(sim.run() == Ending::stalled);
    CHECK(log == "hook@3 later@3.5 hook@3.5 ");
    CHECK(sim.waiting().at(0).element == "cell.cell.Script.1");
    at(4, [&] { forgotten = 1; });
    CHECK(failure() == Has{"t=4 cell.cell.Script.1"});
}

TEST_CASE_FIXTURE(World, "an adapter that waits for input is passive, not stalled") {
    devs::start<Adapted<Doubler>>(sim, "doubler");
    CHECK(sim.run() == Ending::finished);
    CHECK(sim.waiting().at(0).text() == Has{"waits for a message on in"});
}

TEST_CASE_FIXTURE(World, "warnings and the limit on an instant cross the boundary") {
    Cell& cell = cell_in(sim, 1);
    cell.sim().create<Doubler>();
    sim.run();
    CHECK(sim.statistics().warnings() ==
          std::vector<std::string>{"cell: Doubler has a process, but no Doubler was ever started; call start() after "
                                   "creating one"});
    sim.set_instant_limit(1000);
    int rounds = 0;
    cell.spawn([&](Script&) -> Process {
        while (++rounds > 0) co_await advance(0);
    });
    CHECK(failure() == Has{"zero-time loop"});
    CHECK(rounds < 20'000);
}

TEST_CASE_FIXTURE(World, "the last messages of an element that is destroyed leave the adapter") {
    struct Once : SimElement {
        Outbox<int> out{sim(), "out"};
        Process process() override {
            co_await advance(2);
            send(out, 7);
            send(out, 8);
            destroy();
        }
    };
    auto& once = devs::start<Adapted<Once>>(sim, "once");
    auto& sink = devs::start<devs::Sink<int>>(sim, "sink");
    connect(once->out, sink.in);
    SUBCASE("by itself") {
        sim.run();
        CHECK((sink.received == devs::Timetable<int>{{2, 7}, {2, 8}}));
    }
    SUBCASE("from outside") {
        at(1, [&] {
            send(once->out, 6);
            once->destroy();
        });
        sim.run();
        CHECK((sink.received == devs::Timetable<int>{{1, 6}}));
    }
    CHECK(error_of<ModelError>([&] { static_cast<void>(once->now()); }) == Has{"has been destroyed"});
}

TEST_CASE("adapters nest, and connect works inside one") {
    SUBCASE("as a part of a coupled model") {
        Simulation sim;
        auto& top = devs::start<devs::Coupled>(sim, "top");
        auto& pipeline = top.add<Pipeline>("pipeline");
        auto& sink = top.add<devs::Sink<int>>("sink");
        top.connect(top.add<devs::Source<int>>("source", devs::Timetable<int>{{1, 1}, {5, 2}}).out, pipeline.first.in);
        top.connect(pipeline.fourth.out, sink.in);
        sim.run_until(5.5);
        disconnect(pipeline.third.out, pipeline.fourth.in);
        connect(pipeline.third.out, pipeline.fourth.in);
        sim.run();
        CHECK((sink.received == devs::Timetable<int>{{5, 18}, {9, 32}}));
        CHECK(pipeline.second->name() == "top.pipeline.second.Doubler.1");
    }
    SUBCASE("driven by hand") {
        Pipeline pipeline;
        pipeline.first.in.port().put(1);
        pipeline.confluent();
        while (pipeline.ta() != forever) {
            pipeline.output();
            pipeline.internal();
        }
        CHECK(pipeline.fourth.out.port().bag() == std::vector{18});
        CHECK(pipeline.sim().now() == 4);
    }
}

TEST_CASE("an adapter without a coordinator takes a seed, notices a start, and refuses input that is too late") {
    const auto draw = [](Script& self) -> Process { co_await advance(self.sim().stream("a").uniform()); };
    Adapted<Script> seeded{Adapter::Seed{7, 2}, draw};
    seeded.internal();
    const double drawn = Stream{7, 2, "a"}.uniform();
    CHECK(seeded.ta() == drawn);
    CHECK(error_of<ModelError>([&] { seeded.external(2); }) == Has{"external(2) comes after its time advance"});
    seeded.sim().create<Script>(draw).start(drawn / 2);
    CHECK(seeded.ta() == drawn / 2);
}
