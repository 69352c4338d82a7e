// When a rank is killed, the launcher ends the others with SIGTERM and names only a rank number. While this object
// lives, the time server uses that moment to name the member.
#pragma once

#include <cstdint>
#include <hawser/engine/detail/memory/intrusive_list.hpp>
#include <optional>
#include <string>
#include <vector>

namespace hawser::detail {

struct Player {
    int rank = 0;
    std::optional<std::int64_t> process{};  ///< If it is on the time server's machine.
};

class LastWords : Pinned {
public:
    /// The time server gives the members and their players, and the members none.
    LastWords(const std::vector<std::string>& names, const std::vector<Player>& players);
    ~LastWords();

private:
    void (*previous_)(int) = nullptr;
};

}  // namespace hawser::detail
