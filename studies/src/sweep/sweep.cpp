#include <fmt/format.h>
#include <algorithm>
#include <hawser/studies/output/writers.hpp>
#include <hawser/studies/ranks/ranks.hpp>
#include <hawser/studies/sweep/sweep.hpp>
#include <map>
#include <mutex>
#include "experiment/crew.hpp"
#include "sweep/folder.hpp"

namespace hawser {

namespace {

std::size_t count_points(const Sweep& sweep) {
    double points = 1;
    for (const Factor& factor : sweep.factors) {
        const auto same_key = [&](const Factor& other) { return other.key == factor.key; };
        if (std::count_if(sweep.factors.begin(), sweep.factors.end(), same_key) > 1) {
            throw InputError(fmt::format("{} is varied twice; list all its values once", factor.key));
        }
        if (factor.values.empty()) throw InputError(fmt::format("{} is varied over no values; give some", factor.key));
        points *= static_cast<double>(factor.values.size());
    }
    const double runs = points * static_cast<double>(sweep.plan.replications);
    if (points > 1e5 || runs > 1e7 || runs < 1) {
        throw InputError(
            fmt::format("this sweep has {:g} points and {:g} runs; the limits are 100,000 points and 1 to 10 "
                        "million runs",
                        points, runs));
    }
    return static_cast<std::size_t>(points);
}

std::vector<Setting> settings_at(const std::vector<Factor>& factors, std::size_t point) {
    std::vector<Setting> settings(factors.size());
    for (std::size_t i = factors.size(); i-- > 0;) {
        settings[i] = {factors[i].key, factors[i].values[point % factors[i].values.size()]};
        point /= factors[i].values.size();
    }
    return settings;
}

/// Runs come in order, so only the model of the latest point is kept.
class Runner {
public:
    Runner(const ModelAt& model_at, const Sweep& sweep) : model_at_(model_at), sweep_(sweep) {}

    detail::Outcome run(std::size_t job) {
        std::uint64_t made_of = 0;
        const ModelRun run_model = [&](Simulation& sim) {
            const std::shared_ptr<const Model> model = model_of(job / sweep_.plan.replications);
            made_of = detail::fingerprint(model->resolved);
            return model->run(sim);
        };
        detail::Outcome outcome =
            detail::run_once(run_model, sweep_.plan.seed, sweep_.plan.first + (job % sweep_.plan.replications));
        outcome.model = made_of;
        return outcome;
    }

private:
    std::shared_ptr<const Model> model_of(std::size_t point) {
        const std::scoped_lock lock{mutex_};
        if (!model_ || point != point_)
            model_ = std::make_shared<const Model>(model_at_(settings_at(sweep_.factors, point)));
        point_ = point;
        return model_;
    }

    const ModelAt& model_at_;
    const Sweep& sweep_;
    std::mutex mutex_;
    std::shared_ptr<const Model> model_;
    std::size_t point_ = 0;
};

/// Takes outcomes in any order, and adds each point's in the order of its replications.
class Collector {
public:
    Collector(SweepResults& results, const Plan& plan)
        : results_(results), plan_(plan), seen_(results.points.size() * plan.replications) {}

    [[nodiscard]] bool has(std::size_t job) const { return seen_[job]; }

    void add(std::size_t job, detail::Outcome outcome) {
        seen_[job] = true;
        const std::size_t point = job / plan_.replications;
        if (outcome.failure)
            results_.failures.push_back({point, plan_.first + (job % plan_.replications), *outcome.failure});
        early_.emplace(job, std::move(outcome.figures));
        Results& results = results_.points[point].results;
        while (results.replications() < plan_.replications) {
            const auto next = early_.extract((point * plan_.replications) + results.replications());
            if (!next) break;
            results.add(next.mapped());
        }
    }

private:
    SweepResults& results_;
    const Plan& plan_;
    std::vector<bool> seen_;
    std::map<std::size_t, Figures> early_;
};

/// The plan is one for all points, so that their differences are paired.
void refuse_varied_plan(const Sweep& sweep, const Model& first, const Model& other) {
    const auto is_of_plan = [](const Factor& factor) {
        return factor.key == "run" || factor.key == "run.seed" || factor.key == "run.replications";
    };
    if (std::none_of(sweep.factors.begin(), sweep.factors.end(), is_of_plan)) return;
    if (first.seed != other.seed) {
        throw InputError(
            "run.seed cannot be varied: all points share one seed, so that their differences are paired; for other "
            "random numbers, ask for more replications, or run the sweep again with another seed");
    }
    if (first.replications != other.replications) {
        throw InputError(
            "run.replications cannot be varied: all points have as many, so that their differences are paired; ask "
            "for the largest number, since the results hold every replication");
    }
}

SweepResults lead(const ModelAt& model_at, const Sweep& sweep, detail::Crew& crew) {
    SweepResults results{sweep.factors, {}, {}};
    detail::Manifest manifest{sweep, {}, {}, {}};
    std::optional<Model> first;
    std::vector<std::uint64_t> fingerprints;
    for (std::size_t point = 0, points = count_points(sweep); point < points; ++point) {
        auto& added = results.points.emplace_back(
            SweepResults::Point{settings_at(sweep.factors, point), Results{sweep.plan.seed, sweep.plan.first}});
        const Model model = model_at(added.settings);
        if (!first) first = model;
        refuse_varied_plan(sweep, *first, model);
        manifest.add(model);
        fingerprints.push_back(detail::fingerprint(model.resolved));
        for (const std::string& warning : model.warnings) added.results.warn(warning);
    }

    const std::size_t total = results.points.size() * sweep.plan.replications;
    Collector collector{results, sweep.plan};
    std::optional<detail::Folder> folder;
    if (!sweep.folder.empty()) {
        folder.emplace(sweep.folder, manifest, [&](std::size_t job, Figures figures) {
            if (job >= total || collector.has(job)) return;
            collector.add(job, {std::move(figures), {}});
            ++results.resumed;
        });
        if (const std::string warning = folder->warning(); !warning.empty()) results.points[0].results.warn(warning);
    }

    std::size_t begun = 0;
    const auto next = [&] {
        while (begun < total && collector.has(begun)) ++begun;
        return begun < total ? std::optional{begun++} : std::nullopt;
    };
    std::size_t done = results.resumed;
    crew.share(total - done, next, [&](std::size_t job, detail::Outcome outcome) {
        if (!outcome.failure && outcome.model != fingerprints[job / sweep.plan.replications]) {
            outcome = {{}, "the model or its data have changed since the sweep began; undo that, and run it again"};
        }
        if (folder && !outcome.failure) folder->keep(job, outcome.figures);
        collector.add(job, std::move(outcome));
        if (sweep.plan.progress) sweep.plan.progress(++done, total);
    });

    std::sort(results.failures.begin(), results.failures.end(), [](const auto& a, const auto& b) {
        return std::tie(a.point, a.replication) < std::tie(b.point, b.replication);
    });
    if (folder) folder->write_results([&](std::ostream& out) { write_csv(out, results); });
    return results;
}

}  // namespace

SweepResults run_sweep(const ModelAt& model_at, const Sweep& sweep) {
    Runner runner{model_at, sweep};
    const auto work = [&](std::size_t job) { return runner.run(job); };
    if (ranks::own() > 0) {
        detail::Crew::serve(work);
        return {};
    }
    detail::Crew crew{work, sweep.plan.threads, ranks::count() - 1};
    return lead(model_at, sweep, crew);
}

}  // namespace hawser
