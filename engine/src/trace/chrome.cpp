#include "trace/chrome.hpp"
#include <fmt/format.h>
#include <nlohmann/json.hpp>
#include <ostream>
#include <utility>
#include "trace/states.hpp"

namespace hawser::detail {

namespace {

/// Bytes that are no UTF-8 become replacement characters.
std::string in_quotes(std::string_view text) {
    return nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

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
        if (is_new)
            write("M", Track{++threads_},
                  fmt::format(R"("name":"thread_name","args":{{"name":{}}},)", in_quotes(entry.subject)));
        now_ = entry.time;
        const std::optional<Activity> activity = states_.after(entry);
        if (activity && std::exchange(track.in_slice, false)) write("E", track, "");
        const std::string where = fmt::format(R"("args":{{"source":{}}},)", in_quotes(entry.site.text()));
        if (activity.value_or(Activity::idle) != Activity::idle) {
            track.in_slice = true;
            write("B", track, fmt::format(R"("name":{},{})", in_quotes(States::caption(entry)), where));
        } else if (entry.action != Action::activate) {
            write("i", track, fmt::format(R"("name":{},"s":"t",{})", in_quotes(entry.phrase()), where));
        }
    }

    void close() override {
        for (const auto& [name, track] : tracks_) {
            if (track.in_slice) write("E", track, "");
        }
        out_ << "\n]}\n";
    }

private:
    struct Track {
        std::size_t thread;
        bool in_slice = false;
    };

    void write(const char* phase, const Track& track, std::string_view members) {
        constexpr double microseconds = 1e6;
        out_ << ",\n"
             << fmt::format(R"({{{}"ph":"{}","pid":1,"tid":{},"ts":{}}})", members, phase, track.thread,
                            now_ * microseconds);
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
