// The network as a diagram, with its vehicles and signals, for the replay.
#pragma once

#include <hawser/terminal_models/rail/model.hpp>

namespace hawser::rail {

/// Points of a trip up to `end`. Curves get one for each `speed_step`.
[[nodiscard]] std::vector<Motion> samples_of(const Trip& trip, double end, double speed_step);
[[nodiscard]] Activity colour_of(Aspect aspect);
/// The section behind the last begins where the line ends.
[[nodiscard]] double start_of(const LineLog& line, std::size_t section);

[[nodiscard]] Scene plan_view(const Network& network, const Journal& journal, double end);

}  // namespace hawser::rail
