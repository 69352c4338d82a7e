#include "members/handshake.hpp"
#include <fmt/format.h>
#include <algorithm>
#include <hawser/engine/text/strings.hpp>
#include <hawser/studies/ranks/ranks.hpp>
#include "platform/system.hpp"

namespace hawser::detail {

namespace {

/// The version is sent first, as plain text, since all other messages depend on it.
std::string protocol_version() {
    return fmt::format("protocol 1, {} bits, {} endian", 8 * sizeof(std::size_t),
                       std::endian::native == std::endian::little ? "little" : "big");
}

struct Greeting {
    std::optional<Offer> offer;
    std::string host;
    std::int64_t process = 0;

    auto fields() { return std::tie(offer, host, process); }
};

/// Returns the reason if the guest cannot play the member.
std::string assign_guest(const Offer& offer, const MemberRank& member_rank, const RunSetup& run,
                         const Briefing& briefing, RankAssignment& assignment) {
    const auto found = std::ranges::find(run.names, offer.member);
    if (found == run.names.end())
        return fmt::format("rank {} offers to play {}, which is no member; {}", member_rank.rank, offer.member,
                           text::suggestion(offer.member, run.names));
    MemberRank& taken = assignment.member_ranks[static_cast<std::size_t>(found - run.names.begin())];
    if (taken.rank != 0)
        return fmt::format("ranks {} and {} both offer to play {}; start that program once, with -n 1", taken.rank,
                           member_rank.rank, offer.member);
    if (!offer.briefing_layout.empty() && offer.briefing_layout != briefing.layout) {
        return fmt::format("the program that plays {} needs the briefing {}, but the federation gives {}", offer.member,
                           offer.briefing_layout,
                           briefing.layout.empty() ? "none; call brief() on it" : briefing.layout);
    }
    taken = member_rank;
    assignment.guests.push_back(offer.member);
    return {};
}

}  // namespace

RankAssignment assign_members(const RunSetup& run, const Briefing& briefing) {
    for (int rank = 1; rank < ranks::count(); ++rank) ranks::send(rank, protocol_version());
    RankAssignment assignment{std::vector<MemberRank>(run.names.size()), {}};
    std::vector<MemberRank> others;
    std::vector<int> present;
    std::string refusal;
    for (int rank = 1; rank < ranks::count(); ++rank) {
        const std::optional<std::string> other_version = ranks::detail::receive_from(rank);
        if (other_version != protocol_version()) {
            refusal =
                other_version
                    ? fmt::format(
                          "rank {} speaks {}, and the time server {}; build both with one Hawser, for like machines",
                          rank, *other_version, protocol_version())
                    : fmt::format(
                          "the program on rank {} has ended without playing a member; let it call play_member()", rank);
            continue;
        }
        present.push_back(rank);
        const auto greeting = Bytes{ranks::detail::receive_from(rank).value_or("")}.take<Greeting>();
        const MemberRank member_rank{
            rank, greeting.host == platform::host_name() ? std::optional{greeting.process} : std::nullopt};
        if (!greeting.offer) {
            others.push_back(member_rank);
        } else if (refusal.empty()) {
            refusal = assign_guest(*greeting.offer, member_rank, run, briefing, assignment);
        }
    }
    auto next = others.begin();
    for (MemberRank& member_rank : assignment.member_ranks) {
        if (member_rank.rank == 0 && next != others.end()) member_rank = *next++;
    }
    for (const int rank : present) {
        const auto member = static_cast<std::size_t>(
            std::ranges::find(assignment.member_ranks, rank, &MemberRank::rank) - assignment.member_ranks.begin());
        ranks::send(rank, bytes_of(MemberAssignment{run, briefing, member, refusal}));
    }
    if (!refusal.empty()) throw ModelError(refusal);
    return assignment;
}

std::optional<MemberAssignment> await_assignment(const std::optional<Offer>& offer) {
    const std::optional<std::string> other_version = ranks::detail::receive_from(0);
    if (!other_version) return std::nullopt;
    ranks::send(0, protocol_version());
    if (*other_version != protocol_version()) return std::nullopt;
    ranks::send(0, bytes_of(Greeting{offer, platform::host_name(), platform::process_id()}));
    return Bytes{ranks::detail::receive_from(0).value_or("")}.take<MemberAssignment>();
}

}  // namespace hawser::detail
