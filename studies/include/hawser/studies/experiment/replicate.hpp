// Independent replications on threads. Replication k depends on the seed and k alone.
#pragma once

#include <functional>
#include <hawser/engine/simulation/simulation.hpp>
#include <hawser/studies/experiment/results.hpp>

namespace hawser {

/// Builds a model in a fresh simulation, runs the model, and returns its figures. Called from several threads.
using ModelRun = std::function<Figures(Simulation&)>;

/// Receives the number of finished runs and the total. Called on one thread at a time.
using Progress = std::function<void(std::size_t done, std::size_t total)>;

struct Plan {
    std::size_t replications = 1;
    std::uint64_t seed = 1;
    unsigned threads = 0;   ///< 0 is one per processor.
    std::size_t first = 0;  ///< The number of the first replication.
    Progress progress{};
};

/// A replication threw. If several did, the error is that of the lowest-numbered replication.
class ReplicationError : public ModelError {
public:
    ReplicationError(std::size_t number, const std::string& cause) : ModelError(cause), replication(number) {}
    ReplicationError(std::size_t number, const std::string& cause, std::vector<Diagnostic> parts)
        : ModelError(cause, std::move(parts)), replication(number) {}

    std::size_t replication;
};

[[nodiscard]] Results replicate(const ModelRun& model, const Plan& plan);

/// Replicates until the 95% half-width of `kpi` is at most `half_width`, or that share of the mean if `relative`.
/// `plan.replications` is the least number to run. The study stops with a warning at `most`, or after 300 equal values,
/// since equal values say nothing of a rare event.
struct Precision {
    std::string kpi;
    double half_width = 0.05;
    bool relative = true;
    std::size_t most = 10'000;

    [[nodiscard]] bool is_met_by(const Results& results) const;
};
[[nodiscard]] Results replicate(const ModelRun& model, const Plan& plan, const Precision& precision);

}  // namespace hawser
