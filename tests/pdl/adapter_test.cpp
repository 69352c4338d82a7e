#include <hawser/events.hpp>
#include <sstream>
#include "support/random_program.hpp"
#include "support/script.hpp"
#include "support/sizes.hpp"

using namespace hawser;
using namespace support;

namespace {

struct Crane : SimElement {
    Inbox<std::string> jobs{sim(), "jobs"};
    Outbox<std::string> done{sim(), "done"};
    Resource hook{sim(), "hook"};

    Process process() override {
        while (true) {
            const auto job = co_await receive(jobs, 10);
            if (!job) {
                send(done, "idle");
                co_return;
            }
            const Claim claim = co_await hook.claim();
            co_await advance(3);
            send(done, *job + " lifted");
        }
    }
};

struct Group : Adapter {
    Troupe troupe;
    Group(const RandomProgram& program, Style style) : troupe(sim(), program, style) {}
};

struct Outcome {
    std::vector<Done> log;
    std::vector<std::pair<Time, int>> output;
    friend bool operator==(const Outcome&, const Outcome&) = default;
};

// Input comes at times that tie with nothing and round badly, so that any drift shows.
Outcome play(std::uint64_t seed, bool adapted) {
    const RandomProgram program = random_program(seed, Op::send);
    const Style style = seed % 8 == 0 && support::has_fibers ? Style::mixed : Style::watched;
    World world;
    std::optional<Troupe> native;
    Troupe& troupe = adapted ? devs::start<Group>(world.sim, "group", program, style).troupe
                             : native.emplace(world.sim, program, style);
    Outbox<int> feed{world.sim, "feed"};
    Inbox<int> results{world.sim, "results"};
    connect(feed, troupe.in);
    connect(troupe.out, results);
    Outcome outcome;
    world.spawn([&](Script&) -> Process {
        Stream gaps{seed, 0, "gaps"};
        for (int i = 0; i < 20; ++i) {
            co_await advance(gaps.exponential(0.7));
            send(feed, i);
        }
    });
    world.spawn([&](Script&) -> Process {
        while (true) {
            const int message = co_await receive(results);
            outcome.output.emplace_back(world.sim.now(), message);
        }
    });
    world.sim.run();
    outcome.log = troupe.log;
    return outcome;
}

}  // namespace

TEST_CASE("another simulator can drive an adapted process through the five functions") {
    Adapted<Crane> crane;
    auto& jobs = crane->jobs.port();
    auto& done = crane->done.port();
    const auto emitted = [&] {
        crane.output();
        std::vector<std::string> bag = done.bag();
        done.clear();
        return bag;
    };

    CHECK(crane.ta() == 0);
    CHECK(emitted().empty());
    crane.internal();
    CHECK(crane.ta() == 10);

    jobs.put("a");
    crane.external(4);
    CHECK(crane.ta() == 3);
    jobs.put("b");
    crane.external(1);
    CHECK(crane.ta() == 2);

    CHECK(emitted().empty());
    crane.internal();
    CHECK(crane.ta() == 0);
    CHECK(emitted() == std::vector<std::string>{"a lifted"});
    CHECK(emitted() == std::vector<std::string>{"a lifted"});  // Output changes no state.
    jobs.put("c");
    crane.confluent();
    CHECK(crane.ta() == 3);
    CHECK(emitted().empty());

    for (const char* expected : {"b lifted", "c lifted"}) {
        crane.internal();
        CHECK(emitted() == std::vector<std::string>{expected});
        crane.internal();
    }
    CHECK(crane->now() == 13);
    CHECK(crane.ta() == 10);

    jobs.put("too late");
    crane.confluent();
    CHECK(emitted() == std::vector<std::string>{"idle"});
    CHECK(crane->jobs.size() == 1);
    crane.internal();
    CHECK(crane.ta() == forever);
}

TEST_CASE("random processes behave the same natively and behind the adapter, to the last bit") {
    std::size_t messages = 0;
    for (std::uint64_t seed = 1; seed <= 1000; ++seed) {
        CAPTURE(seed);
        const Outcome native = play(seed, false);
        REQUIRE((play(seed, true) == native));
        messages += native.output.size();
    }
    CHECK(messages > 2000);
}

TEST_CASE_FIXTURE(World, "a coupled model sits in a process model, and shares its trace and statistics") {
    struct Quay : devs::Coupled {
        devs::Input<std::string> in{*this, "in"};
        devs::Output<std::string> out{*this, "out"};
        Quay() {
            auto& first = add<Adapted<Crane>>("first");
            auto& second = add<Adapted<Crane>>("second");
            connect(in, first->jobs);
            connect(first->done, second->jobs);
            connect(second->done, out);
        }
    };
    std::ostringstream trace;
    auto& quay = devs::start<Quay>(sim, "quay");
    sim.trace_to(trace);
    Inbox<std::string> results{sim, "results"};
    connect(quay.out, results);
    spawn(
        [&](Script&) -> Process {
            send(quay.in, "box");
            note(co_await receive(results));
        },
        1);
    sim.run_until(2);
    sim.reset_statistics();
    sim.run_until(10);
    CHECK(log == "box lifted lifted@7 ");
    CHECK(sim.statistics().at("quay.first.hook.utilisation") == 0.25);
    CHECK(trace.str() == Has{"quay.first.Crane.1 advances 3 until 4"});
    CHECK(trace.str() == Has{"sends box lifted on done"});
}

TEST_CASE_FIXTURE(World, "processes behind an adapter draw from the simulation's streams, and are named in errors") {
    auto& adapted = devs::start<Adapted<Script>>(sim, "gate", [this](Script& self) -> Process {
        note(format_number(self.sim().stream("a").uniform()));
        co_await advance(2);
        throw std::runtime_error("stuck");
    });
    const std::string message = failure();
    CHECK(message == Has{"t=2 " + adapted->name()});
    CHECK(adapted->name() == "gate.Script.1");
    CHECK(log == format_number(Stream{1, 0, "a"}.uniform()) + "@0 ");
}

TEST_CASE_FIXTURE(World, "a decision once the instant has settled waits for the other atomics too") {
    struct Dispatcher : SimElement {
        Inbox<std::string> news{sim(), "news"};
        std::size_t seen = 0;
        Process process() override {
            co_await advance_while([&] { return news.empty(); }, news);
            co_await advance(0, once_settled);
            seen = news.size();
        }
    };
    auto& quay = devs::start<devs::Coupled>(sim, "quay");
    auto& dispatcher = quay.add<Adapted<Dispatcher>>("dispatcher");
    auto& near_crane = quay.add<Adapted<Crane>>("near");
    struct Relay : SimElement {
        Inbox<std::string> in{sim(), "in"};
        Outbox<std::string> out{sim(), "out"};
        Process process() override { send(out, co_await receive(in)); }
    };
    auto& relay = quay.add<Adapted<Relay>>("relay");
    quay.connect(near_crane->done, dispatcher->news);
    quay.connect(near_crane->done, relay->in);
    quay.connect(relay->out, dispatcher->news);
    sim.run();
    CHECK(dispatcher->seen == 2);
}

TEST_CASE("a wait that begins with a send keeps its priority outside the adapter") {
    struct Late : SimElement {
        Outbox<int> out{sim(), "out"};
        bool woke = false;

        Process process() override {
            send(out, 1);
            co_await advance(1, Priority{1});
            woke = true;
        }
    };
    Simulation sim;
    auto& late = devs::start<Adapted<Late>>(sim, "late");
    sim.run_until(0.5);
    bool woke_first = true;
    schedule_at(sim, 1, [&] { woke_first = late->woke; });
    sim.run();
    CHECK(late->woke);
    CHECK_FALSE(woke_first);
}
