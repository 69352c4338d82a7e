// Random programs in which processes compete for resources, stores, a level and a queue. All numbers are small and
// whole, so that ties abound.
#pragma once

#include <array>
#include <cstdint>
#include <ostream>
#include <random>
#include <vector>

namespace contest {

inline constexpr std::array capacities{2, 1, 3};
inline constexpr int store_capacity = 2;
inline constexpr int level_capacity = 5;
inline constexpr int level_at_start = 2;

enum class Kind : std::uint8_t { claim, store_get, store_pick, store_put, level_get, level_put, take, flag };

/// One clause. `store_pick` and `take` accept only items whose remainder by 2 is that of `amount`.
struct Want {
    Kind kind;
    std::size_t resource;
    int amount;
    int priority;
    bool preempts;
    bool aborts;
};

enum class Do : std::uint8_t {
    // Waits. All but the first two have a claim as their first part.
    one,
    one_within,
    all,
    all_within,
    any,
    all_claims,  ///< Over a range.
    all_of_any,  ///< when_all(claim, when_any(claim, get))
    advance,
    // The rest take no time.
    release,
    release_part,
    attempt,  ///< try_get or try_put
    enter,
    toggle,
    set_priority,
    set_capacity,
    outage,  ///< Begins one, or ends the one that this process has.
    interrupt,
    proceed,
    resume,
    destroy,
    destroy_level,
};

struct Step {
    Do action;
    std::vector<Want> wants;
    int time;
    std::size_t other;
};

using Program = std::vector<std::vector<Step>>;

inline Program random_program(std::uint64_t seed) {
    std::mt19937_64 random{seed};
    const auto below = [&](std::size_t n) { return static_cast<int>(random() % n); };
    const bool alike = below(3) == 0;  // Many who want just the same.
    const auto want = [&](Kind kind, std::size_t resource) {
        const int most = kind == Kind::claim ? capacities.at(resource) : 3;
        return Want{kind,
                    resource,
                    alike && kind == Kind::claim ? 1 : 1 + below(static_cast<std::size_t>(most)),
                    alike || below(2) == 0 ? 0 : below(3) - 1,
                    below(alike ? 20 : 5) == 0,
                    below(3) == 0};
    };
    using enum Do;
    constexpr std::array usual{one,     one_within, one_within, all,     all_within,   all_within, any,     all_claims,
                               advance, advance,    advance,    advance, release,      release,    release, release,
                               release, attempt,    enter,      toggle,  set_priority, all_of_any, proceed, resume};
    constexpr std::array rare{release_part, set_capacity, outage, outage, interrupt, interrupt, destroy, destroy_level};
    Program program(static_cast<std::size_t>(4 + below(8)));
    for (std::vector<Step>& steps : program) {
        for (int left = 15 + below(40); left > 0; --left) {
            Do action = below(12) != 0 ? usual.at(random() % usual.size()) : rare.at(random() % rare.size());
            if (action >= destroy && below(4) != 0) action = advance;
            const std::size_t first = alike ? 0 : random() % 3;
            const std::size_t second = (first + 1 + (alike ? 0 : random() % 2)) % 3;
            const auto kind = static_cast<Kind>(action == attempt ? 1 + below(5) : (below(3) == 0 ? 0 : below(8)));
            Step step{action, {want(Kind::claim, first), want(kind, second)}, below(4), random() % program.size()};
            if (action == one || action == one_within || action == attempt) step.wants.erase(step.wants.begin());
            if (action == all_claims || action == all_of_any) step.wants[1] = want(Kind::claim, second);
            if (action == all_claims && below(2) == 0) step.wants.push_back(want(Kind::claim, 3 - first - second));
            if (action == all_of_any) step.wants.push_back(want(Kind::store_get, 0));
            steps.push_back(step);
        }
    }
    return program;
}

/// A step that has ended, and the state just after.
struct Entry {
    double time;
    std::size_t process;
    std::size_t step;
    std::vector<int> results;  ///< For a wait: each item or 1 per part that was completed, else 0; or just -1.
    std::vector<int> state;    ///< In use and waiting per resource; items in the store and the queue; the level.

    friend bool operator==(const Entry&, const Entry&) = default;
    friend std::ostream& operator<<(std::ostream& out, const Entry& entry) {
        out << "t=" << entry.time << " process " << entry.process << " step " << entry.step << " gives";
        for (const int result : entry.results) out << ' ' << result;
        out << ", leaving";
        for (const int number : entry.state) out << ' ' << number;
        return out;
    }
};

/// No two items are the same.
inline int item_of(std::size_t process, std::size_t step) { return static_cast<int>(1 + (101 * process) + step); }

}  // namespace contest
