// The slow paths and figures of Tally and TimeWeighted.
#include <fmt/format.h>
#include <cmath>
#include <hawser/engine/base/snapshot.hpp>
#include <hawser/engine/figures/figures.hpp>
#include <hawser/engine/statistics/statistic.hpp>
#include <hawser/engine/text/format.hpp>
#include <optional>
#include <stdexcept>
#include "statistics/quantile_sketch.hpp"

namespace hawser {

struct Statistic::More {
    std::optional<detail::Sketch> sketch;
    std::optional<Histogram> histogram;
    std::optional<std::vector<Observation>> series;
};

namespace {

[[noreturn]] void fail_not_kept(std::string_view what) {
    throw std::logic_error(fmt::format("this statistic keeps no {0}; call keep_{0}() on it before the run", what));
}

/// Adds a weight to a sketch or a histogram. One with a rise is added in equal parts along that rise.
void spread(auto& counts, auto observed, double rise) {
    const int parts = rise != 0 ? 256 : 1;
    for (int part = 0; part < parts; ++part)
        counts.add(observed.value + (rise * (part + 0.5) / parts), observed.weight / parts);
}

}  // namespace

Statistic::Statistic(Keep keep) {
    if (keep == Keep::percentiles) keep_percentiles();
}

Statistic::Statistic(Simulation& sim, std::string name, Keep keep) : Monitor(sim, std::move(name)) {
    if (keep == Keep::percentiles) keep_percentiles();
}

Statistic::~Statistic() {
    if (!name().empty()) announce_destruction();
}

Statistic::More& Statistic::more() {
    if (!more_) more_ = std::make_unique<More>();
    return *more_;
}

void Statistic::keep_percentiles() {
    if (auto& sketch = more().sketch; !sketch) sketch.emplace();
}

void Statistic::keep_histogram(double low, double high, std::size_t bins) { more().histogram.emplace(low, high, bins); }

void Statistic::keep_series() {
    if (more().series) return;
    more_->series.emplace();
    begin_series();
}

double Statistic::percentile(double percent) const {
    if (!more_ || !more_->sketch) fail_not_kept("percentiles");
    if (!(percent >= 0 && percent <= 100)) {
        throw std::invalid_argument(fmt::format("percentile({}) needs a percentage from 0 to 100", percent));
    }
    detail::Sketch sketch = *more_->sketch;
    spread(sketch, pending(), pending_rise());
    return sketch.quantile(percent / 100);
}

Histogram Statistic::histogram() const {
    if (!more_ || !more_->histogram) fail_not_kept("histogram");
    Histogram histogram = *more_->histogram;
    spread(histogram, pending(), pending_rise());
    return histogram;
}

const std::vector<Observation>& Statistic::series() const {
    if (!more_ || !more_->series) fail_not_kept("series");
    return *more_->series;
}

void Statistic::weigh(Weighted observed) {
    if (more_->sketch) more_->sketch->add(observed.value, observed.weight);
    if (more_->histogram) more_->histogram->add(observed.value, observed.weight);
}

void Statistic::weigh_slope(Weighted observed, double rise) {
    if (more_->sketch) spread(*more_->sketch, observed, rise);
    if (more_->histogram) spread(*more_->histogram, observed, rise);
}

void Statistic::log(double value) {
    if (more_ && more_->series) more_->series->push_back({clock(), value});
}

void Statistic::clear_more() {
    if (!more_) return;
    if (more_->sketch) more_->sketch.emplace();
    if (more_->histogram) more_->histogram->clear();
    if (more_->series) more_->series->clear();
}

void Statistic::report_percentiles(Figures& figures, std::uint64_t observations) const {
    if (!more_ || !more_->sketch) return;
    for (const int percent : {50, 95})
        figures.add_summary(fmt::format("{}.p{}", name(), percent), percentile(percent), observations);
}

void Statistic::refuse(double value) const {
    throw std::invalid_argument(fmt::format("{} was given {}; only finite numbers can be averaged",
                                            name().empty() ? "a statistic" : name(), value));
}

void Tally::widen(double value) {
    if (!std::isfinite(value)) refuse(value);
    if (count_ == 0) origin_ = value;
    min_ = std::min(min_, value);
    max_ = std::max(max_, value);
}

void Tally::keep(double value) {
    weigh({value, 1});
    log(value);
}

double Tally::variance() const {
    if (count_ < 2) return 0;
    const auto n = static_cast<double>(count_);
    return std::max(0.0, (squares_ - (sum_ * sum_ / n)) / (n - 1));
}

double Tally::standard_deviation() const { return std::sqrt(variance()); }

void Tally::reset() {
    count_ = 0;
    origin_ = sum_ = squares_ = 0;
    min_ = forever;
    max_ = -forever;
    clear_more();
}

void Tally::report(Figures& figures) const {
    figures.add(name() + ".count", static_cast<double>(count_));
    figures.add_summary(name() + ".mean", mean(), count_);
    figures.add_summary(name() + ".min", min(), count_);
    figures.add_summary(name() + ".max", max(), count_);
    report_percentiles(figures, count_);
}

void Tally::add_to_snapshot(Snapshot& snapshot) const {
    if (name().empty()) return;
    snapshot.variables.add([&] {
        return Snapshot::Variable{{}, name(), fmt::format("count {}, mean {}", count_, format_number(mean()))};
    });
}

TimeWeighted::TimeWeighted(Simulation& sim, std::string name, double value, Keep keep)
    : Statistic(sim, std::move(name), keep), value_(value), changed_at_(clock()), min_(value), max_(value),
      since_(clock()) {
    if (!std::isfinite(value)) refuse(value);
}

void TimeWeighted::prepare_change(double value) {
    if (!std::isfinite(value)) refuse(value);
    min_ = std::min(min_, value);
    max_ = std::max(max_, value);
    if (!keeps_more()) return;
    weigh(pending());
    log(value);
}

void detail::set_slope(TimeWeighted& statistic, double reached, double slope) {
    const Time passed = statistic.clock() - statistic.changed_at_;
    if (statistic.keeps_more()) {
        statistic.weigh_slope({statistic.value_, passed}, reached - statistic.value_);
        statistic.log(reached);
    }
    statistic.area_ += (statistic.value_ + reached) / 2 * passed;
    statistic.min_ = std::min(statistic.min_, reached);
    statistic.max_ = std::max(statistic.max_, reached);
    statistic.changed_at_ = statistic.clock();
    statistic.value_ = reached;
    statistic.slope_ = slope;
}

void TimeWeighted::reset() {
    value_ = value();
    area_ = 0;
    since_ = changed_at_ = clock();
    min_ = max_ = value_;
    clear_more();
    log(value_);
}

void TimeWeighted::add_to_snapshot(Snapshot& snapshot) const {
    if (!name().empty()) snapshot.variables.add([&] { return Snapshot::Variable{{}, name(), format_number(value_)}; });
}

void TimeWeighted::report(Figures& figures) const {
    figures.add(name() + ".mean", mean());
    figures.add(name() + ".min", min_);
    figures.add(name() + ".max", max_);
    report_percentiles(figures, 1);
}

}  // namespace hawser
