#include <sstream>
#include "devstone/devstone.hpp"
#include "support/script.hpp"
#include "support/standard_error.hpp"

using namespace hawser;
using namespace support;

namespace {

/// Sends its value after a delay, once.
struct Shot : devs::Timed {
    devs::Output<int> out{*this, "out"};
    devs::Input<int> in{*this, "in"};
    int value;
    Shot(Time delay, int sent, Priority priority = {}) : value(sent) { hold_for(delay, priority); }
    void output() const override { out.send(value); }
    void internal() override { passivate(); }
    [[nodiscard]] std::string state() const override { return "value " + std::to_string(value); }
};

struct Ear : devs::Timed {
    devs::Input<int> in{*this, "in"};
    World& world;
    std::function<void()> then;
    explicit Ear(World& heard_in) : world(heard_in) {}
    void external(Time /*elapsed*/) override {
        std::string bag;
        for (const int value : in) bag += std::to_string(value);
        world.note(name() + bag);
        if (then) then();
    }
};

struct Box : devs::Coupled {
    devs::Input<int> in{*this, "in"};
    devs::Output<int> out{*this, "out"};
};

struct Top : World {
    Box& top = devs::start<Box>(sim, "top");
};

}  // namespace

TEST_CASE_FIXTURE(Top, "simultaneous messages come in one bag, through nested models and translations") {
    auto& inner = top.add<Box>("inner");
    auto& ear = inner.add<Ear>("ear", *this);
    inner.connect(inner.in, ear.in, [](int value) { return value + 1; });
    top.connect(top.add<Shot>("a", 2, 1).out, inner.in, [](int value) { return 3 * value; });
    top.connect(top.add<Shot>("b", 2, 5).out, inner.in);
    top.connect(top.add<Shot>("late", 2, 8, once_settled).out, inner.in);
    sim.run();
    CHECK(log == "ear46@2 ear9@2 ");
    CHECK(devs::transitions(top) == 5);
}

TEST_CASE_FIXTURE(Top, "external transitions keep the scheduled time to the last bit") {
    const Time due = 0.1 + 0.2 + 1000;
    auto& shot = top.add<Shot>("shot", due, 1);
    auto& ear = top.add<Ear>("ear", *this);
    top.connect(top.in, shot.in);
    top.connect(shot.out, ear.in);
    for (int i = 1; i < 1000; ++i) at(i * 0.7 / 3, [&] { top.in.put(0); });
    sim.run();
    CHECK(sim.now() == due);
    CHECK(log == Has{"ear1@"});
}

TEST_CASE_FIXTURE(World, "Classic DEVS lets Select choose, level by level") {
    struct LastFirst : Box {
        [[nodiscard]] Component* select(const std::vector<Component*>& imminent) const override {
            return imminent.back();
        }
    };
    auto& top = devs::start_classic<LastFirst>(sim, "top");
    auto& ear = top.add<Ear>("ear", *this);
    top.connect(top.add<Shot>("a", 1, 1).out, ear.in);
    auto& inner = top.add<Box>("inner");
    for (const int value : {2, 3}) inner.connect(inner.add<Shot>("shot", 1, value).out, inner.out);
    top.connect(inner.out, ear.in);
    sim.run();
    CHECK(log == "ear2@1 ear3@1 ear1@1 ");
}

TEST_CASE_FIXTURE(Top, "components and couplings come, move and go during a run") {
    auto& left = top.add<Box>("left");
    auto& right = top.add<Box>("right");
    auto& ear = left.add<Ear>("ear", *this);
    auto& traveller = left.add<Shot>("traveller", 5, 7);
    top.connect(top.in, left.in);
    left.connect(left.in, ear.in);
    left.connect(traveller.out, ear.in);
    ear.then = [&] {
        right.adopt(traveller);
        auto& other = right.add<Ear>("other", *this);
        right.connect(traveller.out, other.in);
        right.connect(right.add<Shot>("new", 1, 2).out, other.in);
        right.connect(right.in, other.in);
        top.connect(top.in, right.in);
        left.remove(ear);
    };
    at(1, [&] { top.in.put(1); });
    at(3, [&] { top.in.put(3); });
    at(4, [&] {
        top.disconnect(top.in, right.in);
        top.in.put(4);
    });
    sim.run();
    CHECK(log == "ear1@1 other2@2 other3@3 other7@5 ");
    CHECK(traveller.path() == "top.right.traveller");
    CHECK(left.components().empty());
}

TEST_CASE_FIXTURE(Top, "a removed model takes its pending transitions with it") {
    auto& inner = top.add<Box>("inner");
    auto& ear = top.add<Ear>("ear", *this);
    inner.connect(inner.add<Shot>("shot", 5, 1).out, inner.out);
    top.connect(inner.out, ear.in);
    at(1, [&] { top.remove(inner); });
    sim.run();
    CHECK(log.empty());
}

TEST_CASE_FIXTURE(Top, "faults in the structure name the path") {
    auto& inner = top.add<Box>("inner");
    auto& deep = inner.add<Shot>("deep", 1, 1);
    auto& shot = top.add<Shot>("shot", 1, 1);
    CHECK(error_of<ModelError>([&] { top.connect(shot.out, deep.in); }) == Has{"top.inner.deep.in is a foreign port"});
    CHECK(error_of<ModelError>([&] { top.connect(shot.out, shot.in); }) ==
          Has{"top.shot.in: DEVS allows no self-coupling"});
    CHECK(error_of<ModelError>([&] { top.connect(inner.in, shot.in); }) == Has{"cannot come from top.inner.in"});
    top.connect(top.in, shot.in);
    CHECK(error_of<ModelError>([&] { top.connect(top.in, shot.in); }) == Has{"coupled already"});
    CHECK(error_of<ModelError>([&] { top.disconnect(top.in, inner.in); }) == Has{"no such coupling"});
    CHECK(error_of<ModelError>([&] { deep.in.put(1); }) == Has{"top.inner.deep: in is a foreign port"});
    CHECK(error_of<ModelError>([&] { deep.out.send(1); }) == Has{"outside output()"});
    CHECK(error_of<ModelError>([&] { inner.adopt(inner); }) == Has{"which contains it"});
}

TEST_CASE_FIXTURE(Top, "faults in behaviour name the path") {
    struct Fixed : devs::Atomic {
        Time advance;
        explicit Fixed(Time given) : advance(given) {}
        [[nodiscard]] Time ta() const override { return advance; }
        void internal() override {
            if (advance > 0) throw std::runtime_error("broke");
        }
    };
    sim.set_instant_limit(10'000);
    SUBCASE("a negative time advance") {
        top.add<Fixed>("fixed", -1e-30);
        CHECK(failure() == Has{"t=0 top.fixed: its time advance is -1e-30"});
    }
    SUBCASE("a zero-time loop") {
        top.add<Fixed>("fixed", 0);
        const std::string message = failure();
        CHECK(message == Has{"zero-time loop"});
        CHECK(message == Has{"top.fixed"});
    }
    SUBCASE("an exception") {
        top.add<Fixed>("fixed", 2);
        CHECK(failure() == "t=2 top.fixed: broke");
    }
}

TEST_CASE_FIXTURE(Top, "transitions are in the trace, and the structure in DOT") {
    auto& shot = top.add<Shot>("a \"shot\"", 2, 1);
    top.connect(shot.out, top.add<Ear>("ear", *this).in);
    top.connect(shot.out, top.out);
    std::ostringstream trace;
    sim.trace_to(trace, TraceFormat::csv);
    sim.run();
    CHECK(trace.str() == Has{",output,1 on out\n"});
    CHECK(trace.str() == Has{",internal,\"value 1, passive\"\n2,,top.ear,external,passive\n"});
    const std::string dot = devs::to_dot(top);
    CHECK(dot == Has{"n4 [label=\"a \\\"shot\\\"\"]"});
    CHECK(dot == Has{"n4 -> n5 [label=\"out > in\"]\nn4 -> n3 [label=\"out\"]"});
}

TEST_CASE("DEVStone's counts equal the closed forms") {
    using devstone::Type;
    const auto count = [](Type type, long width, long depth) {
        devstone::Counts counts;
        Simulation sim;
        devstone::build(sim, type, static_cast<int>(width), static_cast<int>(depth), counts);
        sim.run();
        CHECK(counts.internals == counts.externals);
        return static_cast<long>(counts.internals);
    };
    for (long w = 1; w <= 7; ++w) {
        for (long d = 1; d <= 5; ++d) {
            CHECK(count(Type::li, w, d) == ((w - 1) * (d - 1)) + 1);
            CHECK(count(Type::hi, w, d) == (w * (w - 1) * (d - 1) / 2) + 1);
            CHECK(count(Type::ho, w, d) == (w * (w - 1) * (d - 1) / 2) + 1);
            long homod = 1;
            for (long k = 0; k <= d - 2; ++k)
                homod += ((1 + k * (w - 1)) * (w - 1) * w / 2) + ((w - 1) * (w + k * (w - 1)));
            CHECK(count(Type::homod, w, d) == homod);
        }
    }
    CHECK(count(Type::li, 2, 100'000) == 100'000);
}

TEST_CASE("an internal transition that forgets to set the next time is named at once") {
    struct Forgetful : devs::Timed {
        int transitions = 0;
        Forgetful() { hold_for(1); }
        void internal() override { ++transitions; }
    };
    Simulation sim;
    const auto& model = devs::start<Forgetful>(sim, "forgetful");
    CHECK(error_of([&] { sim.run(); }) == Has{"forgetful: internal() did not say when it is due again"});
    CHECK(model.transitions == 1);
}

TEST_CASE_FIXTURE(World, "in Classic DEVS, one that is due but not selected has had its time advance to the last bit") {
    struct Countdown : devs::Atomic {
        devs::Input<int> in{*this, "in"};
        Time left = 0.1;
        std::vector<Time> left_at_input;
        [[nodiscard]] Time ta() const override { return left; }
        void internal() override { left = left == 0.1 ? 0.2 : forever; }
        void external(Time elapsed) override { left_at_input.push_back(left -= elapsed); }
    };
    auto& root = devs::start_classic<Box>(sim, "root");
    auto& shot = root.add<Shot>("shot", 0.1 + 0.2, 1);
    auto& countdown = root.add<Countdown>("countdown");
    root.connect(shot.out, countdown.in);
    sim.run();
    CHECK(countdown.left_at_input == std::vector<Time>{0});
}

TEST_CASE_FIXTURE(Top, "a root model whose round was broken off does not go on in silence") {
    auto& ear = top.add<Ear>("ear", *this);
    ear.then = [] { throw std::runtime_error("deaf"); };
    top.connect(top.add<Shot>("shot", 1, 1).out, ear.in);
    CHECK(failure() == "t=1 top.ear: deaf");
    for (int i = 0; i < 2; ++i)
        CHECK(failure() == Has{"t=1 top: it cannot go on, since a round was broken off in top.ear"});
    CHECK(error_of<ModelError>([&] { top.in.put(1); }) == Has{"cannot go on"});
}

TEST_CASE_FIXTURE(Top, "components with one name, and a priority that would wrap, are named") {
    for (const char* name : {"a", "b"}) top.add<Box>(name).add<Ear>("ear", *this);
    CHECK(sim.statistics().warnings().empty());
    auto& box = top.add<Box>("c");
    for (int i = 0; i < 3; ++i) box.add<Ear>("ear", *this);
    devs::start<Box>(sim, "top");
    const Figures figures = sim.statistics();
    REQUIRE(figures.warnings().size() == 2);
    CHECK(figures.warnings()[0] + figures.warnings()[1] == Has{"two DEVS components are called top.c.ear,"});
    CHECK(figures.warnings()[0] + figures.warnings()[1] == Has{"are called top,"});
    top.add<Shot>("shot", 1, 1, Priority{70'000});
    CHECK(failure() == Has{"top.shot: an event cannot have the priority 70000"});
}

TEST_CASE("a Timed atomic that is driven by hand needs a clock to tell what is left") {
    StandardError errors;
    Shot shot{10, 1};
    devs::Source<int> source{{{2, 1}, {5, 2}}};
    Time clock = 0;
    SUBCASE("with one") {
        shot.set_clock(clock);
        source.set_clock(clock);
        clock = 2;
        shot.in.put(1);
        shot.external(2);
        source.internal();
        CHECK(shot.ta() == 8);
        CHECK(source.ta() == 3);
        CHECK(errors.text().empty());
    }
    SUBCASE("without") {
        CHECK(shot.ta() == 10);
        CHECK(source.ta() == 2);
        CHECK(errors.text() == Has{"warning: model: a Timed atomic that is driven by hand has no clock"});
        shot.in.put(1);
        shot.external(2);
        source.internal();
        CHECK(error_of<ModelError>([&] { static_cast<void>(shot.ta()); }) == Has{"set_clock()"});
        CHECK(error_of<ModelError>([&] { static_cast<void>(source.ta()); }) == Has{"set_clock()"});
    }
}
