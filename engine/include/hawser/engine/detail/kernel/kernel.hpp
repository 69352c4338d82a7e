// The kernel: one clock, one calendar, the waiting conditions, and the loop that runs them in the fixed order.
// Simulation is its public face.
#pragma once

#include <functional>
#include <hawser/engine/base/error.hpp>
#include <hawser/engine/detail/kernel/calendar.hpp>
#include <hawser/engine/detail/kernel/condition.hpp>
#include <hawser/engine/detail/memory/pool.hpp>
#include <hawser/engine/trace/trace.hpp>
#include <typeinfo>
#include <utility>

namespace hawser {
class Simulation;
struct Snapshot;
}  // namespace hawser

namespace hawser::detail {

class Kernel;
class Review;
struct ProcessCore;

/// The kernel whose loop is running on this thread, so that `hold(t)` and frame allocation need no argument.
extern constinit thread_local Kernel* running_kernel;

/// A ModelError, with the time and the element if a kernel is running.
[[noreturn]] void fail_here(std::string_view message, Site site);

/// Something other than an element that lives no longer than its simulation.
class Belonging : public ChainLink<Belonging> {
public:
    virtual ~Belonging() = default;
    /// The simulation is going, and has unchained it.
    virtual void dispose() { delete this; }
    virtual void review(Review& /*review*/) const {}
    virtual void add_to_snapshot(Snapshot& /*snapshot*/) const {}
};

/// Told of every run and every event. Only simulations that have one pay for it.
class Observer : public Belonging, public ListLink<Observer> {
public:
    virtual void before_run() {}
    virtual void after_event() {}
    virtual void after_run() {}
};

/// The DEVS atomic behind which a simulation runs.
class Host;

/// What a simulation knows of one class of elements.
struct ElementClass {
    std::uint64_t created = 0;
    const std::type_info* unstarted = nullptr;  ///< Its type, if it has a process, until one is started.
};

class Kernel : Pinned {
public:
    explicit Kernel(Simulation& owner) : simulation(owner) {}

    // The parts that every worldview builds on.
    Time now = 0;
    TraceSink* tracer = nullptr;
    ProcessCore* current = nullptr;  ///< The one that is running.
    Calendar calendar;
    ConditionBoard conditions;
    Chain<ProcessCore> processes;
    Chain<Belonging> belongings;
    List<Observer> observers;
    Pool pool;
    std::vector<ElementClass> classes;
    std::uint64_t errands = 0;  ///< Processes made from functions, which are numbered as one class.
    Host* host = nullptr;
    Kernel* outer = nullptr;  ///< Of the simulation that this one is nested in.
    /// The `now` of the outermost. That of a nested kernel is right only while it runs, and after `reach`.
    const Time* clock = &now;
    struct Nesting : ListLink<Nesting> {
        Kernel& kernel;
    } nesting{{}, *this};
    List<Nesting> nested;
    Simulation& simulation;
    std::string name_prefix;  ///< Tells apart the elements of simulations that are nested in another.
    std::uint64_t instant_limit = 5'000'000;
    mutable bool is_out_of_memory = false;  ///< It then does without a review, which takes memory too.
    bool takes_input = false;               ///< It is nested, and has inboxes.
    bool closing = false;                   ///< The simulation is being destroyed: misuse is no longer an error.

    /// Runs events up to and including `limit`, or just one of them. False if it was stopped or nothing ran.
    bool run(Time limit);
    bool step();
    void stop();
    [[nodiscard]] bool has_run() const { return has_run_; }
    [[nodiscard]] bool running() const { return running_; }
    [[nodiscard]] bool stopping() const { return stopping_; }
    /// Of the present `run`; else below 0.
    [[nodiscard]] Time limit() const { return limit_; }

    /// Runs it up to its next wait.
    void run_process(ProcessCore& process);
    /// If the running event's sequel at that time would be the very next event, begins that at once.
    [[nodiscard]] bool goes_on_at(Time time) {
        if (!calendar.surely_later_than(time) || !conditions.idle() || time > limit_ || events_ + 1 >= next_checkpoint_)
            return false;
        ++events_;
        now = time;
        return true;
    }
    /// With `may_skip`, a process that would be the very next to run just goes on at that time, and this gives false.
    bool sleep_until(ProcessCore& process, Time until, Priority priority, Site site, bool may_skip = false);

    [[nodiscard]] Kernel& outermost() { return outer != nullptr ? outer->outermost() : *this; }
    /// Visits this kernel, and those nested in it at any depth.
    template <class Visit>
    void for_all(const Visit& visit) {
        visit(*this);
        for (Nesting& inner : nested) inner.kernel.for_all(visit);
    }
    /// Comes before any change to the calendar that may be made from outside, so that a nested kernel is looked at.
    void reach() {
        now = *clock;
        conditions.ring();
    }

    /// When the next event is due and at which priority, if there is one. A wait that is over is due now.
    struct Due {
        Time time;
        Priority priority;
        bool timed = true;
        std::uint64_t order = 0;  ///< Among the timed events, or among the waits.
    };
    [[nodiscard]] Due next_due();
    /// Runs what is due now: a first event of any priority up to `first`, and then all that has priority 0 or less.
    Due run_instant(Priority first);

    [[nodiscard]] std::uint64_t events() const { return events_; }
    /// The running event did nothing and shall not count.
    void discount_event() { --events_; }
    /// Takes ownership.
    void add_observer(Observer& observer);

    /// Checked arithmetic on the clock. `what` names the caller, as "advance".
    [[nodiscard]] Time time_after(Time delay, const char* what, Site site) const {
        if (!(delay >= 0)) [[unlikely]]
            fail_delay(delay, what, site);
        return now + delay;
    }
    [[nodiscard]] Time time_at(Time time, const char* what, Site site) const;
    void check_priority(Priority priority, Site site, std::string_view subject = {}) const {
        if (!Calendar::takes(priority)) [[unlikely]]
            fail_priority(priority, site, subject);
    }

    /// "t=812.5 Crane.3 (crane.cpp:27): message". Without a subject, it is whoever is running.
    [[nodiscard]] Diagnostic locate(std::string_view message, Site site = {}, std::string_view subject = {}) const;
    [[noreturn]] void fail(std::string_view message, Site site = {}, std::string_view subject = {}) const;

    /// In a handler: throws the exception again as a ModelError with the time and the subject, unless it is one.
    [[noreturn]] void blame(std::string_view subject, Site site = {}) const;

    /// Called now and then between two events, at no cost to the others. It may throw.
    std::function<void()> memory_check;

    /// Only when there is a tracer.
    void trace(std::string subject, Action action, std::string detail, Site site) const;

    /// A process has got through very many waits without yielding.
    void check_spinning(std::uint64_t waits, Site site);

private:
    class Scope;

    void refuse_if_nested() const;
    bool run_next(Time limit);
    bool run_one(Time limit);  // The same out of line, and counted.
    void dispatch(CalendarItem& event);
    void run_on(ProcessCore& process);
    bool checkpoint();

    // In diagnostics.cpp.
    void trace_sleep(const ProcessCore& process, Time until) const;
    void check_clock_moves();
    [[noreturn]] void fail_zero_time_loop();
    [[noreturn]] void rethrow_located();
    [[noreturn]] void fail_delay(Time delay, const char* what, Site site) const;
    [[noreturn]] void fail_priority(Priority priority, Site site, std::string_view subject) const;

    // All that is rare hides behind one comparison: stopping, observers, and the watch for zero-time loops.
    std::uint64_t events_ = 0;
    std::uint64_t next_checkpoint_ = 0;
    Time limit_ = -1;
    bool has_run_ = false;
    bool running_ = false;
    bool stopping_ = false;

    struct Standstill {
        Time time = -1;
        std::uint64_t since_event = 0;
        std::uint64_t patience = 0;  // Beyond `instant_limit`.
        std::uint64_t seen_at = 0;   // The event at which the clock stood at `time`.
        std::uint64_t creeps = 0;    // Events in which the clock has moved, but only by its last bits.
    } standstill_;
    struct Spin {
        std::uint64_t event = UINT64_MAX;
        std::uint64_t waits = 0;
    } spin_;
};

}  // namespace hawser::detail
