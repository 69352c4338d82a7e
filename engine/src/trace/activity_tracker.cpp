#include "trace/activity_tracker.hpp"
#include <hawser/engine/text/strings.hpp>

namespace hawser::detail {

std::optional<Activity> ActivityTracker::after(const TraceEntry& entry) {
    switch (entry.action) {
        case Action::advance: return states_[entry.subject].wait = Activity::working;
        case Action::flow:
            if (!entry.data.is_awaited || !entry.data.rate) return std::nullopt;
            states_[entry.subject].in_next_wait = entry.data.rate > 0 ? Activity::working : Activity::waiting;
            [[fallthrough]];
        case Action::wait: {
            State& state = states_[entry.subject];
            return state.wait = state.in_next_wait;
        }
        case Action::move:
            if (entry.data.time) states_[entry.subject].in_next_wait = Activity::moving;
            return std::nullopt;
        case Action::cancel: {
            State& state = states_[entry.subject];
            state.wait = Activity::waiting;
            return state.interrupts > 0 ? Activity::stopped : state.wait;
        }
        case Action::interrupt: ++states_[entry.subject].interrupts; return Activity::stopped;
        case Action::proceed: {
            State& state = states_[entry.subject];
            return --state.interrupts > 0 ? Activity::stopped : state.wait;
        }
        case Action::activate:
        case Action::finish:
        case Action::destroy: states_.erase(entry.subject); return Activity::idle;
        case Action::internal:
        case Action::external:
        case Action::confluent:
            return entry.data.time.value_or(forever) == forever ? Activity::idle : Activity::working;
        default: return std::nullopt;
    }
}

std::string activity_caption(const TraceEntry& entry) {
    switch (entry.action) {
        case Action::advance: return entry.site.file != nullptr ? "advance at " + entry.site.text() : "advance";
        case Action::flow:
        case Action::wait: return entry.phrase();
        case Action::interrupt: return "interrupted";
        case Action::proceed: return "the rest of its wait";
        case Action::cancel: return "waits to be resumed";
        default: return entry.data.text && !entry.data.text->empty() ? *entry.data.text : "active";
    }
}

std::string without_serial_numbers(const std::string& name) {
    std::string kept;
    for (const std::string& part : text::split(name, '.')) {
        if (kept.empty() || part.find_first_not_of("0123456789") != std::string::npos)
            kept += (kept.empty() ? "" : ".") + part;
    }
    return kept;
}

}  // namespace hawser::detail
