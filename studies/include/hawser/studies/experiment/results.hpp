// The figures of several replications, side by side; and those of the points of a sweep.
#pragma once

#include <cstddef>
#include <cstdint>
#include <hawser/engine/figures/figures.hpp>
#include <hawser/engine/statistics/estimate.hpp>
#include <hawser/studies/experiment/setting.hpp>
#include <memory>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

namespace hawser {

struct Kpi {
    std::string name;
    std::string unit;
    /// One per replication; NaN where a replication did not yield this figure, or had no observations for it while
    /// another had.
    std::vector<double> values;

    /// Over the replications that have a value.
    [[nodiscard]] Estimate estimate() const;
};

class Results {
public:
    explicit Results(std::uint64_t seed = 1, std::size_t first = 0) : seed_(seed), first_(first) {}

    /// Appends a replication.
    void add(const Figures& figures);
    /// A warning about the results as a whole.
    void warn(std::string warning) { warnings_.push_back({std::move(warning), 0, {}}); }
    /// Those of the model itself. They go before all others, which they often explain.
    void warn_first(const std::vector<std::string>& warnings) {
        first_warnings_.insert(first_warnings_.end(), warnings.begin(), warnings.end());
    }

    [[nodiscard]] std::uint64_t seed() const { return seed_; }
    /// The number of its first replication.
    [[nodiscard]] std::size_t first() const { return first_; }
    [[nodiscard]] std::size_t replications() const { return replications_; }
    [[nodiscard]] const std::vector<Kpi>& kpis() const { return kpis_; }
    /// Null for an unknown name.
    [[nodiscard]] const Kpi* find(std::string_view name) const;
    /// Throws InputError for an unknown name.
    [[nodiscard]] const Kpi& at(std::string_view name) const;
    /// False for a summary that had no observations in any replication, or an unknown name.
    [[nodiscard]] bool is_observed(std::string_view name) const;
    /// A KPI less that of `other`, paired by replication.
    [[nodiscard]] Estimate less(const Results& other, std::string_view kpi) const;
    /// Each warning once, with the number of replications that gave it.
    [[nodiscard]] std::vector<std::string> warnings() const;

private:
    struct Counted {
        std::string text;
        std::size_t count;
        std::shared_ptr<detail::Warning> source;  // If it is a simulation's.
    };

    void add_warnings(const Figures& figures);

    std::uint64_t seed_;
    std::size_t first_;
    std::size_t replications_ = 0;
    std::vector<Kpi> kpis_;
    std::unordered_map<std::string, std::size_t> positions_;
    struct Observed {
        bool ever = false;
        bool counted_without = false;
    };
    std::vector<Observed> observed_;  // Per KPI.
    std::vector<std::string> first_warnings_;
    std::vector<Counted> warnings_;
    std::unordered_map<std::string, std::size_t> warning_positions_;
};

struct SweepResults {
    struct Failure {
        std::size_t point;
        std::size_t replication;
        std::string cause;
    };
    struct Point {
        std::vector<Setting> settings;
        Results results;  ///< A replication that failed has no values.

        /// "a=1, b=2"
        [[nodiscard]] std::string label() const;
    };

    std::vector<Factor> factors;
    std::vector<Point> points;  ///< The last factor changes fastest. Empty on every rank but the first.
    std::vector<Failure> failures;
    std::size_t resumed = 0;  ///< Runs that were found in the folder.

    /// A point's KPI less that of the first point, paired by replication.
    [[nodiscard]] Estimate difference(std::size_t point, std::string_view kpi) const;
};

}  // namespace hawser
