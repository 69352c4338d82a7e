// What a run says of a model that looks wrong, and that it says nothing of a sound one.
#include <deque>
#include <hawser/experiments.hpp>
#include <hawser/pdl/language/program.hpp>
#include "support/script.hpp"
#include "support/sizes.hpp"
#include "support/standard_error.hpp"

using namespace hawser;
using namespace support;

namespace {

std::string warnings_of(const Simulation& sim) {
    const Figures figures = sim.statistics();
    std::string all;
    for (const std::string& warning : figures.warnings()) all += warning + "\n";
    return all;
}

void keep_ticking(Simulation& sim) {
    start_process(sim, []() -> Process {
        while (true) co_await advance(1);
    });
}

/// Claims one, and an hour later waits for `then`.
template <class Then>
void claim_and(Simulation& sim, Resource& first, Then then) {
    start_process(sim, [&first, then]() -> Process {
        const Claim held = co_await first.claim();
        co_await advance(1);
        [[maybe_unused]] const auto more = co_await then();
        co_await advance(1);
    });
}

struct Port : World {
    Resource berth{sim, "berth"};
    Resource tug{sim, "tug"};

    std::string warnings() {
        keep_ticking(sim);
        sim.run_until(100);
        return warnings_of(sim);
    }
};

/// One server, with arrivals in batches, for 5,000 mean service times.
std::string warnings_at(double load, std::uint64_t seed, int batch = 1) {
    Simulation sim{seed};
    Queue<Item> queue{sim, "jobs"};
    start_process(sim, [&]() -> Process {
        while (true) {
            co_await advance(sim.stream("gaps").exponential(batch / load));
            for (int i = 0; i < batch; ++i) sim.create<Item>().enter(queue);
        }
    });
    start_process(sim, [&]() -> Process {
        while (true) {
            Item& job = co_await take(queue);
            job.destroy();
            co_await advance(sim.stream("service").exponential(1));
        }
    });
    sim.run_until(5000);
    return warnings_of(sim);
}

Figures deadlocked(Simulation& sim) {
    Resource berth{sim, "berth"};
    Resource tug{sim, "tug"};
    for (std::uint64_t i = 0; i < sim.replication(); ++i) start_process(sim, []() -> Process { co_return; });
    claim_and(sim, berth, [&] { return tug.claim(); });
    claim_and(sim, tug, [&] { return berth.claim(); });
    sim.run();
    return {};
}

}  // namespace

TEST_CASE_FIXTURE(Port, "a cycle of claims is named, with who holds and wants what") {
    claim_and(sim, berth, [&] { return tug.claim(); });
    SUBCASE("of two, with others behind them") {
        claim_and(sim, tug, [&] { return berth.claim(); });
        claim_and(sim, tug, [&] { return berth.claim(); });
        const std::string text = warnings();
        CHECK(text == Has{"deadlock over berth and tug"});
        CHECK(text == Has{"- Process.1 (warning_test.cpp:"});
        CHECK(text == Has{"holds berth and wants tug"});
        CHECK(text == Has{"holds tug and wants berth"});
        CHECK(std::ranges::count(text, '\n') == 3);
    }
    SUBCASE("through a when_all") {
        Level pile{sim, "pile", 9, 9};
        claim_and(sim, tug, [&] { return within(forever, when_all(berth.claim(), pile.get(1))); });
        CHECK(warnings() == Has{"deadlock"});
    }
    SUBCASE("not if one will give up") {
        claim_and(sim, tug, [&] { return within(500, berth.claim()); });
        CHECK(warnings().empty());
    }
    SUBCASE("not if a third will release") {
        tug.set_capacity(2);
        claim_and(sim, tug, [&] { return berth.claim(); });
        claim_and(sim, tug, [] { return within(500, advance()); });
        CHECK(warnings().empty());
    }
    SUBCASE("not if capacity comes back") {
        tug.set_capacity(2);
        const Resource::Outage repair = tug.take_away(1);
        claim_and(sim, tug, [&] { return berth.claim(); });
        CHECK(warnings().empty());
    }
}

TEST_CASE_FIXTURE(Port, "cycles of other shapes are named") {
    SUBCASE("with oneself") {
        claim_and(sim, tug, [&] { return tug.claim(); });
        CHECK(warnings() == Has{"holds tug and wants tug"});
    }
    SUBCASE("through the order of a line") {
        tug.set_capacity(2);
        claim_and(sim, tug, [&] { return tug.claim(); });
        spawn([&](Script&) -> Process { const Claim both = co_await tug.claim(2); });
        CHECK(warnings() == Has{"holds nothing and wants 2 of tug"});
    }
    SUBCASE("through a pause") {
        spawn([&](Script&) -> Process {
            const auto both = co_await when_all(berth.claim(), tug.claim({.priority = 1}));
            co_await advance(5);
        });
        spawn([&](Script&) -> Process {
            const Claim taken = co_await tug.claim({.preempt = true});
            const Claim wanted = co_await berth.claim();
        });
        CHECK(warnings() == Has{"deadlock over berth and tug"});
    }
    SUBCASE("of a hundred") {
        std::deque<Resource> forks;
        for (int i = 0; i < 100; ++i) forks.emplace_back(sim);
        for (std::size_t i = 0; i < 100; ++i) claim_and(sim, forks[i], [&, i] { return forks[(i + 1) % 100].claim(); });
        CHECK(warnings() == Has{"- and 94 more"});
    }
}

TEST_CASE_FIXTURE(Port, "a dispatcher that claims for others is no deadlock") {
    spawn([&](Script&) -> Process {
        while (true) {
            Claim claim = co_await berth.claim();
            start_process(sim, [moored = std::move(claim)]() mutable -> Process {
                co_await advance(7);
                moored.release();
            });
        }
    });
    CHECK(warnings().empty());
}

TEST_CASE_FIXTURE(Port, "a claim beyond the capacity is named, unless the capacity comes to fit") {
    spawn([&](Script&) -> Process {
        const auto claim = co_await within(50, tug.claim(3));
        co_await advance(1);
    });
    SUBCASE("never") { CHECK(warnings() == Has{"a claim on tug asks for more than its capacity of 1"}); }
    SUBCASE("later") {
        at(9, [&] { tug.set_capacity(3); });
        CHECK(warnings().empty());
    }
}

TEST_CASE_FIXTURE(Port, "a process class that is never started is named") {
    class Hidden final : public SimElement {
        Process process() override { co_return; }
    };
    struct Stacker : SimElement {
        void fiber() override {}
    };
    struct Recipe : SimElement {
        int process = 0;
    };
    auto& hidden = sim.create<Hidden>();
    sim.create<Stacker>().destroy();
    sim.create<Recipe>();
    sim.create<Item>();
    CHECK(warnings_of(sim).empty());  // There is still time.
    SUBCASE("none") {
        const std::string text = warnings();
        CHECK(text == Has{"no Hidden was ever started"});
        CHECK(text == Has{"no Stacker was ever started"});
        CHECK(std::ranges::count(text, '\n') == 2);
    }
    SUBCASE("one of each is enough") {
        hidden.start(1000);
        auto& stacker = sim.create<Stacker>();
        stacker.start();
        stacker.destroy();
        CHECK(warnings().empty());
    }
}

TEST_CASE("PDL's classes and queues get the same warnings") {
    Simulation sim;
    std::ostringstream out;
    const char* const model = R"(Run.Length = 100
Line: Queue of Job
Job: (SimElement)
Lathe: (SimElement)
Lathe.Process
  Advance(1)
Main
  Lathe.Create
  Loop
    Advance(1)
    Job.Create.Enter(Line)
)";
    const Figures figures = Program::parse(model).run(sim, out);
    REQUIRE(figures.warnings().size() == 2);
    CHECK(figures.warnings()[0] == Has{"no Lathe was ever started; call Start"});
    CHECK(figures.warnings()[1] == Has{"the queue Line grows without end"});
}

TEST_CASE_FIXTURE(Port, "two statistics with one name are named") {
    const Set<> listed_nowhere{sim, "berth"};
    const Tally unnamed{sim};
    const Tally another{sim};
    CHECK(warnings_of(sim).empty());
    const Queue<> twin{sim, "tug"};
    CHECK(warnings_of(sim) == Has{"two statistics are called tug"});
}

TEST_CASE("an overloaded queue is named, and a busy one is not") {
    for (std::uint64_t seed = 1; seed <= cases(100, 5); ++seed) {
        CAPTURE(seed);
        CHECK(warnings_at(1.2, seed) == Has{"the queue jobs grows without end"});
        CHECK(warnings_at(0.95, seed).empty());
        CHECK(warnings_at(0.5, seed, 50).empty());
    }
}

TEST_CASE_FIXTURE(Port, "lines and stores that grow are named too, but no queue that levels off or is emptied") {
    Queue<Item> queue{sim, "queue"};
    Store<int> store{sim, "store"};
    Level pile{sim, "pile"};
    std::function<Process()> visit;
    const auto run = [&] {
        spawn([&](Script&) -> Process {
            while (true) {
                start_process(sim, visit);
                co_await advance(0.1);
            }
        });
        return warnings();
    };
    SUBCASE("a resource") {
        visit = [&]() -> Process {
            const Claim claim = co_await berth.claim();
            co_await advance(0.2);
        };
        CHECK(run() == Has{"the line for berth grows without end"});
    }
    SUBCASE("a store") {
        visit = [&]() -> Process { co_await store.put(1); };
        CHECK(run() == Has{"the store store grows"});
    }
    SUBCASE("a level, after a warm-up") {
        visit = [&]() -> Process { co_await pile.get(1); };
        at(50, [&] { sim.reset_statistics(); });
        CHECK(run() == Has{"the line to get from pile grows"});
    }
    SUBCASE("long stays") {
        visit = [&]() -> Process {
            Item& guest = sim.create<Item>();
            guest.enter(queue);
            co_await advance(60);
            guest.destroy();
        };
        CHECK(run().empty());
    }
    SUBCASE("a ferry whose last load is its largest") {
        visit = [&]() -> Process {
            sim.create<Item>().enter(queue);
            co_return;
        };
        for (const Time time : {25, 50}) at(time, [&] { queue.clear(); });
        CHECK(run().empty());
    }
}

TEST_CASE("warnings that nobody has read go to standard error, also if the parts go before their simulation") {
    StandardError errors;
    {
        Simulation sim;
        SUBCASE("unread") { deadlocked(sim); }
        SUBCASE("only the figures are read") {
            deadlocked(sim);
            CHECK(sim.statistics().all().empty());
        }
        CHECK(errors.text().empty());
    }
    CHECK(errors.text().starts_with("warning: deadlock over berth and tug"));
    CHECK(std::ranges::count(errors.text(), '\n') == 3);
}

TEST_CASE("warnings that are read, switched off or outdated do not") {
    StandardError errors;
    {
        Simulation sim;
        SUBCASE("read") {
            deadlocked(sim);
            CHECK(warnings_of(sim) == Has{"deadlock"});
        }
        SUBCASE("switched off") {
            deadlocked(sim);
            sim.print_warnings(false);
        }
        SUBCASE("outdated") {
            auto& late = sim.create<Script>([](Script&) -> Process { co_return; });
            sim.run_until(1);
            static_cast<void>(sim.statistics());
            late.start();
            sim.run();
        }
    }
    CHECK(errors.text().empty());
}

TEST_CASE("replications gather the warnings of their simulations, each kind once") {
    StandardError errors;
    {
        const Results results = replicate(deadlocked, {.replications = 5, .threads = 2});
        REQUIRE(results.warnings().size() == 1);
        CHECK(results.warnings()[0] == Has{"(in 5 of 5 replications)\n  - Process.2 "});
    }
    CHECK(errors.text().empty());
    static_cast<void>(replicate(deadlocked, {.replications = 5, .threads = 2}));
    CHECK(std::ranges::count(errors.text(), '\n') == 3);
}

TEST_CASE_FIXTURE(Port, "a claim or a get whose co_await is forgotten is named, also if its result is kept") {
    Level tank{sim, "tank", 10, 10};
    claim_and(sim, tug, [&] { return when_any(berth.claim(), tank.get(1)); });
    bool forgets = false;
    SUBCASE("sound") {}
    SUBCASE("forgotten") { forgets = true; }
    start_process(sim, [&]() -> Process {
        auto place = berth.claim();
        auto fuel = tank.get(1);
        co_await advance(5);
        if (forgets) co_return;
        const Claim held = co_await place;
        co_await fuel;
        co_await advance(1);
    });
    CHECK(warnings() == (forgets
                             ? "a claim() on berth was never awaited, and so did nothing; write co_await before it\n"
                               "a get() from tank was never awaited, and so did nothing; write co_await before it\n"
                             : ""));
}
