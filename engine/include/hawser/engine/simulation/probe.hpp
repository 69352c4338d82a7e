// What a comparison learns of a run, or changes in it, beyond the run's figures and observations.
#pragma once

#include <functional>
#include <hawser/engine/detail/kernel/kernel.hpp>
#include <hawser/engine/random/stream.hpp>

namespace hawser::detail {

class TieBreaker;

struct Probe {
    struct NamedStream {
        std::string name;
        Stream used;
        Stream unused;  ///< The same stream, still at its beginning.
    };

    std::function<void(Time, const std::string& file, std::string line)> on_file_line{};
    std::shared_ptr<TieBreaker> ties{};  ///< Null for the usual order of events.
    std::vector<NamedStream> streams{};
    std::vector<Diagnostic> warnings{};  ///< Those that matter only to a comparison.
};

/// While it lives, each simulation that this thread makes has the probe: also those of adapters and members.
class ProbeScope : Pinned {
public:
    explicit ProbeScope(std::shared_ptr<Probe> probe);
    ~ProbeScope();

    static void attach_to(Kernel& kernel);

private:
    std::shared_ptr<Probe> probe_;
    const ProbeScope* outer_;
};

}  // namespace hawser::detail
