#include <fmt/format.h>
#include <algorithm>
#include <cmath>
#include <hawser/engine/base/error.hpp>
#include <hawser/engine/statistics/histogram.hpp>
#include <hawser/engine/text/format.hpp>

namespace hawser {

Histogram::Histogram(double low, double high, std::size_t bins) : low_(low), high_(high) {
    constexpr std::size_t most_bins = 1'000'000;
    if (!(low < high) || !std::isfinite(high - low) || bins == 0 || bins > most_bins) {
        throw InputError(fmt::format("a histogram needs low < high and 1 to {} bins, but got {} to {} in {} bins",
                                     most_bins, low, high, bins));
    }
    bins_.resize(bins);
}

double Histogram::edge(std::size_t bin) const {
    return low_ + ((high_ - low_) * static_cast<double>(bin) / static_cast<double>(bins_.size()));
}

void Histogram::add(double value, double weight) {
    if (value < low_) {
        below_ += weight;
    } else if (value < high_) {
        const double position = (value - low_) * static_cast<double>(bins_.size()) / (high_ - low_);
        std::size_t bin = std::min(static_cast<std::size_t>(position), bins_.size() - 1);
        // The edges decide, since 0.57 times 100 is a little less than 57.
        if (bin + 1 < bins_.size() && value >= edge(bin + 1)) ++bin;
        bins_[bin] += weight;
    } else {
        above_ += weight;
    }
}

void Histogram::clear() {
    std::fill(bins_.begin(), bins_.end(), 0.0);
    below_ = above_ = 0;
}

std::string Histogram::text() const {
    constexpr double longest_bar = 40;
    const double largest = std::max({*std::max_element(bins_.begin(), bins_.end()), below_, above_});
    std::string chart;
    const auto line = [&](const std::string& label, double weight) {
        const auto length = static_cast<std::size_t>(weight > 0 ? std::round(longest_bar * weight / largest) : 0);
        chart += fmt::format("{:>24} {:>12} {}\n", label, format_number(weight), std::string(length, '#'));
    };
    if (below_ > 0) line("below " + format_number(low_), below_);
    for (std::size_t bin = 0; bin < bins_.size(); ++bin) {
        line(fmt::format("{:.6g} to {:.6g}", edge(bin), edge(bin + 1)), bins_[bin]);
    }
    if (above_ > 0) line("from " + format_number(high_), above_);
    return chart;
}

}  // namespace hawser
