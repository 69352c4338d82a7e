// Draws any model as a Graphviz graph.
#pragma once

#include <hawser/studies/experiment/replicate.hpp>

namespace hawser {

/// Runs the model for at most 2 million trace entries, and draws which class of element enters, takes, claims, puts,
/// gets, sends, schedules and controls what. DEVS models are drawn as they are coupled at the end. Names that differ
/// only in a number after a point share a node, and so do all names past the 200th node.
[[nodiscard]] std::string draw_model(const ModelRun& model, std::uint64_t seed = 1);

}  // namespace hawser
