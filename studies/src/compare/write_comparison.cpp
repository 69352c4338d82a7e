// The verdicts and tables of comparisons.
#include <fmt/ranges.h>
#include <hawser/studies/compare/compare_ties.hpp>
#include <hawser/studies/compare/comparison_rows.hpp>
#include <ostream>

namespace hawser {

namespace {

std::string so_many(std::size_t count, std::string_view noun) {
    return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

void write_block(std::ostream& out, const std::vector<std::vector<std::string>>& rows, std::string_view alignment) {
    write_columns(out, rows, alignment);
    out << '\n';
}

void write_divergence(std::ostream& out, std::vector<std::string> header, const ModelComparison::Divergence& at) {
    const auto describe = [](const auto& observed) { return fmt::format("t={} {}", observed.time, observed.what); };
    write_block(out, divergence_rows(std::move(header), at, describe), "lll");
}

const std::vector<ModelComparison::Entry>& paired_entries(const ModelComparison& comparison) {
    return comparison.paired.empty() ? comparison.entries : comparison.paired;
}

std::string what_was_compared(const ModelComparison& comparison) {
    const std::vector<ModelComparison::Entry>& entries = paired_entries(comparison);
    const auto is_shared = [&](const Kpi& kpi) {
        return std::any_of(entries.begin() + 1, entries.end(),
                           [&](const auto& entry) { return entry.results.find(kpi.name) != nullptr; });
    };
    const auto kpis = static_cast<std::size_t>(std::ranges::count_if(entries.front().results.kpis(), is_shared));
    const std::string lines = fmt::format("the {} {}, and ", comparison.speaks_of_lines ? "lines" : "observations",
                                          comparison.by_order ? "in their order" : "with their times");
    return fmt::format("Compared in {}: {}{}.", so_many(entries.front().results.replications(), "replication"),
                       comparison.observations > 0 ? lines : "", so_many(kpis, "KPI"));
}

std::string outcome_of(const ModelComparison& comparison) {
    const bool lines = comparison.speaks_of_lines || comparison.by_order;
    const std::string& first = comparison.entries.front().name;
    if (const auto& at = comparison.divergence) {
        return fmt::format("{} first departs from {} in replication {}, at {} {}{}.",
                           comparison.entries[at->model].name, first, at->replication + 1,
                           lines ? "line" : "observation", at->position + 1, lines ? " of what they write" : "");
    }
    if (comparison.incomparable) {
        return fmt::format("{} and {} have nothing to compare; {}, or give their KPIs the same names.", first,
                           *comparison.incomparable,
                           lines ? "let both Write to the output" : "call sim.observe() in both");
    }
    const std::size_t count = comparison.observations;
    std::string seen = count > 0 ? fmt::format("All {} observations agree", count) : "Nothing was observed";
    if (lines) seen = count > 0 ? "They write the same " + so_many(count, "line") : "They write no lines";
    return fmt::format("{}. {}.\n{}", seen,
                       comparison.differing_kpi ? "The KPIs differ, first in " + *comparison.differing_kpi
                                                : "No KPI that they share differs",
                       what_was_compared(comparison));
}

std::string tie_in_words(const TieComparison::Tie& tie) {
    return fmt::format("at t={} in replication {}, where {} usually comes before {}", format_number(tie.time),
                       tie.replication + 1, tie.first, tie.second);
}

}  // namespace

std::string ModelComparison::verdict() const {
    std::string text = outcome_of(*this);
    for (const std::string& remark : remarks) text += "\n" + remark;
    return text;
}

void write_table(std::ostream& out, const ModelComparison& comparison) {
    if (const auto kpis = kpi_rows(paired_entries(comparison), true); kpis.size() > 1)
        write_block(out, kpis, "l" + std::string(kpis[0].size() - 1, 'r'));
    std::vector<std::vector<std::string>> rows{{"model", "events", "run time"}};
    for (const ModelComparison::Entry& entry : comparison.entries) {
        rows.push_back({entry.name, format_figure(static_cast<double>(entry.events), "", 1),
                        fmt::format("{:.3f} s", entry.seconds)});
    }
    write_block(out, rows, "lrr");
    if (const auto& at = comparison.divergence)
        write_divergence(out, {"observation", comparison.entries[0].name, comparison.entries[at->model].name}, *at);
    out << comparison.verdict() << '\n';
}

std::string TieComparison::verdict() const {
    const std::string replications = so_many(usual.replications(), "replication");
    if (instants == 0) return fmt::format("No events of one priority are simultaneous in {}.", replications);
    const std::string tried =
        fmt::format("Events are simultaneous at {} in {}, and {} tried.", so_many(instants, "instant"), replications,
                    orders == 1 ? "1 other order was" : so_many(orders, "other order") + " were");
    if (!tie && has_kept_starts) {
        return tried +
               "\nElements of one class that start at time 0 have kept their order."
               "\nNo line and no KPI depends on the order of the other events.";
    }
    if (!tie) return tried + "\nNo line and no KPI depends on the order.";

    std::vector<std::string> effects;
    if (divergence) effects.emplace_back("the lines");
    if (!changes.empty()) effects.push_back(so_many(changes.size(), "KPI"));
    std::string text = fmt::format("{}\nThe order matters in {}{}{}.\nIt first matters {}.", tried,
                                   so_many(changed_replications, "replication"), effects.empty() ? "" : ": it changes ",
                                   fmt::join(effects, " and "), tie_in_words(*tie));
    if (!failure.empty()) text += "\nIn another order the model fails: " + failure;
    return text;
}

void write_table(std::ostream& out, const TieComparison& comparison) {
    std::vector<std::vector<std::string>> rows{{"KPI (mean)", "usual order", "other order", "difference", "largest"}};
    for (const TieComparison::Change& change : comparison.changes) {
        const Kpi* const usual = comparison.usual.find(change.kpi);
        const Kpi* const other = comparison.reordered.find(change.kpi);
        const Kpi& kpi = usual != nullptr ? *usual : comparison.reordered.at(change.kpi);
        const double scale = std::max(std::abs(kpi.estimate().mean), std::abs(change.largest));
        const auto figure = [&](double value) { return format_figure(value, kpi.unit, scale); };
        const auto mean = [&](const Kpi* one) { return one != nullptr ? figure(one->estimate().mean) : "-"; };
        const Estimate less = comparison.reordered.less(comparison.usual, change.kpi);
        rows.push_back({change.kpi, mean(usual), mean(other),
                        figure(less.mean) + (less.half_width ? " ± " + figure(*less.half_width) : ""),
                        figure(change.largest)});
    }
    if (rows.size() > 1) write_block(out, rows, "lrrrr");
    if (comparison.divergence)
        write_divergence(out, {"observation", "usual order", "other order"}, *comparison.divergence);
    out << comparison.verdict() << '\n';
}

}  // namespace hawser
