// The kernel: one clock, one calendar, the waiting conditions, and the loop that runs them in the fixed order.
// Simulation is its public face.
#pragma once

#include <cstdint>
#include <hawser/engine/kernel/calendar.hpp>
#include <hawser/engine/kernel/condition.hpp>
#include <hawser/engine/kernel/error.hpp>
#include <hawser/engine/kernel/pool.hpp>
#include <hawser/engine/kernel/site.hpp>
#include <hawser/engine/trace/trace.hpp>
#include <string>
#include <string_view>
#include <utility>

namespace hawser {
class Actor;
class Simulation;
}  // namespace hawser

namespace hawser::detail {

class Kernel;

/// The kernel whose loop is running on this thread, so that `hold(t)` and frame allocation need no argument.
extern constinit thread_local Kernel* running_kernel;

/// Something other than an element that lives no longer than its simulation.
class Belonging : public ChainLink<Belonging> {
public:
    virtual ~Belonging() = default;
    /// The simulation is going, and has unchained it.
    virtual void dispose() { delete this; }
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

class Kernel : Pinned {
public:
    explicit Kernel(Simulation& owner) : simulation(owner) {}

    // The parts that every worldview builds on.
    Time now = 0;
    TraceSink* tracer = nullptr;
    Actor* current = nullptr;  ///< The element whose process is running.
    Calendar calendar;
    ConditionBoard conditions;
    Chain<Actor> actors;
    Chain<Belonging> belongings;
    List<Observer> observers;
    Pool pool;
    Host* host = nullptr;
    Kernel* outer = nullptr;  ///< Of the simulation that this one is nested in.
    Simulation& simulation;
    std::string name_prefix;  ///< Tells apart the elements of simulations that are nested in another.
    std::uint64_t instant_limit = 5'000'000;
    bool closing = false;  ///< The simulation is being destroyed: misuse is no longer an error.

    /// Runs events up to and including `limit`, or just one of them. False if it was stopped or nothing ran.
    bool run(Time limit);
    bool step(Time limit = forever);
    void stop();
    [[nodiscard]] bool running() const { return running_; }
    [[nodiscard]] bool stopping() const { return stopping_; }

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

    /// "t=812.5 Crane.3 (crane.cpp:27): message". Without a subject, it is whoever is running.
    [[nodiscard]] std::string locate(std::string_view message, Site site = {}, std::string_view subject = {}) const;
    [[noreturn]] void fail(std::string_view message, Site site = {}, std::string_view subject = {}) const;

    /// In a handler: throws the exception again as a ModelError with the time and the subject, unless it is one.
    [[noreturn]] void blame(std::string_view subject, Site site = {}) const;

    /// Only when there is a tracer.
    void trace(std::string subject, Action action, std::string detail, Site site) const;

    /// A process has got through very many waits without yielding.
    void check_spinning(std::uint64_t waits, Site site);

private:
    class Scope;

    bool run_next(Time limit);
    bool run_next_foreign(Time limit);
    void dispatch(CalendarItem& event);
    bool checkpoint();
    void check_clock_moves();
    [[noreturn]] void fail_zero_time_loop();
    [[noreturn]] void rethrow_located();
    [[noreturn]] void fail_delay(Time delay, const char* what, Site site) const;
    [[nodiscard]] std::uint64_t patience() const;

    // All that is rare hides behind one comparison: stopping, observers, and the watch for zero-time loops.
    std::uint64_t events_ = 0;
    std::uint64_t next_checkpoint_ = 0;
    bool running_ = false;
    bool stopping_ = false;

    struct Standstill {
        Time time = -1;
        std::uint64_t since_event = 0;
        std::uint64_t patience = 0;
    } standstill_;
    struct Spin {
        std::uint64_t event = UINT64_MAX;
        std::uint64_t waits = 0;
    } spin_;
};

}  // namespace hawser::detail
