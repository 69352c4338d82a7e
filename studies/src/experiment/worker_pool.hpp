// A pool that shares numbered runs among threads or MPI ranks, as they come free.
#pragma once

#include <hawser/studies/experiment/replicate.hpp>

namespace hawser::detail {

struct Outcome {
    Figures figures;
    std::optional<std::string> failure;
    std::uint64_t model = 0;                ///< In a sweep, the fingerprint of what was run.
    std::vector<Diagnostic> diagnostics{};  ///< The failure as data. Ranks send only its text.

    auto fields() { return std::tie(figures, failure, model); }
};

/// Runs one replication, and returns an exception as a failure.
[[nodiscard]] Outcome run_once(const ModelRun& model, std::uint64_t seed, std::size_t replication);

class WorkerPool : Pinned {
public:
    using Work = std::function<Outcome(std::size_t job)>;
    /// Returns the next job, or nothing at the end.
    using Next = std::function<std::optional<std::size_t>()>;
    using Deliver = std::function<void(std::size_t job, Outcome)>;

    /// `other_ranks` is the number of ranks that call `serve`.
    WorkerPool(Work work, unsigned threads, int other_ranks = 0)
        : work_(std::move(work)), threads_(threads), busy_ranks_(other_ranks) {}
    /// Releases the other ranks, also after a failure.
    ~WorkerPool();

    /// Runs at most `most` jobs, and may be called again. `next` and `deliver` are called on one thread at a time.
    void run_jobs(std::size_t most, const Next& next, const Deliver& deliver);
    /// Called on every rank but the first. Returns when the first rank has no more jobs.
    static void serve(const Work& work);

private:
    Work work_;
    unsigned threads_;
    int busy_ranks_;               // Ranks that will ask for a job.
    std::vector<int> idle_ranks_;  // Ranks that have asked, and wait for an answer.
};

}  // namespace hawser::detail
