#include <fmt/core.h>

#include <cmath>
#include <hawser/engine/experiment/outcome.hpp>
#include <hawser/engine/experiment/replicate.hpp>
#include <hawser/engine/experiment/workers.hpp>

namespace hawser {

detail::Outcome detail::run_once(const ModelRun& model, std::uint64_t seed, std::size_t replication) {
    try {
        Simulation sim{seed, replication};
        return {model(sim), {}};
    } catch (const std::exception& error) {
        return {{}, error.what()};
    } catch (...) {
        return {{}, "an exception that is no std::exception"};
    }
}

namespace {

// Results are judged in the order of the replications, so where it stops does not depend on the threads.
template <class Enough>
Results run_until_enough(const ModelRun& model, const Plan& plan, std::size_t most, Enough enough) {
    Results results{plan.seed, plan.first};
    detail::work_in_order(
        most, plan.threads, [&](std::size_t job) { return detail::run_once(model, plan.seed, plan.first + job); },
        [&](std::size_t job, const detail::Outcome& outcome) {
            if (outcome.failure) throw ReplicationError(plan.first + job, *outcome.failure);
            results.add(outcome.figures);
            return !enough(results);
        });
    return results;
}

double wanted_width(const Precision& precision, const Estimate& estimate) {
    return precision.half_width * (precision.relative ? std::abs(estimate.mean) : 1);
}

}  // namespace

Results replicate(const ModelRun& model, const Plan& plan) {
    return run_until_enough(model, plan, plan.replications, [&](const Results& results) {
        if (plan.progress) plan.progress(results.replications(), plan.replications);
        return false;
    });
}

bool Precision::is_met_by(const Results& results) const {
    const Estimate estimate = results.at(kpi).estimate();
    return estimate.half_width && *estimate.half_width <= wanted_width(*this, estimate);
}

Results replicate(const ModelRun& model, const Plan& plan, const Precision& precision) {
    if (!(precision.half_width > 0)) throw InputError("the half-width to reach must be above 0");
    // With fewer, an interval that is narrow by chance would end the study too often.
    constexpr std::size_t fewest = 5;
    const std::size_t least = std::max(plan.replications, fewest);
    const std::size_t most = std::max(precision.most, least);
    Results results = run_until_enough(model, plan, most, [&](const Results& so_far) {
        const std::size_t done = so_far.replications();
        const bool enough = precision.is_met_by(so_far) && done >= least;
        if (plan.progress) {
            // The width shrinks with the root of the number of replications.
            const Estimate estimate = so_far.at(precision.kpi).estimate();
            const double excess = estimate.half_width.value_or(0) / wanted_width(precision, estimate);
            const double needed = std::fmin(static_cast<double>(done) * excess * excess, static_cast<double>(most));
            plan.progress(done, enough ? done : std::max({least, done + 1, static_cast<std::size_t>(needed)}));
        }
        return enough;
    });
    if (!precision.is_met_by(results)) {
        results.warn(
            fmt::format("the interval of {} is still wider than asked after {} replications", precision.kpi, most));
    }
    return results;
}

}  // namespace hawser
