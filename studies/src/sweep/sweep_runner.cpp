#include "sweep/sweep_runner.hpp"
#include <fmt/format.h>
#include <algorithm>
#include <hawser/engine/text/strings.hpp>
#include <hawser/studies/output/writers.hpp>
#include <hawser/studies/ranks/ranks.hpp>
#include <mutex>
#include <numeric>

namespace hawser::detail {

namespace {

std::size_t count_points(const Sweep& sweep, bool is_search) {
    double points = 1;
    for (const Factor& factor : sweep.factors) {
        if (std::ranges::count(sweep.factors, factor.key, &Factor::key) > 1) {
            throw InputError(fmt::format("{} is varied twice; list all its values once", factor.key));
        }
        if (factor.values.empty()) throw InputError(fmt::format("{} is varied over no values; give some", factor.key));
        points *= static_cast<double>(factor.values.size());
    }
    const double runs = points * static_cast<double>(sweep.plan.replications);
    if (is_search && points > 1e4)
        throw InputError(
            fmt::format("this search has {:g} designs, and the limit is 10,000; take larger steps first", points));
    if (points > 1e5 || (runs > 1e7 && !is_search) || runs < 1) {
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

/// All points share one plan, so that their differences are paired.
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

/// Returns the position of the baseline.
std::size_t add_factor_of_designs(Sweep& sweep) {
    if (sweep.designs.empty()) return 0;
    std::vector<std::string> names;
    for (const Design& design : sweep.designs) {
        if (std::ranges::count(names, design.name) > 0)
            throw InputError(
                fmt::format("two designs are called {}; give each its own name", text::excerpt(design.name)));
        names.push_back(design.name);
        for (const auto& [key, value] : design.settings) {
            if (key == "run" || key == "run.seed" || key == "run.replications")
                throw InputError(key +
                                 " cannot differ between designs, since their differences are paired; leave it out");
            if (std::ranges::count(sweep.factors, key, &Factor::key) > 0)
                throw InputError(fmt::format("{} is both varied and set by the design {}; keep one of the two", key,
                                             text::excerpt(design.name)));
        }
    }
    const auto baseline = std::ranges::find(names, text::lower(sweep.baseline),
                                            [](const std::string& name) { return text::lower(name); });
    if (baseline == names.end() && !sweep.baseline.empty())
        throw InputError(fmt::format("the baseline {} is no design; {}", text::excerpt(sweep.baseline),
                                     text::suggestion(sweep.baseline, names)));
    sweep.factors.insert(sweep.factors.begin(), {"design", names});
    return baseline != names.end() ? static_cast<std::size_t>(baseline - names.begin()) : 0;
}

Model model_of_design(const ModelAt& model_at, const std::vector<Design>& designs, const std::vector<Setting>& point) {
    const Design& design = *std::ranges::find(designs, point.front().value, &Design::name);
    std::vector<Setting> settings = design.settings;
    settings.insert(settings.end(), point.begin() + 1, point.end());
    try {
        return model_at(settings);
    } catch (const InputError& error) {
        std::string cause = error.what();
        for (const Setting& setting : design.settings) {
            constexpr std::string_view flag = "--set ";
            if (cause.starts_with(fmt::format("{}{}=", flag, setting.key))) cause.erase(0, flag.size());
        }
        throw InputError(fmt::format("{}\nThat is in the design {}{}.", cause, text::excerpt(design.name),
                                     design.origin.empty() ? "" : " (" + design.origin + ")"));
    }
}

}  // namespace

void SweepRunner::run(const ModelAt& model_at, const Sweep& sweep, bool is_search,
                      const std::function<void(SweepRunner&)>& drive) {
    // Runs come in order, so only the model of the latest point is kept.
    std::mutex mutex;
    std::shared_ptr<const Model> latest;
    std::size_t latest_point = 0;
    const auto model_of = [&](std::size_t point) {
        const std::scoped_lock lock{mutex};
        if (!latest || point != latest_point)
            latest = std::make_shared<const Model>(model_at(settings_at(sweep.factors, point)));
        latest_point = point;
        return latest;
    };
    const auto work = [&](std::size_t job) {
        std::uint64_t made_of = 0;
        const ModelRun run_model = [&](Simulation& sim) {
            const std::shared_ptr<const Model> model = model_of(job / sweep.plan.replications);
            made_of = fingerprint(model->resolved);
            return model->run(sim);
        };
        Outcome outcome = run_once(run_model, sweep.plan.seed, sweep.plan.first + (job % sweep.plan.replications));
        outcome.model = made_of;
        return outcome;
    };
    if (ranks::own() > 0) return WorkerPool::serve(work);
    WorkerPool pool{work, sweep.plan.threads, ranks::count() - 1};
    SweepRunner runner{model_at, sweep, is_search, pool};
    drive(runner);
}

SweepRunner::SweepRunner(const ModelAt& model_at, const Sweep& sweep, bool is_search, WorkerPool& pool)
    : sweep_(sweep), pool_(pool), results_{sweep.factors, {}, {}},
      wanted_(count_points(sweep, is_search), is_search ? 0 : sweep.plan.replications) {
    std::uint64_t of_all_points = 0;
    std::optional<Model> first;
    for (std::size_t point = 0; point < wanted_.size(); ++point) {
        auto& added = results_.points.emplace_back(
            SweepResults::Point{settings_at(sweep.factors, point), Results{sweep.plan.seed, sweep.plan.first}});
        const Model model = model_at(added.settings);
        if (!first) first = model;
        refuse_varied_plan(sweep, *first, model);
        of_all_points = fingerprint(fmt::format("{}\n{}", of_all_points, model.resolved));
        fingerprints_.push_back(fingerprint(model.resolved));
        added.results.warn_first(model.warnings);
    }
    if (sweep.folder.empty()) return;
    folder_.emplace(
        sweep.folder, Manifest{sweep, *first, of_all_points, is_search}, [&](std::size_t job, Figures figures) {
            const std::size_t point = job / sweep.plan.replications;
            if (point >= wanted_.size() || job < job_of(point, results_.points[point].results.replications())) return;
            out_of_order_.emplace(job, std::pair{std::move(figures), true});
            add_in_order(point);
        });
    if (const std::string warning = folder_->warning(); !warning.empty()) results_.points[0].results.warn(warning);
}

void SweepRunner::add_in_order(std::size_t point) {
    Results& results = results_.points[point].results;
    while (results.replications() < wanted_[point]) {
        const auto next = out_of_order_.extract(job_of(point, results.replications()));
        if (!next) break;
        results.add(next.mapped().first);
        if (next.mapped().second) ++results_.resumed;
    }
}

void SweepRunner::run_up_to(const std::vector<std::size_t>& replications) {
    wanted_ = replications;
    std::vector<std::size_t> jobs;
    for (std::size_t point = 0; point < wanted_.size(); ++point) {
        add_in_order(point);
        for (std::size_t k = results_.points[point].results.replications(); k < wanted_[point]; ++k) {
            if (!out_of_order_.contains(job_of(point, k))) jobs.push_back(job_of(point, k));
        }
    }
    const std::size_t total = std::accumulate(wanted_.begin(), wanted_.end(), std::size_t{0});
    std::size_t done = total - jobs.size();
    std::size_t begun = 0;
    const auto next = [&] { return begun < jobs.size() ? std::optional{jobs[begun++]} : std::nullopt; };
    pool_.run_jobs(jobs.size(), next, [&](std::size_t job, Outcome outcome) {
        const std::size_t point = job / sweep_.plan.replications;
        if (!outcome.failure && outcome.model != fingerprints_[point]) {
            outcome = {{}, "the model or its data have changed since the sweep began; undo that, and run it again"};
        }
        if (outcome.failure) {
            results_.failures.push_back(
                {point, sweep_.plan.first + (job % sweep_.plan.replications), *outcome.failure});
        } else if (folder_) {
            folder_->keep(job, outcome.figures);
        }
        out_of_order_.try_emplace(job, std::move(outcome.figures), false);
        add_in_order(point);
        if (sweep_.plan.progress) sweep_.plan.progress(++done, total);
    });
}

SweepResults SweepRunner::finish() {
    std::ranges::sort(results_.failures, {}, [](const auto& one) { return std::pair{one.point, one.replication}; });
    if (folder_) folder_->write_results([&](std::ostream& out) { write_csv(out, results_); });
    return std::move(results_);
}

}  // namespace hawser::detail

hawser::SweepResults hawser::run_sweep(const ModelAt& model_at, const Sweep& sweep) {
    Sweep whole = sweep;
    const std::size_t baseline = detail::add_factor_of_designs(whole);
    const auto model_of = [&](const std::vector<Setting>& point) {
        return sweep.designs.empty() ? model_at(point) : detail::model_of_design(model_at, sweep.designs, point);
    };
    SweepResults results;
    detail::SweepRunner::run(model_of, whole, false, [&](detail::SweepRunner& runner) {
        runner.run_up_to(std::vector(runner.results().points.size(), sweep.plan.replications));
        results = runner.finish();
    });
    results.designs = sweep.designs;
    results.baseline = baseline;
    return results;
}
