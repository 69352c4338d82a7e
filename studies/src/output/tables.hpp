// What the writers share.
#pragma once

#include <filesystem>
#include <hawser/studies/experiment/model.hpp>
#include <iosfwd>

namespace hawser::detail {

/// A single run, as a sweep of one point.
[[nodiscard]] SweepResults as_sweep(const Results& results);

/// Every KPI of any point, once, in order of first appearance.
[[nodiscard]] std::vector<const Kpi*> all_kpis(const SweepResults& results);

[[nodiscard]] bool has_failed(const SweepResults& results, std::size_t point, std::size_t replication);

/// Empty for a fraction, which is shown as a percentage.
[[nodiscard]] std::string unit_of(const Kpi& kpi);
/// In lines that suit a terminal.
void write_paragraph(std::ostream& out, std::string_view text);

void write_sheet(const std::filesystem::path& path, const std::function<void(const AddRow&)>& fill);

}  // namespace hawser::detail
