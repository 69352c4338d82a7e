// From the trace of flows: each level as a line with slopes, and a table of how long each limit held the flows back.
#pragma once

#include <fmt/format.h>
#include <hawser/studies/experiment/recording.hpp>
#include <map>
#include "trace/activity_tracker.hpp"

namespace hawser::detail {

class FlowCharts {
public:
    void record(const TraceEntry& entry) {
        if (entry.action == Action::level) follow_level(entry);
        if (entry.action == Action::flow) follow_flow(entry);
    }

    void restart(Time now) {
        for (auto& [key, kind] : kinds_) {
            for (auto& [limit, time] : kind.times) time = 0;
        }
        for (auto& [serial, flow] : running_) flow.since = now;
    }

    void add_to(Recording& recording) {
        for (auto& [name, level] : levels_) {
            level.extend_to(recording.end);
            recording.ramps.push_back(std::move(level.series));
        }
        for (const auto& [serial, flow] : running_) *flow.time += recording.end - flow.since;
        Recording::Table table{"What held the flows back", {{"Flow of", "Such as", "Limited by", "Time", "Share"}}};
        for (const auto& [key, kind] : kinds_) add_rows(table, key, kind);
        if (table.rows.size() > 1) recording.tables.push_back(std::move(table));
    }

private:
    static constexpr std::size_t most_levels = 16;

    struct Level {
        void extend_to(Time time) {
            if (series.steps.empty()) return;
            const Observation last = series.steps.back();
            add_corner(series, {time, last.value + (slope * (time - last.time))});
        }

        Recording::Series series;
        double slope = 0;
    };
    /// The flows that one class of elements starts at one line.
    struct Kind {
        std::string route;
        std::map<std::string, Time> times{};  ///< By limit.
    };
    struct Running {
        Time* time;
        Time since;
    };

    void follow_level(const TraceEntry& entry) {
        if (levels_.size() == most_levels && !levels_.contains(entry.subject)) return;
        Level& level = levels_.try_emplace(entry.subject, Level{{entry.subject, ""}}).first->second;
        level.extend_to(entry.time);
        add_corner(level.series, {entry.time, entry.data.quantity.value_or(0)});
        level.slope = entry.data.rate.value_or(0);
    }

    void follow_flow(const TraceEntry& entry) {
        if (entry.data.flow == 0) return;  // The entry is of a process that takes part in a flow.
        if (const auto before = running_.extract(entry.data.flow))
            *before.mapped().time += entry.time - before.mapped().since;
        if (!entry.data.rate) return;
        const std::string place = entry.site.file != nullptr ? " (" + entry.site.text() + ")" : "";
        Kind& kind =
            kinds_.try_emplace(without_serial_numbers(entry.subject) + place, Kind{entry.data.object}).first->second;
        running_[entry.data.flow] = {&kind.times[without_serial_numbers(entry.data.limit)], entry.time};
    }

    static void add_rows(Recording::Table& table, const std::string& starter, const Kind& kind) {
        std::multimap<Time, std::string, std::greater<>> longest_first;
        Time whole = 0;
        for (const auto& [limit, time] : kind.times) {
            if (time > 0) longest_first.emplace(time, limit);
            whole += time;
        }
        for (const auto& [time, limit] : longest_first) {
            table.rows.push_back(
                {starter, kind.route, limit, fmt::format("{:.1f}", time), fmt::format("{:.1f}%", 100 * time / whole)});
        }
    }

    std::map<std::string, Level> levels_;
    std::map<std::string, Kind> kinds_;
    std::map<std::uint64_t, Running> running_;
};

}  // namespace hawser::detail
