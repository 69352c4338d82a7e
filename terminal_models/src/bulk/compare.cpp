#include <fmt/format.h>
#include <hawser/studies/compare/compare_models.hpp>
#include <hawser/studies/compare/comparison_rows.hpp>
#include <hawser/terminal_models/bulk/compare.hpp>
#include <ostream>

namespace hawser::bulk {

std::vector<Contender> all_formulations(const Terminal& terminal) {
    return {{"process", terminal, Formulation::process},
            {"devs", terminal, Formulation::devs},
            {"mixed", terminal, Formulation::mixed}};
}

Comparison compare(const std::vector<Contender>& contenders, const Plan& plan) {
    std::vector<Log> logs(contenders.size());  // Nothing is observed after a divergence, so these then hold it.
    std::vector<std::uint64_t> steps(contenders.size());
    std::vector<ComparedModel> models;
    for (std::size_t i = 0; i < contenders.size(); ++i) {
        const auto run = [&, i](Simulation& sim) {
            const Simulation::Listener& listener = sim.listener();
            if (listener) logs[i] = {};
            Outcome outcome =
                simulate(sim, contenders[i].terminal, contenders[i].formulation, listener ? &logs[i] : nullptr);
            if (listener) {
                for (const Event& event : logs[i].events)
                    listener(event.time, fmt::format("{} for {}", to_string(event), event.visit.customer));
            } else {
                steps[i] += outcome.steps;
            }
            return std::move(outcome.figures);
        };
        models.push_back({contenders[i].name, run});
    }
    const ModelComparison found = compare_models(models, plan, {.time = 0});

    Comparison comparison{{}, found.observations, {}, found.differing_kpi};
    for (std::size_t i = 0; i < contenders.size(); ++i) {
        const ModelComparison::Entry& entry = found.entries[i];
        comparison.entries.push_back({entry.name, contenders[i].formulation, entry.results, steps[i], entry.seconds});
    }
    const Terminal& terminal = contenders.at(0).terminal;
    comparison.written_twice = {"vehicles, berths and sheds", "machines, belts and jobs", "the yard and its piles",
                                "dispatching, and what a waiting vehicle lacks", "the counting of the figures"};
    comparison.shared = {"the draws of arrivals, loads and stoppages", "the berthing and allocation policies",
                         "the adding up of waits by cause"};
    if (terminal.channel) comparison.shared.emplace_back("the channel, the tide and the tugs, behind the adapter");
    if (terminal.approach) comparison.shared.emplace_back("the signalled line, which is DEVS in both");
    if (const auto& at = found.divergence) {
        const auto events_of = [&](const Log& log, std::size_t count) {
            const auto first = log.events.begin() + static_cast<std::ptrdiff_t>(at->shown_from);
            return std::vector<Event>{first, first + static_cast<std::ptrdiff_t>(count)};
        };
        comparison.divergence = {at->model,
                                 at->replication,
                                 at->position,
                                 at->shown_from,
                                 events_of(logs.front(), at->expected.size()),
                                 events_of(logs[at->model], at->found.size())};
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
    return fmt::format("The event logs are identical ({} events), and so are all KPIs, to 1e-9 of their size.",
                       format_figure(static_cast<double>(events), "", 1));
}

std::vector<Report::Table> Comparison::tables() const {
    Report::Table effort{"Effort", {{"formulation", "steps", "counted as", "run time"}}};
    for (const Entry& entry : entries) {
        effort.rows.push_back({entry.name, format_figure(static_cast<double>(entry.steps), "", 1),
                               entry.formulation == Formulation::process ? "events" : "transitions",
                               fmt::format("{:.3f} s", entry.seconds)});
    }
    Report::Table parts{"Parts", {{"written twice", "shared"}}};
    for (std::size_t i = 0; i < std::max(written_twice.size(), shared.size()); ++i)
        parts.rows.push_back({i < written_twice.size() ? written_twice[i] : "", i < shared.size() ? shared[i] : ""});
    if (!divergence) return {effort, parts};
    const auto describe = [](const Event& event) { return fmt::format("t={} h {}", event.time, to_string(event)); };
    const std::vector<std::string> header{"event", entries.front().name, entries[divergence->contender].name};
    return {effort, {"First divergence", divergence_rows(header, *divergence, describe)}, parts};
}

void write_table(std::ostream& out, const Comparison& comparison) {
    write_columns(out, kpi_rows(comparison.entries, false), "l" + std::string(comparison.entries.size(), 'r'));
    for (const Report::Table& table : comparison.tables()) {
        out << '\n' << table.title << '\n';
        write_columns(out, table.rows, table.rows[0].size() == 4 ? "lrlr" : "lll");
    }
    out << '\n' << comparison.verdict() << '\n';
}

}  // namespace hawser::bulk
