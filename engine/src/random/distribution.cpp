// Distributions given by tables, and those built from others.
#include <fmt/format.h>
#include <algorithm>
#include <boost/random/discrete_distribution.hpp>
#include <cmath>
#include <hawser/engine/base/error.hpp>
#include <hawser/engine/detail/random/sampler.hpp>
#include <hawser/engine/random/distribution.hpp>

namespace hawser {

namespace {

using detail::Sampler;
using Table = Distribution::Table;

void require(bool holds, const char* message) {
    if (!holds) throw InputError(message);
}

class Discrete final : public Sampler {
public:
    explicit Discrete(const Table& table) : Sampler({0, forever, -forever}) {
        std::vector<double> weights;
        double total = 0;
        for (const auto& [value, weight] : table) {
            require(std::isfinite(value) && weight >= 0, "discrete needs finite values and weights of 0 or more");
            if (weight == 0) continue;
            values_.push_back(value);
            weights.push_back(weight);
            total += weight;
            moments = {moments.mean + (value * weight), std::min(moments.least, value), std::max(moments.most, value)};
        }
        require(total > 0 && std::isfinite(total), "discrete needs a weight above 0, as in discrete(1: 0.2, 2: 0.8)");
        moments.mean /= total;
        pick_ = {weights.begin(), weights.end()};
    }

    double sample(Stream& stream, Time /*now*/) const override { return values_[pick_(generator(stream))]; }

private:
    std::vector<double> values_;
    boost::random::discrete_distribution<std::size_t> pick_;
};

class Tabulated final : public Sampler {
public:
    explicit Tabulated(const Table& table) : Sampler({}), table_(table) {
        require(table.size() >= 2 && table.front().second == 0 && table.back().second == 1,
                "tabulated needs cumulative probabilities from 0 to 1, as in tabulated(5: 0, 10: 0.8, 30: 1)");
        moments = {0, table.front().first, table.back().first};
        for (std::size_t i = 1; i < table.size(); ++i) {
            const double width = table[i].first - table[i - 1].first;
            const double share = table[i].second - table[i - 1].second;
            require(width >= 0 && std::isfinite(width) && share >= 0,
                    "tabulated needs values and cumulative probabilities that never fall");
            moments.mean += share * (table[i - 1].first + (width / 2));
        }
    }

    double sample(Stream& stream, Time /*now*/) const override {
        const double share = stream.uniform();
        const auto upper = std::ranges::upper_bound(table_, share, {}, &Table::value_type::second);
        const auto lower = std::prev(upper);
        return std::lerp(lower->first, upper->first, (share - lower->second) / (upper->second - lower->second));
    }

private:
    Table table_;
};

class Periods {
public:
    template <class Rows>
    Periods(const Rows& rows, Time cycle) : cycle_(cycle) {
        for (const auto& row : rows) {
            require(starts_.empty() ? row.first == 0 : row.first > starts_.back(),
                    "the periods must begin at time 0 and follow each other in time");
            starts_.push_back(row.first);
        }
        require(!starts_.empty(), "at least one period is needed, beginning at time 0");
        require(cycle > starts_.back(), "the cycle must end after the last period has begun");
    }

    [[nodiscard]] bool repeats() const { return cycle_ != forever; }
    [[nodiscard]] Time cycle() const { return cycle_; }
    [[nodiscard]] Time within_cycle(Time time) const { return repeats() ? std::fmod(time, cycle_) : time; }
    [[nodiscard]] Time end(std::size_t period) const {
        return period + 1 < starts_.size() ? starts_[period + 1] : cycle_;
    }
    [[nodiscard]] std::size_t at(Time time_in_cycle) const {
        return static_cast<std::size_t>(std::upper_bound(starts_.begin() + 1, starts_.end(), time_in_cycle) -
                                        starts_.begin() - 1);
    }
    [[nodiscard]] double share(std::size_t period) const {
        if (repeats()) return (end(period) - starts_[period]) / cycle_;
        return period + 1 == starts_.size() ? 1 : 0;
    }

private:
    std::vector<Time> starts_;
    Time cycle_;
};

class ByPeriod final : public Sampler {
public:
    ByPeriod(std::vector<std::pair<Time, Distribution>> rows, Time cycle)
        : Sampler({0, forever, -forever}), periods_(rows, cycle), rows_(std::move(rows)) {
        for (std::size_t i = 0; i < rows_.size(); ++i) {
            const Distribution& part = rows_[i].second;
            if (periods_.share(i) > 0) moments.mean += periods_.share(i) * part.mean();
            moments.least = std::min(moments.least, part.least());
            moments.most = std::max(moments.most, part.most());
        }
    }

    double sample(Stream& stream, Time now) const override {
        return rows_[periods_.at(periods_.within_cycle(now))].second.sample(stream, now);
    }

    [[nodiscard]] bool skips_periods() const override {
        double meant = 0;
        double lost = 0;
        for (std::size_t i = 0; i < rows_.size() && periods_.repeats(); ++i) {
            const double gap = rows_[i].second.mean();
            const double gap_before = rows_[(i + rows_.size() - 1) % rows_.size()].second.mean();
            const Time length = periods_.end(i) - rows_[i].first;
            meant += length / gap;
            lost += std::clamp(gap_before - gap, 0.0, length) / gap;
        }
        return lost > 0.05 * meant;
    }

private:
    Periods periods_;
    std::vector<std::pair<Time, Distribution>> rows_;
};

/// Draws how much rate is to pass before the next arrival, and walks through the periods until it has.
class ArrivalRate final : public Sampler {
public:
    ArrivalRate(const Table& rates, Time cycle) : Sampler({0, 0, forever}), periods_(rates, cycle), rates_(rates) {
        for (std::size_t i = 0; i < rates.size(); ++i) {
            require(rates[i].second >= 0 && std::isfinite(rates[i].second), "arrival_rate needs rates of 0 or more");
            mean_rate_ += periods_.share(i) * rates[i].second;
        }
        require(!periods_.repeats() || mean_rate_ * cycle > 0, "arrival_rate needs a rate above 0 in its cycle");
        moments.mean = mean_rate_ > 0 ? 1 / mean_rate_ : forever;
    }

    double sample(Stream& stream, Time now) const override {
        double left = stream.exponential(1);
        Time gap = 0;
        if (periods_.repeats()) {
            const double in_last_cycle = std::fmod(left, mean_rate_ * periods_.cycle());
            gap = (left - in_last_cycle) / mean_rate_;
            left = in_last_cycle;
        }
        Time position = periods_.within_cycle(now);
        for (std::size_t period = periods_.at(position);; period = (period + 1) % rates_.size()) {
            const double rate = rates_[period].second;
            const Time span = periods_.end(period) - position;
            if (rate > 0 && left <= rate * span) return gap + (left / rate);
            if (span == forever) return forever;
            left -= rate * span;
            gap += span;
            position = period + 1 < rates_.size() ? periods_.end(period) : 0;
        }
    }

private:
    Periods periods_;
    Table rates_;
    double mean_rate_ = 0;
};

class Scaled final : public Sampler {
public:
    Scaled(Distribution inner, double factor, double time_factor)
        : Sampler({inner.mean() * factor, inner.least() * factor, inner.most() * factor}), inner_(std::move(inner)),
          factor_(factor), time_factor_(time_factor) {}

    double sample(Stream& stream, Time now) const override {
        return factor_ * inner_.sample(stream, now / time_factor_);
    }
    [[nodiscard]] bool skips_periods() const override { return inner_.skips_periods(); }

private:
    Distribution inner_;
    double factor_;
    double time_factor_;
};

}  // namespace

Distribution::Distribution() : Distribution(constant(0)) {}

bool Distribution::skips_periods() const { return sampler_->skips_periods(); }

Distribution Distribution::discrete(const Table& weights) { return Sampler::make<Discrete>(weights); }
Distribution Distribution::tabulated(const Table& cumulative) { return Sampler::make<Tabulated>(cumulative); }
Distribution Distribution::by_period(std::vector<std::pair<Time, Distribution>> periods, Time cycle) {
    return Sampler::make<ByPeriod>(std::move(periods), cycle);
}
Distribution Distribution::arrival_rate(const Table& rates, Time cycle) {
    return Sampler::make<ArrivalRate>(rates, cycle);
}

double Distribution::sample(Stream& stream, Time now) const { return sampler_->sample(stream, now); }
double Distribution::mean() const { return sampler_->moments.mean; }
double Distribution::least() const { return sampler_->moments.least; }
double Distribution::most() const { return sampler_->moments.most; }

Distribution Distribution::scaled(double factor, double time_factor) const {
    if (!(factor > 0 && time_factor > 0 && std::isfinite(factor * time_factor))) {
        throw InputError(fmt::format("scaled({}, {}) needs finite factors above 0", factor, time_factor));
    }
    return factor == 1 && time_factor == 1 ? *this : Sampler::make<Scaled>(*this, factor, time_factor);
}

}  // namespace hawser
