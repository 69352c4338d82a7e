// From a scenario file to a Terminal. docs/scenarios.md lists the keys.
#pragma once

#include <hawser/terminal_models/bulk/data/terminal.hpp>
#include <hawser/terminal_models/scenario/document.hpp>
#include <hawser/terminal_models/scenario/notes.hpp>

namespace hawser::bulk {

/// Throws InputError.
[[nodiscard]] Terminal read_terminal(const scenario::Document& document, scenario::Notes* notes = nullptr);

}  // namespace hawser::bulk
