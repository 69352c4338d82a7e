#include <hawser/engine/statistics/statistic.hpp>
#include <hawser/terminal_models/rail/journal.hpp>
#include <set>

namespace hawser::rail {

namespace {

using Piece = std::vector<Motion>::const_iterator;

Piece piece_at(const Trip& trip, double time) {
    const auto is_before = [](double t, const Motion& piece) { return t < piece.time; };
    return std::upper_bound(trip.pieces.begin() + 1, trip.pieces.end(), time, is_before) - 1;
}

double end_of(const Trip& trip, Piece piece) { return piece + 1 != trip.pieces.end() ? (piece + 1)->time : forever; }

double least_gap(const Journal& journal, const LineLog& line, double from, double until) {
    const VehicleType type = line.vehicle.value_or(journal.vehicle);
    double gap = line.length + type.spacing();
    for (std::size_t i = 1; i < line.trips.size(); ++i)
        gap = std::min(gap, least_distance(line.trips[i - 1], line.trips[i], from, until) - type.length);
    for (const Following& pair : line.followings) {
        const LineLog& other = journal.lines[pair.leader_line];
        const Trip& leader = other.trips[pair.leader_trip];
        const double distance =
            least_distance(leader, line.trips[pair.trip], std::max(from, pair.from),
                           std::min({until, line.trips[pair.trip].left, leader.reaches(pair.until_position)}));
        gap = std::min(gap, distance + pair.offset - other.vehicle.value_or(journal.vehicle).length);
    }
    return gap;
}

void add_times(const LineLog& line, double from, double until, Tally& travel, Tally& entry_wait) {
    for (const Trip& trip : line.trips) {
        const double entered = trip.pieces.front().time;
        if (entered >= from) entry_wait.add(entered - trip.due);
        if (trip.arrived >= from && trip.arrived <= until) travel.add(trip.arrived - entered);
    }
}

void add_figures_by_line(const std::deque<LineLog>& lines, double from, double until, const std::string& prefix,
                         Figures& figures) {
    std::set<std::string> names;
    for (const LineLog& line : lines) {
        Tally own_travel{Keep::moments};
        Tally own_wait{Keep::moments};
        add_times(line, from, until, own_travel, own_wait);
        const std::string name = prefix + line.name + ".";
        if (!names.insert(name).second) continue;  // Lines made in C++ may share a name.
        figures.add(name + "vehicles_completed", static_cast<double>(own_travel.count()), "vehicles");
        figures.add_summary(name + "travel_time_mean_s", own_travel.mean(), own_travel.count(), "s");
        figures.add_summary(name + "entry_wait_mean_s", own_wait.mean(), own_wait.count(), "s");
        if (own_travel.count() == 0 && !line.trips.empty())
            figures.warn("no vehicle from " + line.name +
                         " has arrived, so its travel time counts as 0; make the run longer");
    }
}

}  // namespace

Motion Trip::at(double time) const { return piece_at(*this, time)->at(time); }

double Trip::reaches(double position) const {
    const auto beyond = std::partition_point(pieces.begin() + 1, pieces.end(),
                                             [&](const Motion& piece) { return piece.position < position; });
    const Motion& piece = *(beyond - 1);
    return std::min(piece.time + time_to_cover(position - piece.position, piece.speed, piece.acceleration),
                    end_of(*this, beyond - 1));
}

// Between changes of acceleration the distance is a parabola: least at an end, or where the speeds are equal.
double least_distance(const Trip& leader, const Trip& follower, double from, double until) {
    from = std::max(from, follower.pieces.front().time);
    until = std::min(until, leader.left);
    if (from > until) return forever;
    double least = forever;
    auto ahead = piece_at(leader, from);
    auto behind = piece_at(follower, from);
    while (true) {
        const double next = std::min({end_of(leader, ahead), end_of(follower, behind), until});
        const Motion a = ahead->at(from);
        const Motion b = behind->at(from);
        const double closing = b.acceleration - a.acceleration;
        const double equal_speeds = closing < 0 ? std::clamp((a.speed - b.speed) / closing, 0.0, next - from) : 0;
        const auto distance_after = [&](double span) { return a.after(span).position - b.after(span).position; };
        least = std::min(least, a.position - b.position);
        if (equal_speeds > 0) least = std::min(least, distance_after(equal_speeds));
        if (next == until) return std::min(least, distance_after(next - from));
        from = next;
        if (end_of(leader, ahead) == next) ++ahead;
        if (end_of(follower, behind) == next) ++behind;
    }
}

Figures Journal::figures(double from, double until, const std::string& prefix) const {
    Tally travel{Keep::moments};
    Tally entry_wait{Keep::moments};
    double under_way = 0;
    double waiting = 0;
    double gap = forever;
    for (const LineLog& line : lines) {
        gap = std::min(gap, least_gap(*this, line, from, until));
        waiting += static_cast<double>(line.waiting);
        add_times(line, from, until, travel, entry_wait);
        for (const Trip& trip : line.trips) under_way += trip.arrived > until ? 1 : 0;
    }
    Figures figures;
    figures.count_unobserved();
    figures.add(prefix + "vehicles_completed", static_cast<double>(travel.count()), "vehicles");
    figures.add_summary(prefix + "travel_time_mean_s", travel.mean(), travel.count(), "s");
    figures.add_summary(prefix + "travel_time_min_s", travel.min(), travel.count(), "s");
    figures.add_summary(prefix + "travel_time_max_s", travel.max(), travel.count(), "s");
    figures.add(prefix + "gap_min_m", gap, "m");
    figures.add_summary(prefix + "entry_wait_mean_s", entry_wait.mean(), entry_wait.count(), "s");
    figures.add(prefix + "vehicles_on_line_end", under_way, "vehicles");
    figures.add(prefix + "vehicles_waiting_end", waiting, "vehicles");
    if (lines.size() > 1) add_figures_by_line(lines, from, until, prefix, figures);
    constexpr double few = 10;
    if (waiting > few)
        figures.warn("the line is over capacity: vehicles pile up before it; see " + prefix + "vehicles_waiting_end");
    return figures;
}

}  // namespace hawser::rail
