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
    /// Tolerances are relative to the larger of two values. KPIs below 0.001 count as 0.001.
    struct Tolerance {
        double time = 1e-12;
        double kpi = 1e-9;
        bool by_order = false;  ///< The observations are lines of output, of which the order counts but not the times.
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

    [[nodiscard]] bool agree() const { return !divergence && !differing_kpi && !incomparable; }
    [[nodiscard]] std::string verdict() const;
    /// A model's KPI less that of the first, paired by replication.
    [[nodiscard]] Estimate difference(std::size_t model, std::string_view kpi) const;
};

/// Runs on one thread. Each replication of each model runs twice: once to be timed, and once to be observed.
[[nodiscard]] ModelComparison compare_models(const std::vector<ComparedModel>& models, const Plan& plan = {},
                                             ModelComparison::Tolerance tolerance = ModelComparison::Tolerance{});

/// The KPIs with their paired differences, the effort of each model, what led up to a divergence, and the verdict.
void write_table(std::ostream& out, const ModelComparison& comparison);

}  // namespace hawser
