// Runs models of one system on the same random streams, and compares their observations and figures.
#pragma once

#include <hawser/studies/experiment/replicate.hpp>
#include <iosfwd>
#include <optional>

namespace hawser {

/// A model reports what happens with Simulation::observe. The order within one instant does not matter.
struct ComparedModel {
    std::string name;
    ModelRun run;
};

struct ModelComparison {
    /// Tolerances are relative to the larger of two values, and values below 0.001 count as 0.001. A number may be the
    /// difference of two times, and so may also have the rounding error of the clock. With `time = 0`, it may not.
    struct Tolerance {
        double time = 1e-12;
        double kpi = 1e-9;
        bool by_order = false;  ///< The observations are lines of output, of which the order counts but not the times.
    };
    /// One replication often passes a model whose rule for ties is wrong, since it happens to have no such tie.
    static constexpr std::size_t enough_replications = 30;
    struct Options {
        /// KPIs whose names differ: that in the first model, and that in another. A name may also be the part of
        /// several names before a dot. Names that differ only in letter case need no pair.
        std::vector<std::pair<std::string, std::string>> pairs{};
        std::size_t replications_if_random = 0;  ///< At least so many, if a model draws random numbers.
        bool speaks_of_lines = false;            ///< The verdict calls the observations lines, as with `by_order`.
    };
    struct Entry {
        std::string name;
        Results results;
        std::uint64_t events = 0;
        double seconds = 0;
    };
    struct Observed {
        Time time;
        std::string what;
    };
    /// Where a model first departs from the first model.
    struct Divergence {
        std::size_t model;
        std::size_t replication;
        std::size_t position;    ///< An index into the observations of that replication.
        std::size_t shown_from;  ///< The position of the first observation in `expected` and `found`.
        std::vector<Observed> expected;
        std::vector<Observed> found;
    };

    std::vector<Entry> entries;
    std::size_t observations = 0;  ///< The first model's count, up to the replication of a divergence.
    std::optional<Divergence> divergence;
    std::optional<std::string> differing_kpi;  ///< The first KPI that differs in any replication.
    /// A model that has neither an observation nor a KPI in common with the first.
    std::optional<std::string> incomparable;
    bool by_order = false;

    /// As `entries`, but each KPI has the name of its partner in the first model.
    std::vector<Entry> paired{};
    /// Sentences for the verdict: what has no partner, and what may explain a difference or hide one.
    std::vector<std::string> remarks{};
    bool speaks_of_lines = false;

    [[nodiscard]] bool agree() const { return !divergence && !differing_kpi && !incomparable; }
    [[nodiscard]] std::string verdict() const;
    /// A model's KPI less that of the first, paired by replication.
    [[nodiscard]] Estimate difference(std::size_t model, std::string_view kpi) const;
};

/// Runs on one thread. Each replication of each model runs twice: once to be timed, and once to be observed.
[[nodiscard]] ModelComparison compare_models(const std::vector<ComparedModel>& models, const Plan& plan = {},
                                             ModelComparison::Tolerance tolerance = ModelComparison::Tolerance{});
/// Throws InputError for a pair that names no KPIs.
[[nodiscard]] ModelComparison compare_models(const std::vector<ComparedModel>& models, const Plan& plan,
                                             ModelComparison::Tolerance tolerance,
                                             const ModelComparison::Options& options);

/// The KPIs with their paired differences, the effort of each model, what led up to a divergence, and the verdict.
void write_table(std::ostream& out, const ModelComparison& comparison);

}  // namespace hawser
