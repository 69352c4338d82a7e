// Rail lines, drawn for the report.
#include <fmt/format.h>
#include <hawser/terminal_models/rail/model.hpp>

namespace hawser::rail {

namespace {

using Diagram = Recording::Diagram;

constexpr std::size_t most_trips = 400;
constexpr std::size_t most_speed_curves = 60;

/// Curves get a point for each step of speed.
std::vector<Motion> samples_of(const Trip& trip, double end) {
    constexpr double speed_step = 1;
    std::vector<Motion> samples;
    end = std::min(end, trip.arrived);
    for (std::size_t i = 0; i < trip.pieces.size() && trip.pieces[i].time < end; ++i) {
        const Motion& piece = trip.pieces[i];
        const double span = std::min(end, i + 1 < trip.pieces.size() ? trip.pieces[i + 1].time : end) - piece.time;
        const int steps = std::clamp(static_cast<int>(std::abs(piece.acceleration) * span / speed_step), 1, 30);
        for (int step = samples.empty() ? 0 : 1; step <= steps; ++step)
            samples.push_back(piece.after(span * step / steps));
    }
    return samples;
}

}  // namespace

void draw(const Journal& journal, double time_unit, Recording& recording) {
    constexpr std::array colours{Activity::stopped, Activity::caution, Activity::clear};
    for (const LineLog& line : journal.lines) {
        const std::string of = journal.lines.size() > 1 ? ", from " + line.name : "";
        const double end =
            line.trips.size() > most_trips ? line.trips[most_trips].pieces.front().time : recording.end * time_unit;
        constexpr std::size_t in_view = 16;
        const double window = line.trips.size() > in_view ? line.trips[in_view].pieces.front().time / time_unit : 0;
        Diagram distance{"Time and distance" + of, "time", "metres along the line; the bars are the signals' aspects",
                         window};
        Diagram speed{"Speed against distance" + of, "metres along the line",
                      fmt::format("km/h, for the first {} vehicles", std::min(most_speed_curves, line.trips.size()))};
        for (const SignalLog& signal : line.signals) {
            for (std::size_t i = 0; i < signal.aspects.size() && signal.aspects[i].first < end; ++i) {
                const auto [from, aspect] = signal.aspects[i];
                const double until = std::min(end, i + 1 < signal.aspects.size() ? signal.aspects[i + 1].first : end);
                distance.lines.push_back({colours.at(static_cast<std::size_t>(aspect)),
                                          signal.name,
                                          {{from / time_unit, signal.position}, {until / time_unit, signal.position}}});
            }
        }
        for (std::size_t number = 0; number < std::min(most_trips, line.trips.size()); ++number) {
            Diagram::Line& path =
                distance.lines.emplace_back(Diagram::Line{Activity::moving, std::to_string(number + 1)});
            Diagram::Line curve = path;
            for (const Motion& motion : samples_of(line.trips[number], end)) {
                path.points.push_back({motion.time / time_unit, motion.position});
                curve.points.push_back({motion.position, motion.speed * 3.6});
            }
            if (number < most_speed_curves) speed.lines.push_back(std::move(curve));
        }
        recording.diagrams.push_back(std::move(distance));
        recording.diagrams.push_back(std::move(speed));
    }
}

Recording picture(const Scenario& scenario, const Journal& journal) {
    Recording recording;
    recording.time_unit = "s";
    recording.warmup = scenario.warmup;
    recording.end = scenario.warmup + scenario.length;
    recording.headline = {"vehicles_completed", "travel_time_mean_s", "travel_time_max_s", "gap_min_m"};
    draw(journal, 1, recording);

    std::vector<std::pair<double, int>> changes;
    Recording::Sample travel{"Travel time", "s"};
    for (const LineLog& line : journal.lines) {
        for (const Trip& trip : line.trips) {
            changes.emplace_back(trip.pieces.front().time, 1);
            if (trip.arrived == forever) continue;
            changes.emplace_back(trip.arrived, -1);
            if (trip.arrived >= scenario.warmup) travel.values.push_back(trip.arrived - trip.pieces.front().time);
        }
    }
    std::sort(changes.begin(), changes.end());
    recording.series.push_back({"Vehicles on the line", "vehicles", {{0, 0}}});
    for (const auto& [time, change] : changes) recording.series[0].change(time, change);
    if (!travel.values.empty()) recording.samples.push_back(std::move(travel));
    return recording;
}

}  // namespace hawser::rail
