// What a ranking shows of each design, in a table and in a report.
#pragma once

#include <hawser/studies/search/search.hpp>

namespace hawser::detail {

/// Those of the goal, and then the first criteria or other KPIs that are not 0 throughout.
[[nodiscard]] std::vector<const Kpi*> ranking_columns(const SweepResults& designs, const Goal& goal,
                                                      const Glossary& glossary);

}  // namespace hawser::detail
