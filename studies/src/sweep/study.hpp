// The runs of a sweep or a search: made as they are asked for, on threads and ranks, or taken from a folder.
#pragma once

#include <map>
#include "experiment/crew.hpp"
#include "sweep/folder.hpp"

namespace hawser::detail {

class Study : Pinned {
public:
    /// Calls `lead` with the study on the first rank, and works for that on the others. `sweep.plan` gives the most
    /// replications of a point. A search begins with none of them, and a sweep with all that its folder has.
    static void conduct(const ModelAt& model_at, const Sweep& sweep, bool is_search,
                        const std::function<void(Study&)>& lead);

    /// Brings each point up to so many replications.
    void run_up_to(const std::vector<std::size_t>& replications);
    [[nodiscard]] const SweepResults& results() const { return results_; }
    /// Writes the folder's table.
    [[nodiscard]] SweepResults finish();

private:
    Study(const ModelAt& model_at, const Sweep& sweep, bool is_search, Crew& crew);

    [[nodiscard]] std::size_t job_of(std::size_t point, std::size_t replication) const {
        return (point * sweep_.plan.replications) + replication;
    }
    /// Outcomes come in any order, and go to their point in the order of its replications.
    void pass_on(std::size_t point);

    const Sweep& sweep_;
    Crew& crew_;
    SweepResults results_;
    std::vector<std::uint64_t> fingerprints_;
    std::vector<std::size_t> wanted_;                        // Per point.
    std::map<std::size_t, std::pair<Figures, bool>> early_;  // With whether it is from the folder.
    std::optional<Folder> folder_;
};

}  // namespace hawser::detail
