// Names the member whose rank was killed. The launcher gives only a rank number, and sends the other ranks SIGTERM.
#pragma once

#include <cstdint>
#include <hawser/engine/detail/memory/intrusive_list.hpp>
#include <optional>
#include <string>
#include <vector>

namespace hawser::detail {

struct MemberRank {
    int rank = 0;
    std::optional<std::int64_t> process{};  ///< Set if the rank runs on the time server's machine.
};

class KilledRankNotice : Pinned {
public:
    /// Handles SIGTERM while the object lives. The time server passes all members, and a member passes none.
    KilledRankNotice(const std::vector<std::string>& names, const std::vector<MemberRank>& member_ranks);
    ~KilledRankNotice();

private:
    void (*previous_)(int) = nullptr;
};

}  // namespace hawser::detail
