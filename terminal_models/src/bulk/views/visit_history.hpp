// What happened to each visit, gathered from the log of a run.
#pragma once

#include <hawser/studies/experiment/recording.hpp>
#include <hawser/terminal_models/bulk/statistics/event_statistics.hpp>

namespace hawser::bulk {

struct VisitHistory {
    Visit visit;
    std::string label;               ///< The vehicle's name in the list, or else as "Ship 17".
    std::shared_ptr<const Job> job;  ///< Null if the visit was never served.
    Measured measured;
    double unloads = 0;  ///< Of a container ship.
    Time called = forever;
    Time transit = 0;
    std::array<Time, 7> times{forever, forever, forever, forever, forever, forever, forever};
    std::vector<std::pair<Time, Time>> halts;

    /// `forever` if the event did not happen.
    [[nodiscard]] Time at(Event::Kind kind) const { return times.at(static_cast<std::size_t>(kind)); }
    /// The end of the wait, also of a vehicle that gave up.
    [[nodiscard]] Time end_of_wait() const {
        return std::min({at(Event::Kind::berth), at(Event::Kind::depart), at(Event::Kind::clear)});
    }
    /// Working and stopped, between two amounts of work done, up to `end`.
    [[nodiscard]] std::vector<Recording::Span> work_between(Time from, Time until, Time end) const;
    /// What the vehicle does at its place, from its call on.
    [[nodiscard]] std::vector<Recording::Span> stay(Time end) const;
};

/// In the order of their first events.
[[nodiscard]] std::vector<VisitHistory> histories_of(const Terminal& terminal, const Log& log);

/// The side that a planner cares most about.
[[nodiscard]] inline Side sea_side(const Terminal& terminal) {
    return terminal.kind == Kind::export_terminal ? Side::outbound : Side::inbound;
}

/// "Steelworks", or for parcels "Steelworks + Power station".
[[nodiscard]] std::string customers_of(const Terminal& terminal, const Visit& visit);

/// What lies in the yard at time 0.
[[nodiscard]] std::vector<Lot> first_piles(const Terminal& terminal, const Log& log);

[[nodiscard]] Scene scene_of(const Terminal& terminal, const Log& log, const std::vector<VisitHistory>& histories,
                             Time end);

/// Adds the histograms of waits and turnarounds, and the berth plans. The recording must have its end, in hours.
void add_charts_of_calls(const Terminal& terminal, const std::vector<VisitHistory>& histories, Recording& recording);

/// The KPI of the cargo that the side moves.
[[nodiscard]] inline const char* cargo_kpi(Side side) { return side == Side::inbound ? "inflow_t" : "throughput_t"; }

/// "ship_loader.2" reads "Ship loader 2".
[[nodiscard]] std::string heading(std::string name);

}  // namespace hawser::bulk
