// The plan view of a rail network, with its vehicles and signals, for the replay.
#pragma once

#include <hawser/terminal_models/rail/model.hpp>

namespace hawser::rail {

/// Samples a trip up to `end`, with a point for each `speed_step` of change in speed.
[[nodiscard]] std::vector<Motion> samples_of(const Trip& trip, double end, double speed_step);
[[nodiscard]] Activity colour_of(Aspect aspect);
/// For the index past the last section, returns the end of the line.
[[nodiscard]] double start_of(const LineLog& line, std::size_t section);

[[nodiscard]] Scene plan_view(const Network& network, const Journal& journal, double end);

}  // namespace hawser::rail
