#include <fmt/format.h>
#include <chrono>
#include <cmath>
#include <hawser/studies/compare/compare_models.hpp>
#include <hawser/studies/compare/comparison_rows.hpp>
#include <ostream>

namespace hawser {

namespace {

using Observations = std::vector<ModelComparison::Observed>;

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

Observations run_observed(const ComparedModel& model, std::uint64_t seed, std::size_t replication) {
    Observations observed;
    Simulation sim{seed, replication};
    sim.print_warnings(false);
    sim.listen([&](Time time, std::string what) { observed.push_back({time, std::move(what)}); });
    static_cast<void>(run_named(model, sim));
    sim.listen({});  // Observations from destructors are not part of the run.
    return observed;
}

/// Finds the first observation that one model has in an instant and the other model lacks.
std::optional<std::size_t> first_difference(const Observations& a, const Observations& b, double tolerance) {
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

std::optional<std::size_t> first_out_of_order(const Observations& a, const Observations& b) {
    const auto [in_a, in_b] =
        std::mismatch(a.begin(), a.end(), b.begin(), b.end(), [](auto& x, auto& y) { return x.what == y.what; });
    return in_a == a.end() && in_b == b.end() ? std::nullopt
                                              : std::optional{static_cast<std::size_t>(in_a - a.begin())};
}

ModelComparison::Divergence divergence_at(std::size_t model, std::size_t replication, std::size_t position,
                                          const Observations& expected, const Observations& found) {
    constexpr std::size_t context = 4;
    const std::size_t from = position - std::min(position, context);
    const auto part_of = [&](const Observations& observed) {
        return Observations{
            observed.begin() + static_cast<std::ptrdiff_t>(from),
            observed.begin() + static_cast<std::ptrdiff_t>(std::min(observed.size(), position + context + 1))};
    };
    return {model, replication, position, from, part_of(expected), part_of(found)};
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
        Observations first;
        for (std::size_t i = 0; i < models.size(); ++i) {
            run_timed(models[i], plan.seed, k, comparison.entries[i]);
            if (comparison.divergence) continue;
            Observations observed = run_observed(models[i], plan.seed, k);
            if (i == 0) {
                comparison.observations += observed.size();
                first = std::move(observed);
            } else if (const auto position = tolerance.by_order ? first_out_of_order(first, observed)
                                                                : first_difference(first, observed, tolerance.time)) {
                comparison.divergence = divergence_at(i, k, *position, first, observed);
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
    const auto write = [&](const std::vector<std::vector<std::string>>& table, std::string_view alignment) {
        write_columns(out, table, alignment);
        out << '\n';
    };
    if (const auto kpis = kpi_rows(comparison.entries, true); kpis.size() > 1)
        write(kpis, "l" + std::string(kpis[0].size() - 1, 'r'));
    std::vector<std::vector<std::string>> rows{{"model", "events", "run time"}};
    for (const ModelComparison::Entry& entry : comparison.entries) {
        rows.push_back({entry.name, format_figure(static_cast<double>(entry.events), "", 1),
                        fmt::format("{:.3f} s", entry.seconds)});
    }
    write(rows, "lrr");
    if (const auto& at = comparison.divergence) {
        const auto describe = [](const auto& observed) { return fmt::format("t={} {}", observed.time, observed.what); };
        write(divergence_rows({"observation", comparison.entries[0].name, comparison.entries[at->model].name}, *at,
                              describe),
              "lll");
    }
    out << comparison.verdict() << '\n';
}

}  // namespace hawser
