#include <memory>
#include "support/script.hpp"

using namespace hawser;
using namespace support;

namespace {

struct Shop : World {
    Resource crane{sim, "crane"};

    Script& job(const char* name, Time arrives, Time work, Request request = {}) {
        return spawn(
            [=, this](Script&) -> Process {
                const Claim claim = co_await crane.claim(request);
                note(std::string{name} + "+");
                co_await advance(work);
                note(std::string{name} + (claim.lost() ? "!" : "-"));
            },
            arrives);
    }
};

}  // namespace

TEST_CASE_FIXTURE(Shop, "claims are served by priority, then arrival") {
    job("a", 0, 4);
    job("b", 1, 1);
    job("c", 2, 1, {.priority = -1});
    job("d", 3, 1);
    sim.run_until(10);
    CHECK(log == "a+@0 a-@4 c+@4 c-@5 b+@5 b-@6 d+@6 d-@7 ");
    CHECK(crane.utilisation() == near(0.7));
    CHECK(crane.waiting_times().mean() == near((0 + 4 + 2 + 3) / 4.0));
    CHECK(crane.line_length().mean() == near(0.9));
}

TEST_CASE_FIXTURE(Shop, "a large claim is not overtaken, and capacity can change") {
    crane.set_capacity(3);
    job("a", 0, 10, {.quantity = 2});
    job("large", 1, 1, {.quantity = 2});
    job("small", 2, 1);
    at(5, [&] { crane.set_capacity(5); });
    at(7, [&] { crane.set_capacity(0); });
    sim.run();
    CHECK(log == "a+@0 large+@5 small+@5 large-@6 small-@6 a-@10 ");
}

TEST_CASE_FIXTURE(Shop, "fractions of a capacity add up") {
    crane.set_capacity(0.3);
    for (const char* name : {"a", "b", "c"}) job(name, 0, 1, {.quantity = 0.1});
    sim.run();
    CHECK(sim.now() == 1);
    CHECK(crane.in_use() == 0);
}

TEST_CASE_FIXTURE(Shop, "one who releases and claims again goes to the back") {
    spawn([&](Script&) -> Process {
        for (int i = 0; i < 2; ++i) {
            const Claim claim = co_await crane.claim();
            note("loop");
            co_await advance(2);
        }
    });
    job("b", 1, 1);
    sim.run();
    CHECK(log == "loop@0 b+@2 b-@3 loop@3 ");
}

TEST_CASE_FIXTURE(Shop, "a pre-empted job pauses, and returns ahead of its equals") {
    job("a", 0, 5);
    job("b", 1, 1);
    job("repair", 2, 3, {.priority = -1, .preempt = true});
    job("equal", 3, 1, {.priority = -1, .preempt = true});
    sim.run();
    CHECK(log == "a+@0 repair+@2 repair-@5 equal+@5 equal-@6 a-@9 b+@9 b-@10 ");
    CHECK(crane.preemptions() == 1);
}

TEST_CASE_FIXTURE(Shop, "a pre-empted job can abort instead; the latest of the least urgent goes") {
    crane.set_capacity(2);
    job("a", 0, 5, {.if_preempted = IfPreempted::abort});
    job("b", 1, 5, {.if_preempted = IfPreempted::abort});
    job("repair", 2, 1, {.priority = -1, .preempt = true});
    sim.run();
    CHECK(log == "a+@0 b+@1 repair+@2 b!@2 repair-@3 a-@5 ");
}

TEST_CASE_FIXTURE(Shop, "a process that gives up, or is ended, keeps no place and no claim") {
    Resource tug{sim, "tug"};
    auto& holder = job("holder", 0, 100);
    spawn([&](Script&) -> Process {
        const auto both = co_await within(2, when_all(tug.claim(), crane.claim()));
        note(both ? "got" : "gave up");
    });
    auto& ended = job("ended", 1, 1);
    auto& paused = job("paused", 1, 1);
    job("last", 1, 1);
    at(3, [&] {
        CHECK(tug.in_use() + static_cast<double>(tug.waiting()) == 0);
        ended.destroy();
        paused.interrupt();
        holder.finish();
    });
    sim.run();
    CHECK(log == "holder+@0 gave up@2 last+@3 last-@4 ");
    CHECK(crane.in_use() == 0);
    CHECK(crane.waiting() == 0);
}

TEST_CASE_FIXTURE(Shop, "a claim kept outside the process is released when that ends") {
    Claim kept;
    auto& holder = spawn([&](Script&) -> Process {
        kept = co_await crane.claim();
        co_await advance();
    });
    sim.run();
    CHECK(kept.held());
    holder.finish();
    CHECK_FALSE(kept.held());
    CHECK(crane.available() == 1);
}

TEST_CASE("a grant and a time-out at one instant lose no unit, whichever comes first") {
    for (const bool release_first : {true, false}) {
        Shop shop;
        shop.spawn([&](Script&) -> Process {
            const Claim claim = co_await shop.crane.claim();
            co_await advance(5, Priority{release_first ? std::int16_t{-1} : std::int16_t{1}});
        });
        shop.spawn([&](Script&) -> Process {
            const auto claim = co_await within(5, shop.crane.claim());
            shop.note(claim ? "granted" : "timeout");
        });
        shop.job("next", 1, 1);
        shop.sim.run();
        CHECK(shop.log == std::string{release_first ? "granted" : "timeout"} + "@5 next+@5 next-@6 ");
    }
}

TEST_CASE_FIXTURE(World, "a bounded store blocks both sides, and filters pick") {
    Store<std::unique_ptr<int>> store{sim, "store", 2};
    spawn([&](Script&) -> Process {
        for (int value = 1; value <= 4; ++value) {
            co_await store.put(std::make_unique<int>(value));
            note("put" + std::to_string(value));
        }
    });
    spawn(
        [&](Script&) -> Process {
            const auto even = co_await store.get([](const auto& item) { return *item % 2 == 0; });
            note("got" + std::to_string(*even));
            co_await advance(2);
            note("got" + std::to_string(*co_await store.get()));
        },
        1);
    sim.run();
    CHECK(log == "put1@0 put2@0 got2@1 put3@1 got1@3 put4@3 ");
    CHECK(store.times().mean() == 2);
    CHECK(store.put_waits().max() == 2);
    CHECK_FALSE(store.try_put(nullptr));
    CHECK(*store[0] == 3);
}

TEST_CASE_FIXTURE(World, "a level serves whole amounts in order") {
    Level pile{sim, "pile", 100, 30};
    const auto moves = [&](Time time, double amount) {
        spawn(
            [&, amount](Script&) -> Process {
                if (amount > 0) {
                    co_await pile.put(amount);
                } else {
                    co_await pile.get(-amount);
                }
                note(format_number(amount));
            },
            time);
    };
    moves(0, -50);
    moves(1, -10);
    moves(2, 70);
    moves(3, 70);
    moves(4, -10);
    sim.run_until(5);
    CHECK(log == "70@2 -50@2 -10@2 -10@4 70@4 ");
    CHECK(pile.amounts().mean() == near(((2 * 30) + (2 * 40) + 100) / 5.0));
    CHECK(pile.total_put() - pile.total_got() == pile.amount() - 30);
    moves(5, -101);
    CHECK(failure() == Has{"get(101) can never be served"});
}

TEST_CASE("claims that are never kept give a warning") {
    struct User : SimElement {
        Resource& crane;
        bool keeps;
        User(Resource& wanted, bool careful) : crane(wanted), keeps(careful) {}

        Process process() override {
            Claim claim = co_await crane.claim();
            if (!keeps) claim.release();
            co_await advance(5);
        }
    };
    for (const bool keeps : {false, true}) {
        Simulation sim;
        Resource crane{sim, "crane"};
        sim.create<User>(crane, keeps).start();
        sim.run();
        CHECK(sim.statistics().warnings().size() == (keeps ? 0 : 1));
    }
}

TEST_CASE_FIXTURE(Shop, "paused holders come back in the order in which they were served") {
    crane.set_capacity(3);
    for (const char* name : {"a", "b", "c"}) job(name, 0, 10, {.priority = 5});
    for (const Time length : {2, 4, 6}) job("x", 1, length, {.preempt = true});
    sim.run_until(11);
    log.clear();
    sim.run();
    CHECK(log == "a-@12 b-@14 c-@16 ");
}

TEST_CASE_FIXTURE(Shop, "proceed undoes an interrupt, but not the loss of a claim") {
    auto& slow = job("slow", 0, 10);
    job("repair", 1, 5, {.priority = -1, .preempt = true});
    slow.interrupt(2);
    slow.proceed(3);
    SUBCASE("the pause is the longer") {
        sim.run_until(4);
        CHECK(sim.waiting().at(0).text() == Has{"waits for the claim that was taken from it"});
        CHECK(error_of<ModelError>([&] { slow.proceed(); }) == Has{"it is paused, since its claim was taken"});
        sim.run();
        CHECK(log == Has{"slow-@15"});
    }
    SUBCASE("an interrupt is the longer") {
        slow.interrupt(4);
        slow.proceed(8);
        sim.run();
        CHECK(log == Has{"slow-@17"});
    }
}

TEST_CASE_FIXTURE(Shop, "holders and waiters are listed, and their priorities can change") {
    crane.set_capacity(2);
    auto& a = job("a", 0, 5, {.quantity = 2, .priority = 3});
    auto& b = job("b", 1, 1);
    auto& c = job("c", 2, 1, {.quantity = 2, .priority = 1});
    sim.run_until(3);
    const auto listed = [](const std::vector<Resource::Claimant>& all) {
        std::string text;
        for (const auto& [element, quantity, priority] : all)
            text += element->name() + " " + format_number(quantity) + " " + std::to_string(priority) + "; ";
        return text;
    };
    CHECK(listed(crane.holders()) == "Script.1 2 3; ");
    CHECK(listed(crane.waiters()) == "Script.2 1 0; Script.3 2 1; ");
    CHECK(crane.set_priority(c, -1));
    CHECK(crane.set_priority(a, -5));
    CHECK(listed(crane.waiters()) == "Script.3 2 -1; Script.2 1 0; ");
    job("repair", 4, 1, {.quantity = 2, .priority = -2, .preempt = true});
    sim.run();
    CHECK(log == "a+@0 a-@5 repair+@5 repair-@6 c+@6 c-@7 b+@7 b-@8 ");
    CHECK(crane.waiting_times().max() == 6);
    CHECK_FALSE(crane.set_priority(b, 0));
}

TEST_CASE_FIXTURE(Shop, "a part of a claim can be released") {
    crane.set_capacity(3);
    spawn([&](Script&) -> Process {
        Claim claim = co_await crane.claim(3);
        co_await advance(2);
        claim.release_part(1);
        CHECK(claim.quantity() == 2);
        CHECK(error_of<ModelError>([&] { claim.release_part(2.5); }) == Has{"from 0 to the 2 of this claim"});
        co_await advance(2);
        claim.release_part(2);
        CHECK_FALSE(claim.held());
    });
    job("b", 1, 2);
    sim.run();
    CHECK(log == "b+@2 b-@4 ");
    CHECK(crane.utilisation() == 1);
}

TEST_CASE_FIXTURE(Shop, "nobody waits for an unlimited resource, unless it is taken away") {
    crane.set_capacity(forever);
    for (int i = 0; i < 3; ++i) job("a", 0, 2, {.quantity = 100});
    sim.run_until(1);
    {
        const Resource::Outage storm = crane.take_away();
        CHECK(crane.available() == 0);
        sim.run_until(3);
    }
    sim.run();
    CHECK(sim.now() == 4);
    CHECK(crane.available() == forever);
    CHECK(crane.utilisation() == 0);
    CHECK(sim.statistics().at("crane.mean_in_use") == 150);
}

TEST_CASE_FIXTURE(Shop, "an outage pauses or aborts holders, and utilisation counts the time that was available") {
    crane.set_capacity(2);
    job("a", 0, 4);
    job("b", 0, 4);
    const auto outage = [&](Time from, Time length, double quantity, std::optional<IfPreempted> holders) {
        spawn(
            [=, this](Script&) -> Process {
                const Resource::Outage down = crane.take_away(quantity, holders);
                co_await advance(length);
            },
            from);
    };
    SUBCASE("two that overlap") {
        outage(1, 2, 1, {});
        outage(2, 3, forever, {});
        sim.run_until(10);
        CHECK(log == "a+@0 b+@0 a-@7 b-@8 ");
        CHECK(crane.utilisation() == near(8.0 / (2 + 1 + (2 * 5))));
        CHECK(crane.capacity() == 2);
    }
    SUBCASE("aborting") {
        outage(1, 2, 1, IfPreempted::abort);
        sim.run_until(4);
        CHECK(log == "a+@0 b+@0 b!@1 a-@4 ");
        CHECK(crane.utilisation() == near(5.0 / 6));
    }
    SUBCASE("a lower capacity lets them finish, in overtime") {
        at(1, [&] { crane.set_capacity(0); });
        at(6, [&] { crane.set_capacity(2); });
        sim.run_until(7);
        CHECK(log == "a+@0 b+@0 a-@4 b-@4 ");
        CHECK(crane.utilisation() == near(0.8));
    }
}

TEST_CASE_FIXTURE(Shop, "rounding does not pile up in a resource that is never idle") {
    crane.set_capacity(1000.3);
    job("base", 0, forever, {.quantity = 0.3});
    spawn([&](Script& self) -> Process {
        Stream sizes = self.sim().stream("sizes");
        Claim kept;
        for (int i = 0; i < 100'000; ++i) kept = co_await crane.claim(sizes.uniform(0, 500));
    });
    sim.run();
    CHECK(crane.in_use() == 0.3);
}
