#include "trace/states.hpp"
#include <hawser/engine/text/words.hpp>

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

std::string States::class_of(const std::string& name) {
    std::string kept;
    for (const std::string& part : text::split(name, '.')) {
        if (kept.empty() || part.find_first_not_of("0123456789") != std::string::npos)
            kept += (kept.empty() ? "" : ".") + part;
    }
    return kept;
}

double States::quantity_of(const TraceEntry& entry) {
    if (object_of(entry) == entry.detail) return 1;
    return text::to_number(entry.detail.substr(0, entry.detail.find(' '))).value_or(1);
}

std::string States::object_of(const TraceEntry& entry) {
    const std::string& words = entry.detail;
    const auto behind = [&](std::string_view link) {
        const std::size_t at = words.find(link);
        return at != std::string::npos ? words.substr(at + link.size()) : words;
    };
    switch (entry.action) {
        case Action::claim:
        case Action::release:
        case Action::preempt: return text::to_number(words.substr(0, words.find(" of "))) ? behind(" of ") : words;
        case Action::put: return behind(" in ");
        case Action::get: return behind(" from ");
        case Action::output:
            return words.find(" on ") != std::string::npos ? words.substr(words.rfind(" on ") + 4) : words;
        default: return words;
    }
}

}  // namespace hawser::detail
