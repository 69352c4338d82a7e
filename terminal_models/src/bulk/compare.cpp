#include <fmt/format.h>
#include <chrono>
#include <hawser/studies/output/writers.hpp>
#include <hawser/terminal_models/bulk/compare.hpp>
#include <ostream>

namespace hawser::bulk {

namespace {

constexpr std::size_t context = 4;

std::optional<Comparison::Divergence> diverge(const std::vector<Event>& expected, const std::vector<Event>& found) {
    const auto [a, b] = std::mismatch(expected.begin(), expected.end(), found.begin(), found.end());
    if (a == expected.end() && b == found.end()) return std::nullopt;
    const auto position = static_cast<std::size_t>(a - expected.begin());
    const std::size_t from = position - std::min(position, context);
    const auto around = [&](const std::vector<Event>& log) {
        return std::vector<Event>{
            log.begin() + static_cast<std::ptrdiff_t>(from),
            log.begin() + static_cast<std::ptrdiff_t>(std::min(log.size(), position + context + 1))};
    };
    return Comparison::Divergence{0, 0, position, from, around(expected), around(found)};
}

std::string cell(const std::vector<Event>& events, std::size_t row) {
    return row < events.size() ? fmt::format("t={} h {}", events[row].time, to_string(events[row])) : "(no more)";
}

}  // namespace

std::vector<Contender> all_formulations(const Terminal& terminal) {
    return {{"process", terminal, Formulation::process},
            {"devs", terminal, Formulation::devs},
            {"mixed", terminal, Formulation::mixed}};
}

Comparison compare(const std::vector<Contender>& contenders, const Plan& plan) {
    Comparison comparison;
    for (const Contender& contender : contenders) {
        comparison.entries.push_back({contender.name, contender.formulation, Results{plan.seed, plan.first}});
    }
    for (std::size_t k = plan.first; k < plan.first + plan.replications; ++k) {
        Log first;
        for (std::size_t i = 0; i < contenders.size(); ++i) {
            Comparison::Entry& entry = comparison.entries[i];
            Log log;
            Simulation sim{plan.seed, k};
            const auto begin = std::chrono::steady_clock::now();
            const Outcome outcome =
                simulate(sim, contenders[i].terminal, contenders[i].formulation, i == 0 ? &first : &log);
            entry.seconds += std::chrono::duration<double>(std::chrono::steady_clock::now() - begin).count();
            entry.steps += outcome.steps;
            entry.results.add(outcome.figures);
            if (i == 0 || comparison.divergence) continue;
            comparison.divergence = diverge(first.events, log.events);
            if (!comparison.divergence) continue;
            comparison.divergence->contender = i;
            comparison.divergence->replication = k;
        }
        comparison.events += first.events.size();
        if (plan.progress) plan.progress(k - plan.first + 1, plan.replications);
    }
    for (const Comparison::Entry& entry : comparison.entries) {
        for (const Kpi& kpi : comparison.entries.front().results.kpis()) {
            const Kpi* const own = entry.results.find(kpi.name);
            if (!comparison.differing_kpi && (own == nullptr || own->values != kpi.values))
                comparison.differing_kpi = kpi.name;
        }
    }
    return comparison;
}

std::string Comparison::verdict() const {
    if (divergence) {
        return fmt::format("The event logs differ: {} first departs from {} in replication {}, at event {}.",
                           entries[divergence->contender].name, entries.front().name, divergence->replication + 1,
                           divergence->position + 1);
    }
    if (differing_kpi) return fmt::format("The event logs agree, but the KPIs differ, first in {}.", *differing_kpi);
    return fmt::format("The event logs are identical ({} events), and so are all KPIs.",
                       format_figure(static_cast<double>(events), "", 1));
}

std::vector<Report::Table> Comparison::tables() const {
    std::vector<Report::Table> all{{"Effort", {{"formulation", "steps", "counted as", "run time"}}}};
    for (const Entry& entry : entries) {
        all[0].rows.push_back({entry.name, format_figure(static_cast<double>(entry.steps), "", 1),
                               entry.formulation == Formulation::process ? "events" : "transitions",
                               fmt::format("{:.3f} s", entry.seconds)});
    }
    if (!divergence) return all;
    Report::Table& table = all.emplace_back(
        Report::Table{"First divergence", {{"event", entries.front().name, entries[divergence->contender].name}}});
    for (std::size_t row = 0; row < std::max(divergence->expected.size(), divergence->found.size()); ++row) {
        const std::size_t position = divergence->shown_from + row;
        table.rows.push_back({fmt::format("{} {}", position == divergence->position ? ">" : " ", position + 1),
                              cell(divergence->expected, row), cell(divergence->found, row)});
    }
    return all;
}

void write_table(std::ostream& out, const Comparison& comparison) {
    std::vector<std::vector<std::string>> rows{{"KPI (mean)"}};
    for (const Comparison::Entry& entry : comparison.entries) rows[0].push_back(entry.name);
    for (const Kpi& kpi : comparison.entries.at(0).results.kpis()) {
        rows.push_back({kpi.name});
        for (const Comparison::Entry& entry : comparison.entries) {
            const Kpi* const own = entry.results.find(kpi.name);
            rows.back().push_back(own != nullptr ? format_figure(own->estimate().mean, kpi.unit, kpi.estimate().mean)
                                                 : "-");
        }
    }
    write_columns(out, rows, "l" + std::string(comparison.entries.size(), 'r'));
    for (const Report::Table& table : comparison.tables()) {
        out << '\n' << table.title << '\n';
        write_columns(out, table.rows, table.rows[0].size() == 4 ? "lrlr" : "lll");
    }
    out << '\n' << comparison.verdict() << '\n';
}

}  // namespace hawser::bulk
