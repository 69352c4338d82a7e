// Runs every combination of some settings, on common random numbers. Under mpirun the ranks share the runs.
#pragma once

#include <hawser/studies/experiment/model.hpp>

namespace hawser {

/// Makes the model for a point. Called more than once per point, from several threads, one at a time. A run fails if
/// its model's `resolved` text has changed since the sweep began.
using ModelAt = std::function<Model(const std::vector<Setting>&)>;

struct Sweep {
    std::vector<Factor> factors;
    Plan plan{};
    /// Stores finished runs, so that the same sweep can resume. An empty path stores nothing.
    std::filesystem::path folder{};
    /// Each design is run at every combination of the factors.
    std::vector<Design> designs{};
    std::string baseline{};  ///< The name of the design from which differences are taken; by default the first.
};

/// Throws InputError, before anything runs, for a bad point or a folder of another experiment; and
/// std::system_error if the folder cannot be written. Limited to 100,000 points and 10 million runs.
[[nodiscard]] SweepResults run_sweep(const ModelAt& model_at, const Sweep& sweep);

}  // namespace hawser
