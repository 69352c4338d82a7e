#include <fmt/format.h>
#include <cmath>
#include <hawser/engine/text/format.hpp>
#include <hawser/engine/text/words.hpp>
#include <hawser/studies/output/whole_file.hpp>
#include <hawser/studies/output/writers.hpp>
#include <ostream>
#include "output/tables.hpp"

namespace hawser {

namespace {

void write_runs(std::ostream& out, const SweepResults& results, bool with_points) {
    const std::vector<const Kpi*> kpis = detail::all_kpis(results);
    if (with_points) out << "point,";
    for (const Factor& factor : results.factors) out << detail::csv_text(factor.key) << ',';
    out << "replication";
    for (const Kpi* const kpi : kpis) out << ',' << detail::csv_text(kpi->name);
    out << '\n';
    for (std::size_t p = 0; p < results.points.size(); ++p) {
        const SweepResults::Point& point = results.points[p];
        std::string head = with_points ? fmt::format("{},", p + 1) : "";
        for (const Setting& setting : point.settings) {
            head += (text::to_number(setting.value) ? setting.value : detail::csv_text(setting.value)) + ",";
        }
        std::vector<const Kpi*> own;
        own.reserve(kpis.size());
        for (const Kpi* const kpi : kpis) own.push_back(point.results.find(kpi->name));
        for (std::size_t k = 0; k < point.results.replications(); ++k) {
            if (detail::has_failed(results, p, point.results.first() + k)) continue;
            out << head << point.results.first() + k + 1;
            for (const Kpi* const kpi : own) {
                out << (kpi == nullptr || std::isnan(kpi->values[k]) ? "," : fmt::format(",{}", kpi->values[k] + 0.0));
            }
            out << '\n';
        }
    }
}

}  // namespace

void write_csv(std::ostream& out, const Results& results) { write_runs(out, detail::as_sweep(results), false); }
void write_csv(std::ostream& out, const SweepResults& results) { write_runs(out, results, true); }

void write_rows(const std::filesystem::path& path, const std::function<void(const AddRow&)>& fill) {
    if (text::lower(path.extension().string()) == ".xlsx") {
        detail::write_sheet(path, fill);
        return;
    }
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
