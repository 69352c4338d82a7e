// Names the member whose rank was killed. The launcher gives only a rank number, and sends the other ranks SIGTERM.
#pragma once

#include <fmt/format.h>
#include <csignal>
#include "members/handshake.hpp"
#include "platform/system.hpp"

namespace hawser::detail {

class KilledRankNotice : Pinned {
public:
    /// Handles SIGTERM while the object lives. The time server passes all members, and a member passes none.
    KilledRankNotice(const std::vector<std::string>& names, const std::vector<MemberRank>& member_ranks) {
        notices_.clear();
        list_of_ranks_.clear();
        for (std::size_t i = 0; i < member_ranks.size(); ++i) {
            const auto& [rank, process] = member_ranks[i];
            list_of_ranks_ += fmt::format(", {} is member {}", rank, names[i]);
            if (process)
                notices_.emplace_back(
                    *process, fmt::format("member {} (rank {}) was killed, which ends the run\n", names[i], rank));
        }
        if (!member_ranks.empty())
            list_of_ranks_ = "The run was ended from outside. Rank 0 is the time server" + list_of_ranks_ + ".\n";
        previous_ = std::signal(SIGTERM, on_termination);
    }
    ~KilledRankNotice() { static_cast<void>(std::signal(SIGTERM, previous_)); }

private:
    static void on_termination(int signal_number) {
        if (list_of_ranks_.empty()) platform::sleep_briefly();  // Members linger, so that only the killed rank is gone.
        const std::string* words = &list_of_ranks_;
        for (const auto& [process, notice] : notices_) {
            if (!platform::process_exists(process)) words = &notice;
        }
        platform::die_with_message(*words, signal_number);
    }

    // A signal handler can reach only globals, and may do little more than write a prepared text.
    static inline std::vector<std::pair<std::int64_t, std::string>> notices_;  // By process on this machine.
    static inline std::string list_of_ranks_;
    void (*previous_)(int) = nullptr;
};

}  // namespace hawser::detail
