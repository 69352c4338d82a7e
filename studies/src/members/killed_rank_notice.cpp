// The SIGTERM handler that names the member whose rank was killed.
#include "members/killed_rank_notice.hpp"
#include <fmt/format.h>
#include <csignal>
#include "platform/system.hpp"

namespace hawser::detail {

namespace {

struct LocalMember {
    std::int64_t process;
    std::string notice_if_killed;
};

// A signal handler can reach only globals, and may do little more than write a prepared text.
std::vector<LocalMember> local_members;
std::string list_of_ranks;

extern "C" void on_termination(int signal_number) {
    if (list_of_ranks.empty()) platform::sleep_briefly();  // Members linger, so that only the killed rank is gone.
    const std::string* words = &list_of_ranks;
    for (const LocalMember& member : local_members) {
        if (!platform::process_exists(member.process)) words = &member.notice_if_killed;
    }
    platform::die_with_message(*words, signal_number);
}

}  // namespace

KilledRankNotice::KilledRankNotice(const std::vector<std::string>& names, const std::vector<MemberRank>& member_ranks) {
    local_members.clear();
    list_of_ranks.clear();
    for (std::size_t i = 0; i < member_ranks.size(); ++i) {
        const auto& [rank, process] = member_ranks[i];
        list_of_ranks += fmt::format(", {} is member {}", rank, names[i]);
        if (process)
            local_members.push_back(
                {*process, fmt::format("member {} (rank {}) was killed, which ends the run\n", names[i], rank)});
    }
    if (!member_ranks.empty())
        list_of_ranks = "The run was ended from outside. Rank 0 is the time server" + list_of_ranks + ".\n";
    previous_ = std::signal(SIGTERM, on_termination);
}

KilledRankNotice::~KilledRankNotice() { static_cast<void>(std::signal(SIGTERM, previous_)); }

}  // namespace hawser::detail
