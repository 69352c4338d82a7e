#include <stdexcept>
#include "support/script.hpp"

using namespace hawser;
using namespace support;

namespace {

int descend(int levels) {
    if (levels > 0) return 1 + descend(levels - 1);
    hold(2);
    return 0;
}

Task<int> coroutine_part(bool fails) {
    co_await advance(1);
    if (fails) throw std::runtime_error("jam");
    co_return 5;
}

}  // namespace

TEST_CASE_FIXTURE(World, "a fiber waits at any depth, in order with coroutines") {
    spawn_fiber([&](FiberScript&) { note("fiber" + std::to_string(descend(100))); });
    spawn([&](Script&) -> Process {
        co_await advance(2);
        note("coroutine");
    });
    sim.run();
    CHECK(log == "fiber100@2 coroutine@2 ");
}

TEST_CASE_FIXTURE(World, "fibers await clauses and coroutines, and coroutines await fibers") {
    Queue<Item> queue{sim};
    spawn_fiber([&](FiberScript&) {
        note(std::to_string(await(take(queue)).value));
        note(await(within(1, take(queue))) == nullptr ? "timeout" : "item");
        note(std::to_string(await(coroutine_part(false))));
        note(error_of([] { await(coroutine_part(true)); }));
    });
    spawn([&](Script&) -> Process {
        co_await as_fiber([] { hold(3); });
        sim.create<Item>(9).enter(queue);
    });
    sim.run();
    CHECK(log == "9@3 timeout@4 5@5 jam@6 ");
}

TEST_CASE_FIXTURE(World, "standby looks after every event, and two of them do not wake each other") {
    int level = 0;
    for (const int wanted : {2, 1}) {
        spawn_fiber([&, wanted](FiberScript&) {
            while (level < wanted) standby();
            note(std::to_string(wanted));
            ++level;
            hold(1);
        });
    }
    at(5, [&] { level = 1; });
    at(5, [&] { note("timed"); });
    CHECK(sim.run() == Ending::finished);
    CHECK(log == "1@5 2@5 timed@5 ");
}

TEST_CASE_FIXTURE(World, "finishing a fiber unwinds its stack, also through a catch-all") {
    int locals = 0;
    auto& stubborn = spawn_fiber([&](FiberScript&) {
        const Alive local{locals};
        try {
            hold(10);
        } catch (...) {
            note("caught");
        }
        hold(10);
        note("never");
    });
    at(1, [&] { stubborn.finish(); });
    CHECK(sim.run() == Ending::finished);
    CHECK(log == "caught@1 ");
    CHECK(locals == 0);
    CHECK(sim.now() == 1);
}

TEST_CASE("fibers still waiting are unwound with their simulation") {
    int locals = 0;
    {
        World world;
        world.spawn_fiber([&](FiberScript&) {
            const Alive local{locals};
            while (true) standby();
        });
        CHECK(world.sim.run() == Ending::stalled);
        CHECK(locals == 1);
    }
    CHECK(locals == 0);
}

TEST_CASE_FIXTURE(World, "each fiber keeps its own exception while it waits in a handler") {
    for (const int delay : {1, 2}) {
        spawn_fiber([&, delay](FiberScript&) {
            note(error_of([delay] {
                try {
                    throw std::runtime_error(std::to_string(delay));
                } catch (...) {
                    hold(delay);
                    throw;
                }
            }));
        });
    }
    sim.run();
    CHECK(log == "1@1 2@2 ");
}

TEST_CASE_FIXTURE(World, "errors in and about fibers are located") {
    spawn_fiber([](FiberScript&) {
        hold(1);
        throw std::runtime_error("jam");
    });
    CHECK(failure() == Has{"t=1 FiberScript.1 (fiber_test.cpp:"});
    at(2, [] { hold(1); });
    CHECK(failure() == Has{"hold() can only be called in a fiber"});
    spawn([](Script&) -> Process { co_await as_fiber([] {}, std::size_t{1} << 60U); }, 3);
    CHECK(failure() == Has{"vm.max_map_count"});
}

TEST_CASE_FIXTURE(World, "a fiber inside a coroutine inside a fiber returns through both, or is unwound with both") {
    int locals = 0;
    const auto inner = [&] {
        const Alive local{locals};
        hold(2);
        note("inner");
    };
    const auto middle = [&]() -> Process {
        co_await as_fiber(inner);
        co_await advance(1);
    };
    auto& outer = spawn_fiber([&](FiberScript&) {
        const Alive local{locals};
        while (true) {
            await(middle());
            hold(1);
            note("outer");
        }
    });
    at(5, [&] {
        note(std::to_string(locals));
        outer.finish();
        note(std::to_string(locals));
    });
    CHECK(sim.run() == Ending::finished);
    CHECK(log == "inner@2 outer@4 2@5 0@5 ");
}

TEST_CASE_FIXTURE(World, "a fiber can run another simulation with fibers, and then wait in its own") {
    spawn_fiber([&](FiberScript&) {
        World other;
        other.spawn_fiber([&](FiberScript&) {
            hold(7);
            other.note("other");
            hold(7);
        });
        other.sim.run_until(3);
        hold(1);
        other.sim.run_until(10);
        hold(1);
        note(other.log);
    });
    sim.run();
    CHECK(log == "other@7 @2 ");
}

TEST_CASE_FIXTURE(World, "a fiber does not see the exception that the caller of run() is handling") {
    spawn_fiber([&](FiberScript&) {
        for (int i = 0; i < 2; ++i, hold(1)) note(std::current_exception() ? "seen" : "none");
    });
    sim.run_until(0.5);
    CHECK(error_of([&] {
              try {
                  throw std::runtime_error("outside");
              } catch (...) {
                  sim.run();
                  throw;
              }
          }) == "outside");
    CHECK(log == "none@0 none@1 ");
}
