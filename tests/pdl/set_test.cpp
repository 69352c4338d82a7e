#include <algorithm>
#include <memory>
#include "support/script.hpp"

using namespace hawser;
using namespace support;

namespace {

struct Quay : World {
    Queue<Item> queue{sim, "quay"};

    Item& add(int value) {
        Item& item = sim.create<Item>(value);
        item.enter(queue);
        return item;
    }
    [[nodiscard]] std::string order() const {
        std::string text;
        for (const Item& item : queue) text += std::to_string(item.value);
        return text;
    }
};

}  // namespace

TEST_CASE_FIXTURE(Quay, "elements enter at every location") {
    Item& three = add(3);
    sim.create<Item>(1).enter(queue, head);
    sim.create<Item>(7).enter(queue, tail);
    sim.create<Item>(4).enter(queue, after(three));
    queue.add(sim.create<Item>(2), before(three));
    Item& another = sim.create<Item>(4);
    another.enter(queue, sorted_on(&Item::value));
    queue.add(sim.create<Item>(0), sorted_on([](const Item& item) { return item.value; }));
    CHECK(order() == "0123447");
    CHECK(another.successor(queue) == &queue.last());
    CHECK(queue.predecessor(another)->predecessor(queue) == &three);
    CHECK(queue.first().predecessor(queue) == nullptr);
    CHECK(queue.successor(queue.last()) == nullptr);
    CHECK(queue.length() == 7);
    CHECK(std::count_if(queue.begin(), queue.end(), [](const Item& item) { return item.value == 4; }) == 2);
}

TEST_CASE_FIXTURE(Quay, "selection gives the first of equals, or null") {
    CHECK(queue.smallest(&Item::value) == nullptr);
    add(5);
    Item& low = add(2);
    Item& high = add(8);
    add(2);
    add(8);
    CHECK(queue.smallest(&Item::value) == &low);
    CHECK(queue.largest(&Item::value) == &high);
    CHECK(queue.first_that([](const Item& item) { return item.value > 5; }) == &high);
    CHECK(queue.smallest(&Item::value, [](const Item& item) { return item.value > 2; })->value == 5);
    CHECK(queue.first_that([](const Item& item) { return item.value > 8; }) == nullptr);
}

TEST_CASE_FIXTURE(Quay, "an element is in any number of sets, and destroy leaves them all") {
    Set<Item> second{sim};
    Set<> third{sim};
    Item& item = add(1);
    sim.run_until(2);
    item.enter(second);
    item.enter(third);
    item.leave(queue);
    CHECK((!item.is_in(queue) && second.contains(item) && item.is_in(third)));
    CHECK(item.set_time(second) == 2);
    item.enter(queue);
    item.leave(second);
    item.destroy();
    CHECK((queue.is_empty() && second.empty() && !third.is_not_empty()));
}

TEST_CASE_FIXTURE(Quay, "statistics match a hand calculation") {
    Item& a = add(1);
    sim.run_until(2);
    Item& b = add(2);
    sim.run_until(3);
    a.leave(queue);
    sim.run_until(7);
    b.destroy();
    add(3);
    sim.run_until(10);
    CHECK(queue.mean_length() == near(1.1));
    CHECK(queue.max_length() == 2);
    CHECK(queue.min_length() == 0);
    CHECK(queue.completed() == 2);
    CHECK(queue.mean_time() == 4);
    CHECK(queue.min_time() == 3);
    CHECK(queue.max_time() == 5);
    CHECK(queue.max_age() == 3);
    CHECK(sim.statistics().at("quay.inside") == 1);
    CHECK(sim.statistics().at("quay.mean_age") == 3);
}

TEST_CASE_FIXTURE(Quay, "a reset leaves out the warm-up, but keeps who is inside") {
    queue.lengths().keep_series();
    add(1).leave(queue);
    Item& stays = add(2);
    sim.run_until(10);
    sim.reset_statistics();
    CHECK(queue.completed() == 0);
    CHECK(queue.min_length() == 1);
    sim.run_until(11);
    add(3);
    sim.run_until(12);
    stays.leave(queue);
    sim.run_until(14);
    CHECK(queue.mean_length() == near(1.25));
    CHECK(queue.lengths().mean() == near(1.25));
    CHECK(queue.lengths().series() == std::vector<Observation>{{10, 1}, {11, 2}, {12, 1}});
    CHECK(queue.mean_time() == 12);
}

TEST_CASE_FIXTURE(Quay, "any element may leave or be destroyed during a loop over its set") {
    for (int value = 1; value <= 6; ++value) add(value);
    for (Item& item : queue) {
        log += std::to_string(item.value);
        if (item.value == 2) item.successor(queue)->destroy();
        if (item.value == 4) {
            Item& next = *item.successor(queue);
            item.leave(queue);
            next.destroy();
        } else if (item.value != 1) {
            item.destroy();
        }
    }
    CHECK(log == "1246");
    CHECK(order() == "1");
}

TEST_CASE_FIXTURE(Quay, "misuse of a set is a clear error") {
    struct Other : SimElement {};
    Item& outside = sim.create<Item>();
    CHECK(error_of<ModelError>([&] { outside.leave(queue); }) == Has{"leave() needs Item.1 to be in quay"});
    CHECK(error_of<ModelError>([&] { static_cast<void>(queue.first()); }) == Has{"quay is empty"});
    CHECK(error_of<ModelError>([&] { add(1).enter(queue); }) == Has{"already in quay"});
    CHECK(error_of<ModelError>([&] { sim.create<Item>().enter(queue, after(outside)); }) == Has{"after() needs"});
    CHECK(error_of<ModelError>([&] { sim.create<Other>().enter(queue); }) == Has{"holds elements of class Item"});
    Simulation another;
    CHECK(error_of<ModelError>([&] { another.create<Item>().enter(queue); }) == Has{"another simulation"});
}

TEST_CASE_FIXTURE(Quay, "take serves the longest waiting taker, and filters let others by") {
    spawn([&](Script&) -> Process {
        note("even" + std::to_string((co_await take(queue, [](Item& item) { return item.value % 2 == 0; })).value));
    });
    for (const char* name : {"a", "b", "c"}) {
        spawn([&, name](Script&) -> Process { note(name + std::to_string((co_await take(queue)).value)); });
    }
    at(1, [&] {
        add(1);
        add(3);
    });
    at(2, [&] { add(4); });
    CHECK(sim.run() == Ending::stalled);
    CHECK(log == "a1@1 b3@1 even4@2 ");
    CHECK(sim.waiting().at(0).waits_for == "an element of quay");
}

TEST_CASE_FIXTURE(Quay, "a taker that is resumed empty-handed throws WaitEnded") {
    auto& taker = spawn([&](Script&) -> Process { co_await take(queue); });
    at(1, [&] { taker.resume(); });
    CHECK(error_of<WaitEnded>([&] { sim.run(); }) == Has{"resumed while waiting for an element of quay"});
}

TEST_CASE("a simulation and its sets and resources can be destroyed in either order") {
    for (const bool simulation_first : {true, false}) {
        auto world = std::make_unique<World>();
        auto queue = std::make_unique<Queue<Script>>(world->sim);
        auto items = std::make_unique<Queue<Item>>(world->sim);
        auto crane = std::make_unique<Resource>(world->sim);
        for (int i = 0; i < 3; ++i) {
            world->spawn([&line = *queue, &stock = *items, &machine = *crane](Script& self) -> Process {
                struct Stay {
                    Script& element;
                    Queue<Script>& in;
                    ~Stay() { element.leave(in); }
                };
                self.enter(line);
                const Stay stay{self, line};
                const Claim claim = co_await machine.claim();
                for ([[maybe_unused]] Script& other : line) co_await take(stock);
            });
        }
        world->sim.run_until(4);
        if (simulation_first) world.reset();
        CHECK(queue->mean_length() == 3);
        CHECK(crane->utilisation() == 1);
        queue.reset();
        items.reset();
        crane.reset();
    }
}
