// The structure of a model as a Graphviz drawing.
#pragma once

#include <hawser/engine/devs/component.hpp>
#include <string>

namespace hawser::devs {

/// Atomics are boxes, coupled models are clusters with their ports, and couplings are labelled arrows.
[[nodiscard]] std::string to_dot(const Component& model);

}  // namespace hawser::devs
