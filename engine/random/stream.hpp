// A named stream of random numbers. It depends on the seed, the replication and its name and on nothing else, so
// adding a stream to a model disturbs no other.
#pragma once

#include <cstdint>
#include <memory>
#include <string_view>

namespace hawser {

class Distribution;

namespace detail {
class Generator;
class Law;
}  // namespace detail

/// A handle: its copies draw from the same sequence. Impossible parameters throw InputError.
class Stream {
public:
    /// Models get theirs from Simulation::stream.
    Stream(std::uint64_t seed, std::uint64_t replication, std::string_view name);

    /// From `low` up to, but never, `high`.
    double uniform(double low = 0, double high = 1);
    /// Both ends included.
    std::int64_t uniform_int(std::int64_t low, std::int64_t high);
    /// True with this probability.
    bool chance(double probability);
    double exponential(double mean);
    double normal(double mean, double deviation);
    /// A normal value, drawn again while it is out of bounds.
    double truncated_normal(double mean, double deviation, double low, double high);
    /// A normal value, moved to the nearest bound if it is outside.
    double clamped_normal(double mean, double deviation, double low, double high);
    /// The mean and deviation are those of the values, not of their logarithms.
    double lognormal(double mean, double deviation);
    double triangular(double low, double mode, double high);
    /// The sum of `phases` exponential values; `mean` is that of the sum.
    double erlang(int phases, double mean);
    double gamma(double shape, double scale);
    double weibull(double shape, double scale);
    double beta(double alpha, double beta, double low = 0, double high = 1);
    std::int64_t poisson(double mean);

private:
    friend detail::Law;

    std::shared_ptr<detail::Generator> generator_;
};

}  // namespace hawser
