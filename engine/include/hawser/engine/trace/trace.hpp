// The trace tells a run as a story: source line, time, who, did what.
#pragma once

#include <cstdint>
#include <hawser/engine/base/site.hpp>
#include <hawser/engine/base/time.hpp>
#include <iosfwd>
#include <memory>
#include <string>
#include <string_view>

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
};

/// What something is doing, which sets its colour.
enum class Activity : std::uint8_t { idle, waiting, moving, preparing, working, stopped, clear, caution };

/// The enumerator's name, as in the CSV trace.
[[nodiscard]] std::string_view to_string(Action action);

struct TraceEntry {
    Time time;
    Site site;
    std::string subject;
    Action action;
    std::string detail;

    /// What the subject does, in words: "enters anchorage".
    [[nodiscard]] std::string phrase() const;
};

class TraceSink {
public:
    virtual ~TraceSink() = default;
    virtual void record(const TraceEntry& entry) = 0;
    /// Ends the file, for formats that have an ending.
    virtual void close() {}
};

enum class TraceFormat : std::uint8_t {
    text,
    csv,
    chrome,  ///< Chrome's trace-event JSON, for Perfetto.
};

[[nodiscard]] std::unique_ptr<TraceSink> make_trace_writer(std::ostream& out, TraceFormat format);

}  // namespace hawser
