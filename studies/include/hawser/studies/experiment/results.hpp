// The results of several replications, and of the points of a sweep.
#pragma once

#include <cstddef>
#include <cstdint>
#include <hawser/engine/figures/figures.hpp>
#include <hawser/engine/statistics/estimate.hpp>
#include <hawser/studies/experiment/setting.hpp>
#include <map>
#include <memory>
#include <string_view>
#include <unordered_map>

namespace hawser {

struct Kpi {
    std::string name;
    std::string unit;
    /// A value per replication. NaN if the replication lacks the figure, or had no observations while another had some.
    std::vector<double> values;

    /// Skips NaN values.
    [[nodiscard]] Estimate estimate() const;
};

namespace detail {
/// `names` gives new names by the old ones. No two KPIs may end with one name.
[[nodiscard]] Results renamed(Results results, const std::map<std::string, std::string>& names);
}  // namespace detail

class Results {
public:
    explicit Results(std::uint64_t seed = 1, std::size_t first = 0) : seed_(seed), first_(first) {}

    void add(const Figures& figures);
    void warn(std::string warning) { warnings_.push_back({{std::move(warning), Site{}}, 0, {}}); }
    /// Adds the model's own warnings. These come first, because they often explain the others.
    void warn_first(const std::vector<std::string>& warnings) {
        first_warnings_.insert(first_warnings_.end(), warnings.begin(), warnings.end());
    }

    [[nodiscard]] std::uint64_t seed() const { return seed_; }
    [[nodiscard]] std::size_t first() const { return first_; }
    [[nodiscard]] std::size_t replications() const { return replications_; }
    [[nodiscard]] const std::vector<Kpi>& kpis() const { return kpis_; }
    /// Returns null for an unknown name.
    [[nodiscard]] const Kpi* find(std::string_view name) const;
    /// Throws InputError for an unknown name.
    [[nodiscard]] const Kpi& at(std::string_view name) const;
    /// False for a summary that had no observations in any replication, or an unknown name.
    [[nodiscard]] bool is_observed(std::string_view name) const;
    /// A KPI less that of `other`, paired by replication.
    [[nodiscard]] Estimate less(const Results& other, std::string_view kpi) const;
    /// Each warning once, with the number of replications that gave it.
    [[nodiscard]] std::vector<std::string> warnings() const { return detail::texts_of(diagnostics()); }
    /// The same warnings as data.
    [[nodiscard]] std::vector<Diagnostic> diagnostics() const;

private:
    friend Results detail::renamed(Results results, const std::map<std::string, std::string>& names);

    struct Counted {
        Diagnostic warning;
        std::size_t count;
        std::shared_ptr<detail::Warning> source;  // Set for a simulation's warning.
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

        /// Reads "a=1, b=2".
        [[nodiscard]] std::string label() const;
    };

    std::vector<Factor> factors;
    std::vector<Point> points;  ///< The last factor changes fastest. Empty on every rank but the first.
    std::vector<Failure> failures;
    std::size_t resumed = 0;  ///< Runs that were found in the folder.

    /// If there are any, the first factor is called "design", and its values are their names.
    std::vector<Design> designs{};
    std::size_t baseline = 0;  ///< A position in `designs`.

    /// The baseline at the point's other values; without designs, the first point.
    [[nodiscard]] std::size_t baseline_of(std::size_t point) const;
    /// The point's settings, with those of its design in place of the name.
    [[nodiscard]] std::vector<Setting> settings_of(std::size_t point) const;
    /// A point's KPI less that of its baseline, paired by replication.
    [[nodiscard]] Estimate difference(std::size_t point, std::string_view kpi) const;
};

}  // namespace hawser
