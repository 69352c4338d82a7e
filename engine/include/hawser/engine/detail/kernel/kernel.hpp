// The kernel behind Simulation: the clock, the calendar, the waits on conditions, and the event loop.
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

class FlowNetwork;
class Kernel;
class WarningCollector;
struct Probe;
struct ProcessCore;

/// The kernel whose loop is running on this thread, so that `hold(t)` and frame allocation need no argument.
extern constinit thread_local Kernel* running_kernel;

/// Throws a ModelError, with the time and the element if a kernel is running.
[[noreturn]] void fail_here(std::string_view message, Site site);

/// A callback, coordinator or other non-element that lives no longer than its simulation.
class OwnedBySimulation : public ChainLink<OwnedBySimulation> {
public:
    virtual ~OwnedBySimulation() = default;
    /// Called by the simulation's destructor, after unchaining the object.
    virtual void dispose() { delete this; }
    virtual void add_warnings(WarningCollector& /*collector*/) const {}
    virtual void add_to_snapshot(Snapshot& /*snapshot*/) const {}
};

/// Hears of every run and every event. A simulation without observers pays nothing for them.
class Observer : public OwnedBySimulation, public ListLink<Observer> {
public:
    enum class When : std::uint8_t { before_run, after_event, after_run };
    virtual void notify(When when) = 0;
};

/// The DEVS atomic behind which a nested simulation runs.
struct Host;

struct ElementClass {
    std::uint64_t created = 0;
    const std::type_info* unstarted = nullptr;  ///< The class, if it has a process and no instance was started yet.
};

/// Orders the events of kernels that share one numbering, as one kernel would.
class EventKey {
public:
    /// Later than all events.
    EventKey() = default;
    explicit EventKey(const Entry& entry) : EventKey((entry.time_bits << 1U) | 1U, entry.order) {}
    /// A wait that is over goes before the timed events of its instant.
    EventKey(Time now, const Wait& wait) : EventKey(std::bit_cast<std::uint64_t>(now) << 1U, wait.ticket()) {}
    [[nodiscard]] static EventKey before_all() { return {0, 0}; }
    [[nodiscard]] static EventKey just_after(Time time) {
        return time < 0 ? before_all() : EventKey{Entry{std::bit_cast<std::uint64_t>(time)}};
    }

    [[nodiscard]] Time time() const { return std::bit_cast<Time>(high_ >> 1U); }
    /// As Entry::copy_to.
    void copy_to(EventKey& other) const {
        std::uint64_t high = high_;
        std::uint64_t low = low_;
        keep_apart(high, low);
        other.high_ = high;
        other.low_ = low;
    }

    friend bool operator<(const EventKey& a, const EventKey& b) { return pair_less(a.high_, a.low_, b.high_, b.low_); }

private:
    EventKey(std::uint64_t high, std::uint64_t low) : high_(high), low_(low) {}

    std::uint64_t high_ = UINT64_MAX;  // The bits of the time, which has no sign, and then a 0 for a wait.
    std::uint64_t low_ = UINT64_MAX;
};

class Kernel : Pinned {
public:
    explicit Kernel(Simulation& owner);

    Time now = 0;
    TraceSink* tracer = nullptr;
    ProcessCore* current = nullptr;  ///< The running process.
    Calendar calendar;
    ConditionScheduler conditions;
    Chain<ProcessCore> processes;
    Chain<OwnedBySimulation> owned_objects;
    List<Observer> observers;
    Pool pool;
    std::vector<ElementClass> classes;
    std::uint32_t class_count = 0;         ///< The size of `classes`, which would take three instructions to compute.
    std::uint64_t function_processes = 0;  ///< Processes made from functions, which are numbered as one class.
    Host* host = nullptr;
    FlowNetwork* flows = nullptr;  ///< One of `owned_objects`, made for the first flow.
    Kernel* outer = nullptr;       ///< The kernel that this kernel is nested in.
    /// The outermost kernel's `now`. A nested `now` is right only while its kernel runs, or after `sync_with_outer`.
    const Time* clock = &now;
    struct Nesting : ListLink<Nesting> {
        Kernel& kernel;
    } nesting{{}, *this};
    List<Nesting> nested;
    Simulation& simulation;
    std::string name_prefix;  ///< Tells apart the elements of simulations that are nested in another.
    std::uint64_t instant_limit = 5'000'000;
    mutable bool is_out_of_memory = false;  ///< Warnings are then skipped, since finding them takes memory.
    bool takes_input = false;               ///< The kernel is nested, and has inboxes.
    bool speaks_pdl = false;                ///< The modeller wrote PDL. Only that of the outermost kernel counts.
    bool closing = false;                   ///< The simulation is being destroyed: misuse is no longer an error.

    /// `run` runs events up to and at `limit`; `step` runs one. False if stopped, or if `step` found no event.
    bool run(Time limit);
    bool step();
    void stop();
    [[nodiscard]] bool has_run() const { return has_run_; }
    [[nodiscard]] bool running() const { return running_; }
    [[nodiscard]] bool stopping() const { return stopping_; }
    [[nodiscard]] Time limit() const { return limit_; }

    void run_process(ProcessCore& process);
    /// If an event at `time` would be the very next, moves the clock there without using the calendar.
    [[nodiscard]] bool try_skip_to(Time time) {
        if (!calendar.surely_later_than(time) || !conditions.idle() || time > limit_ || events_ + 1 >= next_checkpoint_)
            return false;
        ++events_;
        now = time;
        return true;
    }
    /// False if `may_skip` is set and the process is the very next to run: it then goes on without suspending.
    bool sleep_until(ProcessCore& process, Time until, Priority priority, Site site, bool may_skip = false);

    /// `in_cpp`, unless the modeller wrote PDL.
    [[nodiscard]] std::string_view either(std::string_view in_cpp, std::string_view in_pdl) const {
        return outer != nullptr ? outer->either(in_cpp, in_pdl) : (speaks_pdl ? in_pdl : in_cpp);
    }
    /// For a PDL modeller, "call is_in()" becomes "call IsIn".
    [[nodiscard]] std::string in_modellers_words(std::string text) const;
    [[nodiscard]] Kernel& outermost() { return outer != nullptr ? outer->outermost() : *this; }
    template <class Visit>
    void for_all(const Visit& visit) {
        visit(*this);
        for (Nesting& inner : nested) inner.kernel.for_all(visit);
    }
    /// Call before changing the calendar from outside a run, so that the outer simulation checks a nested kernel.
    void sync_with_outer() {
        now = *clock;
        conditions.notify_outer();
    }

    /// The time and priority of the next event. A wait that is over is due now.
    struct Due {
        Time time;
        Priority priority;
        bool timed = true;
        std::uint64_t order = 0;  ///< Among the timed events, or among the waits.
    };
    [[nodiscard]] Due next_due();
    /// Runs what is due now: a first event of any priority up to `first`, and then all that has priority 0 or less.
    Due run_instant(Priority first);
    [[nodiscard]] EventKey next_key();
    /// Runs the next event, and then those before `horizon`, which the events may change. Returns `next_key`.
    EventKey run_before(const EventKey& horizon);

    [[nodiscard]] std::uint64_t events() const { return events_; }
    /// Takes back the count of the running event, which did nothing.
    void discount_event() { --events_; }
    void add_observer(Observer& observer);

    /// Checked arithmetic on the clock. `what` names the caller, as "advance".
    [[nodiscard]] Time time_after(Time delay, const char* what, Site site) const {
        if (!(delay >= 0)) [[unlikely]]
            fail_delay(delay, what, site);
        return now + delay;
    }
    [[nodiscard]] Time time_at(Time time, const char* what, Site site) const {
        if (!(time >= *clock)) [[unlikely]]
            fail_time(time, what, site);
        return time + 0.0;  // No negative zero: the calendar compares bits.
    }
    void check_priority(Priority priority, Site site, std::string_view subject = {}) const {
        if (!Calendar::takes(priority)) [[unlikely]]
            fail_priority(priority, site, subject);
    }

    /// "t=812.5 Crane.3 (crane.cpp:27): message". The default subject is the running process.
    [[nodiscard]] Diagnostic locate(std::string_view message, Site site = {}, std::string_view subject = {}) const;
    [[noreturn]] void fail(std::string_view message, Site site = {}, std::string_view subject = {}) const;

    /// Call in a handler. Adds the time and the subject to any exception but a ModelError.
    [[noreturn]] void rethrow_as_model_error(std::string_view subject, Site site = {}) const;

    /// Called every few thousand events. May throw.
    std::function<void()> memory_check;
    std::shared_ptr<Probe> probe;  ///< Null outside a comparison and the stepper.

    void trace(std::string subject, Action action, TraceData data, Site site) const;

    void check_spinning(std::uint64_t waits, Site site);

private:
    class Scope;

    void refuse_if_nested() const;
    bool run_next(Time limit);
    bool run_one(Time limit);  // `run_next` out of line, and counted.
    void dispatch(CalendarItem& event);
    void continue_process(ProcessCore& process);
    bool checkpoint();

    void trace_sleep(const ProcessCore& process, Time until) const;
    void check_clock_moves();
    [[noreturn]] void fail_zero_time_loop();
    [[noreturn]] void rethrow_located();
    [[noreturn]] void fail_delay(Time delay, const char* what, Site site) const;
    [[noreturn]] void fail_time(Time time, const char* what, Site site) const;
    [[noreturn]] void fail_priority(Priority priority, Site site, std::string_view subject) const;

    // One comparison guards all rare work: stopping, observers, and the check for zero-time loops.
    std::uint64_t events_ = 0;
    std::uint64_t next_checkpoint_ = 0;
    Time limit_ = -1;
    bool has_run_ = false;
    bool running_ = false;
    bool stopping_ = false;

    struct Standstill {
        Time time = -1;
        std::uint64_t since_event = 0;
        std::uint64_t patience = 0;  // Events allowed beyond `instant_limit`.
        std::uint64_t seen_at = 0;   // The event at which the clock stood at `time`.
        std::uint64_t creeps = 0;    // Events in which the clock has moved, but only by its last bits.
    } standstill_;
    struct Spin {
        std::uint64_t event = UINT64_MAX;
        std::uint64_t waits = 0;
    } spin_;
};

}  // namespace hawser::detail
