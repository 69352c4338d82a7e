// Every combination of some settings, times the replications. All points use the same seed, and so common random
// numbers. Under mpirun the runs are shared among the ranks.
#pragma once

#include <filesystem>
#include <functional>
#include <hawser/studies/experiment/model.hpp>

namespace hawser {

/// Makes the model for one point, more than once. It is called from several threads, one at a time. A run fails if
/// its model is not `resolved` as it was when the sweep began.
using ModelAt = std::function<Model(const std::vector<Setting>&)>;

struct Sweep {
    std::vector<Factor> factors;
    Plan plan{};
    /// Where finished runs are kept, so that the same sweep goes on from there. Nothing is stored if it is empty.
    std::filesystem::path folder{};
};

/// Throws InputError, before anything runs, for a bad point or a folder of another experiment; and
/// std::system_error if the folder cannot be written. Limited to 100,000 points and 10 million runs.
[[nodiscard]] SweepResults run_sweep(const ModelAt& model_at, const Sweep& sweep);

}  // namespace hawser
