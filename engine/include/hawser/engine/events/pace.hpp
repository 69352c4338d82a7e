// Real time: keeps a run to the wall clock, takes in events from other threads, and repeats those at full speed.
#pragma once

#include <functional>
#include <hawser/engine/simulation/simulation.hpp>
#include <memory>
#include <utility>
#include <vector>

namespace hawser {

/// Derive from it to test against a fake one, or to follow another machine's.
class WallClock {
public:
    virtual ~WallClock() = default;

    /// In seconds from any start. It never goes back.
    [[nodiscard]] virtual double now() = 0;
    /// It may return sooner, and must once `wake` has been called since it last returned. `time` may be `forever`.
    virtual void sleep_until(double time) = 0;
    /// From any thread.
    virtual void wake() = 0;
};

namespace detail {

class Pacer;
void count_handover(Pacer& pacer, int change);
void hand_in(Pacer& pacer, std::function<void(Time)> event);
void schedule_handed_in(Simulation& sim, Time time, std::function<void()> action);

}  // namespace detail

/// While it lives, no event of the simulation runs before its time on the wall clock, which counts from the first run.
/// So errors do not add up, and a run that has fallen behind catches up. The figures are those of a run at full speed.
class Pace {
public:
    /// How late events have begun, in seconds of real time.
    struct Lag {
        double most = 0;
        Time most_at = 0;
        double last = 0;
    };

    /// So many units of model time in a second. Without a clock, it follows the system's steady one.
    Pace(Simulation& sim, double units_per_second, std::shared_ptr<WallClock> clock = nullptr);
    Pace(const Pace&) = delete;
    Pace& operator=(const Pace&) = delete;
    ~Pace();

    [[nodiscard]] Lag lag() const;

private:
    template <class T>
    friend class Handover;

    std::shared_ptr<detail::Pacer> pacer_;
};

/// What was handed in, and when it took effect.
template <class T>
using HandedIn = std::vector<std::pair<Time, T>>;

/// A way in for other threads. While one is open, a run without an end waits for it when nothing else is scheduled.
template <class T>
class Handover {
public:
    /// `handler` runs as an event, at the model time that the wall clock showed, before all else of that instant.
    Handover(Pace& pace, std::function<void(const T&)> handler)
        : pacer_(pace.pacer_), taker_(std::make_shared<Taker>(std::move(handler))) {
        detail::count_handover(*pacer_, 1);
    }
    Handover(const Handover&) = delete;
    Handover& operator=(const Handover&) = delete;
    ~Handover() { close(); }

    // These two can be called from any thread.
    void hand_in(T value) {
        detail::hand_in(*pacer_, [taker = taker_, value = std::move(value)](Time time) {
            taker->record.emplace_back(time, value);
            taker->handler(value);
        });
    }
    /// No more will come.
    void close() {
        if (!closed_.exchange(true)) detail::count_handover(*pacer_, -1);
    }

    [[nodiscard]] const HandedIn<T>& record() const { return taker_->record; }

private:
    struct Taker {
        explicit Taker(std::function<void(const T&)> given) : handler(std::move(given)) {}
        std::function<void(const T&)> handler;
        HandedIn<T> record;
    };

    std::shared_ptr<detail::Pacer> pacer_;
    std::shared_ptr<Taker> taker_;
    std::atomic<bool> closed_ = false;
};

/// Schedules what a Handover has recorded. The same model and seed then repeat that run event for event.
template <class T, class Handler>
void replay(Simulation& sim, const HandedIn<T>& record, Handler handler) {
    const auto shared = std::make_shared<Handler>(std::move(handler));
    for (const std::pair<Time, T>& entry : record)
        detail::schedule_handed_in(sim, entry.first, [shared, value = entry.second] { (*shared)(value); });
}

}  // namespace hawser
