// Tables and CSV.
#include <fmt/format.h>
#include <algorithm>
#include <cmath>
#include <hawser/engine/text/format.hpp>
#include <hawser/engine/text/words.hpp>
#include <hawser/studies/output/writers.hpp>
#include <ostream>
#include <unordered_set>
#include "output/tables.hpp"

namespace hawser {

namespace detail {

SweepResults as_sweep(const Results& results) { return {{}, {{{}, results}}, {}}; }

std::vector<const Kpi*> all_kpis(const SweepResults& results) {
    std::vector<const Kpi*> kpis;
    std::unordered_set<std::string_view> seen;
    for (const SweepResults::Point& point : results.points) {
        for (const Kpi& kpi : point.results.kpis()) {
            if (seen.insert(kpi.name).second) kpis.push_back(&kpi);
        }
    }
    return kpis;
}

bool has_failed(const SweepResults& results, std::size_t point, std::size_t replication) {
    const auto found = std::partition_point(results.failures.begin(), results.failures.end(), [&](const auto& failure) {
        return std::tie(failure.point, failure.replication) < std::tie(point, replication);
    });
    return found != results.failures.end() && found->point == point && found->replication == replication;
}

}  // namespace detail

void write_columns(std::ostream& out, const std::vector<std::vector<std::string>>& rows, std::string_view alignment) {
    const auto width_of = [](const std::string& cell) {
        return static_cast<std::size_t>(
            std::count_if(cell.begin(), cell.end(), [](char c) { return (c & 0xC0) != 0x80; }));
    };
    std::vector<std::size_t> widths(alignment.size());
    for (const auto& row : rows) {
        for (std::size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], width_of(row[i]));
    }
    for (const auto& row : rows) {
        std::string line;
        for (std::size_t i = 0; i < row.size(); ++i) {
            const std::string padding(widths[i] - width_of(row[i]), ' ');
            line += (alignment[i] == 'r' ? padding + row[i] : row[i] + padding) + "  ";
        }
        out << line.substr(0, line.find_last_not_of(' ') + 1) << '\n';
    }
}

namespace {

std::string interval(const Estimate& estimate, const Kpi& kpi, double scale) {
    return estimate.half_width ? "± " + format_figure(*estimate.half_width, kpi.unit, scale) : "";
}

std::string unit_of(const Kpi& kpi) { return kpi.unit == "fraction" ? "" : kpi.unit; }

void write_rows(std::ostream& out, const SweepResults& results, bool with_points) {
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

std::string format_figure(double value, std::string_view unit, double scale) {
    if (std::isnan(value)) return "-";
    if (unit == "fraction") return fmt::format("{:.1f}%", (100 * value) + 0.0);
    scale = std::abs(scale) > 0 ? std::abs(scale) : std::abs(value);
    if (!(scale < 1e15) || (scale > 0 && scale < 1e-4)) return fmt::format("{:.4g}", value);
    const bool whole = value == std::floor(value) && scale == std::floor(scale);
    const int decimals = whole ? 0 : std::clamp(3 - static_cast<int>(std::floor(std::log10(scale))), 0, 7);
    std::string text = fmt::format("{:.{}f}", std::abs(value), decimals);
    for (std::size_t at = std::min(text.find('.'), text.size()); at > 3;) text.insert(at -= 3, ",");
    return value < 0 && text.find_first_of("123456789") != std::string::npos ? "-" + text : text;
}

void write_table(std::ostream& out, const Results& results) {
    std::vector<std::vector<std::string>> rows{
        {"KPI", results.replications() > 1 ? "mean" : "value", results.replications() > 1 ? "95% interval" : ""}};
    for (const Kpi& kpi : results.kpis()) {
        const Estimate estimate = kpi.estimate();
        rows.push_back({kpi.name, format_figure(estimate.mean, kpi.unit, estimate.mean),
                        interval(estimate, kpi, estimate.mean), unit_of(kpi)});
    }
    if (rows.size() > 1) write_columns(out, rows, "lrll");
}

void write_table(std::ostream& out, const SweepResults& results) {
    std::vector<std::vector<std::string>> rows{
        {"KPI and point", "mean", "95% interval", "less the first", "95% interval"}};
    for (const Kpi* const any : detail::all_kpis(results)) {
        rows.push_back({any->name + (unit_of(*any).empty() ? "" : " (" + any->unit + ")")});
        for (std::size_t p = 0; p < results.points.size(); ++p) {
            const Kpi* const kpi = results.points[p].results.find(any->name);
            if (kpi == nullptr) continue;
            const Estimate own = kpi->estimate();
            rows.push_back({"  " + results.points[p].label(), format_figure(own.mean, kpi->unit, own.mean),
                            interval(own, *kpi, own.mean)});
            if (p == 0) continue;
            const Estimate difference = results.difference(p, kpi->name);
            rows.back().push_back((difference.mean > 0 ? "+" : "") +
                                  format_figure(difference.mean, kpi->unit, own.mean));
            rows.back().push_back(interval(difference, *kpi, own.mean));
        }
    }
    write_columns(out, rows, "lrlrl");
}

void write_csv(std::ostream& out, const Results& results) { write_rows(out, detail::as_sweep(results), false); }
void write_csv(std::ostream& out, const SweepResults& results) { write_rows(out, results, true); }

}  // namespace hawser
