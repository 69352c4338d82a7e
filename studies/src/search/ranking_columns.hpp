// Chooses the KPIs that a ranking shows, in a table and in a report.
#pragma once

#include <hawser/studies/search/search.hpp>

namespace hawser::detail {

/// The goal's KPIs, and then the first criteria or other KPIs that are not always 0.
[[nodiscard]] std::vector<const Kpi*> ranking_columns(const SweepResults& designs, const Goal& goal,
                                                      const Glossary& glossary);

}  // namespace hawser::detail
