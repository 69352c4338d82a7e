#include <boost/math/distributions/students_t.hpp>
#include <cmath>
#include <hawser/engine/statistics/estimate.hpp>
#include "platform/math_policy.hpp"

namespace hawser {

namespace {

using StudentsT = boost::math::students_t_distribution<double, platform::MathPolicy>;

}  // namespace

Estimate estimate(const std::vector<double>& values) {
    if (values.empty()) return {};
    // Around the first value, so that equal values give exactly themselves and no width.
    const auto n = static_cast<double>(values.size());
    double offset = 0;
    for (const double value : values) offset += value - values.front();
    const double mean = values.front() + (offset / n);
    if (values.size() == 1) return {mean, std::nullopt};

    double squares = 0;
    for (const double value : values) squares += (value - mean) * (value - mean);
    return {mean, detail::half_width(n, squares)};
}

double detail::half_width(double count, double squares) {
    constexpr double upper_tail = 0.975;
    const double t = boost::math::quantile(StudentsT{count - 1}, upper_tail);
    return t * std::sqrt(squares / (count - 1) / count);
}

double detail::student_for(double z, double degrees_of_freedom) {
    const double tail = std::erfc(z / std::sqrt(2.0)) / 2;
    return -boost::math::quantile(StudentsT{degrees_of_freedom}, tail);
}

}  // namespace hawser
