// Shares numbered jobs among threads, or under mpirun among ranks, as they come free. Not installed.
#pragma once

#include <cstddef>
#include <functional>
#include <hawser/engine/experiment/outcome.hpp>
#include <vector>

namespace hawser::detail {

class Crew : Pinned {
public:
    using Work = std::function<Outcome(std::size_t job)>;
    using Deliver = std::function<void(std::size_t job, Outcome)>;

    Crew(Work work, unsigned threads);
    /// On the first rank, sends the others home, however it ends.
    ~Crew();

    /// On the first rank. `deliver` is called on one thread at a time.
    void share(const std::vector<std::size_t>& jobs, const Deliver& deliver);
    /// On the other ranks: works until the first has no more.
    void serve();

private:
    Work work_;
    unsigned threads_;
    int helpers_;  // Other ranks that still ask for work.
};

}  // namespace hawser::detail
