// The structure of a model as a Graphviz drawing.
#pragma once

#include <hawser/engine/devs/component.hpp>
#include <map>
#include <string>

namespace hawser::devs {

/// Atomics are boxes, coupled models are clusters with their ports, and couplings are labelled arrows.
[[nodiscard]] std::string to_dot(const Component& model);

namespace detail {
struct Drawing {
    std::string statements;
    std::map<std::string, std::string> atomic_nodes;  ///< By path.
};
[[nodiscard]] Drawing draw_roots(Simulation& sim);
[[nodiscard]] std::string dot_text(std::string_view text);
}  // namespace detail

}  // namespace hawser::devs
