// Finds when a condition that is not linear in the clock will first hold, looking as far as the next event. An alarm is
// set only for a time at which such a condition holds, so one that never will keeps no run going.
// The search also holds the conditions that are deferred, since they cannot hold before a later time.
#pragma once

#include <hawser/engine/detail/kernel/kernel.hpp>
#include <map>
#include "language/run/interval.hpp"

namespace hawser {
class Watchable;
}

namespace hawser::language {

class Interpreter;

/// Whether the wait would ever be over if only the clock ran.
[[nodiscard]] bool ends_with_time(Interpreter& waiting);
/// What the condition would read during the span, if it surely does not hold then, and sets no alarm; else nothing.
[[nodiscard]] std::optional<std::vector<const Watchable*>> reads_while_unmet(Interpreter& waiting, Interval span);
/// Call it for a process that still waits at the end of the run.
void warn_if_time_never_comes(Interpreter& waiting);

/// A waiting condition, as the search knows it.
class ClockWaiter : public detail::ListLink<ClockWaiter> {
public:
    explicit ClockWaiter(Interpreter& waiting) : interpreter(waiting) {}
    virtual ~ClockWaiter() = default;

    /// Call it after each computation of the condition, and when its wait ends.
    void follow(detail::Kernel& kernel, bool is_needed) {
        if (is_needed || listed() || deferral_) [[unlikely]]
            update_search(kernel, is_needed);
    }

    Interpreter& interpreter;
    std::uint64_t last_event = UINT64_MAX;  ///< After a later event than this, the search passes the condition over.

protected:
    /// In place of `follow`: the search calls `end_deferral` just before the clock would reach that time.
    void defer(detail::Kernel& kernel, Time until);

private:
    class WakeTimeSearch;

    /// May defer the condition again, or follow it. The next event is at `horizon`.
    virtual void end_deferral(Time /*until*/, Time /*horizon*/) {}
    void update_search(detail::Kernel& kernel, bool is_needed);

    WakeTimeSearch* search_ = nullptr;
    std::optional<std::multimap<Time, ClockWaiter*>::iterator> deferral_;
};

}  // namespace hawser::language
