// A random stream. Its numbers depend only on the seed, the replication and its name, and on no other stream.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <hawser/engine/detail/random/generator.hpp>
#include <limits>
#include <memory>
#include <string_view>

namespace hawser {

namespace detail {

class Sampler;

/// Exponential values are drawn in batches: a tight loop makes them several times as fast.
struct StreamState {
    explicit StreamState(Generator seeded) : generator(seeded) {}
    void draw_exponentials();

    Generator generator;
    std::size_t exponentials_left = 0;
    std::array<double, 32> exponentials{};
};

}  // namespace detail

/// Made by Simulation::stream. Copies draw from the same sequence. Impossible parameters throw InputError.
class Stream {
public:
    Stream(std::uint64_t seed, std::uint64_t replication, std::string_view name);

    /// From `low` up to, but never, `high`.
    double uniform(double low = 0, double high = 1);
    /// Both ends included.
    std::int64_t uniform_int(std::int64_t low, std::int64_t high);
    bool chance(double probability);
    double exponential(double mean) {
        if (!(mean >= 0 && mean <= std::numeric_limits<double>::max())) [[unlikely]]
            refuse_exponential(mean);
        detail::StreamState& state = *state_;
        if (state.exponentials_left == 0) [[unlikely]]
            state.draw_exponentials();
        return mean * state.exponentials[--state.exponentials_left];
    }
    double normal(double mean, double deviation);
    /// A normal value, drawn again while it is out of bounds.
    double truncated_normal(double mean, double deviation, double low, double high);
    /// A normal value, moved to the nearest bound if it is outside.
    double clamped_normal(double mean, double deviation, double low, double high);
    /// The mean and deviation are those of the values, not of their logarithms.
    double lognormal(double mean, double deviation);
    double triangular(double low, double mode, double high);
    /// The beta distribution on these bounds whose mean is (low + 4 mode + high) / 6.
    double pert(double low, double mode, double high);
    /// The sum of `phases` exponential values; `mean` is that of the sum.
    double erlang(int phases, double mean);
    double gamma(double shape, double scale);
    double weibull(double shape, double scale);
    /// `scale` is the most likely value.
    double rayleigh(double scale);
    double beta(double alpha, double beta, double low = 0, double high = 1);
    std::int64_t poisson(double mean);

private:
    friend detail::Sampler;

    [[noreturn]] static void refuse_exponential(double mean);

    std::shared_ptr<detail::StreamState> state_;
};

}  // namespace hawser
