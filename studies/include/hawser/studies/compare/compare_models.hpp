// Models of one system, run on the same random streams, and compared by what they observe and by their figures.
#pragma once

#include <hawser/studies/experiment/replicate.hpp>
#include <iosfwd>
#include <optional>

namespace hawser {

/// It says what happens with Simulation::observe. The order within one instant does not matter.
struct ComparedModel {
    std::string name;
    ModelRun run;
};

struct ModelComparison {
    /// Relative to the larger of two values. KPIs below 0.001 count as that large.
    struct Tolerance {
        double time = 1e-12;
        double kpi = 1e-9;
        bool by_order = false;  ///< The observations are lines of output: in one order, at whatever times.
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
        std::size_t position;    ///< Among the observations of that replication.
        std::size_t shown_from;  ///< The position of the first of those that are kept here.
        std::vector<Observed> expected;
        std::vector<Observed> found;
    };

    std::vector<Entry> entries;
    std::size_t observations = 0;  ///< Of the first model, up to the replication of a divergence.
    std::optional<Divergence> divergence;
    std::optional<std::string> differing_kpi;  ///< The first that differs in any replication.
    /// A model that has neither an observation nor a KPI in common with the first.
    std::optional<std::string> incomparable;
    bool by_order = false;

    [[nodiscard]] bool agree() const { return !divergence && !differing_kpi && !incomparable; }
    [[nodiscard]] std::string verdict() const;
    /// A model's KPI less that of the first, paired by replication.
    [[nodiscard]] Estimate difference(std::size_t model, std::string_view kpi) const;
};

/// It runs on one thread. Each replication of each model runs twice: once to be timed, and once to be observed.
[[nodiscard]] ModelComparison compare_models(const std::vector<ComparedModel>& models, const Plan& plan = {},
                                             ModelComparison::Tolerance tolerance = ModelComparison::Tolerance{});

/// The KPIs with their paired differences, the effort of each model, what led up to a divergence, and the verdict.
void write_table(std::ostream& out, const ModelComparison& comparison);

}  // namespace hawser
