#include <algorithm>
#include <boost/random/exponential_distribution.hpp>
#include <cmath>
#include <functional>
#include <hawser/engine/random/distribution.hpp>
#include <hawser/engine/simulation/simulation.hpp>
#include <numeric>
#include "support/checks.hpp"

using namespace hawser;
using namespace support;

namespace {

constexpr int draws = 40'000;

double phi(double z) { return std::erfc(-z / std::sqrt(2.0)) / 2; }

std::vector<double> sample(const char* text, Time now = 0) {
    const Distribution distribution = Distribution::parse(text);
    Stream stream{7, 0, text};
    std::vector<double> values(draws);
    for (double& value : values) value = distribution.sample(stream, now);
    std::sort(values.begin(), values.end());
    return values;
}

/// Kolmogorov and Smirnov's test at a level of 0.1%, on both sides of each jump; and the stated mean and bounds.
void check_fit(const char* text, const std::function<double(double)>& cdf) {
    CAPTURE(text);
    const std::vector<double> values = sample(text);
    double distance = 0;
    for (auto at = values.begin(); at != values.end();) {
        const auto next = std::upper_bound(at, values.end(), *at);
        distance = std::max({distance, std::abs(cdf(*at - 1e-9) - (static_cast<double>(at - values.begin()) / draws)),
                             std::abs(cdf(*at) - (static_cast<double>(next - values.begin()) / draws))});
        at = next;
    }
    CHECK(distance < 1.95 / std::sqrt(draws));
    const Distribution distribution = Distribution::parse(text);
    CHECK(std::accumulate(values.begin(), values.end(), 0.0) / draws == near(distribution.mean(), 0.02));
    CHECK(values.front() >= distribution.least());
    CHECK(values.back() <= distribution.most());
}

double poisson_cdf(double mean, double x) {
    double sum = 0;
    for (int k = 0; k <= x; ++k) sum += std::exp((k * std::log(mean)) - mean - std::lgamma(k + 1));
    return sum;
}

}  // namespace

TEST_CASE("the generator is xoshiro256++") {
    // By hand from the state 1, 2, 3, 4: rotl(1 + 4, 23) + 1, and after one step rotl(7 + (6 << 45), 23) + 7.
    detail::Generator generator{{1, 2, 3, 4}};
    CHECK(generator() == 41943041U);
    CHECK(generator() == 58720359U);
}

TEST_CASE("exponential values are Boost's own, to the last bit") {
    detail::Generator generator{3, 1, "gaps"};
    Stream stream{3, 1, "gaps"};
    int differences = 0;
    for (int batch = 0; batch < draws; ++batch) {
        std::array<double, 32> expected{};
        for (double& value : expected) value = boost::random::exponential_distribution<>{}(generator);
        for (auto value = expected.rbegin(); value != expected.rend(); ++value)
            differences += stream.exponential(1) != *value ? 1 : 0;
    }
    CHECK(differences == 0);
}

TEST_CASE("a stream depends on seed, replication and name, and on nothing else") {
    Simulation plain{3, 1};
    Simulation busy{3, 1};
    busy.stream("other").uniform();
    const double first = plain.stream("gaps").uniform();
    CHECK(busy.stream("gaps").uniform() == first);
    CHECK(plain.stream("gaps").uniform() != first);
    CHECK(Stream{4, 1, "gaps"}.uniform() != first);
    CHECK(Stream{3, 2, "gaps"}.uniform() != first);
    CHECK(Stream{1, 3, "gaps"}.uniform() != first);
    CHECK(Stream{3, 1, "gapt"}.uniform() != first);
}

TEST_CASE("streams with neighbouring names and replications are uncorrelated") {
    double products = 0;
    for (std::uint64_t k = 0; k < draws; ++k) {
        products +=
            Stream{1, k, "a1"}.normal(0, 1) * (Stream{1, k, "a2"}.normal(0, 1) + Stream{1, k + 1, "a1"}.normal(0, 1));
    }
    CHECK(std::abs(products) < 3.3 * std::sqrt(2.0 * draws));
}

TEST_CASE("each distribution fits its law") {
    check_fit("4.5", [](double x) { return x >= 4.5 ? 1 : 0; });
    check_fit("uniform(2, 6)", [](double x) { return (x - 2) / 4; });
    check_fit("UniformInt(1, 6)", [](double x) { return std::floor(x) / 6; });
    check_fit("exponential(5)", [](double x) { return 1 - std::exp(-x / 5); });
    check_fit("normal(60, 5)", [](double x) { return phi((x - 60) / 5); });
    check_fit("truncated_normal(10, 4, 8, 20)",
              [](double x) { return (phi((x - 10) / 4) - phi(-0.5)) / (phi(2.5) - phi(-0.5)); });
    check_fit("truncated normal(0, 1, 8, 9)", [](double x) { return (phi(-8) - phi(-x)) / (phi(-8) - phi(-9)); });
    check_fit("truncated_normal(0, 1, -3, -2)", [](double x) { return (phi(x) - phi(-3)) / (phi(-2) - phi(-3)); });
    check_fit("clamped_normal(10, 4, 8, 14)", [](double x) { return x < 8 ? 0 : x >= 14 ? 1 : phi((x - 10) / 4); });
    check_fit("log-normal(10, 5)",
              [](double x) { return phi((std::log(x / 10) + std::log(1.25) / 2) / std::sqrt(std::log(1.25))); });
    check_fit("triangular(4, 8, 15)",
              [](double x) { return x < 8 ? (x - 4) * (x - 4) / 44 : 1 - ((15 - x) * (15 - x) / 77); });
    check_fit("erlang(3, 6)", [](double x) { return 1 - poisson_cdf(x / 2, 2); });
    check_fit("gamma(0.5, 4)", [](double x) { return std::erf(std::sqrt(std::max(x, 0.0) / 4)); });
    check_fit("weibull(2, 3)", [](double x) { return 1 - std::exp(-x * x / 9); });
    check_fit("rayleigh(3)", [](double x) { return 1 - std::exp(-x * x / 18); });
    check_fit("pert(10, 10, 20)", [](double x) { return 1 - std::pow((20 - x) / 10, 5); });
    // The shapes are 2 and 4.
    check_fit("pert(0, 1, 4)", [](double x) { return 1 - (std::pow(1 - (x / 4), 4) * (1 + x)); });
    check_fit("beta(2, 1)", [](double x) { return x * x; });
    check_fit("beta(1, 3, 10, 20)", [](double x) { return 1 - std::pow((20 - x) / 10, 3); });
    check_fit("poisson(3)", [](double x) { return poisson_cdf(3, x); });
    check_fit("poisson(80)", [](double x) { return poisson_cdf(80, x); });
    check_fit("discrete(1: 1, 2: 0, 5: 3)", [](double x) { return x < 1 ? 0 : x < 5 ? 0.25 : 1; });
    check_fit("tabulated(5: 0, 10: 0.8, 30: 1)",
              [](double x) { return x < 10 ? 0.16 * (x - 5) : 0.8 + ((x - 10) / 100); });
}

TEST_CASE("pert and rayleigh know their means and bounds, and refuse impossible parameters") {
    CHECK(Distribution::pert(2, 3, 10).mean() == near(4));
    CHECK(Distribution::pert(2, 3, 10).least() == 2);
    CHECK(Distribution::pert(2, 3, 10).most() == 10);
    CHECK(Distribution::rayleigh(2).mean() == near(2.5066282746310002));
    Stream stream{1, 0, "draws"};
    CHECK(stream.pert(3, 3, 3) == 3);
    CHECK(error_of<InputError>([&] { stream.pert(1, 5, 4); }) == "pert(1, 5, 4) needs low <= mode <= high");
    CHECK(error_of<InputError>([&] { stream.rayleigh(0); }) == "rayleigh(0) needs a scale above 0");
}

TEST_CASE("distributions change by period, and scale") {
    const char* const text = "by_period(0: 1, 8: uniform(2, 3), 18: 4, cycle: 24)";
    CHECK(sample(text, 7.9).back() == 1);
    CHECK(sample(text, 24 + 8).front() >= 2);
    CHECK(sample(text, 47).front() == 4);
    CHECK(Distribution::parse(text).mean() == near((8 + 25 + 24) / 24.0));
    Stream stream{1, 0, ""};
    CHECK(Distribution::parse(text).scaled(10, 60).sample(stream, 19 * 60) == 40);
}

TEST_CASE("arrivals follow a varying rate") {
    const Distribution gaps = Distribution::parse("arrival_rate(0: 0.05, 6: 0, 8: 2, cycle: 10)");
    Stream stream{1, 0, "arrivals"};
    std::array<double, 3> counts{};
    constexpr double cycles = 20'000;
    for (Time now = gaps.sample(stream, 0); now < 10 * cycles; now += gaps.sample(stream, now)) {
        const Time hour = std::fmod(now, 10);
        ++counts.at(hour < 6 ? 0 : hour < 8 ? 1 : 2);
    }
    CHECK(counts[0] == near(0.3 * cycles, 0.04));
    CHECK(counts[1] == 0);
    CHECK(counts[2] == near(4 * cycles, 0.012));
    CHECK(Distribution::arrival_rate({{0, 1}, {5, 0}}).sample(stream, 6) == forever);
}

TEST_CASE("bad distributions say what is wrong") {
    const auto error = [](const std::string& text) { return error_of<InputError>([&] { Distribution::parse(text); }); };
    CHECK(error("normall(1, 2)") == Has{"did you mean normal?"});
    CHECK(error("normal(1)") == Has{"write normal(mean, deviation)"});
    CHECK(error("normal(1, -2)") == Has{"a deviation of 0 or more"});
    CHECK(error("normal(1, 2") == Has{"closing bracket, but found the end"});
    CHECK(error("triangular(1, 5, 3)") == Has{"low <= mode <= high"});
    CHECK(error("uniform_int(1, 2.5)") == Has{"whole number"});
    CHECK(error("tabulated(1: 0, 2: 0.9)") == Has{"from 0 to 1"});
    CHECK(error("by_period(1: 2)") == Has{"begin at time 0"});
    CHECK(error("nan") == Has{"expected a number"});
    std::string nested;
    for (int i = 0; i < 50'000; ++i) nested += "by_period(0:";
    CHECK(error(nested) == Has{"nest 8 deep at most"});
}
