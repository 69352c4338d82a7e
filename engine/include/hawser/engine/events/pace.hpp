// Real time: paces a run by the wall clock, takes events from other threads, and replays those at full speed.
#pragma once

#include <functional>
#include <hawser/engine/simulation/simulation.hpp>
#include <memory>
#include <utility>
#include <vector>

namespace hawser {

/// Derive from WallClock to fake time in a test, or to follow another machine's clock.
class WallClock {
public:
    virtual ~WallClock() = default;

    /// Seconds from any start. Must never go back.
    [[nodiscard]] virtual double now() = 0;
    /// May return early, and must if any thread has called `wake` since the last return. `time` may be `forever`.
    virtual void sleep_until(double time) = 0;
    virtual void wake() = 0;
};

namespace detail {

class Pacer;
void count_handover(Pacer& pacer, int change);
void hand_in(Pacer& pacer, std::function<void(Time)> event);
void schedule_handed_in(Simulation& sim, Time time, std::function<void()> action);

}  // namespace detail

/// While a Pace lives, no event runs before its wall-clock time, counted from the first run. A run that has fallen
/// behind catches up. The figures equal those of a run at full speed.
class Pace : detail::Pinned {
public:
    /// How late events have begun, in seconds of real time.
    struct Lag {
        double most = 0;
        Time most_at = 0;
        double last = 0;
    };

    /// `units_per_second` is model time per real second. The default clock is the system's steady clock.
    Pace(Simulation& sim, double units_per_second, std::shared_ptr<WallClock> clock = nullptr);
    ~Pace();

    [[nodiscard]] Lag lag() const;

private:
    template <class T>
    friend class Handover;

    std::shared_ptr<detail::Pacer> pacer_;
};

template <class T>
using HandedIn = std::vector<std::pair<Time, T>>;

/// Takes values from other threads. While a Handover is open, a run without an end waits for it when idle.
template <class T>
class Handover : detail::Pinned {
public:
    /// `handler` runs as an event, at the model time that the wall clock showed, before all else of that instant.
    Handover(Pace& pace, std::function<void(const T&)> handler)
        : pacer_(pace.pacer_), taker_(std::make_shared<Taker>(Taker{std::move(handler), {}})) {
        detail::count_handover(*pacer_, 1);
    }
    ~Handover() { close(); }

    // `hand_in` and `close` can be called from any thread.
    void hand_in(T value) {
        detail::hand_in(*pacer_, [taker = taker_, value = std::move(value)](Time time) {
            taker->record.emplace_back(time, value);
            taker->handler(value);
        });
    }
    void close() {
        if (!closed_.exchange(true)) detail::count_handover(*pacer_, -1);
    }

    [[nodiscard]] const HandedIn<T>& record() const { return taker_->record; }

private:
    struct Taker {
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
