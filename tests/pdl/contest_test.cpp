// Random contests for resources on the engine: against the reference, behind an adapter, and across one.
#include <deque>
#include <map>
#include "support/contest_reference.hpp"
#include "support/script.hpp"
#include "support/sizes.hpp"

using namespace hawser;

namespace contest {

namespace {

struct Player;

struct Ground {
    Ground(Simulation& owner, const Program& steps) : sim(owner), program(steps) {
        for (const int capacity : capacities)
            resources.emplace_back(sim, "r" + std::to_string(resources.size()), capacity);
    }
    void add_player(Simulation& home);

    Simulation& sim;
    const Program& program;
    std::deque<Resource> resources;
    Store<int> store{sim, "store", store_capacity};
    Queue<support::Item> queue{sim, "queue"};
    std::unique_ptr<Level> level = std::make_unique<Level>(sim, "level", level_capacity, level_at_start);
    Var<bool> flag = false;
    std::vector<ElementRef<Player>> players;
    std::vector<Entry> log;

    // Kept by the players, from what their clauses gave.
    std::multiset<int> items;
    int in_level = level_at_start;
    bool sound = true;
};

struct Player : SimElement {
    Ground& ground;
    std::size_t id;
    std::size_t next = 0;
    int interrupts = 0;
    std::deque<Claim> claims;
    std::optional<Resource::Outage> outage;

    Player(Ground& shared, std::size_t number) : ground(shared), id(number) { set_name("p" + std::to_string(id)); }

    auto claim(const Want& want) {
        return ground.resources[want.resource].claim({static_cast<double>(want.amount), want.priority, want.preempts,
                                                      want.aborts ? IfPreempted::abort : IfPreempted::pause});
    }

    /// Gives `use` a function that makes the clause.
    template <class Use>
    Task<std::vector<int>> with_clause(const Want& want, Use use) {
        const int rest = want.amount % 2;
        switch (want.kind) {
            case Kind::claim: return use([=, this] { return claim(want); });
            case Kind::store_get: return use([this] { return ground.store.get(); });
            case Kind::store_pick:
                return use([=, this] { return ground.store.get([rest](int item) { return item % 2 == rest; }); });
            case Kind::store_put: return use([this] { return ground.store.put(item_of(id, next)); });
            case Kind::take:
                return use([=, this] {
                    return take(ground.queue, [rest](const support::Item& item) { return item.value % 2 == rest; });
                });
            case Kind::flag:
                return use([this] { return advance_until([this] { return ground.flag.get(); }, ground.flag); });
            default:
                return use([=, this] {
                    return want.kind == Kind::level_get ? ground.level->get(want.amount, {want.priority})
                                                        : ground.level->put(want.amount, {want.priority});
                });
        }
    }

    int keep(Claim& got) {
        claims.push_back(std::move(got));
        return 1;
    }
    static int keep(int item) { return item; }
    static int keep(bool done) { return done ? 1 : 0; }
    static int keep(support::Item& item) { return item.value; }
    static int keep(support::Item* item) { return item != nullptr ? item->value : 0; }
    template <class T>
    int keep(std::optional<T>& got) {
        return got ? keep(*got) : 0;
    }

    template <class Make>
    Task<std::vector<int>> wait_for(const Step& step, Make make) {
        if (step.action == Do::one_within) {
            auto got = co_await within(step.time, make());
            co_return std::vector(1, keep(got));
        }
        if (step.action == Do::one) {
            if constexpr (std::is_void_v<decltype(make().complete())>) {
                co_await make();
                co_return std::vector(1, 1);
            } else {
                auto&& got = co_await make();
                co_return std::vector(1, keep(got));
            }
        }
        std::vector<int> results(2);
        const auto keep_both = [&](auto& both) { results = {keep(std::get<0>(both)), keep(std::get<1>(both))}; };
        if (step.action == Do::all) {
            auto both = co_await when_all(claim(step.wants[0]), make());
            keep_both(both);
        } else if (step.action == Do::any) {
            auto either = co_await when_any(claim(step.wants[0]), make());
            keep_both(either);
        } else {
            auto both = co_await within(step.time, when_all(claim(step.wants[0]), make()));
            if (both) keep_both(*both);
        }
        co_return results;
    }

    Task<std::vector<int>> wait(const Step& step) {
        std::vector<int> results;
        try {
            if (step.action == Do::all_claims) {
                auto all = co_await when_all(step.wants, [this](const Want& want) { return claim(want); });
                for (Claim& got : all) results.push_back(keep(got));
            } else if (step.action == Do::all_of_any) {
                auto got = co_await when_all(claim(step.wants[0]), when_any(claim(step.wants[1]), ground.store.get()));
                auto& [second, item] = std::get<1>(got);
                results = {keep(std::get<0>(got)), keep(second), keep(item)};
            } else {
                results = co_await with_clause(step.wants.back(), [&](auto make) { return wait_for(step, make); });
            }
        } catch (const WaitEnded&) {
            results = {-1};
        }
        co_return results;
    }

    Process process() override {
        for (; next < ground.program[id].size(); ++next) {
            const Step& step = ground.program[id][next];
            const Kind kind = step.wants.back().kind;
            if (!ground.level && (kind == Kind::level_get || kind == Kind::level_put)) continue;
            std::vector<int> results;
            if (step.action < Do::advance) {
                results = co_await wait(step);
            } else if (step.action == Do::advance) {
                co_await advance(step.time);
            } else {
                results = {act(step)};
            }
            if (step.action < Do::advance || step.action == Do::attempt) book(step, results);
            ground.log.push_back({now(), id, next, results, state()});
        }
        destroy();
    }

    /// No item is lost or got twice, and nothing is overbooked.
    void book(const Step& step, const std::vector<int>& results) {
        for (std::size_t i = 0; i < results.size(); ++i) {
            const Want& want = step.wants[i];
            if (results[i] <= 0 || want.kind == Kind::flag) continue;
            if (want.kind == Kind::claim) {
                const Resource& resource = ground.resources[want.resource];
                ground.sound &= resource.in_use() <= resource.capacity();
            } else if (want.kind == Kind::store_put) {
                ground.items.insert(item_of(id, next));
            } else if (want.kind == Kind::level_get || want.kind == Kind::level_put) {
                ground.in_level += want.kind == Kind::level_put ? want.amount : -want.amount;
            } else {
                ground.sound &= ground.items.erase(results[i]) == 1;
            }
        }
        ground.sound &= ground.items.size() == ground.store.size() + ground.queue.size();
        ground.sound &=
            ground.store.size() <= store_capacity && ground.in_level >= 0 && ground.in_level <= level_capacity;
        ground.sound &= !ground.level || ground.level->amount() == ground.in_level;
    }

    int attempt(const Want& want) {
        switch (want.kind) {
            case Kind::store_get: return ground.store.try_get().value_or(0);
            case Kind::store_pick:
                return ground.store.try_get([&](int item) { return item % 2 == want.amount % 2; }).value_or(0);
            case Kind::store_put: return keep(ground.store.try_put(item_of(id, next)));
            case Kind::level_get: return keep(ground.level->try_get(want.amount, {want.priority}));
            default: return keep(ground.level->try_put(want.amount, {want.priority}));
        }
    }

    int act(const Step& step) {
        const Want& want = step.wants[0];
        Resource& resource = ground.resources[want.resource];
        switch (step.action) {
            case Do::release:
            case Do::release_part: {
                if (claims.empty()) return 0;
                const int result = claims.front().lost() ? 2 : 1;
                const bool keeps_some = step.action == Do::release_part && claims.front().quantity() > 1;
                keeps_some ? claims.front().release_part(1) : claims.pop_front();
                return result;
            }
            case Do::attempt: return attempt(want);
            case Do::enter:
                ground.sim.create<support::Item>(item_of(id, next)).enter(ground.queue);
                ground.items.insert(item_of(id, next));
                return 0;
            case Do::toggle: ground.flag = !ground.flag; return 0;
            case Do::set_capacity: resource.set_capacity(capacities.at(want.resource) + (step.time % 2)); return 0;
            case Do::outage: {
                const IfPreempted holders = want.aborts ? IfPreempted::abort : IfPreempted::pause;
                if (outage) {
                    outage.reset();
                } else {
                    outage = resource.take_away(want.amount, step.time < 2 ? std::optional{holders} : std::nullopt);
                }
                return 0;
            }
            case Do::destroy_level: ground.level.reset(); return 0;
            default: return control(ground.players[step.other].get(), step);
        }
    }

    int control(Player* other, const Step& step) {
        if (other == nullptr || other == this) return 0;
        const Want& want = step.wants[0];
        if (step.action == Do::set_priority)
            return ground.resources[want.resource].set_priority(*other, want.priority) ? 2 : 1;
        if (step.action == Do::interrupt) {
            ++other->interrupts;
            other->interrupt();
        }
        if (step.action == Do::proceed && other->interrupts > 0) {
            --other->interrupts;
            other->proceed();
        }
        if (step.action == Do::resume && other->status() != Status::interrupted) other->resume();
        if (step.action == Do::destroy) other->destroy();
        return 1;
    }

    [[nodiscard]] std::vector<int> state() const {
        std::vector<int> numbers;
        for (const Resource& resource : ground.resources) {
            numbers.insert(numbers.end(), {static_cast<int>(resource.in_use()), static_cast<int>(resource.waiting())});
            ground.sound &= resource.waiters().size() == resource.waiting() && resource.utilisation() <= 1;
        }
        numbers.insert(numbers.end(), {static_cast<int>(ground.store.size()), static_cast<int>(ground.queue.size()),
                                       ground.level ? static_cast<int>(ground.level->amount()) : -1});
        return numbers;
    }
};

void Ground::add_player(Simulation& home) {
    players.emplace_back(home.create<Player>(*this, players.size()));
    players.back()->start();
}

struct Shell : Adapter {};

/// What the players do, without what the adapters do.
struct PlayersTrace : TraceSink {
    std::vector<std::string> lines;
    void record(const TraceEntry& entry) override {
        if (entry.subject.starts_with('p'))
            lines.push_back(format_number(entry.time) + " " + entry.subject + " " + entry.phrase());
    }
};

enum class Where : std::uint8_t { native, behind_adapter, across_adapters };

struct Played {
    std::vector<Entry> log;
    std::vector<std::string> trace;
    bool sound;
};

Played play(const Program& program, Where where, bool checking) {
    PlayersTrace trace;
    Simulation sim;
    sim.print_warnings(false);
    sim.check_watched_lists(checking);
    std::vector<Simulation*> homes{&sim};
    if (where == Where::behind_adapter) homes = {&devs::start<Shell>(sim, "shell").sim()};
    if (where == Where::across_adapters) {
        homes.push_back(&devs::start<Shell>(sim, "shell").sim());
        homes.push_back(&devs::start<Shell>(*homes.back(), "inner").sim());
        homes.push_back(&devs::start<Shell>(sim, "other").sim());
    }
    Ground ground{*homes[program.size() % homes.size()], program};
    while (ground.players.size() < program.size()) ground.add_player(*homes[ground.players.size() % homes.size()]);
    sim.trace_to(&trace);
    sim.run();
    return {ground.log, trace.lines, ground.sound};
}

}  // namespace

TEST_CASE("random contests run as in the reference, and the same behind an adapter") {
    long steps = 0;
    long gave_way = 0;
    long circles = 0;
    long comebacks = 0;
    const unsigned programs = support::cases(6000, 300);
    for (std::uint64_t seed = 1; seed <= programs; ++seed) {
        CAPTURE(seed);
        const Program program = random_program(seed);
        Reference reference{program};
        const std::vector<Entry> expected = reference.run();
        const Played native = play(program, Where::native, seed % 4 == 0);
        for (std::size_t i = 0; i < std::min(expected.size(), native.log.size()); ++i) {
            if (native.log[i] != expected[i]) REQUIRE(native.log[i] == expected[i]);
        }
        REQUIRE(native.log.size() == expected.size());
        REQUIRE(native.sound);
        const Played adapted = play(program, Where::behind_adapter, seed % 4 == 1);
        REQUIRE((adapted.log == native.log));
        REQUIRE((adapted.trace == native.trace));
        steps += static_cast<long>(expected.size());
        gave_way += reference.gave_way;
        circles += reference.circles;
        comebacks += reference.comebacks;
    }
    CHECK(circles >= programs / 6000);  // They are too rare for the short form of this test.
    CHECK(steps > 50 * programs);
    CHECK(gave_way > programs / 20);
    CHECK(comebacks > programs / 20);
}

// Ties fall otherwise there. A wake-up that got lost would be found by the check, or make the two runs differ.
TEST_CASE("random contests across adapters lose nothing") {
    // In these two, a line begins to poll two adapters deep, and when_alls of crossed priorities lie on several sides.
    std::vector<std::uint64_t> seeds{449, 86'226};
    while (seeds.size() < support::cases(2000, 100)) seeds.push_back(seeds.size());
    for (const std::uint64_t seed : seeds) {
        CAPTURE(seed);
        const Program program = random_program(seed);
        const Played played = play(program, Where::across_adapters, false);
        REQUIRE(played.sound);
        REQUIRE((play(program, Where::across_adapters, true).log == played.log));
    }
}

}  // namespace contest
