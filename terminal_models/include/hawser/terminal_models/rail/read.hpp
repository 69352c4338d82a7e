// Reads rail lines from a scenario, whose keys docs/scenarios.md lists. Both functions throw InputError.
#pragma once

#include <hawser/terminal_models/rail/model.hpp>
#include <hawser/terminal_models/scenario/field.hpp>

namespace hawser::rail {

[[nodiscard]] Scenario read_scenario(const scenario::Document& document);

/// The `[approach]` of a bulk terminal: one line without traffic of its own, which ends at the front station.
/// `field` reads seconds.
[[nodiscard]] Network read_approach(const scenario::Field& field);

}  // namespace hawser::rail
