// Tally (each observation counts once) and TimeWeighted (each value counts as long as it holds).
// Both use bounded memory unless a series is asked for. Without observations their figures are 0.
#pragma once

#include <cstdint>
#include <hawser/engine/simulation/monitor.hpp>
#include <hawser/engine/statistics/histogram.hpp>
#include <memory>
#include <string>
#include <vector>

namespace hawser {

struct Observation {
    Time time;
    double value;

    friend bool operator==(Observation, Observation) = default;
};

/// Queues and resources keep moments only, which is fastest, until they are asked for more.
enum class Keep : std::uint8_t { moments, percentiles };

/// The optional parts of Tally and TimeWeighted. Call the `keep_` functions before the run.
class Statistic : public Monitor {
public:
    void keep_percentiles();
    void keep_histogram(double low, double high, std::size_t bins);
    /// Keeps every value with its time. Only the series grows with the run.
    void keep_series();

    /// `percent` is 0 to 100. The answer is within 0.8% of the true one, and exact for whole numbers up to 256.
    [[nodiscard]] double percentile(double percent) const;
    [[nodiscard]] Histogram histogram() const;
    [[nodiscard]] const std::vector<Observation>& series() const;

protected:
    explicit Statistic(Keep keep);
    Statistic(Simulation& sim, std::string name, Keep keep);
    ~Statistic();

    struct Weighted {
        double value = 0;
        double weight = 0;
    };

    [[nodiscard]] bool keeps_more() const { return more_ != nullptr; }
    void weigh(Weighted observed);
    /// The weight is spread evenly from the value to the value plus `rise`.
    void weigh_slope(Weighted observed, double rise);
    void log(double value);
    void clear_more();
    void report_percentiles(Figures& figures, std::uint64_t observations) const;
    [[noreturn]] void refuse(double value) const;

private:
    struct More;
    More& more();
    [[nodiscard]] virtual Weighted pending() const { return {}; }
    [[nodiscard]] virtual double pending_rise() const { return 0; }
    virtual void begin_series() {}

    std::unique_ptr<More> more_;
};

class Tally final : public Statistic {
public:
    /// A tally outside any simulation, which no warm-up resets.
    explicit Tally(Keep keep = Keep::percentiles) : Statistic(keep) {}
    explicit Tally(Simulation& sim, std::string name = {}, Keep keep = Keep::percentiles)
        : Statistic(sim, std::move(name), keep) {}

    void add(double value) {
        // One test covers all that is rare: the first value, a new extreme, and NaN.
        if (!(value >= min_ && value <= max_)) [[unlikely]]
            widen(value);
        const double offset = value - origin_;
        ++count_;
        sum_ += offset;
        squares_ += offset * offset;
        if (keeps_more()) [[unlikely]]
            keep(value);
    }

    [[nodiscard]] std::uint64_t count() const { return count_; }
    [[nodiscard]] double sum() const { return (origin_ * static_cast<double>(count_)) + sum_; }
    [[nodiscard]] double mean() const { return count_ > 0 ? sum() / static_cast<double>(count_) : 0; }
    /// The sample variance, over count - 1.
    [[nodiscard]] double variance() const;
    [[nodiscard]] double standard_deviation() const;
    [[nodiscard]] double min() const { return count_ > 0 ? min_ : 0; }
    [[nodiscard]] double max() const { return count_ > 0 ? max_ : 0; }

    void reset() override;

private:
    void widen(double value);
    void keep(double value);
    void report(Figures& figures) const override;
    void add_to_snapshot(Snapshot& snapshot) const override;

    // Sums are taken around the first value, which keeps the variance accurate without a division per value.
    double sum_ = 0;
    std::uint64_t count_ = 0;
    double squares_ = 0;
    double origin_ = 0;
    double min_ = forever;
    double max_ = -forever;
};

class TimeWeighted;
namespace detail {
/// The value has come in a straight line to `reached`, and goes on with `slope`. `set` needs a slope of 0.
void set_slope(TimeWeighted& statistic, double reached, double slope);
}  // namespace detail

/// All figures include the present value up to now. The extremes also count values that held for no time.
class TimeWeighted final : public Statistic {
public:
    explicit TimeWeighted(Simulation& sim, std::string name = {}, double value = 0, Keep keep = Keep::percentiles);

    void add(double change) { set(value_ + change); }
    void set(double value) {
        const Time now = clock();
        if (!(value >= min_ && value <= max_) || keeps_more()) [[unlikely]]
            prepare_change(value);
        area_ += value_ * (now - changed_at_);
        changed_at_ = now;
        value_ = value;
    }

    [[nodiscard]] double value() const { return value_ + rise(); }
    [[nodiscard]] Time duration() const { return clock() - since_; }
    [[nodiscard]] double integral() const { return area_ + ((value_ + (rise() / 2)) * (clock() - changed_at_)); }
    [[nodiscard]] double mean() const { return duration() > 0 ? integral() / duration() : value_; }
    [[nodiscard]] double min() const { return value() < min_ ? value() : min_; }
    [[nodiscard]] double max() const { return value() > max_ ? value() : max_; }

    void reset() override;

private:
    friend void detail::set_slope(TimeWeighted& statistic, double reached, double slope);

    [[nodiscard]] double rise() const { return slope_ != 0 ? slope_ * (clock() - changed_at_) : 0; }
    void prepare_change(double value);
    void report(Figures& figures) const override;
    void add_to_snapshot(Snapshot& snapshot) const override;
    [[nodiscard]] Weighted pending() const override { return {value_, clock() - changed_at_}; }
    [[nodiscard]] double pending_rise() const override { return rise(); }
    void begin_series() override { log(value()); }

    double value_;
    double area_ = 0;
    Time changed_at_;
    double min_;
    double max_;
    Time since_;
    double slope_ = 0;
};

}  // namespace hawser
