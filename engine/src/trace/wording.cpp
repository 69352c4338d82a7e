// Puts the data of a trace entry into words.
#include <array>
#include <cmath>
#include <hawser/engine/text/format.hpp>
#include <hawser/engine/trace/trace.hpp>

namespace hawser {

namespace {

struct ActionWords {
    std::string_view name;
    std::string_view verb;
};

constexpr std::array<ActionWords, static_cast<std::size_t>(Action::move) + 1> action_words{{
    {"create", "is created"},
    {"start", "is started"},
    {"activate", ""},
    {"advance", "advances"},
    {"wait", "waits for"},
    {"interrupt", "is interrupted"},
    {"proceed", "is told to proceed"},
    {"resume", "is resumed"},
    {"cancel", "is cancelled"},
    {"finish", "ends"},
    {"destroy", "is destroyed"},
    {"note", "notes:"},
    {"enter", "enters"},
    {"leave", "leaves"},
    {"claim", "claims"},
    {"release", "releases"},
    {"preempt", "loses"},
    {"put", "puts"},
    {"get", "gets"},
    {"event", "happens"},
    {"output", "sends"},
    {"internal", "internal transition,"},
    {"external", "external transition,"},
    {"confluent", "confluent transition,"},
    {"schedule", "schedules"},
    {"line", "is at this line"},
    {"flow", ""},
    {"level", "holds"},
    {"move", ""},
}};

std::string joined(const std::string& first, const char* separator, const std::string& second) {
    return first + (first.empty() || second.empty() ? "" : separator) + second;
}

std::string control_words(Time now, const TraceData& data) {
    std::string words = data.is_early ? "early, finished" : "";
    if (data.time && *data.time != now) words = "for " + format_number(*data.time);
    if (data.text) words = joined(words, " ", "(" + *data.text + ")");
    return data.by.empty() ? words : joined(words, " ", "by " + data.by);
}

std::string flow_words(const TraceData& data) {
    if (!data.rate) {
        const std::string moved = format_number(data.quantity.value_or(0));
        return joined((data.is_early ? "stops after moving " : "has moved ") + moved, " ", data.object);
    }
    const std::string words = joined("moves cargo", " ", data.object) + " at a rate of " + format_number(*data.rate);
    return joined(words + ", limited by " + data.limit, ", since ", data.text.value_or(""));
}

std::string slope_words(double slope) {
    if (slope == 0) return ", and stays there";
    return (slope > 0 ? ", and rises at a rate of " : ", and falls at a rate of ") + format_number(std::abs(slope));
}

std::string detail_words(Time now, Action action, const TraceData& data) {
    const Time time = data.time.value_or(forever);
    const auto amount = [&] { return data.quantity ? format_number(*data.quantity) : "an item"; };
    switch (action) {
        case Action::activate: return data.is_first ? "begins" : "goes on";
        case Action::advance: return format_number(time - now) + " until " + format_number(time);
        case Action::wait:
        case Action::note: return data.text.value_or("");
        case Action::enter:
        case Action::leave: return data.object;
        case Action::claim:
        case Action::release:
        case Action::preempt:
            if (data.position) return amount() + " of " + data.object + " at " + format_number(*data.position);
            return data.quantity.value_or(1) == 1 ? data.object : amount() + " of " + data.object;
        case Action::flow: return flow_words(data);
        case Action::level: return amount() + slope_words(data.rate.value_or(0));
        case Action::move:
            return data.time ? "moves to " + data.object + " until " + format_number(time) : "is at " + data.object;
        case Action::put: return amount() + " in " + data.object;
        case Action::get:
        case Action::output: return data.text ? *data.text + " on " + data.object : amount() + " from " + data.object;
        case Action::internal:
        case Action::external:
        case Action::confluent:
            return joined(data.text.value_or(""), ", ", time == forever ? "passive" : "until " + format_number(time));
        case Action::schedule: return data.object + " at " + format_number(time);
        default: return control_words(now, data);
    }
}

}  // namespace

std::string_view to_string(Action action) { return action_words.at(static_cast<std::size_t>(action)).name; }

TraceEntry TraceEntry::of(Time time, Site site, std::string subject, Action action, TraceData data) {
    return {time, site, std::move(subject), action, detail_words(time, action, data), std::move(data)};
}

std::string TraceEntry::phrase() const {
    return joined(std::string{action_words.at(static_cast<std::size_t>(action)).verb}, " ", detail);
}

}  // namespace hawser
