// The distributions whose parameters are a few numbers.
#include <fmt/format.h>
#include <algorithm>
#include <cmath>
#include <hawser/engine/base/error.hpp>
#include <hawser/engine/detail/random/sampler.hpp>
#include <hawser/engine/random/distribution.hpp>
#include <hawser/engine/text/strings.hpp>
#include <numbers>

namespace hawser {

namespace detail {

namespace {

std::int64_t whole(double value, const char* family, double largest = 9e15) {
    if (value != std::floor(value) || std::abs(value) > largest) {
        throw InputError(fmt::format("{} needs a whole number up to {:g} where it got {}", family, largest, value));
    }
    return static_cast<std::int64_t>(value);
}

double density(double z) { return std::exp(-z * z / 2) * std::numbers::inv_sqrtpi / std::numbers::sqrt2; }
double below(double z) { return std::erfc(-z / std::numbers::sqrt2) / 2; }

MeanAndRange bounded_normal(Parameters p, bool clamped) {
    const double mean = p[0];
    const double deviation = p[1];
    const double low = p[2];
    const double high = p[3];
    if (deviation == 0 || low == high) return {std::clamp(mean, low, high), low, high};
    const double a = (low - mean) / deviation;
    const double b = (high - mean) / deviation;
    const double inside = a > 0 ? below(-a) - below(-b) : below(b) - below(a);
    const double shift = deviation * (density(a) - density(b));
    if (!clamped) return {std::clamp(inside > 0 ? mean + (shift / inside) : mean, low, high), low, high};
    const auto at_bound = [](double bound, double share) { return share > 0 ? bound * share : 0; };
    return {at_bound(low, below(a)) + at_bound(high, below(-b)) + (mean * inside) + shift, low, high};
}

double or_default(Parameters p, std::size_t index, double otherwise) { return index < p.size() ? p[index] : otherwise; }
MeanAndRange from_zero(double mean) { return {mean, 0, mean > 0 ? forever : 0}; }
MeanAndRange between(Parameters p) { return {(p[0] + p[1]) / 2, p[0], p[1]}; }

constexpr std::array families{
    Family{"constant", "value", 1, 0, [](Stream&, Parameters p) { return p[0]; },
           [](Parameters p) { return MeanAndRange{p[0], p[0], p[0]}; }},
    Family{"uniform", "low, high", 2, 0, [](Stream& s, Parameters p) { return s.uniform(p[0], p[1]); }, between},
    Family{"uniform_int", "low, high", 2, 0,
           [](Stream& s, Parameters p) {
               return static_cast<double>(s.uniform_int(whole(p[0], "uniform_int"), whole(p[1], "uniform_int")));
           },
           between},
    Family{"exponential", "mean", 1, 0, [](Stream& s, Parameters p) { return s.exponential(p[0]); },
           [](Parameters p) { return from_zero(p[0]); }},
    Family{
        "normal", "mean, deviation", 2, 0, [](Stream& s, Parameters p) { return s.normal(p[0], p[1]); },
        [](Parameters p) { return p[1] > 0 ? MeanAndRange{p[0], -forever, forever} : MeanAndRange{p[0], p[0], p[0]}; }},
    Family{"truncated_normal", "mean, deviation, low, high", 4, 0,
           [](Stream& s, Parameters p) { return s.truncated_normal(p[0], p[1], p[2], p[3]); },
           [](Parameters p) { return bounded_normal(p, false); }},
    Family{"clamped_normal", "mean, deviation, low, high", 4, 0,
           [](Stream& s, Parameters p) { return s.clamped_normal(p[0], p[1], p[2], p[3]); },
           [](Parameters p) { return bounded_normal(p, true); }},
    Family{"lognormal", "mean, deviation", 2, 0, [](Stream& s, Parameters p) { return s.lognormal(p[0], p[1]); },
           [](Parameters p) { return from_zero(p[0]); }},
    Family{"triangular", "low, mode, high", 3, 0,
           [](Stream& s, Parameters p) { return s.triangular(p[0], p[1], p[2]); },
           [](Parameters p) { return MeanAndRange{(p[0] + p[1] + p[2]) / 3, p[0], p[2]}; }},
    Family{"pert", "low, mode, high", 3, 0, [](Stream& s, Parameters p) { return s.pert(p[0], p[1], p[2]); },
           [](Parameters p) { return MeanAndRange{(p[0] + (4 * p[1]) + p[2]) / 6, p[0], p[2]}; }},
    Family{"erlang", "phases, mean", 2, 0,
           [](Stream& s, Parameters p) { return s.erlang(static_cast<int>(whole(p[0], "erlang", 1e9)), p[1]); },
           [](Parameters p) { return from_zero(p[1]); }},
    Family{"gamma", "shape, scale", 2, 0, [](Stream& s, Parameters p) { return s.gamma(p[0], p[1]); },
           [](Parameters p) { return from_zero(p[0] * p[1]); }},
    Family{"weibull", "shape, scale", 2, 0, [](Stream& s, Parameters p) { return s.weibull(p[0], p[1]); },
           [](Parameters p) { return from_zero(p[1] * std::tgamma(1 + (1 / p[0]))); }},
    Family{"rayleigh", "scale", 1, 0, [](Stream& s, Parameters p) { return s.rayleigh(p[0]); },
           [](Parameters p) { return from_zero(p[0] * std::sqrt(std::numbers::pi / 2)); }},
    Family{"beta", "alpha, beta[, low, high]", 2, 2,
           [](Stream& s, Parameters p) { return s.beta(p[0], p[1], or_default(p, 2, 0), or_default(p, 3, 1)); },
           [](Parameters p) {
               const double low = or_default(p, 2, 0);
               const double high = or_default(p, 3, 1);
               return MeanAndRange{low + ((high - low) * p[0] / (p[0] + p[1])), low, high};
           }},
    Family{"poisson", "mean", 1, 0, [](Stream& s, Parameters p) { return static_cast<double>(s.poisson(p[0])); },
           [](Parameters p) { return from_zero(p[0]); }},
};

class FamilySampler final : public Sampler {
public:
    FamilySampler(const Family& family, std::vector<double> parameters)
        : Sampler(family.moments(parameters)), family_(family), parameters_(std::move(parameters)) {}

    double sample(Stream& stream, Time /*now*/) const override { return family_.sample(stream, parameters_); }

private:
    const Family& family_;
    std::vector<double> parameters_;
};

}  // namespace

Distribution Family::with(std::vector<double> given) const {
    if (!takes(given.size())) {
        throw InputError(fmt::format("{0} was given {1} number{2}; write {0}({3})", name, given.size(),
                                     given.size() == 1 ? "" : "s", parameters));
    }
    Stream trial{0, 0, ""};
    sample(trial, given);  // Streams check their parameters, so the rules stand in one place.
    return Sampler::make<FamilySampler>(*this, std::move(given));
}

std::string plain_family_name(std::string_view name) {
    std::string plain = text::lower(name);
    std::erase_if(plain, [](char c) { return c == '_' || c == '-' || c == ' '; });
    return plain;
}

const Family* find_family(std::string_view name) {
    const std::string plain = plain_family_name(name);
    for (const Family& family : families) {
        if (plain_family_name(family.name) == plain) return &family;
    }
    return nullptr;
}

std::vector<std::string> distribution_names() {
    std::vector<std::string> names;
    names.reserve(families.size());
    for (const Family& family : families) names.emplace_back(family.name);
    names.insert(names.end(), {"discrete", "tabulated", "by_period", "arrival_rate"});
    return names;
}

}  // namespace detail

namespace {

template <class... Numbers>
Distribution of(std::string_view family, Numbers... parameters) {
    return detail::find_family(family)->with({static_cast<double>(parameters)...});
}

}  // namespace

Distribution Distribution::constant(double value) { return of("constant", value); }
Distribution Distribution::uniform(double low, double high) { return of("uniform", low, high); }
Distribution Distribution::uniform_int(std::int64_t low, std::int64_t high) { return of("uniform_int", low, high); }
Distribution Distribution::exponential(double mean) { return of("exponential", mean); }
Distribution Distribution::normal(double mean, double deviation) { return of("normal", mean, deviation); }
Distribution Distribution::truncated_normal(double mean, double deviation, double low, double high) {
    return of("truncated_normal", mean, deviation, low, high);
}
Distribution Distribution::clamped_normal(double mean, double deviation, double low, double high) {
    return of("clamped_normal", mean, deviation, low, high);
}
Distribution Distribution::lognormal(double mean, double deviation) { return of("lognormal", mean, deviation); }
Distribution Distribution::triangular(double low, double mode, double high) {
    return of("triangular", low, mode, high);
}
Distribution Distribution::pert(double low, double mode, double high) { return of("pert", low, mode, high); }
Distribution Distribution::erlang(int phases, double mean) { return of("erlang", phases, mean); }
Distribution Distribution::gamma(double shape, double scale) { return of("gamma", shape, scale); }
Distribution Distribution::weibull(double shape, double scale) { return of("weibull", shape, scale); }
Distribution Distribution::rayleigh(double scale) { return of("rayleigh", scale); }
Distribution Distribution::beta(double alpha, double beta, double low, double high) {
    return of("beta", alpha, beta, low, high);
}
Distribution Distribution::poisson(double mean) { return of("poisson", mean); }

}  // namespace hawser
