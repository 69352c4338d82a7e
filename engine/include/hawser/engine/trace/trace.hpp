// Trace entries (who did what, when, at which source line), and the sinks that receive them.
#pragma once

#include <cstdint>
#include <hawser/engine/base/site.hpp>
#include <hawser/engine/base/time.hpp>
#include <iosfwd>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

namespace hawser {

enum class Action : std::uint8_t {
    // Elements and their processes
    create,
    start,
    activate,
    advance,
    wait,
    interrupt,
    proceed,
    resume,
    cancel,
    finish,
    destroy,
    note,
    // Sets and resources
    enter,
    leave,
    claim,
    release,
    preempt,
    put,
    get,
    // Events and activities
    event,
    // DEVS
    output,
    internal,
    external,
    confluent,
    // PDL models
    schedule,  ///< An event is put on the calendar.
    line,      ///< A statement begins. Only after Program::trace_lines.
    // Flows
    flow,   ///< A flow has a new rate or a new limit, or has ended.
    level,  ///< A level that carries flows has a new amount or slope.
    // Places
    move,  ///< The subject is put at the point `object`, or sets out to reach it at `time`.
};

/// What something is doing, which sets its colour.
enum class Activity : std::uint8_t { idle, waiting, moving, preparing, working, stopped, clear, caution };

[[nodiscard]] std::string_view to_string(Action action);

/// The facts of a trace entry. Each action sets only the fields that apply to it.
struct TraceData {
    std::string object{};     ///< The set, resource, level, store, port or event that is acted on, or a route.
    bool is_unnamed = false;  ///< `object` is only "a set" or "a resource".
    std::optional<double> quantity{};
    /// The end of an `advance`, the time of a `start`, `resume` or `schedule`, or an atomic's next transition.
    std::optional<Time> time{};
    /// A note, a message, a cause, an atomic's state, or the description of a `wait`.
    std::optional<std::string> text{};
    std::vector<std::string> awaited_resources{};
    std::string by{};       ///< The element that controls the subject, if that is another element.
    bool is_first = false;  ///< An `activate` begins the process or activity.
    bool is_early = false;  ///< A `finish` comes before the end of the process, or a flow ends before its amount.
    std::optional<double> position{};  ///< Where a claim on a stretch begins.
    std::optional<double> rate{};      ///< Of a level, or of a flow that has not ended.
    std::string limit{};               ///< What holds a flow at its rate.
    std::uint64_t flow = 0;            ///< The serial number of a flow.
    bool is_awaited = false;           ///< The subject waits for the flow.
};

namespace detail {
/// For entries that a program builds without `data`. Defined in compat/.
[[nodiscard]] TraceData data_from_words(Action action, const std::string& words);
}  // namespace detail

struct TraceEntry {
    Time time;
    Site site;
    std::string subject;
    Action action;
    std::string detail;  ///< `data` in words, for people. Programs read `data`.
    TraceData data = hawser::detail::data_from_words(action, detail);

    [[nodiscard]] static TraceEntry of(Time time, Site site, std::string subject, Action action, TraceData data);
    /// What the subject does, in words: "enters anchorage".
    [[nodiscard]] std::string phrase() const;

    /// A structured binding names the first five fields only.
    template <std::size_t index, class Entry>
        requires std::is_same_v<std::remove_cvref_t<Entry>, TraceEntry>
    friend auto&& get(Entry&& entry) {  // NOLINT(cppcoreguidelines-missing-std-forward)
        auto& field = std::get<index>(std::tie(entry.time, entry.site, entry.subject, entry.action, entry.detail));
        using Field = std::conditional_t<std::is_reference_v<Entry>, decltype(field), decltype(std::move(field))>;
        return static_cast<Field>(field);
    }
};

class TraceSink {
public:
    virtual ~TraceSink() = default;
    virtual void record(const TraceEntry& entry) = 0;
    virtual void close() {}
};

enum class TraceFormat : std::uint8_t {
    text,
    csv,
    chrome,  ///< Chrome's trace-event JSON, for Perfetto.
};

[[nodiscard]] std::unique_ptr<TraceSink> make_trace_writer(std::ostream& out, TraceFormat format);

}  // namespace hawser

template <>
struct std::tuple_size<hawser::TraceEntry> : std::integral_constant<std::size_t, 5> {};
template <std::size_t index>
struct std::tuple_element<index, hawser::TraceEntry>
    : std::tuple_element<index, std::tuple<hawser::Time, hawser::Site, std::string, hawser::Action, std::string>> {};
