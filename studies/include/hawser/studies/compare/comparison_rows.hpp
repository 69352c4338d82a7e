// The rows in which every kind of comparison is printed: the KPIs side by side, and the events around a divergence.
#pragma once

#include <hawser/studies/output/writers.hpp>
#include <set>

namespace hawser {

/// A row for each KPI, those of the first entry first. Each entry has a `name` and `results`.
template <class Entries>
std::vector<std::vector<std::string>> kpi_rows(const Entries& entries, bool with_differences) {
    const auto& first = entries.at(0);
    std::vector<std::vector<std::string>> rows{{"KPI (mean)"}};
    std::vector<const Kpi*> kpis;
    std::set<std::string_view> names;
    for (const auto& entry : entries) {
        for (const Kpi& kpi : entry.results.kpis()) {
            if (!names.insert(kpi.name).second) continue;
            kpis.push_back(&kpi);
            rows.push_back({kpi.name});
        }
    }
    for (const auto& entry : entries) {
        const bool has_difference = with_differences && &entry != &first;
        rows[0].push_back(entry.name);
        if (has_difference) rows[0].push_back("less " + first.name);
        for (std::size_t at = 0; const Kpi* const kpi : kpis) {
            const auto figure = [&](double value) { return format_figure(value, kpi->unit, kpi->estimate().mean); };
            const Kpi* const own = entry.results.find(kpi->name);
            rows[++at].push_back(own != nullptr ? figure(own->estimate().mean) : "-");
            if (!has_difference) continue;
            const Estimate less = entry.results.less(first.results, kpi->name);
            rows[at].push_back(figure(less.mean) + (less.half_width ? " ± " + figure(*less.half_width) : ""));
        }
    }
    return rows;
}

/// A numbered row for each event that the divergence keeps, with ">" at the first that differs.
template <class Divergence, class Describe>
std::vector<std::vector<std::string>> divergence_rows(std::vector<std::string> header, const Divergence& at,
                                                      Describe describe) {
    std::vector<std::vector<std::string>> rows{std::move(header)};
    for (std::size_t i = 0; i < std::max(at.expected.size(), at.found.size()); ++i) {
        const auto cell = [&](const auto& events) { return i < events.size() ? describe(events[i]) : "(no more)"; };
        const std::size_t position = at.shown_from + i;
        rows.push_back({(position == at.position ? "> " : "  ") + std::to_string(position + 1), cell(at.expected),
                        cell(at.found)});
    }
    return rows;
}

}  // namespace hawser
