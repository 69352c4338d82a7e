// One replication, run so that nothing is thrown. Not installed.
#pragma once

#include <hawser/engine/experiment/replicate.hpp>
#include <optional>
#include <string>

namespace hawser::detail {

struct Outcome {
    Figures figures;
    std::optional<std::string> failure;
    std::uint64_t model = 0;  ///< In a sweep, the fingerprint of what was run.
};

[[nodiscard]] Outcome run_once(const ModelRun& model, std::uint64_t seed, std::size_t replication);

}  // namespace hawser::detail
