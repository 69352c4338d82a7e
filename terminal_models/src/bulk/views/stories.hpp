// A log, retold per visit.
#pragma once

#include <hawser/studies/experiment/recording.hpp>
#include <hawser/terminal_models/bulk/books/books.hpp>

namespace hawser::bulk {

struct Story {
    Visit visit;
    std::string label;
    std::shared_ptr<const Job> job;  ///< Null if it was never served.
    Time called = forever;
    Time transit = 0;
    std::array<Time, 7> times{forever, forever, forever, forever, forever, forever, forever};
    std::vector<std::pair<Time, Time>> halts;

    /// `forever` if it did not come to that.
    [[nodiscard]] Time at(Event::Kind kind) const { return times.at(static_cast<std::size_t>(kind)); }
    /// Working and stopped, between two amounts of work done, up to `end`.
    [[nodiscard]] std::vector<Recording::Span> work_between(Time from, Time until, Time end) const;
    /// What it does at its place, from its call on.
    [[nodiscard]] std::vector<Recording::Span> stay(Time end) const;
};

/// In order of arrival, without those that were turned away.
[[nodiscard]] std::vector<Story> stories_of(const Terminal& terminal, const Log& log);

/// Its name in the list, or else as "Ship 17".
[[nodiscard]] std::string label_of(const Terminal& terminal, const Visit& visit);

/// The side that a planner cares most about.
[[nodiscard]] inline Side sea_side(const Terminal& terminal) {
    return terminal.kind == Kind::export_terminal ? Side::outbound : Side::inbound;
}

/// The plan view.
[[nodiscard]] Scene scene_of(const Terminal& terminal, const std::vector<Story>& stories, Time end);

/// "ship_loader.2" reads "Ship loader 2".
[[nodiscard]] std::string heading(std::string name);

}  // namespace hawser::bulk
