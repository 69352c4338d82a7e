// When a rank is killed, the launcher ends the others with SIGTERM and names only a rank number. While this object
// lives, the time server uses that moment to name the member.
#pragma once

#include <hawser/engine/detail/memory/links.hpp>
#include <string>
#include <vector>

namespace hawser::detail {

class LastWords : Pinned {
public:
    /// On every rank, at the same point: the members tell the server where they run.
    explicit LastWords(const std::vector<std::string>& names);
    ~LastWords();

private:
    void (*previous_)(int) = nullptr;
};

}  // namespace hawser::detail
