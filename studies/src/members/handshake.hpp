// The handshake before a distributed run: the time server hears each rank's offer, and assigns each rank a member.
#pragma once

#include "members/protocol.hpp"

namespace hawser::detail {

/// The member that a separate program offers to play.
struct Offer {
    std::string member;
    std::string briefing_layout;

    auto fields() { return std::tie(member, briefing_layout); }
};

struct MemberRank {
    int rank = 0;
    std::optional<std::int64_t> process{};  ///< Set if the rank runs on the time server's machine.
};

struct RankAssignment {
    std::vector<MemberRank> member_ranks;  ///< By member.
    std::vector<std::string> guests;
};
/// Called on the first rank. Throws ModelError, as every rank without an offer then does.
[[nodiscard]] RankAssignment assign_members(const RunSetup& run, const Briefing& briefing);

struct MemberAssignment {
    RunSetup run;
    Briefing briefing;
    std::size_t member = 0;
    std::string refusal;  ///< If not empty, the run is cancelled for this reason.

    auto fields() { return std::tie(run, briefing, member, refusal); }
};
/// Called on the other ranks. Returns nothing if the first rank has ended.
[[nodiscard]] std::optional<MemberAssignment> await_assignment(const std::optional<Offer>& offer);

}  // namespace hawser::detail
