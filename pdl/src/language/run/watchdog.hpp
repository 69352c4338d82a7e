// Stops a model that would never end: a loop in which no time passes, or a Main that can no longer finish the run.
#pragma once

#include "language/run/element_and_set_objects.hpp"

namespace hawser::language {

class Watchdog {
public:
    explicit Watchdog(World& world) : world_(world) {}

    /// A unit of work is about one instruction. If this gives true, call `check`.
    [[nodiscard]] bool exceeds_budget(std::size_t work) {
        return (work_.budget -= static_cast<std::int64_t>(work)) < 0;
    }
    /// Renews the budget. Throws InputError if the work shows no sign of ending.
    /// Never inlined: in a unity build, GCC would flatten all its messages into the callers, and not finish.
    [[gnu::noinline]] void check(Index instruction, bool is_outside_process);

    struct Work {
        std::int64_t budget = 0;
        Time time = -1;
        std::uint64_t done = 0;  ///< While the clock stood at `time`.
    };
    /// Lets a caller that only looks at the model, such as a plot, keep its work apart.
    Work exchange_work(Work work) { return std::exchange(work_, work); }
    /// Whether so much has been done in this instant that to trace each line would take too long.
    [[nodiscard]] bool has_worked_long() const;

    void main_waits() { ++main_waits_; }
    void main_has_ended();

    std::string sorting_hint;  ///< The likely cause of slow work, if the model orders a long set by hand.

private:
    // These two are multiples of the simulation's instant limit.
    static constexpr std::uint64_t work_per_event = 100;
    static constexpr std::uint64_t instants_after_main = 20;

    [[nodiscard]] bool only_main_can_end_run() const;
    void check_main();

    World& world_;
    Work work_;
    std::uint64_t main_waits_ = 0;
    struct MainWait {
        std::uint64_t number = 0;
        std::uint64_t first_event = 0;
        bool is_reported = false;
    } main_wait_;
    std::optional<std::uint64_t> events_when_main_ended_;
};

}  // namespace hawser::language
