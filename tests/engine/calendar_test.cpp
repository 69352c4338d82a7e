#include <deque>
#include <hawser/engine/detail/kernel/calendar.hpp>
#include <random>
#include <set>
#include <sstream>
#include <tuple>
#include "support/script.hpp"
#include "support/sizes.hpp"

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

/// A plain binary heap, in which what is erased stays until it comes to the top.
struct PlainHeap : EventList {
    std::vector<Notice> heap;
    std::set<std::uint64_t> erased;

    static bool later(const Notice& a, const Notice& b) { return b < a; }
    void insert(const Notice& notice) override {
        heap.push_back(notice);
        std::push_heap(heap.begin(), heap.end(), later);
    }
    void erase(const Notice& notice) override { erased.insert(notice.order); }
    std::optional<Notice> first() override {
        for (; !heap.empty() && erased.erase(heap.front().order) > 0; heap.pop_back())
            std::pop_heap(heap.begin(), heap.end(), later);
        return heap.empty() ? std::nullopt : std::optional{heap.front()};
    }
};

constexpr unsigned kinds_of_delay = 8;

/// All that is hard on a calendar queue.
Time delay_of_kind(unsigned kind, std::mt19937_64& random) {
    const double share = static_cast<double>(random() >> 11U) * 0x1p-53;
    switch (kind % kinds_of_delay) {
        case 0: return share;
        case 1: return 1;
        case 2: return std::floor(4 * share);
        case 3: return std::pow(10, (24 * share) - 12);
        case 4: return share < 0.9 ? share : 1e12 + share;
        case 5: return (std::floor(20 * share) * 1000) + (share * 1e-6);
        case 6: return share < 0.3 ? forever : share;
        default: return share * 1e-320;
    }
}

/// Processes that wait, and start, wake, interrupt and end each other. Their number and their delays change by phases.
struct Crowd {
    Simulation sim;
    std::mt19937_64 random;
    std::vector<ElementRef<SimElement>> members;
    std::size_t wanted = 0;
    unsigned kind = 0;

    struct Member : SimElement {
        Crowd& crowd;
        explicit Member(Crowd& own) : crowd(own) {}

        Process process() override {
            while (true) {
                crowd.meddle(*this);
                const Priority priority{static_cast<int>(crowd.random() % 3) - 1};
                co_await advance(delay_of_kind(crowd.kind, crowd.random), priority);
            }
        }
    };

    explicit Crowd(unsigned seed) : random(seed) {}

    void add() { members.emplace_back(sim.create<Member>(*this))->start(); }
    void meddle(const SimElement& self) {
        if (members.size() < wanted) add();
        const std::size_t chosen = random() % members.size();
        SimElement& other = *members[chosen];
        if (&other == &self) return;
        if (members.size() > wanted) {
            other.destroy();
            members[chosen] = members.back();
            members.pop_back();
        } else if (other.status() == Status::interrupted) {
            other.proceed();
        } else if (const auto deed = random() % 8; deed == 0) {
            other.interrupt();
        } else if (deed == 1) {
            other.resume(sim.now() + delay_of_kind(kind, random));
        }
    }

    std::string trace(bool on_plain_heap, bool expects_delay = false) {
        std::ostringstream text;
        sim.trace_to(text);
        sim.print_warnings(false);
        if (expects_delay) sim.expect_delay(1);
        for (int phase = 0; phase < 5; ++phase) {
            if (on_plain_heap && phase == 0) sim.use_event_list(std::make_unique<PlainHeap>());
            wanted = std::array<std::size_t, 4>{3, 150, 400, 900}[random() % 4];
            kind = static_cast<unsigned>(random());
            add();
            for (int event = 0; event < 1500 && sim.step(); ++event) continue;
        }
        sim.trace_to(nullptr);
        return text.str();
    }
};

}  // namespace

TEST_CASE("the calendar agrees with a sorted set under random use, at every size and with every kind of delay") {
    for (const std::size_t size : {1U, 2U, 3U, 6U, 40U, 400U, 3000U, 40'000U}) {
        std::mt19937_64 random{size};
        std::deque<Mark> marks(size);
        std::set<std::tuple<Time, int, long, Mark*>> expected;
        detail::Calendar calendar;
        Time now = 0;
        long mismatches = 0;
        const long phase_length = static_cast<long>(size) + 2000;
        for (long turn = 0; turn < support::cases(24, 8) * phase_length; ++turn) {
            const auto phase = static_cast<unsigned>(turn / phase_length);
            const bool drains = phase % 5 == 4;
            Mark& mark = marks[random() % size];
            if (!mark.on_calendar() && (!drains || random() % 8 == 0)) {
                const Priority priority{static_cast<int>(random() % 3) - 1};
                mark.key = {now + delay_of_kind(phase + 7, random), priority.value, turn, &mark};
                calendar.schedule(mark, std::get<Time>(mark.key), priority);
                expected.insert(mark.key);
            } else if (mark.on_calendar() && random() % 4 == 0) {
                mismatches += calendar.entry_of(mark).time() == std::get<Time>(mark.key) ? 0 : 1;
                calendar.withdraw(mark);
                expected.erase(mark.key);
            } else if (!expected.empty()) {
                const auto [time, priority, order, first] = expected.extract(expected.begin()).value();
                const detail::Entry& given = calendar.first();
                mismatches += given.time() == time && given.priority().value == priority ? 0 : 1;
                mismatches += &calendar.pop(given) == first && !first->on_calendar() ? 0 : 1;
                if (time < 1e6) now = time;
            }
            if (expected.size() < 10) mismatches += calendar.empty() == expected.empty() ? 0 : 1;  // It is slow.
            if (turn % phase_length == 0) mismatches += calendar.entries().size() == expected.size() ? 0 : 1;
        }
        CAPTURE(size);
        CHECK(mismatches == 0);
        CHECK(calendar.empty() == expected.empty());
    }
}

TEST_CASE("random programs give the same trace on the calendar as on a plain heap") {
    const char* const wanted = std::getenv("HAWSER_CALENDAR_SEEDS");
    const unsigned seeds = wanted != nullptr ? static_cast<unsigned>(std::stoul(wanted)) : support::cases(60, 4);
    for (unsigned seed = 1; seed <= seeds; ++seed) {
        CAPTURE(seed);
        const std::string trace = Crowd{seed}.trace(false);
        CHECK(trace.size() > 10'000);
        CHECK((trace == Crowd{seed}.trace(true)));
        CHECK((trace == Crowd{seed}.trace(false, true)));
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

TEST_CASE("pending events move over to an event list of one's own") {
    for (const int count : {20, 1000}) {
        World world;
        std::string expected;
        for (int i = count; i > 0; --i) world.at(i, [&world, i] { world.log.push_back(static_cast<char>(i % 100)); });
        for (int i = 1; i <= count; ++i) expected.push_back(static_cast<char>(i % 100));
        world.sim.run_until(5);
        world.sim.use_event_list(std::make_unique<TreeList>());
        world.sim.run();
        CHECK(world.log == expected);
    }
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
