// Any model as a Graphviz drawing.
#pragma once

#include <hawser/studies/experiment/replicate.hpp>

namespace hawser {

/// Runs the model, for at most 2 million steps of its trace, and draws what it did: which class of element enters,
/// takes, claims, puts, gets, sends, schedules and controls what. DEVS models are drawn as they are coupled at the end.
/// Names that differ only in a number behind a point are one node, and past 200 nodes the rest are one.
[[nodiscard]] std::string draw_model(const ModelRun& model, std::uint64_t seed = 1);

}  // namespace hawser
