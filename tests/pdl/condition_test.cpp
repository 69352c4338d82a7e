#include "support/script.hpp"

using namespace hawser;
using namespace support;

TEST_CASE_FIXTURE(World, "a condition that is over does not yield") {
    spawn([&](Script&) -> Process {
        co_await advance_until([] { return true; });
        co_await advance([] { return false; });
        note("a");
    });
    at(0, [&] { note("b"); });
    sim.run();
    CHECK(log == "a@0 b@0 ");
}

TEST_CASE_FIXTURE(World, "conditions go in the order of their waits, ahead of timed events, and are never stale") {
    Var<int> stock = 0;
    const auto customer = [&](const char* name, Time arrives, bool watched) {
        spawn(
            [&, name, watched](Script&) -> Process {
                const auto there = [&] { return stock > 0; };
                if (watched) {
                    co_await advance_until(there, stock);
                } else {
                    co_await advance_until(there);
                }
                --stock;
                note(name);
            },
            arrives);
    };
    customer("third", 3, true);
    customer("first", 1, true);
    customer("second", 2, false);
    at(5, [&] { stock = 2; });
    at(5, [&] { note("timed"); });
    CHECK(sim.run() == Ending::stalled);
    CHECK(log == "first@5 second@5 timed@5 ");
    stock += 1;
    CHECK(sim.next_time() == 5);
    sim.run();
    CHECK(log == Has{"third@5"});
}

TEST_CASE_FIXTURE(World, "a watched condition is asked only after a change") {
    Var<int> watched = 0;
    int asked = 0;
    spawn([&](Script&) -> Process { co_await advance_until([&] { return ++asked < 0; }, watched); });
    for (int i = 1; i <= 10; ++i) at(i, [] {});
    at(11, [&] { watched = 1; });
    sim.run();
    CHECK(asked == 2);
}

TEST_CASE_FIXTURE(World, "the checking mode names a wait whose list is incomplete") {
    sim.check_watched_lists();
    Var<int> listed{sim, "listed"};
    Var<int> forgotten = 0;
    spawn([&](Script&) -> Process { co_await advance_until([&] { return listed + forgotten > 0; }, listed); });
    at(4, [&] { forgotten = 1; });
    const std::string message = failure();
    CHECK(message == Has{"t=4 Script.1 (condition_test.cpp:"});
    CHECK(message == Has{"a condition on listed is over, but nothing that it watches has changed"});
}

TEST_CASE_FIXTURE(World, "a condition that throws is blamed on its element") {
    bool broken = false;
    spawn([&](Script&) -> Process {
        co_await advance_until([&] { return broken ? throw std::runtime_error("bad") : false; });
    });
    at(1, [&] { broken = true; });
    CHECK(failure() == Has{"t=1 Script.1 (condition_test.cpp:"});
}

TEST_CASE_FIXTURE(World, "a named lambda may own what it captures") {
    Var<std::string> signal;
    spawn([&](Script&) -> Process {
        const std::string wanted(100, 'g');
        const auto shown = [wanted, &signal] { return signal.get() == wanted; };
        note(co_await within(5, advance_until(shown, signal)) ? "seen" : "missed");
    });
    at(1, [&] { signal = std::string(100, 'g'); });
    sim.run();
    CHECK(log == "seen@1 ");
}

TEST_CASE_FIXTURE(World, "a named Var keeps time-weighted statistics") {
    Var<double> tide{sim, "tide", 2};
    at(1, [&] { tide += 4; });
    sim.run_until(4);
    CHECK(tide.history().mean() == 5);
    CHECK(sim.statistics().at("tide.max") == 6);
}

TEST_CASE_FIXTURE(World, "a time-out ends a wait, and stands still during an interrupt") {
    auto& waiter = spawn([&](Script&) -> Process {
        note(co_await within(3, advance_until([] { return false; })) ? "yes" : "no");
        note(co_await within(10, advance()) ? "resumed" : "no");
        note(co_await within(10, advance(1)) ? "slept" : "no");
    });
    waiter.interrupt(1);
    waiter.proceed(5);
    at(8, [&] { waiter.resume(); });
    CHECK(sim.run() == Ending::finished);
    CHECK(log == "no@7 resumed@8 slept@9 ");
    CHECK(sim.now() == 9);
}

TEST_CASE_FIXTURE(World, "when_any completes only the first clause that is over") {
    Queue<Item> urgent{sim};
    Queue<Item> normal{sim};
    spawn([&](Script&) -> Process {
        for (int i = 0; i < 3; ++i) {
            auto [a, b, late] = co_await when_any(take(urgent), take(normal), advance(5));
            note(std::string{a != nullptr ? "u" : ""} + (b != nullptr ? "n" : "") + (late ? "late" : ""));
        }
    });
    at(1, [&] {
        sim.create<Item>().enter(normal);
        sim.create<Item>().enter(urgent);
    });
    sim.run();
    CHECK(log == "u@1 n@1 late@6 ");
}

TEST_CASE_FIXTURE(World, "when_all takes nothing until it can take everything") {
    Queue<Item> ships{sim, "ships"};
    Var<bool> sunrise = false;
    spawn([&](Script&) -> Process {
        auto [ship, light] = co_await when_all(take(ships), advance_until([&] { return sunrise.get(); }, sunrise));
        note("both" + std::to_string(ship.value));
    });
    spawn([&](Script&) -> Process { note("plain" + std::to_string((co_await take(ships)).value)); });
    at(1, [&] { sim.create<Item>(1).enter(ships); });
    at(2, [&] { sim.create<Item>(2).enter(ships); });
    at(3, [&] { sunrise = true; });
    sim.run();
    CHECK(log == "plain1@1 both2@3 ");
    spawn([&](Script&) -> Process { co_await when_all(take(ships), take(ships)); }, 3);
    CHECK(failure() == Has{"when_all() names ships twice"});
}

TEST_CASE_FIXTURE(World, "a process can wait for others to end, however they do") {
    auto& returns = spawn([](Script&) -> Process { co_await advance(2); });
    auto& destroyed = spawn([](Script&) -> Process { co_await advance(); });
    spawn([&](Script&) -> Process {
        co_await when_all(end_of(returns), end_of(destroyed));
        note("both");
        co_await end_of(returns);
        note("again");
    });
    at(4, [&] { destroyed.destroy(); });
    sim.run();
    CHECK(log == "both@4 again@4 ");
}
