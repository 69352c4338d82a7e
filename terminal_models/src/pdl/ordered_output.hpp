// The order of the lines that the replications of a PDL model write.
#pragma once

#include <hawser/engine/simulation/simulation.hpp>
#include <map>
#include <mutex>
#include <sstream>

namespace hawser::scenario {

/// Keeps the Write lines of replications on several threads in order. The earliest replication writes directly.
class OrderedOutput {
public:
    OrderedOutput(std::ostream* out, std::size_t first) : out_(out), next_(first) {}

    /// `model` runs one replication, and writes to the stream that it is given.
    template <class Run>
    Figures run(const Run& model, Simulation& sim) {
        std::ostream nowhere{nullptr};
        std::ostringstream held;
        std::unique_lock lock{mutex_};
        // A replication that runs again, as for a report, has written its lines already.
        const bool silent = out_ == nullptr || sim.replication() < next_;
        std::ostream& out = silent ? nowhere : (sim.replication() == next_ ? *out_ : held);
        lock.unlock();
        if (silent) return model(sim, out);
        try {
            Figures figures = model(sim, out);
            finish(sim.replication(), held.str(), true);
            return figures;
        } catch (...) {
            finish(sim.replication(), held.str(), false);
            throw;
        }
    }

private:
    struct Finished {
        std::string text;
        bool succeeded;
    };

    // A failure ends the experiment, and so the output.
    void finish(std::size_t replication, std::string text, bool succeeded) {
        const std::scoped_lock lock{mutex_};
        waiting_.emplace(replication, Finished{std::move(text), succeeded});
        while (const auto finished = waiting_.extract(next_)) {
            *out_ << finished.mapped().text;
            next_ = finished.mapped().succeeded ? next_ + 1 : SIZE_MAX;
        }
    }

    std::ostream* out_;
    std::mutex mutex_;
    std::size_t next_;
    std::map<std::size_t, Finished> waiting_;
};

}  // namespace hawser::scenario
