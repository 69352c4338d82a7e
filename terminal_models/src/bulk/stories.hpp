// A log, retold per visit.
#pragma once

#include <hawser/studies/experiment/recording.hpp>
#include <hawser/terminal_models/bulk/books/books.hpp>

namespace hawser::bulk {

struct Story {
    Visit visit;
    std::string label;
    std::shared_ptr<const Job> job;  ///< Null if it was never served.
    std::array<Time, 6> times{forever, forever, forever, forever, forever, forever};
    std::vector<std::pair<Time, Time>> halts;

    /// `forever` if it did not come to that.
    [[nodiscard]] Time at(Event::Kind kind) const { return times.at(static_cast<std::size_t>(kind)); }
    /// Working and stopped, between two amounts of work done, up to `end`.
    [[nodiscard]] std::vector<Recording::Span> work_between(Time from, Time until, Time end) const;
    /// What it does at its place, from `berth` on.
    [[nodiscard]] std::vector<Recording::Span> stay(Time end) const;
};

/// In order of arrival.
[[nodiscard]] std::vector<Story> stories_of(const Terminal& terminal, const Log& log);

/// The plan view.
[[nodiscard]] Scene scene_of(const Terminal& terminal, const std::vector<Story>& stories);

/// "ship_loader.2" reads "Ship loader 2".
[[nodiscard]] std::string heading(std::string name);

}  // namespace hawser::bulk
