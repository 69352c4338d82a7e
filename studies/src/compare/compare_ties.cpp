#include <cmath>
#include <hawser/studies/compare/compare_ties.hpp>
#include "compare/observed_run.hpp"

namespace hawser {

namespace {

using detail::TieBreaker, detail::TieOrder;

/// The least number above `low`, and up to `high`, for which the test holds, if it fails at `low` and holds at `high`.
template <class Test>
std::size_t first_that_holds(std::size_t low, std::size_t high, Test test) {
    while (low + 1 < high) {
        const std::size_t middle = low + ((high - low) / 2);
        (test(middle) ? high : low) = middle;
    }
    return high;
}

bool runs_differ(const detail::ObservedRun& a, const detail::ObservedRun& b) {
    std::map<std::string_view, double> values;
    for (const Figure& figure : a.figures.all()) values.emplace(figure.name, figure.value);
    const auto has_changed = [&](const Figure& figure) {
        const auto known = values.find(figure.name);
        return known == values.end() || !detail::are_equal(known->second, figure.value, a.end, {});
    };
    return a.figures.all().size() != b.figures.all().size() || std::ranges::any_of(b.figures.all(), has_changed) ||
           detail::first_difference(a.observations, b.observations, {}).has_value();
}

/// One replication, in its usual order and in others.
class ReorderedReplication {
public:
    struct Trial {
        std::shared_ptr<TieBreaker> ties;
        detail::ObservedRun run{};
        std::string failure{};
        std::optional<std::size_t> first_difference{};
        bool differs = false;
    };

    ReorderedReplication(const ModelRun& model, std::uint64_t seed, std::size_t replication)
        : model_{"", model}, seed_(seed), replication_(replication),
          usual(detail::run_observed(model_, {seed, replication, true, usual_ties})) {}

    /// Reversing all ties is not enough: two reversals can undo each other, and three events have more orders.
    std::optional<Trial> find_change(std::size_t shuffles) {
        if (usual_ties->instants.empty()) return std::nullopt;
        std::vector<TieOrder> orders{{TieOrder::Kind::reversed}, {TieOrder::Kind::effects_first}};
        for (std::size_t i = 0; i < shuffles; ++i)
            orders.push_back({TieOrder::Kind::shuffled, (replication_ * shuffles) + i});
        for (TieOrder& order : orders) {
            order.keeps_starts = !usual.streams.empty();
            Trial trial = run_in(order);
            ++trials;
            has_kept_starts = has_kept_starts || trial.ties->has_kept_starts;
            if (trial.differs) return trial;
        }
        return std::nullopt;
    }

    /// Bisects the order: first its instants, then the choices for one instant, and then the places of one choice.
    [[nodiscard]] TieComparison::Tie find_tie(const TieBreaker& changing) const {
        if (run_in({}).differs || changing.instants.empty()) {
            throw ReplicationError(replication_,
                                   "the model gives other results when it runs again with the same seed; "
                                   "look for state that it keeps between runs");
        }
        TieOrder order = changing.order;
        const auto differs_until = [&](std::size_t count) {
            order.until = changing.instants[count - 1];
            return run_in(order).differs;
        };
        order.until = changing.instants[first_that_holds(0, changing.instants.size(), differs_until) - 1];
        order = direct_cause(order).value_or(order);

        const auto least = [&](std::size_t TieOrder::* field, std::size_t most) {
            return first_that_holds(0, most, [&](std::size_t count) {
                order.*field = count;
                return run_in(order).differs;
            });
        };
        order.choices = least(&TieOrder::choices, run_in(order).ties->choices_at_end) - 1;
        order.places = least(&TieOrder::places, run_in(order).ties->places_at_end);
        const auto [first, second] = run_in(order).ties->last_pair.value_or(std::pair{"one event", "another"});
        return {replication_, order.until, first, second};
    }

private:
    /// Two events that swap also swap the events that they schedule, so a harmless tie can decide a later one. Looks
    /// for a later instant that has the same effect by itself.
    [[nodiscard]] std::optional<TieOrder> direct_cause(const TieOrder& order) const {
        const Trial trial = run_in(order);
        const std::size_t line = trial.first_difference.value_or(SIZE_MAX);
        const Time shows_at = line < usual.observations.size() ? usual.observations[line].time : forever;
        const std::vector<Time>& all = usual_ties->instants;
        std::vector<Time> later{std::ranges::upper_bound(all, order.until), all.end()};
        later.erase(std::ranges::upper_bound(later, shows_at), later.end());
        constexpr std::ptrdiff_t tried_at_each_end = 8;
        if (std::ssize(later) > 2 * tried_at_each_end)
            later.erase(later.begin() + tried_at_each_end, later.end() - tried_at_each_end);
        for (auto time = later.rbegin(); time != later.rend(); ++time) {
            const TieOrder alone{.kind = TieOrder::Kind::reversed, .from = *time, .until = *time};
            const Trial other = run_in(alone);
            if (other.differs && other.failure == trial.failure && !runs_differ(trial.run, other.run)) return alone;
        }
        return std::nullopt;
    }

    [[nodiscard]] Trial run_in(const TieOrder& order) const {
        Trial trial{std::make_shared<TieBreaker>(order)};
        try {
            trial.run = detail::run_observed(model_, {seed_, replication_, true, trial.ties});
        } catch (const std::runtime_error& error) {
            trial.failure = error.what();
            trial.differs = true;
            return trial;
        }
        trial.differs = runs_differ(usual, trial.run);
        if (trial.differs)
            trial.first_difference = detail::first_difference(usual.observations, trial.run.observations, {});
        return trial;
    }

    ComparedModel model_;
    std::uint64_t seed_;
    std::size_t replication_;

public:
    const std::shared_ptr<TieBreaker> usual_ties = std::make_shared<TieBreaker>(TieOrder{});
    const detail::ObservedRun usual;
    std::size_t trials = 0;
    bool has_kept_starts = false;
};

std::vector<TieComparison::Change> changes_in(const TieComparison& comparison, const std::vector<Time>& ends) {
    std::vector<TieComparison::Change> changes;
    for (const Kpi& kpi : comparison.usual.kpis()) {
        const Kpi* const other = comparison.reordered.find(kpi.name);
        std::optional<double> largest;
        for (std::size_t k = 0; k < ends.size(); ++k) {
            const double value = other != nullptr ? other->values[k] : std::nan("");
            if (detail::are_equal(kpi.values[k], value, ends[k], {})) continue;
            if (!largest || std::isnan(*largest) || std::abs(value - kpi.values[k]) > std::abs(*largest))
                largest = value - kpi.values[k];
        }
        if (largest) changes.push_back({kpi.name, *largest});
    }
    for (const Kpi& kpi : comparison.reordered.kpis()) {
        if (comparison.usual.find(kpi.name) == nullptr) changes.push_back({kpi.name, std::nan("")});
    }
    return changes;
}

}  // namespace

TieComparison compare_ties(const ModelRun& model, const Plan& plan, std::size_t replications_if_random) {
    if (plan.replications == 0) throw InputError("a comparison needs at least one replication");
    TieComparison found{Results{plan.seed, plan.first}, Results{plan.seed, plan.first}};
    std::vector<Time> ends;
    for (std::size_t done = 0, total = plan.replications; done < total; ++done) {
        ReorderedReplication replication{model, plan.seed, plan.first + done};
        const detail::ObservedRun& usual = replication.usual;
        if (!usual.streams.empty()) total = std::max(total, replications_if_random);
        // So many hardly ever miss one of the six orders of three events.
        constexpr std::size_t shuffles_in_all = 60;
        const std::size_t shuffles = (shuffles_in_all + total - 1) / total;

        const std::optional<ReorderedReplication::Trial> trial = replication.find_change(shuffles);
        found.has_kept_starts = found.has_kept_starts || replication.has_kept_starts;
        found.orders += replication.trials;
        found.instants += replication.usual_ties->instants.size();
        found.changed_replications += trial ? 1U : 0U;
        found.usual.add(usual.figures);
        found.reordered.add(trial && trial->failure.empty() ? trial->run.figures : usual.figures);
        ends.push_back(usual.end);
        if (trial && !found.tie) {
            found.tie = replication.find_tie(*trial->ties);
            found.failure = trial->failure;
            if (trial->first_difference)
                found.divergence =
                    detail::timed_divergence(1, plan.first + done, usual.observations, trial->run.observations, {});
        }
        if (plan.progress) plan.progress(done + 1, total);
    }
    found.changes = changes_in(found, ends);
    return found;
}

}  // namespace hawser
