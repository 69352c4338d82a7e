// Writes results and rows as CSV.
#include <fmt/format.h>
#include <cmath>
#include <hawser/engine/text/format.hpp>
#include <hawser/engine/text/strings.hpp>
#include <hawser/studies/output/whole_file.hpp>
#include <hawser/studies/output/writers.hpp>
#include <ostream>
#include "output/writer_support.hpp"

namespace hawser {

namespace {

void write_runs(std::ostream& out, const SweepResults& results, bool with_points) {
    if (with_points) out << "point,";
    for (const Factor& factor : results.factors) out << detail::csv_text(factor.key) << ',';
    out << "replication";
    for (const Kpi* const kpi : detail::all_kpis(results)) out << ',' << detail::csv_text(kpi->name);
    out << '\n';
    detail::for_each_run(results, [&](std::size_t point, std::size_t replication, const std::vector<double>& values) {
        if (with_points) out << fmt::format("{},", point + 1);
        for (const Setting& setting : results.points[point].settings)
            out << (text::to_number(setting.value) ? setting.value : detail::csv_text(setting.value)) << ',';
        out << replication;
        for (const double value : values) out << (std::isnan(value) ? "," : fmt::format(",{}", value + 0.0));
        out << '\n';
    });
}

}  // namespace

void write_csv(std::ostream& out, const Results& results) { write_runs(out, detail::as_sweep(results), false); }
void write_csv(std::ostream& out, const SweepResults& results) { write_runs(out, results, true); }

void write_rows(const std::filesystem::path& path, const std::function<void(const AddRow&)>& fill) {
    if (text::lower(path.extension().string()) == ".xlsx") return detail::write_sheet(path, fill);
    write_whole_file(path, [&](std::ostream& out) {
        out << "\uFEFF";  // Without it, Excel garbles accented names.
        fill([&](const auto& cells) {
            for (std::size_t i = 0; i < cells.size(); ++i) {
                if (i > 0) out << ',';
                if (const auto* const number = std::get_if<double>(&cells[i])) out << fmt::format("{}", *number + 0.0);
                if (const auto* const words = std::get_if<std::string>(&cells[i])) out << detail::csv_text(*words);
            }
            out << '\n';
        });
    });
}

}  // namespace hawser
