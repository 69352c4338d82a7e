// Writes results as text tables, JSON, CSV and workbooks. Names stay text in every format.
#pragma once

#include <hawser/studies/experiment/model.hpp>
#include <iosfwd>

namespace hawser {

/// The mean of each KPI with its 95% interval.
void write_table(std::ostream& out, const Results& results);
/// The means of each point, with the paired difference from the first point.
void write_table(std::ostream& out, const SweepResults& results);

/// These write only the KPIs that match a pattern, in which `*` is any text. A pattern without `*` that is not a KPI's
/// name matches the names that contain it. A pattern that matches nothing is an InputError.
void write_table(std::ostream& out, const Results& results, const std::vector<std::string>& patterns);
void write_table(std::ostream& out, const SweepResults& results, const std::vector<std::string>& patterns);
/// The glossary's short table in plain words, and its answer.
void write_summary(std::ostream& out, const Results& results, const Glossary& glossary);

void write_json(std::ostream& out, const Results& results);
void write_json(std::ostream& out, const SweepResults& results);

/// One row per replication and one column per KPI; for a sweep, the point and its settings come first.
void write_csv(std::ostream& out, const Results& results);
void write_csv(std::ostream& out, const SweepResults& results);

/// Writes a sheet of means and intervals, and a sheet like the CSV. Throws InputError in a build without libxlsxwriter.
void write_xlsx(const std::filesystem::path& path, const Results& results);
void write_xlsx(const std::filesystem::path& path, const SweepResults& results);
[[nodiscard]] bool can_write_xlsx();

/// Writes the rows that `fill` gives, header first: as a workbook if the name ends in .xlsx, else as CSV.
void write_rows(const std::filesystem::path& path, const std::function<void(const AddRow&)>& fill);

/// Rows of text in columns. `alignment` has an 'l' or an 'r' for each.
void write_columns(std::ostream& out, const std::vector<std::vector<std::string>>& rows, std::string_view alignment);

/// A figure for people: "46,512,340", "3.142", or for the unit "fraction" "48.5%". `scale` sets the decimals.
[[nodiscard]] std::string format_figure(double value, std::string_view unit, double scale);

}  // namespace hawser
