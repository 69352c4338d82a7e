// Turns a rail journal into the report's diagrams and series.
#include <fmt/format.h>
#include <map>
#include "rail/plan_view.hpp"

namespace hawser::rail {

namespace {

using Diagram = Recording::Diagram;

constexpr std::size_t most_trips = 400;
constexpr std::size_t most_speed_curves = 60;

void draw_between(const LineLog& line, double from, double to, double offset, double end, Diagram& diagram) {
    const std::size_t most_lines = 10 * most_trips;
    for (std::size_t number = 0; number < std::min(most_trips, line.trips.size()); ++number) {
        const Trip& trip = line.trips[number];
        const double enters = trip.reaches(from);
        if (enters >= end || diagram.lines.size() > most_lines) return;
        Diagram::Line path{Activity::working, fmt::format("{} {}", line.name, number + 1), {{enters, from + offset}}};
        for (const Motion& motion : samples_of(trip, std::min(end, trip.reaches(to)), 1)) {
            if (motion.time > enters) path.points.push_back({motion.time, motion.position + offset});
        }
        diagram.lines.push_back(std::move(path));
    }
}

/// Draws the trips of other lines where they run on the track of line `own`.
void draw_others(const Network& network, const Journal& journal, std::size_t own, double end, Diagram& diagram) {
    std::map<std::string, double> starts;
    for (std::size_t index = 0; index < network.lines[own].sections.size(); ++index) {
        if (const Section& section = network.lines[own].sections[index]; section.shared)
            starts[section.name] = start_of(journal.lines[own], index);
    }
    const std::deque<Trip>& trips = journal.lines[own].trips;
    if (trips.size() > most_trips) end = trips[most_trips].pieces.front().time;
    for (std::size_t line = 0; line < network.lines.size(); ++line) {
        const std::vector<Section>& sections = network.lines[line].sections;
        const LineLog& log = journal.lines[line];
        const auto offset_at = [&](std::size_t index) {
            const auto found =
                index < sections.size() && sections[index].shared ? starts.find(sections[index].name) : starts.end();
            return found != starts.end() ? found->second - start_of(log, index) : forever;
        };
        for (std::size_t first = 0, beyond = 1; line != own && first < sections.size(); first = beyond++) {
            const double offset = offset_at(first);
            if (offset == forever) continue;
            constexpr double rounding = 1e-3;
            while (std::abs(offset_at(beyond) - offset) < rounding) ++beyond;
            draw_between(log, start_of(log, first), start_of(log, beyond), offset, end, diagram);
        }
    }
}

}  // namespace

void draw(const Journal& journal, double time_unit, Recording& recording) {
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
                distance.lines.push_back({colour_of(aspect),
                                          signal.name,
                                          {{from / time_unit, signal.position}, {until / time_unit, signal.position}}});
            }
        }
        for (std::size_t number = 0; number < std::min(most_trips, line.trips.size()); ++number) {
            Diagram::Line& path =
                distance.lines.emplace_back(Diagram::Line{Activity::moving, std::to_string(number + 1)});
            Diagram::Line curve = path;
            for (const Motion& motion : samples_of(line.trips[number], end, 1)) {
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
    recording.scene = plan_view(scenario.network, journal, recording.end);
    for (std::size_t line = 0; line < journal.lines.size(); ++line) {
        Diagram& distance = recording.diagrams.at(2 * line);
        const std::size_t own = distance.lines.size();
        draw_others(scenario.network, journal, line, recording.end, distance);
        if (distance.lines.size() > own) distance.y_axis += ", and the green curves other lines' vehicles";
    }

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
