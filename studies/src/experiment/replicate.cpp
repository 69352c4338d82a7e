#include <fmt/format.h>
#include <algorithm>
#include <cmath>
#include <map>
#include "experiment/worker_pool.hpp"

namespace hawser {

namespace {

// Results are tested in the order of the replications, so the stopping point does not depend on the threads.
template <class Enough>
Results run_until_enough(const ModelRun& model, const Plan& plan, std::size_t most, Enough enough) {
    Results results{plan.seed, plan.first};
    std::map<std::size_t, detail::Outcome> out_of_order;
    std::size_t begun = 0;
    bool over = false;
    detail::WorkerPool pool{[&](std::size_t job) { return detail::run_once(model, plan.seed, plan.first + job); },
                            plan.threads};
    pool.run_jobs(
        most, [&] { return over || begun == most ? std::nullopt : std::optional{begun++}; },
        [&](std::size_t job, detail::Outcome outcome) {
            out_of_order.emplace(job, std::move(outcome));
            for (; !over && out_of_order.contains(results.replications()); out_of_order.erase(out_of_order.begin())) {
                const auto& [number, due] = *out_of_order.begin();
                if (due.failure) throw ReplicationError(plan.first + number, *due.failure, due.diagnostics);
                results.add(due.figures);
                over = enough(results, due.figures);
            }
        });
    return results;
}

// With fewer, an interval that is narrow by chance would end the study too often.
constexpr std::size_t fewest = 5;
// After 300 replications without an event, its chance is under 1%, with 95% confidence.
constexpr std::size_t fewest_alike = 300;

/// The mean and variance of one KPI, by Welford's update.
struct RunningVariance {
    std::size_t count = 0;
    double mean = 0;
    double squares = 0;

    void add(double value) {
        if (std::isnan(value)) return;
        const double step = value - mean;
        mean += step / static_cast<double>(++count);
        squares += step * (value - mean);
    }

    /// The present half-width divided by the wanted half-width.
    [[nodiscard]] double excess(const Precision& precision) const {
        if (count < 2) return forever;
        if (squares == 0) return count < fewest_alike ? forever : 0;
        return detail::half_width(static_cast<double>(count), squares) /
               (precision.half_width * (precision.relative ? std::abs(mean) : 1));
    }
};

}  // namespace

Results replicate(const ModelRun& model, const Plan& plan) {
    return run_until_enough(model, plan, plan.replications, [&](const Results& results, const Figures& /*latest*/) {
        if (plan.progress) plan.progress(results.replications(), plan.replications);
        return false;
    });
}

bool Precision::is_met_by(const Results& results) const {
    RunningVariance spread;
    for (const double value : results.at(kpi).values) spread.add(value);
    return spread.excess(*this) <= 1;
}

Results replicate(const ModelRun& model, const Plan& plan, const Precision& precision) {
    if (!(precision.half_width > 0)) throw InputError("the half-width to reach must be above 0");
    const std::size_t least = std::max(plan.replications, fewest);
    const std::size_t most = std::max(precision.most, least);
    RunningVariance spread;
    bool enough = false;
    Results results = run_until_enough(model, plan, most, [&](const Results& so_far, const Figures& latest) {
        const std::string& name = so_far.at(precision.kpi).name;
        for (std::size_t i = 0; i < latest.all().size(); ++i) {
            if (latest.all()[i].name == name && (latest.is_observed(i) || latest.counts_unobserved()))
                spread.add(latest.all()[i].value);
        }
        const std::size_t done = so_far.replications();
        const double excess = spread.excess(precision);
        enough = excess <= 1 && done >= least && spread.count >= fewest;
        if (plan.progress) {
            // The width shrinks with the root of the number of replications.
            const double needed =
                std::fmin(spread.squares == 0 ? fewest_alike : static_cast<double>(done) * excess * excess,
                          static_cast<double>(most));
            plan.progress(done, enough ? done : std::max({least, done + 1, static_cast<std::size_t>(needed)}));
        }
        return enough || (spread.count == 0 && done >= std::max(least, fewest_alike));
    });
    if (spread.count == 0) {
        results.warn(fmt::format("{} had no observations in {} replications; make the runs longer", precision.kpi,
                                 results.replications()));
    } else if (spread.count > 1 && spread.squares == 0) {
        results.warn(fmt::format(
            "{} was {} in all {} replications, so its interval says nothing of a rare event; if there may be one, ask "
            "for more replications or longer runs",
            precision.kpi, format_number(spread.mean), spread.count));
    } else if (!enough) {
        results.warn(
            fmt::format("the interval of {} is still wider than asked after {} replications", precision.kpi, most));
    }
    return results;
}

}  // namespace hawser
