// What the writers share.
#pragma once

#include <hawser/studies/experiment/results.hpp>

namespace hawser::detail {

/// A single run, as a sweep of one point.
[[nodiscard]] SweepResults as_sweep(const Results& results);

/// Every KPI of any point, once, in order of first appearance.
[[nodiscard]] std::vector<const Kpi*> all_kpis(const SweepResults& results);

[[nodiscard]] bool has_failed(const SweepResults& results, std::size_t point, std::size_t replication);

}  // namespace hawser::detail
