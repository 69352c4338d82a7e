#include <fmt/format.h>
#include <array>
#include <hawser/engine/text/format.hpp>
#include <hawser/engine/trace/trace.hpp>
#include <ostream>
#include <utility>
#include "trace/chrome.hpp"

namespace hawser {

namespace {

struct Words {
    std::string_view name;
    std::string_view verb;
};

constexpr std::array<Words, static_cast<std::size_t>(Action::line) + 1> words{{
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
}};

class TextWriter final : public TraceSink {
public:
    explicit TextWriter(std::ostream& out) : out_(out) {}

    void record(const TraceEntry& entry) override {
        out_ << fmt::format("{:<22} {:>12}  {:<18} {}\n", entry.site.text(), format_number(entry.time), entry.subject,
                            entry.phrase());
    }

private:
    std::ostream& out_;
};

class CsvWriter final : public TraceSink {
public:
    explicit CsvWriter(std::ostream& out) : out_(out) { out_ << "time,source,subject,action,detail\n"; }

    void record(const TraceEntry& entry) override {
        out_ << fmt::format("{},{},{},{},{}\n", entry.time, detail::csv_text(entry.site.text()),
                            detail::csv_text(entry.subject), to_string(entry.action), detail::csv_text(entry.detail));
    }

private:
    std::ostream& out_;
};

/// A loop in which no time passes would fill the disk before it is stopped.
class LimitedWriter final : public TraceSink {
public:
    explicit LimitedWriter(std::unique_ptr<TraceSink> writer) : writer_(std::move(writer)) {}

    void record(const TraceEntry& entry) override {
        constexpr std::size_t most_at_once = 2'000'000;
        if (std::exchange(instant_, entry.time) != entry.time) count_ = 0;
        if (++count_ <= most_at_once) writer_->record(entry);
        if (count_ == most_at_once + 1)
            writer_->record({entry.time,
                             {},
                             "The trace",
                             Action::note,
                             "it leaves out the rest of this instant, after 2 million entries"});
    }
    void close() override { writer_->close(); }

private:
    std::unique_ptr<TraceSink> writer_;
    Time instant_ = 0;
    std::size_t count_ = 0;
};

std::unique_ptr<TraceSink> writer_of(std::ostream& out, TraceFormat format) {
    if (format == TraceFormat::chrome) return detail::make_chrome_writer(out);
    if (format == TraceFormat::csv) return std::make_unique<CsvWriter>(out);
    return std::make_unique<TextWriter>(out);
}

}  // namespace

std::string_view to_string(Action action) { return words.at(static_cast<std::size_t>(action)).name; }

std::string TraceEntry::phrase() const {
    const std::string_view verb = words.at(static_cast<std::size_t>(action)).verb;
    return fmt::format("{}{}{}", verb, verb.empty() || detail.empty() ? "" : " ", detail);
}

std::unique_ptr<TraceSink> make_trace_writer(std::ostream& out, TraceFormat format) {
    return std::make_unique<LimitedWriter>(writer_of(out, format));
}

}  // namespace hawser
