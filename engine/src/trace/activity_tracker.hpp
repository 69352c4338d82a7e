// Derives from a trace what each element is doing, for timelines.
#pragma once

#include <hawser/engine/trace/trace.hpp>
#include <optional>
#include <unordered_map>

namespace hawser::detail {

class ActivityTracker {
public:
    /// The subject's new activity, if any: `working` in a timed wait or a moving flow, `waiting` in other waits,
    /// `moving` on its way to a place, and `stopped` while interrupted.
    [[nodiscard]] std::optional<Activity> after(const TraceEntry& entry);

private:
    struct State {
        Activity wait = Activity::idle;
        int interrupts = 0;
        Activity in_next_wait = Activity::waiting;
    };

    std::unordered_map<std::string, State> states_;
};

[[nodiscard]] std::string activity_caption(const TraceEntry& entry);
/// "Ship" for "Ship.17", and "Ship.holds" for "Ship.17.holds".
[[nodiscard]] std::string without_serial_numbers(const std::string& name);

}  // namespace hawser::detail
