#include <sstream>
#include <stdexcept>
#include "support/script.hpp"

using namespace hawser;
using namespace support;

namespace {

Task<int> doubled_after(Time delay, int value) {
    co_await advance(delay);
    co_return 2 * value;
}

Task<int> at_once(int value) { co_return value; }

Task<int&> pick(int& value) { co_return value; }

Process fail_after(Time delay) {
    co_await advance(delay);
    throw std::runtime_error("rope snapped");
}

Task<int> depth(int levels) {
    if (levels == 0) co_return co_await doubled_after(1, 0);
    co_return 1 + co_await depth(levels - 1);
}

}  // namespace

TEST_CASE_FIXTURE(World, "events run by time, then priority, then order of generation") {
    const auto waits = [&](const char* name, Time delay, Priority priority) {
        spawn([=, this](Script&) -> Process {
            co_await advance(delay, priority);
            note(name);
        });
    };
    waits("last", 2, once_settled);
    waits("b", 2, {});
    waits("c", 2, {});
    waits("a", 2, {-1});
    waits("early", 1, {5});
    CHECK(sim.run() == Ending::finished);
    CHECK(log == "early@1 a@2 b@2 c@2 last@2 ");
}

TEST_CASE_FIXTURE(World, "advance(0) lets the others that are due go first") {
    spawn([&](Script&) -> Process {
        co_await advance(0);
        note("a");
    });
    at(0, [&] { note("b"); });
    sim.run();
    CHECK(log == "b@0 a@0 ");
}

TEST_CASE_FIXTURE(World, "run_until includes its time, can go on, and refuses the past") {
    for (const Time time : {1.0, 2.0, 3.0}) at(time, [&] { note("x"); });
    CHECK(sim.run_until(2) == Ending::time_reached);
    CHECK(log == "x@1 x@2 ");
    CHECK(sim.next_time() == 3);
    sim.run_until(10);
    CHECK(sim.now() == 10);
    CHECK(sim.next_time() == forever);
    CHECK(error_of<ModelError>([&] { sim.run_until(9); }) == Has{"run_until(9) lies in the past"});
}

TEST_CASE_FIXTURE(World, "step runs one event, and stop ends a run where it is") {
    at(1, [&] { note("a"); });
    at(2, [&] { sim.stop(); });
    at(2, [&] { note("b"); });
    CHECK(sim.step());
    CHECK(log == "a@1 ");
    CHECK(sim.run_until(5) == Ending::stopped);
    CHECK(sim.now() == 2);
    CHECK(log == "a@1 ");
    sim.run();
    CHECK(log == "a@1 b@2 ");
    CHECK(sim.events() == 3);
    CHECK_FALSE(sim.step());
}

TEST_CASE_FIXTURE(World, "sub-processes return values and references, and throw") {
    int target = 0;
    spawn([&](Script&) -> Process {
        note(std::to_string(co_await doubled_after(3, 21)));
        int& same = co_await pick(target);
        same = 7;
        try {
            co_await fail_after(1);
        } catch (const std::runtime_error& error) {
            note(error.what());
        }
    });
    sim.run();
    CHECK(log == "42@3 rope snapped@4 ");
    CHECK(target == 7);
}

TEST_CASE_FIXTURE(World, "ten million sub-processes that end at once do not grow the stack") {
    long total = 0;
    spawn([&](Script&) -> Process {
        for (int i = 0; i < 10'000'000; ++i) total += co_await at_once(1);
    });
    sim.run();
    CHECK(total == 10'000'000);
}

TEST_CASE_FIXTURE(World, "sub-processes nest deeply, and such a process can be finished") {
    spawn([&](Script&) -> Process { note(std::to_string(co_await depth(200'000))); });
    auto& doomed = spawn([&](Script&) -> Process { co_await depth(200'000); });
    at(0.5, [&] { doomed.finish(); });
    sim.run();
    CHECK(log == "200000@1 ");
}

TEST_CASE_FIXTURE(World, "an exception leaves run with the time and the element, and the run can go on") {
    spawn([](Script&) -> Process { co_await fail_after(2.5); });
    at(3, [&] { note("later"); });
    try {
        sim.run();
        FAIL("no error");
    } catch (const ModelError& error) {
        CHECK(error.what() == Has{"t=2.5 Script.1 (process_test.cpp:"});
        CHECK(error.what() == Has{"rope snapped"});
        CHECK_THROWS_AS(std::rethrow_if_nested(error), std::runtime_error);
    }
    sim.run();
    CHECK(log == "later@3 ");
}

TEST_CASE_FIXTURE(World, "negative and NaN delays are errors") {
    spawn([](Script&) -> Process { co_await advance(-1.0); });
    CHECK(failure() == Has{"advance(-1) has a negative delay"});
    spawn([](Script&) -> Process { co_await advance(std::numeric_limits<double>::quiet_NaN()); });
    CHECK(failure() == Has{"not a number"});
    spawn([](Script&) -> Process { co_await within(-2, advance()); });
    CHECK(failure() == Has{"within(-2) has a negative delay"});
    CHECK(sim.waiting().empty());
}

TEST_CASE_FIXTURE(World, "zero-time loops are stopped and named") {
    sim.set_instant_limit(1000);
    SUBCASE("of events") {
        Var<bool> ball = false;
        for (const bool side : {true, false}) {
            spawn([&ball, side](Script&) -> Process {
                while (true) {
                    co_await advance_until([&] { return ball == side; }, ball);
                    ball = !side;
                }
            });
        }
        const std::string message = failure();
        CHECK(message == Has{"zero-time loop"});
        CHECK(message == Has{"Script.1 (process_test.cpp:"});
        CHECK(message == Has{"Script.2"});
    }
    SUBCASE("of a wait that never yields") {
        spawn([](Script&) -> Process {
            while (true) co_await advance_until([] { return true; });
        });
        CHECK(failure() == Has{"never yields"});
    }
    SUBCASE("but many elements may act at one instant") {
        for (int i = 0; i < 20'000; ++i) at(0, [] {});
        CHECK(sim.run() == Ending::finished);
    }
}

TEST_CASE_FIXTURE(World, "a run that ends with processes waiting says so, and who waits where") {
    Queue<Item> anchorage{sim, "anchorage"};
    spawn([&](Script&) -> Process { co_await advance_while([&] { return anchorage.empty(); }, anchorage); });
    spawn([](Script&) -> Process { co_await advance(); }).set_name("Pilot");
    spawn([](Script&) -> Process { co_await advance(forever); });
    CHECK(sim.run() == Ending::stalled);
    CHECK(sim.now() == 0);
    const auto waiters = sim.waiting();
    REQUIRE(waiters.size() == 3);
    CHECK(waiters[0].text() == Has{"Script.1 (process_test.cpp:"});
    CHECK(waiters[0].waits_for == "a condition on anchorage");
    CHECK(waiters[1].element == "Pilot");
    CHECK(waiters[1].waits_for == "resume()");
}

TEST_CASE_FIXTURE(World, "elements are numbered per class, start at zero, and must be made by create") {
    struct Plain : SimElement {
        double unset;
    };
    sim.create<Item>();
    CHECK(sim.create<Item>().name() == "Item.2");
    auto& first = sim.create<Plain>();
    first.unset = 5;
    first.destroy();
    auto& second = sim.create<Plain>();
    CHECK(second.unset == 0);
    CHECK(second.name() == "Plain.2");
    CHECK(error_of<ModelError>([] { const Item item; }) == Has{"sim.create<T>"});
    second.start();
    CHECK(failure() == Has{"Plain.2 (process_test.cpp:"});
}

TEST_CASE_FIXTURE(World, "the members of an element's other bases start at zero too") {
    struct Cargo {
        virtual ~Cargo() = default;
        double unset;
    };
    struct First : Cargo, SimElement {};
    struct Second : SimElement, Cargo {};
    struct Shared : virtual SimElement, Cargo {};
    const auto after_reuse = [&]<class Element>(Element& used) {
        used.unset = 5;
        used.destroy();
        return sim.create<Element>().unset;
    };
    CHECK(after_reuse(sim.create<First>()) == 0);
    CHECK(after_reuse(sim.create<Second>()) == 0);
    CHECK(after_reuse(sim.create<Shared>()) == 0);
}

TEST_CASE_FIXTURE(World, "a constructor can use the simulation, and can throw") {
    struct Group : SimElement {
        Queue<Item> items{sim(), "items"};
        explicit Group(bool fails) {
            sim().create<Item>().enter(items);
            start();
            if (fails) throw std::runtime_error("no");
        }
        Process process() override { co_await take(items); }
    };
    CHECK_THROWS(sim.create<Group>(true));
    auto& group = sim.create<Group>(false);
    CHECK(sim.run() == Ending::finished);
    CHECK(group.items.completed() == 1);
}

TEST_CASE_FIXTURE(World, "the trace tells the story, as text or CSV") {
    Queue<Item> quay{sim, "=quay, north"};
    std::ostringstream out;
    const auto story = [&](TraceFormat format) {
        sim.trace_to(out, format);
        spawn([&](Script& self) -> Process {
            co_await advance(2.5);
            sim.create<Item>().enter(quay);
            self.trace_note("moored");
        });
        sim.run();
        return out.str();
    };
    SUBCASE("text") {
        const std::string text = story(TraceFormat::text);
        CHECK(text == Has{"0  Script.1           advances 2.5 until 2.5\n"});
        CHECK(text == Has{"2.5  Item.1             is created by Script.1\n"});
        CHECK(text == Has{"process_test.cpp:" + std::to_string(__LINE__ - 10)});
        CHECK(text == Has{"enters =quay, north\n"});
        CHECK(text == Has{"notes: moored\n"});
    }
    SUBCASE("CSV") {
        const std::string text = story(TraceFormat::csv);
        CHECK(text.starts_with("time,source,subject,action,detail\n"));
        CHECK(text == Has{",Item.1,enter,\"'=quay, north\"\n"});
    }
}

TEST_CASE_FIXTURE(World,
                  "a process that is next in turn after each wait still keeps to limits, steps, stops and ties") {
    const Script& lone = spawn([&](Script&) -> Process {
        while (true) {
            co_await advance(1);
            note("a");
            if (sim.now() == 4) sim.stop();
        }
    });
    at(6, [&] { note("b"); });
    sim.run_until(2.5);
    CHECK(lone.status() == Status::scheduled);
    CHECK(sim.events() == 3);
    sim.step();
    CHECK(sim.now() == 3);
    CHECK(sim.run() == Ending::stopped);
    CHECK(sim.now() == 4);
    sim.run_until(7);
    CHECK(log == "a@1 a@2 a@3 a@4 a@5 b@6 a@6 a@7 ");
    CHECK(sim.events() == 9);
}
