// Runs a model against itself, with simultaneous events of one priority in other orders.
#pragma once

#include <hawser/studies/compare/compare_models.hpp>

namespace hawser {

struct TieComparison {
    /// Two events whose order matters, in their usual order, each with its source line.
    struct Tie {
        std::size_t replication;
        Time time;
        std::string first;
        std::string second;
    };
    struct Change {
        std::string kpi;
        double largest;  ///< The greatest difference in one replication, with its sign.
    };

    Results usual;
    Results reordered;         ///< Each replication in the first order that has changed it, if any has.
    std::size_t instants = 0;  ///< With simultaneous events, in all replications together.
    std::size_t orders = 0;    ///< The runs in another order.
    std::size_t changed_replications = 0;
    std::vector<Change> changes{};
    bool has_kept_starts = false;  ///< The model draws, and starts several elements of one class at time 0.

    // Of the first replication that has changed:
    std::optional<Tie> tie{};
    std::optional<ModelComparison::Divergence> divergence{};
    std::string failure{};  ///< The model's error in the other order.

    [[nodiscard]] bool matters() const { return tie.has_value(); }
    [[nodiscard]] std::string verdict() const;
};

/// Runs on one thread, and runs each replication several times. The results are held against each other by the rule of
/// `compare_models`. docs/comparing.md says which orders are tried.
[[nodiscard]] TieComparison compare_ties(const ModelRun& model, const Plan& plan = {},
                                         std::size_t replications_if_random = 0);

/// The KPIs that change, what led up to the first different observation, and the verdict.
void write_table(std::ostream& out, const TieComparison& comparison);

}  // namespace hawser
