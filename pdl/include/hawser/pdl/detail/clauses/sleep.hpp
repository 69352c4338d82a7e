// The waits that are no conditions. Their process goes straight on the calendar, or waits to be put there.
#pragma once

#include <hawser/engine/process/clause.hpp>

/// The reason that the compiler gives when a clause is not awaited.
#define HAWSER_CLAUSE [[nodiscard("a clause does nothing unless you co_await it (in a fiber: await(...))")]]

namespace hawser::detail {

template <class Self>
struct Suspension : ClauseTag, std::suspend_always {
    template <class Promise>
    void await_suspend(std::coroutine_handle<Promise> frame, Site site = Site::here()) const {
        static_cast<const Self&>(*this).suspend(Control::actor(*frame.promise().process), site);
    }
};

struct HAWSER_CLAUSE Sleep : Suspension<Sleep> {
    Sleep(Time for_delay, Priority at_priority) : delay(for_delay), priority(at_priority) {}
    void suspend(Actor& actor, Site site) const {
        Kernel& kernel = Control::kernel(actor);
        kernel.sleep_until(Control::core(actor), kernel.time_after(delay, "advance", site), priority, site);
    }

    Time delay;
    Priority priority;
};

struct HAWSER_CLAUSE SleepUntil : Suspension<SleepUntil> {
    SleepUntil(Time at_time, Priority at_priority) : time(at_time), priority(at_priority) {}
    void suspend(Actor& actor, Site site) const {
        Kernel& kernel = Control::kernel(actor);
        kernel.sleep_until(Control::core(actor), kernel.time_at(time, "advance_to", site), priority, site);
    }

    Time time;
    Priority priority;
};

struct HAWSER_CLAUSE Passivate : Suspension<Passivate> {
    static void suspend(Actor& actor, Site site) { Control::passivate(actor, site); }
};

}  // namespace hawser::detail
