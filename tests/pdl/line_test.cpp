// Who goes first, and what a wait that is cut short gives. contest_test.cpp tries the same at random.
#include <deque>
#include "support/script.hpp"
#include "support/sizes.hpp"

using namespace hawser;
using namespace support;

namespace {

struct Harbour : World {
    Resource berth{sim, "berth"};
    Resource tug{sim, "tug"};

    void hold(Resource& resource, Time from, Time length) {
        spawn(
            [&resource, length](Script&) -> Process {
                const Claim claim = co_await resource.claim();
                co_await advance(length);
            },
            from);
    }
    void moor(const char* name, Time arrives, int for_berth = 0, int for_tug = 0) {
        spawn(
            [=, this](Script&) -> Process {
                const auto both =
                    co_await when_all(berth.claim({.priority = for_berth}), tug.claim({.priority = for_tug}));
                note(name);
                co_await advance(1);
            },
            arrives);
    }
};

}  // namespace

TEST_CASE_FIXTURE(World, "who returns a thing and asks for it again goes behind those who wait") {
    Store<int> store{sim};
    Queue<Item> queue{sim};
    Inbox<int> inbox{sim, "in"};
    Outbox<int> outbox{sim, "out"};
    connect(outbox, inbox);
    const auto any = [](const auto&) { return true; };
    std::function<Process()> borrow;
    std::function<void()> give_back = [&] { store.try_put(1); };
    SUBCASE("a store") {
        borrow = [&]() -> Process { co_await store.get(); };
    }
    SUBCASE("with a filter") {
        borrow = [&]() -> Process { co_await store.get(any); };
    }
    SUBCASE("in a when_all") {
        borrow = [&]() -> Process { co_await when_all(store.get(), advance_until([] { return true; })); };
    }
    SUBCASE("a queue") {
        borrow = [&]() -> Process { co_await within(9, take(queue)); };
        give_back = [&] { sim.create<Item>().enter(queue); };
    }
    SUBCASE("an inbox") {
        borrow = [&]() -> Process { co_await receive(inbox); };
        give_back = [&] { send(outbox, 1); };
    }
    give_back();
    for (const char* name : {"a", "b"}) {
        spawn([&, name](Script&) -> Process {
            for (int trip = 0; trip < 2; ++trip) {
                co_await borrow();
                note(name);
                co_await advance(1);
                give_back();
            }
        });
    }
    sim.run();
    CHECK(log == "a@0 b@1 a@2 b@3 ");
}

TEST_CASE_FIXTURE(World, "a newcomer gives way only for what an earlier waiter would accept") {
    Store<int> store{sim};
    spawn([&](Script&) -> Process { note(std::to_string(co_await store.get([](int item) { return item > 5; }))); });
    at(1, [&] {
        for (const int item : {7, 2}) store.try_put(item);
        CHECK_FALSE(store.try_get().has_value());
        CHECK(store.try_get([](int item) { return item < 5; }) == 2);
    });
    sim.run();
    CHECK(log == "7@1 ");
}

TEST_CASE_FIXTURE(Harbour, "a when_all that cannot go on holds up nobody, and keeps its turn") {
    hold(berth, 0, 5);
    moor("ship", 1);
    spawn(
        [&](Script&) -> Process {
            for (int i = 0; i < 2; ++i) {
                const Claim claim = co_await tug.claim();
                note("barge");
                co_await advance(4);
            }
        },
        2);
    sim.run();
    CHECK(log == "barge@2 ship@6 barge@7 ");
}

TEST_CASE_FIXTURE(Harbour, "when_alls go by priority; of two that are each more urgent than the other, the earlier") {
    hold(berth, 0, 5);
    SUBCASE("by priority") {
        moor("late", 1, 1, 0);
        moor("urgent", 2, 0, 0);
        sim.run();
        CHECK(log == "urgent@5 late@6 ");
    }
    SUBCASE("crosswise") {
        moor("first", 1, 1, 0);
        moor("second", 2, 0, 1);
        sim.run();
        CHECK(log == "first@5 second@6 ");
    }
}

TEST_CASE_FIXTURE(Harbour, "a nested when_all that names a resource twice gets both, or is refused") {
    spawn([&](Script&) -> Process {
        const auto all = co_await when_all(tug.claim(), when_all(tug.claim(), berth.claim()));
        note(format_number(tug.in_use()));
    });
    SUBCASE("enough") {
        tug.set_capacity(2);
        sim.run();
        CHECK(log == "2@0 ");
    }
    SUBCASE("too little") {
        CHECK(failure() == Has{"when_all() names tug twice"});
        CHECK(tug.usage().max() == 1);
    }
}

TEST_CASE_FIXTURE(Harbour, "a when_any within a when_all takes what is left, and fails if that is nothing") {
    spawn([&](Script&) -> Process {
        const auto all = co_await when_all(tug.claim(), when_any(tug.claim(), berth.claim()));
        note(std::get<1>(std::get<1>(all)) ? "berth" : "tug");
    });
    SUBCASE("free") {
        sim.run();
        CHECK(log == "berth@0 ");
    }
    SUBCASE("taken") {
        berth.set_capacity(0);
        CHECK(failure() == Has{"has taken what another needs"});
    }
}

TEST_CASE_FIXTURE(World, "in a line any priority keeps its order; an event refuses one that would wrap") {
    Level pile{sim};
    for (const int priority : {INT32_MAX, 40'000, INT32_MIN, 1}) {
        spawn([&, priority](Script&) -> Process {
            co_await pile.get(1, Priority{priority});
            log += std::to_string(priority) + " ";
        });
    }
    at(1, [&] { pile.try_put(4); });
    sim.run();
    CHECK(log == "-2147483648 1 40000 2147483647 ");

    const Priority large{40'000};
    CHECK(error_of<ModelError>([&] { sim.create<Item>().start(1, large); }) == Has{"cannot have the priority 40000"});
    spawn([&](Script&) -> Process { co_await advance(1, large); }, 1);
    CHECK(failure() == Has{"give one from -32768 to 32767"});
    spawn([&](Script&) -> Process { co_await within(1, advance(), large); }, 1);
    CHECK(failure() == Has{"priority 40000"});
}

TEST_CASE_FIXTURE(Harbour, "a long line of mixed priorities is served in order") {
    std::vector<std::pair<int, int>> served;
    std::vector<std::pair<int, int>> expected;
    hold(berth, 0, 1);
    for (int i = 0; i < 500; ++i) {
        const int priority = i * 37 % 11;
        auto& ship = spawn([&, i, priority](Script&) -> Process {
            const Claim claim = co_await berth.claim({.priority = priority});
            served.emplace_back(priority, i);
            co_await advance(1);
        });
        ship.interrupt(0.25);
        ship.proceed(0.5 + (i * 211 % 500 / 2000.0));
        expected.emplace_back(priority, i);
    }
    sim.run();
    std::ranges::sort(expected);
    CHECK((served == expected));
}

TEST_CASE_FIXTURE(World, "an element that the first taker accepts is not shown to all the others") {
    Queue<Item> queue{sim};
    constexpr int takers = 1000;
    int asked = 0;
    for (int i = 0; i < takers; ++i) {
        spawn([&](Script&) -> Process { co_await take(queue, [&](const Item&) { return ++asked > 0; }); });
        at(1 + i, [&] { sim.create<Item>().enter(queue); });
    }
    CHECK(sim.run() == Ending::finished);
    CHECK(asked < 10 * takers);
}

TEST_CASE_FIXTURE(World, "a put or get that is cut short does not pass for done") {
    Level pile{sim, "pile", 10, 5};
    Store<int> store{sim, "store", 1};
    Resource crane{sim, "crane"};
    store.try_put(1);
    std::function<Process()> wait;
    SUBCASE("get") {
        wait = [&]() -> Process { co_await pile.get(6); };
    }
    SUBCASE("put") {
        wait = [&]() -> Process { co_await pile.put(6); };
    }
    SUBCASE("put in a store") {
        wait = [&]() -> Process { co_await store.put(2); };
    }
    SUBCASE("when_all") {
        wait = [&]() -> Process { co_await when_all(pile.get(1), store.put(2)); };
    }
    if (support::has_fibers) SUBCASE("in a fiber") {
            wait = [&] { return as_fiber([&] { await(pile.get(6)); }); };
        }
    auto& ship = spawn([&](Script&) -> Process {
        const Claim claim = co_await crane.claim({.if_preempted = IfPreempted::abort});
        for (int i = 0; i < 2; ++i) {
            try {
                co_await wait();
                note("done");
            } catch (const WaitEnded&) {
                note(claim.lost() ? "lost" : "resumed");
            }
        }
    });
    at(1, [&] { ship.resume(); });
    at(2, [&] { static_cast<void>(crane.take_away()); });
    sim.run();
    CHECK(log == "resumed@1 lost@2 ");
    CHECK(pile.amount() == 5);
}

TEST_CASE_FIXTURE(World, "a level gives and takes its last lot, however many there are, and no more") {
    for (const double lot : {62.7, 0.1, 1e-3, 12'345.678}) {
        for (const int lots : {3, 300, 200'000}) {
            CAPTURE(lot);
            CAPTURE(lots);
            Level pile{sim, "pile", lots * lot, lots * lot};
            int moved = 0;
            while (pile.try_get(lot)) ++moved;
            CHECK(moved == lots);
            CHECK(pile.amount() == 0);
            while (pile.try_put(lot)) --moved;
            CHECK(moved == 0);
            CHECK(pile.room() == 0);
        }
    }
    Level vast{sim, "vast", forever, 1e15};
    CHECK(vast.try_get(1e15 - 1));
    CHECK_FALSE(vast.try_get(1.001));
}

TEST_CASE_FIXTURE(World, "a level's capacity can change, and try_get overtakes nobody") {
    Level tank{sim, "tank", 10, 8};
    spawn([&](Script&) -> Process {
        co_await tank.put(4);
        note("put");
        co_await tank.get(13);
    });
    at(1, [&] { tank.set_capacity(15); });
    at(2, [&] {
        tank.set_capacity(5);
        CHECK(tank.amount() == 12);
        CHECK(tank.room() == 0);
        CHECK_FALSE(tank.try_put(1));
        CHECK_FALSE(tank.try_get(1));
        CHECK(tank.try_get(1, Priority{-1}));
        CHECK_FALSE(tank.try_get(99));
    });
    sim.run();
    CHECK(log == "put@1 ");
    CHECK(tank.amount() == 11);
    CHECK(sim.statistics().warnings().at(0) == Has{"tank waits for more than is left of its capacity"});
    CHECK(error_of<ModelError>([&] { tank.set_capacity(-1); }) == Has{"tank needs a capacity of 0 or more"});
}

TEST_CASE_FIXTURE(World, "a sorted store gives the smallest key first, and equals in order of arrival") {
    struct Job {
        double due;
        char name;
    };
    Store<Job> jobs{sim, "jobs", sorted_on(&Job::due), 4};
    for (const Job job : {Job{2.5, 'a'}, Job{1, 'b'}, Job{2.5, 'c'}, Job{2, 'd'}, Job{0, 'e'}}) jobs.try_put(job);
    while (const std::optional<Job> job = jobs.try_get()) log += job->name;
    CHECK(log == "bdac");
}

TEST_CASE_FIXTURE(World, "when_any and when_all take a number of clauses that is known at run time") {
    std::deque<Resource> berths;
    std::deque<Queue<Item>> queues;
    for (int i = 0; i < 3; ++i) {
        berths.emplace_back(sim);
        queues.emplace_back(sim);
    }
    const auto claim = [](Resource& berth) { return berth.claim(); };
    std::vector<ElementRef<>> ships;
    for (const Time stay : {5, 2, 7, 1}) {
        ships.emplace_back(spawn([&, stay](Script&) -> Process {
            const auto [number, held] = co_await when_any(berths, claim);
            note("berth" + std::to_string(number));
            co_await advance(stay);
        }));
    }
    spawn([&](Script&) -> Process {
        note("ship" + std::to_string(co_await when_any(ships, [](auto& ship) { return end_of(ship); })));
        note((co_await within(1, when_all(berths, claim))) ? "got" : "gave up");
        const std::vector<Claim> all = co_await when_all(berths, claim);
        note("all" + std::to_string(all.size()));
        for (Queue<Item>& queue : queues) sim.create<Item>(4).enter(queue);
        const std::vector<Item*> items = co_await when_all(queues, [](Queue<Item>& queue) { return take(queue); });
        note("item" + std::to_string(items.back()->value));
        berths.clear();
        co_await when_all(berths, claim);
        co_await when_any(berths, claim);
    });
    CHECK(failure() == Has{"when_any() of nothing"});
    CHECK(log == "berth0@0 berth1@0 berth2@0 berth1@2 ship1@2 gave up@3 all3@7 item4@7 ");
}

TEST_CASE_FIXTURE(Harbour, "a clause that is kept in a variable waits anew each time") {
    hold(berth, 0, 4);
    spawn([&](Script&) -> Process {
        auto wish = berth.claim();
        for (int i = 0; i < 2; ++i) {
            const Claim claim = co_await wish;
            co_await advance(1);
        }
    });
    sim.run();
    CHECK(berth.waiting_times().sum() == 4);
}

TEST_CASE_FIXTURE(Harbour, "when_alls that want the same are not all examined at each change") {
    constexpr int ships = 2000;
    struct Counting : detail::ClauseBase {
        long& looks;
        [[nodiscard]] bool over() const { return ++looks > 0; }
        void add_to_joint_request(detail::JointRequest& /*joint*/) const {}
        void begin(detail::Wait& /*wait*/) const {}
        void end() const {}
        void complete() const {}
        [[nodiscard]] static std::string describe(detail::Wording /*wording*/) { return "nothing"; }
    };
    long looks = 0;
    const Counting counting{{}, looks};
    berth.set_capacity(3);
    for (int i = 0; i < ships; ++i) {
        spawn([&, i](Script&) -> Process {
            auto all = co_await when_all(counting, berth.claim({.priority = i % 2}), tug.claim());
            co_await advance(1);
            std::get<2>(all).release();
            co_await advance(i % 5);
        });
    }
    sim.run();
    CHECK(tug.waiting_times().count() == ships);
    CHECK(looks < 100 * ships);  // All at each change would be a million or more.
}

TEST_CASE_FIXTURE(World, "a taker is woken after others have passed through the set while none stood in line") {
    Queue<Item> queue{sim};
    auto& taker = spawn([&](Script&) -> Process {
        while (true) note(std::to_string((co_await take(queue)).value));
    });
    at(1, [&] { taker.interrupt(); });
    at(2, [&] {
        Item& passing = sim.create<Item>(1);
        passing.enter(queue);
        passing.destroy();
    });
    at(3, [&] { taker.proceed(); });
    at(4, [&] { sim.create<Item>(2).enter(queue); });
    at(5, [&] { sim.create<Item>(3).enter(queue); });
    sim.run();
    CHECK(log == "2@4 3@5 ");
}
