// The MSER-5 rule, and the warm-up advice that is built on it.
#include <fmt/format.h>
#include <algorithm>
#include <hawser/studies/experiment/warmup.hpp>
#include <map>
#include <numeric>

namespace hawser {

std::size_t mser5(const std::vector<double>& values) {
    constexpr std::size_t batch = 5;
    std::vector<double> means;
    for (auto at = values.begin(); values.end() - at >= std::ptrdiff_t{batch}; at += batch) {
        means.push_back(std::accumulate(at, at + batch, 0.0) / batch);
    }
    // Welford's update, from the last batch backwards.
    double mean = 0;
    double squares = 0;
    double least = forever;
    std::size_t best = 0;
    for (std::size_t dropped = means.size(); dropped-- > 0;) {
        const auto kept = static_cast<double>(means.size() - dropped);
        const double step = means[dropped] - mean;
        mean += step / kept;
        squares += step * (means[dropped] - mean);
        if (dropped > means.size() / 2 || squares / (kept * kept) > least) continue;
        least = squares / (kept * kept);
        best = dropped;
    }
    return best * batch;
}

WarmupAdvice suggest_warmup(const Model& model, const Plan& plan) {
    constexpr std::size_t steps = 500;
    WarmupAdvice advice;
    std::map<std::string, std::vector<double>> sums;
    Time end = 0;
    for (std::size_t k = 0; k < plan.replications; ++k) {
        Recording recording = record(model, plan.seed, plan.first + k);
        if (k == 0) end = std::min(recording.end, recording.active_until) - recording.active_from;
        advice.time_unit = recording.time_unit;
        for (Recording::Series& series : recording.series) {
            for (Observation& step : series.steps) step.time = std::max(0.0, step.time - recording.active_from);
            const std::vector<double> means = series.means(end, steps);
            std::vector<double>& sum = sums.try_emplace(series.name, steps).first->second;
            std::transform(sum.begin(), sum.end(), means.begin(), sum.begin(), std::plus{});
        }
    }
    if (sums.empty() || !(end > 0))
        throw InputError("a warm-up can be suggested only for a model with a named queue that is used");
    for (const auto& [name, sum] : sums) {
        const std::size_t dropped = mser5(sum);
        constexpr double nearly_half = 0.46;
        advice.items.push_back(
            {name, end * static_cast<double>(dropped) / steps, static_cast<double>(dropped) < nearly_half * steps});
    }
    return advice;
}

Time WarmupAdvice::warmup() const {
    Time longest = 0;
    for (const Item& item : items) longest = std::max(longest, item.settles ? item.warmup : 0);
    return longest;
}

std::string WarmupAdvice::text() const {
    const std::string unit = time_unit.empty() ? "" : " " + time_unit;
    std::string text = fmt::format("Suggested warm-up (MSER-5): {:.6g}{}\n", warmup(), unit);
    for (const Item& item : items) {
        text += item.settles ? fmt::format("  {}: {:.6g}{}\n", item.series, item.warmup, unit)
                             : fmt::format("  {}: does not settle; the model is overloaded, or the run too short\n",
                                           item.series);
    }
    return text;
}

}  // namespace hawser
