// What a planner sees of a container terminal: the report's parts, the glossary and the table of calls.
#pragma once

#include <hawser/studies/experiment/model.hpp>
#include "container/port_data.hpp"

namespace hawser::container {

struct TimedStep {
    Time time;
    Step step;
};

/// One run, as its log tells it.
struct RunHistory {
    RunHistory(const Terminal& of_terminal, const Federation::Outcome& outcome);

    /// From the port's clock to the members'.
    [[nodiscard]] Time seconds(Time hours) const { return lead_in + (hours * hour); }

    const Terminal& terminal;
    bulk::Terminal port;
    Time lead_in;
    Time end;
    std::vector<TimedStep> steps;
    std::vector<bulk::VisitHistory> calls;  ///< Without those that were turned away.
};

/// Adds the replay, the timeline, and the charts of single cranes and AGVs.
void add_replay(const RunHistory& run, Recording& recording);

[[nodiscard]] Glossary glossary_of(const Terminal& terminal);

/// As Model::calls, for a run with Terminal::Logging::calls.
void list_calls(const Terminal& terminal, const Federation::Outcome& outcome, std::size_t replication, bool with_header,
                const AddRow& add_row);

}  // namespace hawser::container
