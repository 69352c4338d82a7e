#include "trace/states.hpp"

namespace hawser::detail {

std::optional<Activity> States::after(const TraceEntry& entry) {
    switch (entry.action) {
        case Action::advance: return states_[entry.subject].wait = Activity::working;
        case Action::wait: return states_[entry.subject].wait = Activity::waiting;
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
        case Action::confluent: return entry.detail.ends_with("passive") ? Activity::idle : Activity::working;
        default: return std::nullopt;
    }
}

std::string States::caption(const TraceEntry& entry) {
    switch (entry.action) {
        case Action::advance: return entry.site.file != nullptr ? "advance at " + entry.site.text() : "advance";
        case Action::wait: return entry.phrase();
        case Action::interrupt: return "interrupted";
        case Action::proceed: return "the rest of its wait";
        case Action::cancel: return "waits for resume()";
        default:
            return entry.detail.find(", until") != std::string::npos
                       ? entry.detail.substr(0, entry.detail.rfind(", until"))
                       : "active";
    }
}

}  // namespace hawser::detail
