// The processes of an MPI job. A program that was not started by mpirun or srun is a job of one, and never starts MPI.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace hawser::ranks {

/// These throw InputError under a launcher if Hawser was built without MPI, or if the tasks cannot find each other.
[[nodiscard]] int count();
[[nodiscard]] int own();
/// Whether MPI allows this process other threads than the one that calls MPI.
[[nodiscard]] bool bears_threads();

struct Message {
    int from;
    std::string text;
};

enum class Patience : std::uint8_t {
    short_wait,  ///< Spins, for the lowest latency.
    long_wait,   ///< Sleeps between polls.
};

// Call these only from the thread that first called `count` or `own`. Messages between two ranks keep their order.
void send(int to, std::string_view text);
[[nodiscard]] Message receive(Patience patience);

namespace detail {
/// Works only between the first rank and another rank. Returns nothing if the sender has announced its MPI_Finalize.
[[nodiscard]] std::optional<std::string> receive_from(int rank, Patience patience = Patience::long_wait);
}  // namespace detail

}  // namespace hawser::ranks
