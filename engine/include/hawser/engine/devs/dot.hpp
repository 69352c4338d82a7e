// The structure of a model as a Graphviz drawing.
#pragma once

#include <hawser/engine/devs/component.hpp>
#include <string>

namespace hawser::devs {

/// Atomics are boxes, coupled models are clusters with their ports, and couplings are labelled arrows.
[[nodiscard]] std::string to_dot(const Component& model);

namespace detail {
[[nodiscard]] std::string draw_roots(Simulation& sim);
[[nodiscard]] std::string dot_text(std::string_view text);
}  // namespace detail

}  // namespace hawser::devs
