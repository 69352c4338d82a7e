// Shares numbered runs among threads, or among MPI ranks, as they come free.
#pragma once

#include <hawser/studies/experiment/replicate.hpp>

namespace hawser::detail {

struct Outcome {
    Figures figures;
    std::optional<std::string> failure;
    std::uint64_t model = 0;  ///< In a sweep, the fingerprint of what was run.

    auto fields() { return std::tie(figures, failure, model); }
};

/// One replication, run so that nothing is thrown.
[[nodiscard]] Outcome run_once(const ModelRun& model, std::uint64_t seed, std::size_t replication);

class Crew : Pinned {
public:
    using Work = std::function<Outcome(std::size_t job)>;
    /// Nothing once there is no more to do.
    using Next = std::function<std::optional<std::size_t>()>;
    using Deliver = std::function<void(std::size_t job, Outcome)>;

    /// `helpers` is the number of other ranks that `serve`.
    Crew(Work work, unsigned threads, int helpers = 0) : work_(std::move(work)), threads_(threads), helpers_(helpers) {}
    /// Sends the helpers home, however it ends.
    ~Crew();

    /// `next` and `deliver` are called on one thread at a time. There are at most `most` jobs. It can be called
    /// again for more.
    void share(std::size_t most, const Next& next, const Deliver& deliver);
    /// On the other ranks: works until the first has no more.
    static void serve(const Work& work);

private:
    Work work_;
    unsigned threads_;
    int helpers_;            // Those that will ask for work.
    std::vector<int> idle_;  // Those that have, and wait for an answer.
};

}  // namespace hawser::detail
