// Reads from a trace what each element is doing, for timelines.
#pragma once

#include <hawser/engine/trace/trace.hpp>
#include <optional>
#include <unordered_map>

namespace hawser::detail {

class States {
public:
    /// What the entry's subject does from now on, if the entry changes that: `working` in a timed wait, `waiting` in
    /// any other, `stopped` while interrupted, and else `idle`.
    [[nodiscard]] std::optional<Activity> after(const TraceEntry& entry);

    [[nodiscard]] static std::string caption(const TraceEntry& entry);
    /// The set, resource, level, store or port that the entry is about.
    [[nodiscard]] static std::string object_of(const TraceEntry& entry);
    /// Of a claim, a release or a pre-emption.
    [[nodiscard]] static double quantity_of(const TraceEntry& entry);
    /// "Ship" for "Ship.17", and "Ship.holds" for "Ship.17.holds".
    [[nodiscard]] static std::string class_of(const std::string& name);

private:
    struct State {
        Activity wait = Activity::idle;
        int interrupts = 0;
    };

    std::unordered_map<std::string, State> states_;
};

}  // namespace hawser::detail
