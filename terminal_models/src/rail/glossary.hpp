// A rail network's KPIs and keys in plain words, and what a run shows in a few sentences.
#pragma once

#include <hawser/studies/experiment/glossary.hpp>
#include <hawser/terminal_models/rail/model.hpp>
#include <hawser/terminal_models/scenario/document.hpp>

namespace hawser::rail {

[[nodiscard]] Glossary glossary_of(const scenario::Document& document, const Scenario& lines);

}  // namespace hawser::rail
