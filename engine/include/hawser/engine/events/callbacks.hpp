// Event scheduling: functions that the calendar calls, in the same order as everything else.
#pragma once

#include <functional>
#include <hawser/engine/simulation/simulation.hpp>
#include <memory>
#include <string>

namespace hawser {

namespace detail {
class Callback;
}

struct EventOptions {
    std::string name = "event";  ///< For traces and errors.
    Priority priority{};
};

/// A handle on a scheduled callback. The callback happens whether or not a handle is kept.
class Scheduled {
public:
    Scheduled() = default;
    explicit Scheduled(std::shared_ptr<detail::Callback> callback) : callback_(std::move(callback)) {}

    [[nodiscard]] bool pending() const;
    [[nodiscard]] Time time() const;
    void cancel();
    /// Moves the callback to an absolute time, as if newly scheduled. Works also after it has run or been cancelled.
    void reschedule(Time time, Site site = Site::here());

private:
    std::shared_ptr<detail::Callback> callback_;
};

Scheduled schedule_at(Simulation& sim, Time time, std::function<void()> action, EventOptions options = {},
                      Site site = Site::here());
Scheduled schedule_after(Simulation& sim, Time delay, std::function<void()> action, EventOptions options = {},
                         Site site = Site::here());

// Hooks, called in the order in which they were added. A run is one call of `run` or `run_until`.
void before_run(Simulation& sim, std::function<void()> hook);
void after_run(Simulation& sim, std::function<void()> hook);
void after_each_event(Simulation& sim, std::function<void()> hook);

}  // namespace hawser
