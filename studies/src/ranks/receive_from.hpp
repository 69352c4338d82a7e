// Receives from one rank, and notices if its program has ended: ranks announce MPI_Finalize to and from rank 0.
#pragma once

#include <hawser/studies/ranks/ranks.hpp>
#include <optional>

namespace hawser::ranks {

/// Works only between the first rank and another rank. Returns nothing if the sender has ended.
[[nodiscard]] std::optional<std::string> receive_from(int rank, Patience patience = Patience::long_wait);

}  // namespace hawser::ranks
