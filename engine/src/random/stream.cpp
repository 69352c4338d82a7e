#include <fmt/ranges.h>
#include <algorithm>
#include <boost/math/special_functions/erf.hpp>
#include <boost/random/beta_distribution.hpp>
#include <boost/random/exponential_distribution.hpp>
#include <boost/random/gamma_distribution.hpp>
#include <boost/random/lognormal_distribution.hpp>
#include <boost/random/normal_distribution.hpp>
#include <boost/random/poisson_distribution.hpp>
#include <boost/random/triangle_distribution.hpp>
#include <boost/random/uniform_01.hpp>
#include <boost/random/uniform_int_distribution.hpp>
#include <boost/random/uniform_real_distribution.hpp>
#include <boost/random/weibull_distribution.hpp>
#include <boost/version.hpp>
#include <cmath>
#include <hawser/engine/base/error.hpp>
#include <hawser/engine/random/stream.hpp>
#include <initializer_list>
#include <numbers>
#include <utility>
#include "platform/math_policy.hpp"

namespace hawser {

namespace {

namespace random = boost::random;

[[noreturn, gnu::noinline]] void refuse(const char* family, const char* need, std::initializer_list<double> given) {
    throw InputError(fmt::format("{}({}) needs {}", family, fmt::join(given.begin(), given.end(), ", "), need));
}

bool positive(double value) { return value > 0 && std::isfinite(value); }
bool not_negative(double value) { return value >= 0 && std::isfinite(value); }
bool ordered(double low, double high) { return not_negative(high - low); }

double upper_tail(double z) { return std::erfc(z / std::numbers::sqrt2) / 2; }

// Inversion, for bounds that redrawing rarely meets. The upper tail is used, where small shares keep their bits.
double standard_normal_between(double low, double high, double share) {
    if (low + high < 0) return -standard_normal_between(-high, -low, share);
    const double tail = upper_tail(low) - (share * (upper_tail(low) - upper_tail(high)));
    if (!(tail > 0 && tail < 1)) return low;
    return std::numbers::sqrt2 * boost::math::erfc_inv(2 * tail, platform::MathPolicy{});
}

/// The first step of Boost's exponential ziggurat, which ends 98% of the draws. It is known only for the tested Boost.
bool take_first_step([[maybe_unused]] std::uint64_t bits, [[maybe_unused]] double& value) {
#if BOOST_VERSION / 100 == 1074
    const double* const widths = random::detail::exponential_table<double>::table_x + (bits & 0xFFU);
    value = static_cast<double>((bits >> 8U) & ~std::uint64_t{8}) * 0x1p-56 * widths[0];
    return value < widths[1];
#else
    return false;
#endif
}

/// Gives a number that was drawn already, and then new ones.
struct PrefixedGenerator {
    using result_type = detail::Generator::result_type;
    static constexpr result_type min() { return detail::Generator::min(); }
    static constexpr result_type max() { return detail::Generator::max(); }
    result_type operator()() { return std::exchange(is_used, true) ? generator() : drawn; }

    result_type drawn;
    detail::Generator& generator;
    bool is_used = false;
};

[[gnu::noinline, gnu::flatten]] double exponential_from(std::uint64_t drawn, detail::Generator& generator) {
    PrefixedGenerator source{drawn, generator};
    return random::exponential_distribution<>{}(source);
}

// One step of SplitMix64 (Steele, Lea and Flood, 2014): a bijection in which every bit depends on every other.
std::uint64_t scramble(std::uint64_t x) {
    x += 0x9E3779B97F4A7C15U;
    x = (x ^ (x >> 30U)) * 0xBF58476D1CE4E5B9U;
    x = (x ^ (x >> 27U)) * 0x94D049BB133111EBU;
    return x ^ (x >> 31U);
}

}  // namespace

// Stored results depend on this derivation: it must never change.
detail::Generator::Generator(std::uint64_t seed, std::uint64_t replication, std::string_view name) {
    std::uint64_t lane = 0;
    for (std::uint64_t& word : state_) {
        word = scramble(scramble(scramble(++lane) ^ seed) ^ replication);
        for (const char c : name) word = scramble(word ^ static_cast<unsigned char>(c));
        word = scramble(word ^ name.size());
    }
}

Stream::Stream(std::uint64_t seed, std::uint64_t replication, std::string_view name)
    : state_(std::make_shared<detail::StreamState>(detail::Generator{seed, replication, name})) {}

double Stream::uniform(double low, double high) {
    if (!ordered(low, high)) refuse("uniform", "low <= high", {low, high});
    return low == high ? low : random::uniform_real_distribution<>{low, high}(state_->generator);
}

std::int64_t Stream::uniform_int(std::int64_t low, std::int64_t high) {
    if (low > high) refuse("uniform_int", "low <= high", {static_cast<double>(low), static_cast<double>(high)});
    return random::uniform_int_distribution<std::int64_t>{low, high}(state_->generator);
}

bool Stream::chance(double probability) {
    if (!(probability >= 0 && probability <= 1)) refuse("chance", "a probability from 0 to 1", {probability});
    return random::uniform_01<>{}(state_->generator) < probability;
}

void Stream::refuse_exponential(double mean) { refuse("exponential", "a mean of 0 or more", {mean}); }

void detail::StreamState::draw_exponentials() {
    Generator in_registers = generator;
#pragma GCC unroll 8
    for (double& value : exponentials) {
        const std::uint64_t bits = in_registers();
        if (take_first_step(bits, value)) [[likely]]
            continue;
        generator = in_registers;
        value = exponential_from(bits, generator);
        in_registers = generator;
    }
    generator = in_registers;
    exponentials_left = exponentials.size();
}

double Stream::normal(double mean, double deviation) {
    if (!std::isfinite(mean) || !not_negative(deviation)) {
        refuse("normal", "a finite mean and a deviation of 0 or more", {mean, deviation});
    }
    return random::normal_distribution<>{mean, deviation}(state_->generator);
}

double Stream::truncated_normal(double mean, double deviation, double low, double high) {
    if (!std::isfinite(mean) || !not_negative(deviation) || !(low <= high)) {
        refuse("truncated_normal", "a deviation of 0 or more and low <= high", {mean, deviation, low, high});
    }
    constexpr double farthest = 30;  // Deviations; beyond it the tail underflows.
    if (low > mean + (farthest * deviation) || high < mean - (farthest * deviation)) {
        refuse("truncated_normal", "bounds that its values can reach", {mean, deviation, low, high});
    }
    constexpr int attempts = 16;
    for (int i = 0; i < attempts; ++i) {
        if (const double value = normal(mean, deviation); value >= low && value <= high) return value;
    }
    const double z = standard_normal_between((low - mean) / deviation, (high - mean) / deviation, uniform());
    return std::clamp(mean + (deviation * z), low, high);
}

double Stream::clamped_normal(double mean, double deviation, double low, double high) {
    if (!std::isfinite(mean) || !not_negative(deviation) || !(low <= high)) {
        refuse("clamped_normal", "a deviation of 0 or more and low <= high", {mean, deviation, low, high});
    }
    return std::clamp(normal(mean, deviation), low, high);
}

double Stream::lognormal(double mean, double deviation) {
    const double variance = std::log1p((deviation / mean) * (deviation / mean));
    if (!positive(mean) || !not_negative(deviation) || !std::isfinite(variance)) {
        refuse("lognormal", "a mean above 0 and a deviation of 0 or more", {mean, deviation});
    }
    return random::lognormal_distribution<>{std::log(mean) - (variance / 2), std::sqrt(variance)}(state_->generator);
}

double Stream::triangular(double low, double mode, double high) {
    if (!ordered(low, mode) || !ordered(mode, high)) refuse("triangular", "low <= mode <= high", {low, mode, high});
    return low == high ? low : random::triangle_distribution<>{low, mode, high}(state_->generator);
}

double Stream::pert(double low, double mode, double high) {
    if (!ordered(low, mode) || !ordered(mode, high) || !ordered(low, high))
        refuse("pert", "low <= mode <= high", {low, mode, high});
    if (low == high) return low;
    const double share = (mode - low) / (high - low);
    return beta(1 + (4 * share), 5 - (4 * share), low, high);
}

double Stream::erlang(int phases, double mean) {
    const auto shape = static_cast<double>(phases);
    if (phases < 1 || !positive(mean / shape)) refuse("erlang", "1 or more phases and a mean above 0", {shape, mean});
    return gamma(shape, mean / shape);
}

double Stream::gamma(double shape, double scale) {
    constexpr double largest_shape = 1e12;  // Beyond it Boost's acceptance test drowns in rounding.
    if (!positive(shape) || shape > largest_shape || !positive(scale)) {
        refuse("gamma", "a shape above 0 and up to 1e12, and a scale above 0", {shape, scale});
    }
    return random::gamma_distribution<>{shape, scale}(state_->generator);
}

double Stream::weibull(double shape, double scale) {
    if (!positive(shape) || !positive(scale)) refuse("weibull", "a shape and a scale above 0", {shape, scale});
    return random::weibull_distribution<>{shape, scale}(state_->generator);
}

double Stream::rayleigh(double scale) {
    if (!positive(scale)) refuse("rayleigh", "a scale above 0", {scale});
    return scale * weibull(2, std::numbers::sqrt2);
}

double Stream::beta(double alpha, double beta, double low, double high) {
    // Below these shapes both of Boost's gamma draws can underflow, which gives 0 / 0.
    const auto usable = [](double shape) { return shape >= 0.02 && shape <= 1e12; };
    if (!usable(alpha) || !usable(beta) || !ordered(low, high)) {
        refuse("beta", "shapes from 0.02 to 1e12 and low <= high", {alpha, beta, low, high});
    }
    return low + ((high - low) * random::beta_distribution<>{alpha, beta}(state_->generator));
}

std::int64_t Stream::poisson(double mean) {
    constexpr double largest_mean = 1e12;
    if (!(mean >= 0 && mean <= largest_mean)) refuse("poisson", "a mean from 0 to 1e12", {mean});
    return mean == 0 ? 0 : random::poisson_distribution<std::int64_t>{mean}(state_->generator);
}

}  // namespace hawser
