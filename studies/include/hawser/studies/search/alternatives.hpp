// Sets the named designs of a sweep against its baseline, at each combination of the varied values.
#pragma once

#include <hawser/studies/search/search.hpp>

namespace hawser {

/// A table of the paired differences for each combination, best first, and what they show in a few sentences.
void write_alternatives(std::ostream& out, const SweepResults& sweep, const Goal& goal, const Glossary& glossary = {});

/// For a sweep of designs alone: each design's settings and paired difference in the goal, best first.
void write_changes_json(std::ostream& out, const SweepResults& sweep, const Goal& goal, const Glossary& glossary = {});

}  // namespace hawser
