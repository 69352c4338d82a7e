// Writes results as aligned text tables, and formats figures.
#include <fmt/format.h>
#include <algorithm>
#include <cmath>
#include <hawser/engine/text/strings.hpp>
#include <hawser/studies/output/writers.hpp>
#include <ostream>
#include <set>
#include <unordered_set>
#include "output/writer_support.hpp"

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

void for_each_run(const SweepResults& results,
                  const std::function<void(std::size_t, std::size_t, const std::vector<double>&)>& visit) {
    const std::vector<const Kpi*> kpis = all_kpis(results);
    std::set<std::pair<std::size_t, std::size_t>> failed;
    for (const SweepResults::Failure& failure : results.failures) failed.emplace(failure.point, failure.replication);
    std::vector<const Kpi*> own(kpis.size());
    std::vector<double> values(kpis.size());
    for (std::size_t p = 0; p < results.points.size(); ++p) {
        const Results& runs = results.points[p].results;
        for (std::size_t i = 0; i < kpis.size(); ++i) own[i] = runs.find(kpis[i]->name);
        for (std::size_t k = 0; k < runs.replications(); ++k) {
            for (std::size_t i = 0; i < own.size(); ++i)
                values[i] = own[i] != nullptr ? own[i]->values[k] : std::nan("");
            if (!failed.contains({p, runs.first() + k})) visit(p, runs.first() + k + 1, values);
        }
    }
}

std::string unit_of(const Kpi& kpi) { return kpi.unit == "fraction" ? "" : kpi.unit; }

std::string baseline_in_words(const SweepResults& results) {
    return results.designs.empty() ? "the first" : results.designs[results.baseline].name;
}

void write_paragraph(std::ostream& out, std::string_view text) {
    constexpr std::size_t width = 100;
    for (std::size_t end = 0; text.size() > width && (end = text.rfind(' ', width)) != std::string_view::npos;) {
        out << text.substr(0, end) << '\n';
        text.remove_prefix(end + 1);
    }
    out << text << '\n';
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

bool matches(std::string_view name, std::string_view pattern) {
    const std::vector<std::string> pieces = text::split(pattern, '*');
    if (pieces.size() <= 1) return name == pattern;
    if (!name.starts_with(pieces.front())) return false;
    name.remove_prefix(pieces.front().size());
    for (std::size_t i = 1; i + 1 < pieces.size(); ++i) {
        const std::size_t at = name.find(pieces[i]);
        if (at == std::string_view::npos) return false;
        name.remove_prefix(at + pieces[i].size());
    }
    return name.ends_with(pieces.back());
}

std::vector<const Kpi*> matching(const std::vector<const Kpi*>& all, const std::vector<std::string>& patterns) {
    std::vector<std::string> names;
    names.reserve(all.size());
    for (const Kpi* const kpi : all) names.push_back(kpi->name);
    std::vector<const Kpi*> chosen;
    std::unordered_set<const Kpi*> seen;
    for (const std::string& given : patterns) {
        const bool is_part = given.find('*') == std::string::npos && std::ranges::count(names, given) == 0;
        const std::string pattern = is_part ? "*" + given + "*" : given;
        bool any = pattern == "*";
        for (const Kpi* const kpi : all) {
            if (!matches(kpi->name, pattern)) continue;
            any = true;
            if (seen.insert(kpi).second) chosen.push_back(kpi);
        }
        if (!any)
            throw InputError(
                fmt::format("no KPI matches {}; {}", text::excerpt(given), text::suggestion(given, names)));
    }
    return chosen;
}

struct FigureLine {
    std::string label;
    const Kpi* kpi;
    const Kpi* measured = nullptr;
};

void write_figures(std::ostream& out, const Results& results, const std::string& heading,
                   const std::vector<FigureLine>& lines) {
    std::vector<std::vector<std::string>> rows{
        {heading, results.replications() > 1 ? "mean" : "value", results.replications() > 1 ? "95% interval" : ""}};
    double scale = 0;
    for (const auto& [label, kpi, measured] : lines) {
        const Estimate estimate = kpi->estimate();
        if (!label.starts_with(' ')) scale = estimate.mean;  // Parts have the decimals of their whole.
        rows.push_back({label, format_figure(estimate.mean, kpi->unit, scale), interval(estimate, *kpi, scale),
                        detail::unit_of(*kpi)});
        if (measured == nullptr) continue;
        rows.back().push_back(format_figure(measured->estimate().mean, kpi->unit, scale));
        if (rows[0].size() < rows.back().size()) rows[0].insert(rows[0].end(), {"", "measured"});
    }
    if (rows.size() > 1) write_columns(out, rows, "lrllr");
}

}  // namespace

std::string format_figure(double value, std::string_view unit, double scale) {
    if (std::isnan(value)) return "-";
    scale = std::abs(scale) > 0 ? std::abs(scale) : std::abs(value);
    if (unit == "fraction") {
        // A share near 0 or 1 gets enough decimals to differ from 0% or 100%, unless the gap is mere rounding.
        const double margin = std::min(scale, std::abs(1 - scale));
        const int decimals =
            margin < 1e-3 && margin > 1e-10 ? -1 - static_cast<int>(std::floor(std::log10(margin))) : 1;
        return fmt::format("{:.{}f}%", (100 * value) + 0.0, decimals);
    }
    if (!(scale < 1e15) || (scale > 0 && scale < 1e-4)) return fmt::format("{:.4g}", value);
    const bool whole = value == std::floor(value) && scale == std::floor(scale);
    const int decimals = whole ? 0 : std::clamp(3 - static_cast<int>(std::floor(std::log10(scale))), 0, 7);
    std::string text = fmt::format("{:.{}f}", std::abs(value), decimals);
    for (std::size_t at = std::min(text.find('.'), text.size()); at > 3;) text.insert(at -= 3, ",");
    return value < 0 && text.find_first_of("123456789") != std::string::npos ? "-" + text : text;
}

void write_table(std::ostream& out, const Results& results) { write_table(out, results, {"*"}); }
void write_table(std::ostream& out, const SweepResults& results) { write_table(out, results, {"*"}); }

void write_table(std::ostream& out, const Results& results, const std::vector<std::string>& patterns) {
    std::vector<const Kpi*> all;
    for (const Kpi& kpi : results.kpis()) all.push_back(&kpi);
    std::vector<FigureLine> lines;
    for (const Kpi* const kpi : matching(all, patterns)) lines.push_back({kpi->name, kpi});
    write_figures(out, results, "KPI", lines);
}

void write_summary(std::ostream& out, const Results& results, const Glossary& glossary) {
    std::vector<FigureLine> lines;
    const auto add = [&](const std::string& name, bool unless_zero, const std::string& indent,
                         const Kpi* measured = nullptr) {
        const Kpi* const kpi = results.find(name);
        if (kpi != nullptr && (measured != nullptr || !unless_zero || kpi->estimate().mean != 0))
            lines.push_back({indent + glossary.label(*kpi), kpi, measured});
    };
    for (const Glossary::Line& line : glossary.summary) {
        add(line.kpi, line.unless_zero, "", results.find(line.measured));
        for (const std::string& part : line.parts) add(part, true, "  ");
    }
    glossary.summary.empty() ? write_table(out, results) : write_figures(out, results, "", lines);
    if (glossary.answer && !results.kpis().empty()) detail::write_paragraph(out << '\n', glossary.answer(results));
}

void write_table(std::ostream& out, const SweepResults& results, const std::vector<std::string>& patterns) {
    std::vector<std::vector<std::string>> rows{
        {"KPI and point", "mean", "95% interval", "less " + detail::baseline_in_words(results), "95% interval"}};
    for (const Kpi* const any : matching(detail::all_kpis(results), patterns)) {
        rows.push_back({any->name + (detail::unit_of(*any).empty() ? "" : " (" + any->unit + ")")});
        for (std::size_t p = 0; p < results.points.size(); ++p) {
            const Kpi* const kpi = results.points[p].results.find(any->name);
            if (kpi == nullptr) continue;
            const Estimate own = kpi->estimate();
            rows.push_back({"  " + results.points[p].label(), format_figure(own.mean, kpi->unit, own.mean),
                            interval(own, *kpi, own.mean)});
            if (p == results.baseline_of(p)) continue;
            const Estimate difference = results.difference(p, kpi->name);
            rows.back().push_back((difference.mean > 0 ? "+" : "") +
                                  format_figure(difference.mean, kpi->unit, own.mean));
            rows.back().push_back(interval(difference, *kpi, own.mean));
        }
    }
    write_columns(out, rows, "lrlrl");
}

}  // namespace hawser
