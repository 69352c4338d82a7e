// What is destroyed while others refer to it. The build under AddressSanitizer makes these tests sharp.
#include <array>
#include <memory>
#include <sstream>
#include "support/script.hpp"
#include "support/sizes.hpp"

using namespace hawser;
using namespace support;

namespace {

struct Bulky : SimElement {
    std::array<char, 5000> cargo{};
};

struct Impatient : SimElement {
    Queue<Item> boxes{sim()};
    int gave_up = 0;
    Process process() override {
        if (co_await within(2, take(boxes))) co_return;
        ++gave_up;
    }
};

struct Storm {
    int force;
};

}  // namespace

TEST_CASE_FIXTURE(World, "an element that has been destroyed cannot be used again") {
    Queue<> queue{sim};
    SimElement* element = nullptr;
    SUBCASE("one without a process") { element = &sim.create<Item>(); }
    SUBCASE("a large one") { element = &sim.create<Bulky>(); }
    SUBCASE("one that has run") {
        element = &spawn([](Script&) -> Process { co_await advance(); });
        sim.run();
    }
    element->destroy();
    CHECK(error_of<ModelError>([&] { element->destroy(); }) == Has{"destroy() on an element that has been destroyed"});
    CHECK(error_of<ModelError>([&] { element->enter(queue); }) == Has{"lifetime_test.cpp:"});
    CHECK(error_of<ModelError>([&] { element->start(); }) == Has{"start() on an element"});
    CHECK(error_of<ModelError>([&] { element->resume(); }) == Has{"hawser::ElementRef"});
    CHECK(error_of<ModelError>([&] { element->interrupt(5); }) == Has{"interrupt() on an element"});
    CHECK(error_of<ModelError>([&] { static_cast<void>(end_of(*element)); }) == Has{"end_of() on an element"});
}

TEST_CASE_FIXTURE(World, "two elements may destroy each other") {
    struct Twin : SimElement {
        Alive alive;
        Twin* other = nullptr;
        explicit Twin(int& count) : alive(count) {}
        ~Twin() override { other->destroy(); }
    };
    int living = 0;
    auto& first = sim.create<Twin>(living);
    first.other = &sim.create<Twin>(living);
    first.other->other = &first;
    first.destroy();
    CHECK(living == 0);
}

TEST_CASE("an ElementRef knows when its element has gone, also if another takes its memory") {
    ElementRef<const Item> survivor;
    {
        Simulation sim;
        const ElementRef<Item> first = sim.create<Item>(1);
        const std::vector copies(2, first);
        CHECK(copies[1]->value == 1);
        first->destroy();
        survivor = sim.create<Item>(2);
        CHECK_FALSE(copies[0]);
        CHECK(first.get() == nullptr);
        CHECK(error_of<ModelError>([&] { static_cast<void>(first->value); }) == Has{"has been destroyed"});
        CHECK((*survivor).value == 2);
    }
    CHECK_FALSE(survivor);
}

TEST_CASE_FIXTURE(World, "a process that GCC 12 miscompiles is refused, and runs elsewhere") {
    auto& ship = sim.create<Impatient>();
    ship.start();
    const std::string message = failure();
    if (ship.gave_up == 0) CHECK(message == Has{"name the result first"});
    CHECK(message.find(ship.gave_up == 0 ? "Impatient.1 (lifetime_test.cpp:" : "nothing was thrown") !=
          std::string::npos);
}

TEST_CASE("what a process waits on may be destroyed, also while that is interrupted") {
    for (const bool interrupted : {false, true}) {
        for (int kind = 0; kind < 7; ++kind) {
            CAPTURE(interrupted);
            CAPTURE(kind);
            World world;
            struct Things {
                Level level;
                Queue<Item> queue;
                Store<int> store;
                Resource resource;
                Inbox<int> inbox;
                Var<std::string> word;
                explicit Things(Simulation& sim)
                    : level(sim), queue(sim), store(sim), resource(sim, {}, 0), inbox(sim, "in") {}
            };
            auto things = std::make_unique<Things>(world.sim);
            Things& all = *things;
            auto& waiter = world.spawn([&](Script&) -> Process {
                bool got = false;
                if (kind == 0) got = co_await within(5, all.level.get(1));
                if (kind == 1) got = co_await within(5, take(all.queue)) != nullptr;
                if (kind == 2) got = (co_await within(5, all.store.get())).has_value();
                if (kind == 3) got = (co_await within(5, when_all(all.resource.claim(), all.level.put(1)))).has_value();
                if (kind == 4) got = (co_await receive(all.inbox, 5)).has_value();
                if (kind == 5) got = co_await within(5, advance_while([&] { return all.word->empty(); }, all.word));
                if (kind == 6) got = co_await within(5, advance_while([&] { return all.queue.empty(); }, all.queue));
                world.note(got ? "got" : "gave up");
            });
            if (interrupted) {
                waiter.interrupt(1);
                waiter.proceed(3);
            }
            world.at(2, [&] { things.reset(); });
            world.sim.run_until(4);
            CHECK(world.sim.waiting().at(0).waits_for == Has{"something destroyed"});
            world.sim.run();
            CHECK(world.log == (interrupted ? "gave up@7 " : "gave up@5 "));
        }
    }
}

TEST_CASE_FIXTURE(World, "a wait that was resumed for later does not touch what has gone meanwhile") {
    auto pile = std::make_unique<Level>(sim);
    auto& ship = spawn([&](Script&) -> Process { co_await pile->get(1); });
    at(1, [&] {
        ship.resume(3);
        pile.reset();
    });
    CHECK(failure() == Has{"waiting for 1 in something destroyed"});
}

TEST_CASE_FIXTURE(World, "a condition sees the last change of what is then destroyed, and changes to the rest") {
    auto signal = std::make_unique<Var<std::string>>();
    Var<std::string>& shown = *signal;
    Var<bool> gone = false;
    spawn([&](Script&) -> Process {
        co_await advance_until([&] { return shown->size() == 100; }, shown);
        note("seen");
    });
    spawn([&](Script&) -> Process {
        co_await advance_until([&] { return gone || shown->size() == 1; }, gone, shown);
        note("gone");
    });
    at(1, [&] {
        shown = std::string(100, 'g');
        signal.reset();
    });
    at(2, [&] { gone = true; });
    sim.run();
    CHECK(log == "seen@1 gone@2 ");
}

TEST_CASE_FIXTURE(World, "a process from a lambda keeps its captures until it ends, and then frees them" *
                             doctest::skip(!support::has_fibers)) {
    int living = 0;
    const auto begin = [&](Time length) {
        return start_process(sim, [this, length, alive = std::make_unique<Alive>(living)](SimElement& self) -> Process {
            co_await advance(length);
            note(self.name() + " of " + std::to_string(alive->count));
        });
    };
    const ElementRef<> brief = begin(1);
    const ElementRef<> ended = begin(9);
    const auto as_a_fiber = [&] {
        await(end_of(brief));
        ended->finish();
        hold(1);
        note("fiber");
    };
    start_process(sim, as_a_fiber, 2);
    sim.run();
    CHECK(log == "Process.1 of 2@1 fiber@3 ");
    CHECK(living == 0);
    CHECK_FALSE(ended);
}

TEST_CASE_FIXTURE(World, "the cause of an interrupt or a resume lasts until the next wait") {
    std::ostringstream trace;
    sim.trace_to(trace);
    auto& crane = spawn([&](Script& self) -> Process {
        for (int i = 0; i < 4; ++i) {
            co_await advance(10);
            const auto* const storm = self.wait_cause<Storm>();
            const auto* const word = self.wait_cause<std::string>();
            note(storm != nullptr ? std::to_string(storm->force) : (word != nullptr ? *word : "none"));
        }
    });
    crane.interrupt(1, because(Storm{9}));
    at(2, [&] {
        CHECK(crane.wait_cause<Storm>()->force == 9);
        crane.proceed();
    });
    at(25, [&] { crane.resume(because(std::string{"called off"})); });
    sim.run();
    CHECK(log == "9@11 none@21 called off@25 none@35 ");
    CHECK(trace.str() == Has{"(Storm)"});
    CHECK(trace.str() == Has{"(called off) by Script.3"});
    sim.trace_to(nullptr);
}

TEST_CASE_FIXTURE(World, "the elements of a class are numbered on, whatever their constructors are given") {
    const int named = 3;
    CHECK(sim.create<Item>().name() == "Item.1");
    CHECK(sim.create<Item>(2).name() == "Item.2");
    CHECK(sim.create<Item>(named).name() == "Item.3");
}
