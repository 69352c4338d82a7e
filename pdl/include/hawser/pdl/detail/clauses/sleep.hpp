// The clauses that are no conditions: a delay, a wait until a time, and a wait for `resume`.
#pragma once

#include <hawser/engine/process/clause.hpp>

#define HAWSER_CLAUSE [[nodiscard("a clause does nothing unless you co_await it (in a fiber: await(...))")]]

namespace hawser::detail {

template <class Self>
struct Suspension : ClauseTag, std::suspend_always {
    template <std::derived_from<Frame> Promise>
    bool await_suspend(std::coroutine_handle<Promise> /*frame*/, Site site = Site::here()) const {
        return static_cast<const Self&>(*this).suspend(*running_kernel, site, true);
    }
};

struct HAWSER_CLAUSE Sleep : Suspension<Sleep> {
    Sleep(Time for_delay, Priority at_priority) : delay(for_delay), priority(at_priority) {}
    bool suspend(Kernel& kernel, Site site, bool may_skip = false) const {
        return kernel.sleep_until(*kernel.current, kernel.time_after(delay, "advance", site), priority, site, may_skip);
    }

    Time delay;
    Priority priority;
};

struct HAWSER_CLAUSE SleepUntil : Suspension<SleepUntil> {
    SleepUntil(Time at_time, Priority at_priority) : time(at_time), priority(at_priority) {}
    bool suspend(Kernel& kernel, Site site, bool may_skip = false) const {
        return kernel.sleep_until(*kernel.current, kernel.time_at(time, "advance_to", site), priority, site, may_skip);
    }

    Time time;
    Priority priority;
};

struct HAWSER_CLAUSE Passivate : Suspension<Passivate> {
    static bool suspend(Kernel& kernel, Site site, bool /*may_skip*/) {
        Control::passivate(Control::actor(*kernel.current), site);
        return true;
    }
};

}  // namespace hawser::detail
