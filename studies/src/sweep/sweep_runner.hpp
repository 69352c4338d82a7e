// The runner of a sweep or search, which makes runs on demand, or takes them from a results folder.
#pragma once

#include <map>
#include "experiment/worker_pool.hpp"
#include "sweep/results_folder.hpp"

namespace hawser::detail {

class SweepRunner : Pinned {
public:
    /// Calls `drive` on the first rank, and serves jobs on the other ranks. `sweep.plan` gives the most replications of
    /// a point. A search begins with no replications, and a sweep with all that its folder has.
    static void run(const ModelAt& model_at, const Sweep& sweep, bool is_search,
                    const std::function<void(SweepRunner&)>& drive);

    void run_up_to(const std::vector<std::size_t>& replications);
    [[nodiscard]] const SweepResults& results() const { return results_; }
    /// Also writes the folder's results.csv.
    [[nodiscard]] SweepResults finish();

private:
    SweepRunner(const ModelAt& model_at, const Sweep& sweep, bool is_search, WorkerPool& pool);

    [[nodiscard]] std::size_t job_of(std::size_t point, std::size_t replication) const {
        return (point * sweep_.plan.replications) + replication;
    }
    /// Outcomes arrive in any order, but are added to their point in the order of its replications.
    void add_in_order(std::size_t point);

    const Sweep& sweep_;
    WorkerPool& pool_;
    SweepResults results_;
    std::vector<std::uint64_t> fingerprints_;
    std::vector<std::size_t> wanted_;                               // Per point.
    std::map<std::size_t, std::pair<Figures, bool>> out_of_order_;  // The flag marks a run from the folder.
    std::optional<ResultsFolder> folder_;
};

}  // namespace hawser::detail
