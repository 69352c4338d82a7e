// Reads from a trace what each element is doing, for timelines.
#pragma once

#include <hawser/engine/trace/trace.hpp>
#include <optional>
#include <unordered_map>

namespace hawser::detail {

class ActivityTracker {
public:
    /// What the entry's subject does from now on, if the entry changes that: `working` in a timed wait, `waiting` in
    /// any other, `stopped` while interrupted, and else `idle`.
    [[nodiscard]] std::optional<Activity> after(const TraceEntry& entry);

private:
    struct State {
        Activity wait = Activity::idle;
        int interrupts = 0;
    };

    std::unordered_map<std::string, State> states_;
};

/// The label of the activity that this entry begins.
[[nodiscard]] std::string activity_caption(const TraceEntry& entry);
/// "Ship" for "Ship.17", and "Ship.holds" for "Ship.17.holds".
[[nodiscard]] std::string without_serial_numbers(const std::string& name);

}  // namespace hawser::detail
