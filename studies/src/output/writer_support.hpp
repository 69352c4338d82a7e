// Helpers that the writers of results share.
#pragma once

#include <hawser/studies/experiment/model.hpp>
#include <iosfwd>

namespace hawser::detail {

[[nodiscard]] SweepResults as_sweep(const Results& results);

/// Every KPI of any point, once, in order of first appearance.
[[nodiscard]] std::vector<const Kpi*> all_kpis(const SweepResults& results);

/// Visits each run that did not fail. Replications count from 1, and `values` follow `all_kpis`, with NaN for none.
void for_each_run(
    const SweepResults& results,
    const std::function<void(std::size_t point, std::size_t replication, const std::vector<double>& values)>& visit);

/// The unit to print. Empty for a fraction, which is shown as a percentage.
[[nodiscard]] std::string unit_of(const Kpi& kpi);
/// A label as it stands within a sentence, and with its unit above a column.
[[nodiscard]] std::string in_a_sentence(std::string label);
[[nodiscard]] std::string heading_of(const Kpi& kpi, const Glossary& glossary);
[[nodiscard]] std::string settings_in_words(const std::vector<Setting>& settings, const Glossary& glossary);
/// "the first", or the name of the baseline.
[[nodiscard]] std::string baseline_in_words(const SweepResults& results);
void write_paragraph(std::ostream& out, std::string_view text);

void write_sheet(const std::filesystem::path& path, const std::function<void(const AddRow&)>& fill);

/// `write` fills a temporary file, which then replaces `path`, or the target of that link.
void replace_file(const std::filesystem::path& path, const std::function<void(const std::filesystem::path&)>& write);

/// Throws std::system_error for an error, or for a stream that has failed.
void check_written(const std::filesystem::path& path, std::error_code error);
void check_written(const std::filesystem::path& path, const std::ios& stream);

}  // namespace hawser::detail
