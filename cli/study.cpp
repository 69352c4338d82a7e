#include "study.hpp"
#include <fmt/format.h>
#include <algorithm>
#include <hawser/engine/text/strings.hpp>
#include <set>

namespace hawser::cli {

namespace {

Goal goal_of(const Arguments& arguments) {
    Goal goal{arguments.minimize + arguments.maximize, !arguments.maximize.empty()};
    for (const std::string& limit : arguments.limits) goal.limits.push_back(Limit::parse(limit));
    if (arguments.tolerance.empty()) return goal;
    const std::optional<double> percent =
        arguments.tolerance.ends_with('%')
            ? text::to_number(arguments.tolerance.substr(0, arguments.tolerance.size() - 1))
            : std::nullopt;
    if (!percent)
        throw InputError(fmt::format("--tolerance {}: write a percentage, as 1%", text::excerpt(arguments.tolerance)));
    goal.tolerance = *percent / 100;
    return goal;
}

}  // namespace

bool StudyResults::can_record() const {
    return std::ranges::none_of(designs.failures, [&](const SweepResults::Failure& failure) {
        return failure.point == shown && failure.replication == designs.points[shown].results.first();
    });
}

Study::Study(Kind its_kind, const Arguments& arguments, scenario::Options options, const Warn& warn)
    : kind(its_kind), goal(goal_of(arguments)), arguments_(arguments), options_(std::move(options)) {
    if (goal.kpi.empty() && kind == Kind::sensitivity)
        throw InputError(
            "hawser sensitivity needs a goal; give --minimize KPI or --maximize KPI, such as --minimize cost_per_year");
    if (goal.kpi.empty() && kind == Kind::search)
        throw InputError("hawser search needs a goal; give --minimize KPI or --maximize KPI");
    std::vector<Setting> first;
    for (const std::string& text : arguments.factors) {
        const Factor& factor = factors.emplace_back(Factor::parse(text));
        first.push_back({factor.key, factor.values.front()});
        if (std::set(factor.values.begin(), factor.values.end()).size() < factor.values.size())
            warn({fmt::format("--vary {} has a value twice; commas part the values, so write numbers without them",
                              factor.key)});
    }
    if (!arguments.designs.empty()) named = scenario::read_designs(arguments.designs, options_.files);
    model = model_at(first);
    if (kind == Kind::sensitivity) name_changes(warn);
}

Model Study::model_at(const std::vector<Setting>& varied) const {
    scenario::Options own = options_;
    own.settings.insert(own.settings.end(), varied.begin(), varied.end());
    try {
        return scenario::open(arguments_.file, own);
    } catch (const InputError& error) {
        if (factors.empty()) throw;
        const std::vector<Setting> of_factors{varied.end() - std::ssize(factors), varied.end()};
        throw InputError(fmt::format("{}\nThat is with --vary at {}.", error.what(),
                                     SweepResults::Point{of_factors, Results{}}.label()));
    }
}

// Names the model as it is, and each change that it allows.
void Study::name_changes(const Warn& warn) {
    named = {{"As it is"}};
    for (Design& change : scenario::changes_to(arguments_.file, options_)) {
        try {
            static_cast<void>(model_at(change.settings));
            named.push_back(std::move(change));
        } catch (const InputError& error) {
            warn({fmt::format("\"{}\" is left out: {}", change.name, error.what())});
        }
    }
    if (named.size() == 1)
        throw InputError(arguments_.file +
                         ": there is nothing to change, since no Parameter is a number above 0; declare one, as in "
                         "Parameter Mean = 5, and use it in the distribution");
}

StudyResults Study::run(const ModelAt& models, Plan plan) const {
    return kind == Kind::search ? search(models, std::move(plan)) : sweep(models, plan);
}

StudyResults Study::sweep(const ModelAt& models, const Plan& plan) const {
    StudyResults results{run_sweep(models, {factors, plan, arguments_.out, named, arguments_.baseline})};
    const SweepResults& designs = results.designs;
    if (designs.points.empty()) return results;

    Goal ranked_by = goal;
    if (goal.kpi.empty() && !designs.factors.empty()) {
        const Goal usual = usual_goal(designs, model.glossary).value_or(Goal{});
        ranked_by.kpi = usual.kpi;
        if (goal.limits.empty() && named.empty()) ranked_by.limits = usual.limits;
    }
    if (!ranked_by.kpi.empty()) results.ranking = rank(designs, ranked_by);
    results.shown = results.ranking && named.empty() ? results.ranking->order.at(0) : designs.baseline_of(0);
    for (std::size_t point = 0; point < designs.points.size(); ++point) {
        // A change that brings no gain leaves equipment idle as a matter of course.
        const auto gains = [&] { return designs.difference(point, goal.kpi).mean * (goal.maximize ? 1 : -1) > 0; };
        if (kind != Kind::sensitivity || point == designs.baseline || gains()) results.warned_of.push_back(point);
    }
    return results;
}

StudyResults Study::search(const ModelAt& models, Plan plan) const {
    plan.replications = arguments_.replications.value_or(Search{}.plan.replications);
    SearchResults found = run_search(models, {factors, goal, std::move(plan), arguments_.out});
    StudyResults results{std::move(found.designs), found.ranking, found.runs};
    if (results.designs.points.empty()) return results;

    results.shown = found.ranking.order.at(0);
    // Warnings about designs that have lost are left out.
    for (const std::size_t design : found.ranking.order) {
        if (design == results.shown || found.ranking.verdicts[design] <= Ranking::Verdict::close)
            results.warned_of.push_back(design);
    }
    return results;
}

}  // namespace hawser::cli
