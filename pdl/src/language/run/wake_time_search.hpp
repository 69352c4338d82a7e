// Finds when a condition that is not linear in the clock will first hold, looking as far as the next event. An alarm is
// set only for a time at which such a condition holds, so one that never will keeps no run going.
#pragma once

#include <hawser/engine/detail/kernel/kernel.hpp>

namespace hawser::language {

class Interpreter;

/// Whether the wait would ever be over if only the clock ran.
[[nodiscard]] bool ends_with_time(Interpreter& waiting);
/// Call it for a process that still waits at the end of the run.
void warn_if_time_never_comes(Interpreter& waiting);

/// A waiting condition, as the search knows it.
class ClockWaiter : public detail::ListLink<ClockWaiter> {
public:
    explicit ClockWaiter(Interpreter& waiting) : interpreter(waiting) {}

    /// Call it after each computation of the condition, and when its wait ends.
    void follow(detail::Kernel& kernel, bool is_needed) {
        if (is_needed || listed()) [[unlikely]]
            update_search(kernel, is_needed);
    }

    Interpreter& interpreter;
    std::uint64_t last_event = UINT64_MAX;  ///< After a later event than this, the search passes the condition over.

private:
    void update_search(detail::Kernel& kernel, bool is_needed);

    class WakeTimeSearch;
    WakeTimeSearch* search_ = nullptr;
};

}  // namespace hawser::language
