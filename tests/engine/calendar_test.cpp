#include <deque>
#include <hawser/engine/detail/kernel/calendar.hpp>
#include <random>
#include <set>
#include <tuple>
#include "support/script.hpp"

using namespace hawser;
using namespace support;

namespace {

struct Mark final : detail::CalendarItem {
    std::tuple<Time, int, long, Mark*> key;
    void on_due() override {}
    [[nodiscard]] std::string event_name() const override { return {}; }
};

struct TreeList : EventList {
    std::set<Notice> notices;
    void insert(const Notice& notice) override { notices.insert(notice); }
    void erase(const Notice& notice) override { notices.erase(notice); }
    std::optional<Notice> first() override { return notices.empty() ? std::nullopt : std::optional{*notices.begin()}; }
};

}  // namespace

TEST_CASE("the calendar agrees with a sorted set under random use, at every size") {
    for (const std::size_t size : {1U, 2U, 3U, 6U, 40U, 60'000U}) {
        std::mt19937_64 random{size};
        std::deque<Mark> marks(size);
        std::set<std::tuple<Time, int, long, Mark*>> expected;
        detail::Calendar calendar;
        long mismatches = 0;
        for (long turn = 0; turn < 200'000; ++turn) {
            Mark& mark = marks[random() % size];
            if (!mark.on_calendar()) {
                const Priority priority{static_cast<std::int16_t>(static_cast<int>(random() % 3) - 1)};
                mark.key = {static_cast<Time>(random() % 8), priority.value, turn, &mark};
                calendar.schedule(mark, std::get<Time>(mark.key), priority);
                expected.insert(mark.key);
            } else if (random() % 2 == 0) {
                calendar.withdraw(mark);
                expected.erase(mark.key);
            } else {
                const auto first = expected.extract(expected.begin()).value();
                mismatches += calendar.top_time() == std::get<Time>(first) ? 0 : 1;
                mismatches += &calendar.pop() == std::get<Mark*>(first) ? 0 : 1;
            }
            mismatches += calendar.heap_empty() == expected.empty() ? 0 : 1;
        }
        CHECK(mismatches == 0);
    }
}

TEST_CASE("an event list of one's own gives the same run") {
    const auto story = [](bool own_list) {
        World world;
        std::vector<Script*> scripts;
        scripts.reserve(20);
        for (int i = 0; i < 20; ++i) {
            scripts.push_back(&world.spawn([&, i](Script&) -> Process {
                auto stream = world.sim.stream("delays");
                while (true) {
                    co_await advance(stream.uniform_int(1, 4));
                    world.note(std::to_string(i));
                    Script& other = *scripts[static_cast<std::size_t>(stream.uniform_int(0, 19))];
                    if (other.status() == Status::scheduled) other.resume(world.sim.now() + 1);
                }
            }));
        }
        world.sim.run_until(5);
        if (own_list) world.sim.use_event_list(std::make_unique<TreeList>());
        world.sim.run_until(100);
        return world.log;
    };
    CHECK(story(true) == story(false));
}

TEST_CASE_FIXTURE(World, "a faulty event list is caught") {
    struct Backwards : TreeList {
        std::optional<Notice> first() override { return *notices.rbegin(); }
    };
    sim.use_event_list(std::make_unique<Backwards>());
    at(1, [] {});
    at(2, [] {});
    CHECK(failure() == Has{"first() must give the smallest notice"});
}
