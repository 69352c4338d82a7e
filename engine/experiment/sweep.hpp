// Every combination of some settings, times the replications. All points use the same seed, and so common random
// numbers. Under mpirun the runs are shared among the ranks.
#pragma once

#include <filesystem>
#include <functional>
#include <hawser/engine/experiment/model.hpp>
#include <hawser/engine/experiment/setting.hpp>
#include <string>
#include <vector>

namespace hawser {

struct Factor {
    std::string key;
    std::vector<std::string> values;

    /// From "KEY=A,B,C". Commas within brackets or quotes part nothing. Throws InputError.
    static Factor parse(std::string_view text);
};

/// Makes the model for one point, more than once. It is called from several threads, one at a time. A run fails if
/// its model is not `resolved` as it was when the sweep began.
using ModelAt = std::function<Model(const std::vector<Setting>&)>;

struct Sweep {
    std::vector<Factor> factors;
    Plan plan{};
    /// Where finished runs are kept, so that the same sweep goes on from there. Nothing is stored if it is empty.
    std::filesystem::path folder{};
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

/// Throws InputError, before anything runs, for a bad point or a folder of another experiment; and
/// std::system_error if the folder cannot be written. Limited to 100,000 points and 10 million runs.
[[nodiscard]] SweepResults run_sweep(const ModelAt& model_at, const Sweep& sweep);

}  // namespace hawser
