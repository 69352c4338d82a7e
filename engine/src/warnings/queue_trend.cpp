#include <algorithm>
#include <cmath>
#include <hawser/engine/detail/warnings/collector.hpp>
#include <hawser/engine/detail/warnings/queue_trend.hpp>

namespace hawser::detail {

void QueueTrend::note_peak(std::size_t length, Time now) {
    peak_area_ += static_cast<double>(most_ - start_) * (now - peak_at_);
    peak_at_ = now;
    most_ = length;
    if (now == since_) {
        start_ = length;
        return;
    }
    if (20 * (most_ - start_) > 21 * milestone_) {
        milestone_ = most_ - start_;
        milestone_at_ = now;
    }
    rising_since_ = std::min(rising_since_, now);
    deep_ = start_ + ((most_ - start_) / 4);
}

void QueueTrend::note_deep_fall(std::size_t length) {
    deep_ = least_ = std::min(least_, length);
    rising_since_ = forever;
}

void QueueTrend::add_warnings(WarningCollector& collector, const std::string& queue, std::size_t length,
                              std::uint64_t departures, Time now) const {
    constexpr double fewest = 20;
    constexpr double deviations = 3;
    const Time duration = now - since_;
    const double growth = static_cast<double>(length) - static_cast<double>(start_);
    const auto peak = static_cast<double>(most_ - start_);
    // A queue at the very limit of its capacity wanders by the root of all its comings and goings.
    const double chance = std::sqrt((2 * static_cast<double>(departures)) + std::max(growth, 0.0));
    if (!collector.goes_on() || growth < fewest || growth < deviations * chance) return;

    // Steady growth fills half of the rectangle, one late rush far less, and one that levels off far more.
    const double filled = (peak_area_ + (peak * (now - peak_at_))) / (peak * duration);
    const bool steady = filled > 0.15 && filled < 0.7;
    if (steady && rising_since_ - since_ < 0.7 * duration && milestone_at_ - since_ > 0.7 * duration) {
        collector.warn(queue +
                       " grows without end, so its figures depend on the length of the run; look for too much load, or "
                       "for a server that is missing or stuck");
    }
}

}  // namespace hawser::detail
