// As MPI ends, the first rank and each other tell one another so. Then nobody waits for a program that has ended.
#pragma once

#include <hawser/studies/ranks/ranks.hpp>
#include <optional>

namespace hawser::ranks {

/// The next message between the first rank and another. Nothing if the sender has ended.
[[nodiscard]] std::optional<std::string> receive_from(int rank, Patience patience = Patience::long_wait);

}  // namespace hawser::ranks
