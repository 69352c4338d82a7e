#include <hawser/engine/output/json.hpp>
#include <hawser/engine/trace/chrome.hpp>
#include <hawser/engine/trace/states.hpp>
#include <ostream>

namespace hawser::detail {

namespace {

/// Each element is a thread, its waits are slices, and all else is an instant. One unit of time shows as a second.
class ChromeWriter final : public TraceSink {
public:
    explicit ChromeWriter(std::ostream& out) : out_(out) {
        out_ << "{\"traceEvents\":[\n"
             << R"({"ph":"M","pid":1,"name":"process_name","args":{"name":"Simulation"}})";
    }

    void record(const TraceEntry& entry) override {
        const auto [known, is_new] = tracks_.try_emplace(entry.subject, Track{threads_ + 1});
        Track& track = known->second;
        if (is_new) write("M", Track{++threads_}, {{"name", "thread_name"}, {"args", {{"name", entry.subject}}}});
        now_ = entry.time;
        const std::optional<Activity> activity = states_.after(entry);
        if (activity && std::exchange(track.in_slice, false)) write("E", track, Json::object());
        const Json where{{"source", entry.site.text()}};
        if (activity.value_or(Activity::idle) != Activity::idle) {
            track.in_slice = true;
            write("B", track, {{"name", States::caption(entry)}, {"args", where}});
        } else if (entry.action != Action::activate) {
            write("i", track, {{"name", entry.phrase()}, {"s", "t"}, {"args", where}});
        }
    }

    void close() override {
        for (const auto& [name, track] : tracks_) {
            if (track.in_slice) write("E", track, Json::object());
        }
        out_ << "\n]}\n";
    }

private:
    struct Track {
        std::size_t thread;
        bool in_slice = false;
    };

    void write(const char* phase, const Track& track, Json event) {
        constexpr double microseconds = 1e6;
        event.update({{"ph", phase}, {"pid", 1}, {"tid", track.thread}, {"ts", now_ * microseconds}});
        out_ << ",\n" << json_text(event);
    }

    std::ostream& out_;
    States states_;
    std::unordered_map<std::string, Track> tracks_;
    std::size_t threads_ = 0;
    Time now_ = 0;
};

}  // namespace

std::unique_ptr<TraceSink> make_chrome_writer(std::ostream& out) { return std::make_unique<ChromeWriter>(out); }

}  // namespace hawser::detail
