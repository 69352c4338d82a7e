// Distribution: a probability distribution as a value, without random state.
#pragma once

#include <cstdint>
#include <hawser/engine/base/time.hpp>
#include <hawser/engine/random/stream.hpp>
#include <memory>
#include <string_view>
#include <utility>
#include <vector>

namespace hawser {

/// The parameters are as for Stream's functions; impossible ones throw InputError. The default is the constant 0.
class Distribution {
public:
    using Table = std::vector<std::pair<double, double>>;

    Distribution();

    /// From text such as "normal(60, 5)", "discrete(1: 0.2, 2: 0.8)" or "12". See docs/randomness.md.
    static Distribution parse(std::string_view text);

    static Distribution constant(double value);
    static Distribution uniform(double low, double high);
    static Distribution uniform_int(std::int64_t low, std::int64_t high);
    static Distribution exponential(double mean);
    static Distribution normal(double mean, double deviation);
    static Distribution truncated_normal(double mean, double deviation, double low, double high);
    static Distribution clamped_normal(double mean, double deviation, double low, double high);
    static Distribution lognormal(double mean, double deviation);
    static Distribution triangular(double low, double mode, double high);
    static Distribution pert(double low, double mode, double high);
    static Distribution erlang(int phases, double mean);
    static Distribution gamma(double shape, double scale);
    static Distribution weibull(double shape, double scale);
    static Distribution rayleigh(double scale);
    static Distribution beta(double alpha, double beta, double low = 0, double high = 1);
    static Distribution poisson(double mean);
    static Distribution discrete(const Table& weights);
    /// Rising values with their cumulative probabilities, from 0 to 1; straight lines lie between them.
    static Distribution tabulated(const Table& cumulative);
    /// Each distribution holds from its time, the first from 0. After `cycle` the first holds again.
    static Distribution by_period(std::vector<std::pair<Time, Distribution>> periods, Time cycle = forever);
    /// The time from now to the next arrival of a Poisson process. Each rate holds from its time, the first from 0.
    static Distribution arrival_rate(const Table& rates, Time cycle = forever);

    /// `now` matters only to distributions that change with time.
    double sample(Stream& stream, Time now = 0) const;

    /// The long-run mean, if the distribution changes with time.
    [[nodiscard]] double mean() const;
    /// The bounds of the values, possibly infinite.
    [[nodiscard]] double least() const;
    [[nodiscard]] double most() const;

    /// Whether, as the time between arrivals, the distribution gives clearly too few: a long gap that is drawn in a
    /// quiet period runs on into a busy period. `arrival_rate` has no such loss.
    [[nodiscard]] bool skips_periods() const;

    /// Values times `factor`, and the times of periods times `time_factor`. Both are above 0.
    [[nodiscard]] Distribution scaled(double factor, double time_factor = 1) const;

private:
    friend detail::Sampler;
    explicit Distribution(std::shared_ptr<const detail::Sampler> sampler) : sampler_(std::move(sampler)) {}

    std::shared_ptr<const detail::Sampler> sampler_;
};

}  // namespace hawser
