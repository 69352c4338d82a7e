// Writes the trace as text, as CSV, or in Chrome's trace-event format.
#include <fmt/format.h>
#include <hawser/engine/text/format.hpp>
#include <nlohmann/json.hpp>
#include <ostream>
#include <utility>
#include "trace/activity_tracker.hpp"

namespace hawser {

namespace {

/// Caps the entries of one instant, since a zero-time loop would fill the disk before it is stopped.
class TraceWriter : public TraceSink {
public:
    explicit TraceWriter(std::ostream& out) : out_(out) {}

    void record(const TraceEntry& entry) final {
        constexpr std::size_t most_at_once = 2'000'000;
        if (std::exchange(instant_, entry.time) != entry.time) count_ = 0;
        if (++count_ <= most_at_once) write(entry);
        if (count_ != most_at_once + 1) return;
        const TraceData note{.text = "it leaves out the rest of this instant, after 2 million entries"};
        write(TraceEntry::of(entry.time, {}, "The trace", Action::note, note));
    }

protected:
    virtual void write(const TraceEntry& entry) = 0;

    std::ostream& out_;

private:
    Time instant_ = 0;
    std::size_t count_ = 0;
};

struct TextWriter final : TraceWriter {
    using TraceWriter::TraceWriter;

    void write(const TraceEntry& entry) override {
        out_ << fmt::format("{:<22} {:>12}  {:<18} {}\n", entry.site.text(), format_number(entry.time), entry.subject,
                            entry.phrase());
    }
};

struct CsvWriter final : TraceWriter {
    explicit CsvWriter(std::ostream& out) : TraceWriter(out) { out << "time,source,subject,action,detail\n"; }

    void write(const TraceEntry& entry) override {
        out_ << fmt::format("{},{},{},{},{}\n", entry.time, detail::csv_text(entry.site.text()),
                            detail::csv_text(entry.subject), to_string(entry.action), detail::csv_text(entry.detail));
    }
};

std::string in_quotes(std::string_view text) {
    return nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

/// Each element is a thread, its waits are slices, and all else is an instant. One unit of time shows as a second.
class ChromeWriter final : public TraceWriter {
public:
    explicit ChromeWriter(std::ostream& out) : TraceWriter(out) {
        out_ << "{\"traceEvents\":[\n"
             << R"({"ph":"M","pid":1,"name":"process_name","args":{"name":"Simulation"}})";
    }

    void write(const TraceEntry& entry) override {
        const auto [known, is_new] = tracks_.try_emplace(entry.subject, Track{tracks_.size() + 1});
        Track& track = known->second;
        if (is_new)
            write_event("M", track,
                        fmt::format(R"("name":"thread_name","args":{{"name":{}}},)", in_quotes(entry.subject)));
        now_ = entry.time;
        const std::optional<Activity> activity = activities_.after(entry);
        if (activity && std::exchange(track.in_slice, false)) write_event("E", track, "");
        const std::string where = fmt::format(R"("args":{{"source":{}}},)", in_quotes(entry.site.text()));
        if (activity.value_or(Activity::idle) != Activity::idle) {
            track.in_slice = true;
            write_event("B", track, fmt::format(R"("name":{},{})", in_quotes(detail::activity_caption(entry)), where));
        } else if (entry.action != Action::activate) {
            write_event("i", track, fmt::format(R"("name":{},"s":"t",{})", in_quotes(entry.phrase()), where));
        }
    }

    void close() override {
        for (const auto& [name, track] : tracks_) {
            if (track.in_slice) write_event("E", track, "");
        }
        out_ << "\n]}\n";
    }

private:
    struct Track {
        std::size_t thread;
        bool in_slice = false;
    };

    void write_event(const char* phase, const Track& track, std::string_view members) {
        constexpr double microseconds = 1e6;
        out_ << ",\n"
             << fmt::format(R"({{{}"ph":"{}","pid":1,"tid":{},"ts":{}}})", members, phase, track.thread,
                            now_ * microseconds);
    }

    detail::ActivityTracker activities_;
    std::unordered_map<std::string, Track> tracks_;
    Time now_ = 0;
};

}  // namespace

std::unique_ptr<TraceSink> make_trace_writer(std::ostream& out, TraceFormat format) {
    if (format == TraceFormat::chrome) return std::make_unique<ChromeWriter>(out);
    if (format == TraceFormat::csv) return std::make_unique<CsvWriter>(out);
    return std::make_unique<TextWriter>(out);
}

}  // namespace hawser
