#include <fmt/format.h>
#include <chrono>
#include <cmath>
#include <hawser/studies/compare/compare_models.hpp>
#include <hawser/studies/output/writers.hpp>
#include <ostream>

namespace hawser {

namespace {

using Story = std::vector<ModelComparison::Observed>;

Figures run_named(const ComparedModel& model, Simulation& sim) try {
    return model.run(sim);
} catch (const InputError&) {
    throw;
} catch (const std::exception& error) {
    throw ReplicationError(sim.replication(), model.name + ": " + error.what());
}

void run_timed(const ComparedModel& model, std::uint64_t seed, std::size_t replication, ModelComparison::Entry& entry) {
    Simulation sim{seed, replication};
    const auto begin = std::chrono::steady_clock::now();
    Figures figures = run_named(model, sim);
    entry.seconds += std::chrono::duration<double>(std::chrono::steady_clock::now() - begin).count();
    entry.events += sim.events();
    detail::add_unread_warnings(sim, figures);
    entry.results.add(figures);
}

Story run_observed(const ComparedModel& model, std::uint64_t seed, std::size_t replication) {
    Story story;
    Simulation sim{seed, replication};
    sim.print_warnings(false);
    sim.listen([&](Time time, std::string what) { story.push_back({time, std::move(what)}); });
    static_cast<void>(run_named(model, sim));
    sim.listen({});  // What destructors say is no part of the run.
    return story;
}

/// Goes instant by instant, and finds the first observation of either that the other lacks in that instant.
std::optional<std::size_t> first_difference(const Story& a, const Story& b, double tolerance) {
    std::unordered_map<std::string_view, int> unmatched;
    for (std::size_t at = 0; at < std::max(a.size(), b.size());) {
        if (at == std::min(a.size(), b.size())) return at;
        const Time until = std::min(a[at].time, b[at].time) * (1 + tolerance);
        std::size_t end = at;
        for (; end < b.size() && b[end].time <= until; ++end) ++unmatched[b[end].what];
        for (; at < a.size() && a[at].time <= until; ++at) {
            if (--unmatched[a[at].what] < 0) return at;
        }
        if (at != end) return at;
        unmatched = {};
    }
    return std::nullopt;
}

std::optional<std::size_t> first_out_of_order(const Story& a, const Story& b) {
    const auto [in_a, in_b] = std::ranges::mismatch(a, b, {}, &Story::value_type::what, &Story::value_type::what);
    return in_a == a.end() && in_b == b.end() ? std::nullopt
                                              : std::optional{static_cast<std::size_t>(in_a - a.begin())};
}

ModelComparison::Divergence around(std::size_t position, const Story& expected, const Story& found) {
    constexpr std::size_t context = 4;
    const std::size_t from = position - std::min(position, context);
    const auto part_of = [&](const Story& story) {
        return Story{story.begin() + static_cast<std::ptrdiff_t>(from),
                     story.begin() + static_cast<std::ptrdiff_t>(std::min(story.size(), position + context + 1))};
    };
    return {0, 0, position, from, part_of(expected), part_of(found)};
}

void compare_kpis(ModelComparison& comparison, double tolerance) {
    const auto close = [&](double a, double b) {
        if (!std::isfinite(a) || !std::isfinite(b)) return a == b || (std::isnan(a) && std::isnan(b));
        return std::abs(a - b) <= tolerance * std::max({std::abs(a), std::abs(b), 1e-3});
    };
    for (const ModelComparison::Entry& entry : comparison.entries) {
        bool shares_any = comparison.observations > 0 || &entry == &comparison.entries.front();
        for (const Kpi& kpi : comparison.entries.front().results.kpis()) {
            const Kpi* const own = entry.results.find(kpi.name);
            if (own == nullptr) continue;
            shares_any = true;
            if (!comparison.differing_kpi && !std::ranges::equal(kpi.values, own->values, close))
                comparison.differing_kpi = kpi.name;
        }
        if (!shares_any) comparison.incomparable = entry.name;
    }
}

void write_kpis(std::ostream& out, const ModelComparison& comparison) {
    const auto& entries = comparison.entries;
    std::vector<std::vector<std::string>> rows{{"KPI (mean)", entries[0].name}};
    for (std::size_t i = 1; i < entries.size(); ++i)
        rows[0].insert(rows[0].end(), {entries[i].name, "less " + entries[0].name});
    for (const Kpi& kpi : entries[0].results.kpis()) {
        const double scale = kpi.estimate().mean;
        std::vector<std::string>& row = rows.emplace_back(std::vector{kpi.name, format_figure(scale, kpi.unit, scale)});
        for (std::size_t i = 1; i < entries.size(); ++i) {
            const Kpi* const own = entries[i].results.find(kpi.name);
            const Estimate less = comparison.difference(i, kpi.name);
            row.push_back(own != nullptr ? format_figure(own->estimate().mean, kpi.unit, scale) : "-");
            row.push_back(own != nullptr ? format_figure(less.mean, kpi.unit, scale) : "-");
            if (less.half_width) row.back() += " ± " + format_figure(*less.half_width, kpi.unit, scale);
        }
    }
    if (rows.size() == 1) return;
    write_columns(out, rows, "l" + std::string(rows[0].size() - 1, 'r'));
    out << '\n';
}

void write_divergence(std::ostream& out, const ModelComparison& comparison) {
    const ModelComparison::Divergence& at = *comparison.divergence;
    const auto cell = [](const Story& story, std::size_t row) {
        return row < story.size() ? fmt::format("t={} {}", story[row].time, story[row].what) : "(no more)";
    };
    std::vector<std::vector<std::string>> rows{
        {"observation", comparison.entries[0].name, comparison.entries[at.model].name}};
    for (std::size_t row = 0; row < std::max(at.expected.size(), at.found.size()); ++row) {
        const std::size_t position = at.shown_from + row;
        rows.push_back({fmt::format("{} {}", position == at.position ? ">" : " ", position + 1), cell(at.expected, row),
                        cell(at.found, row)});
    }
    write_columns(out, rows, "lll");
    out << '\n';
}

}  // namespace

ModelComparison compare_models(const std::vector<ComparedModel>& models, const Plan& plan,
                               ModelComparison::Tolerance tolerance) {
    if (models.empty() || plan.replications == 0)
        throw InputError("a comparison needs models, and at least one replication");
    ModelComparison comparison;
    comparison.by_order = tolerance.by_order;
    for (const ComparedModel& model : models)
        comparison.entries.push_back({model.name, Results{plan.seed, plan.first}});
    for (std::size_t k = plan.first; k < plan.first + plan.replications; ++k) {
        Story first;
        for (std::size_t i = 0; i < models.size(); ++i) {
            run_timed(models[i], plan.seed, k, comparison.entries[i]);
            if (comparison.divergence) continue;
            Story story = run_observed(models[i], plan.seed, k);
            if (i == 0) {
                comparison.observations += story.size();
                first = std::move(story);
            } else if (const auto position = tolerance.by_order ? first_out_of_order(first, story)
                                                                : first_difference(first, story, tolerance.time)) {
                comparison.divergence = around(*position, first, story);
                comparison.divergence->model = i;
                comparison.divergence->replication = k;
            }
        }
        if (plan.progress) plan.progress(k - plan.first + 1, plan.replications);
    }
    compare_kpis(comparison, tolerance.kpi);
    return comparison;
}

std::string ModelComparison::verdict() const {
    if (divergence) {
        return fmt::format("{} first departs from {} in replication {}, at {} {}{}.", entries[divergence->model].name,
                           entries.front().name, divergence->replication + 1, by_order ? "line" : "observation",
                           divergence->position + 1, by_order ? " of what they write" : "");
    }
    if (incomparable) {
        return fmt::format("{} and {} have nothing to compare; {}, or give their KPIs the same names.",
                           entries.front().name, *incomparable,
                           by_order ? "let both Write to the output" : "call sim.observe() in both");
    }
    std::string seen =
        observations > 0 ? fmt::format("All {} observations agree", observations) : "Nothing was observed";
    if (by_order) {
        seen = observations > 0
                   ? fmt::format("They write the same {} line{}", observations, observations == 1 ? "" : "s")
                   : "They write no lines";
    }
    return differing_kpi ? fmt::format("{}. The KPIs differ, first in {}.", seen, *differing_kpi)
                         : seen + ". No KPI that they share differs.";
}

Estimate ModelComparison::difference(std::size_t model, std::string_view kpi) const {
    return entries.at(model).results.less(entries.front().results, kpi);
}

void write_table(std::ostream& out, const ModelComparison& comparison) {
    write_kpis(out, comparison);
    std::vector<std::vector<std::string>> rows{{"model", "events", "run time"}};
    for (const ModelComparison::Entry& entry : comparison.entries) {
        rows.push_back({entry.name, format_figure(static_cast<double>(entry.events), "", 1),
                        fmt::format("{:.3f} s", entry.seconds)});
    }
    write_columns(out, rows, "lrr");
    out << '\n';
    if (comparison.divergence) write_divergence(out, comparison);
    out << comparison.verdict() << '\n';
}

}  // namespace hawser
