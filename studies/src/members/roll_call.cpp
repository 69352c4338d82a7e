#include "members/roll_call.hpp"
#include <fmt/format.h>
#include <algorithm>
#include <hawser/engine/text/words.hpp>
#include "platform/system.hpp"
#include "ranks/farewell.hpp"

namespace hawser::detail {

namespace {

/// It goes first, as plain text, since all else depends on it.
std::string dialect() {
    return fmt::format("protocol 1, {} bits, {} endian", 8 * sizeof(std::size_t),
                       std::endian::native == std::endian::little ? "little" : "big");
}

struct Presence {
    std::optional<Offer> offer;
    std::string host;
    std::int64_t process = 0;

    auto fields() { return std::tie(offer, host, process); }
};

/// Gives why it cannot play that, if so.
std::string cast_guest(const Offer& offer, const Player& player, const Opening& run, const Briefing& briefing,
                       Cast& cast) {
    const auto found = std::ranges::find(run.names, offer.member);
    if (found == run.names.end())
        return fmt::format("rank {} offers to play {}, which is no member; {}", player.rank, offer.member,
                           text::suggestion(offer.member, run.names));
    Player& taken = cast.players[static_cast<std::size_t>(found - run.names.begin())];
    if (taken.rank != 0)
        return fmt::format("ranks {} and {} both offer to play {}; start that program once, with -n 1", taken.rank,
                           player.rank, offer.member);
    if (!offer.briefing_layout.empty() && offer.briefing_layout != briefing.layout) {
        return fmt::format("the program that plays {} needs the briefing {}, but the federation gives {}", offer.member,
                           offer.briefing_layout,
                           briefing.layout.empty() ? "none; call brief() on it" : briefing.layout);
    }
    taken = player;
    cast.guests.push_back(offer.member);
    return {};
}

}  // namespace

Cast call_the_roll(const Opening& run, const Briefing& briefing) {
    for (int rank = 1; rank < ranks::count(); ++rank) ranks::send(rank, dialect());
    Cast cast{std::vector<Player>(run.names.size()), {}};
    std::vector<Player> others;
    std::vector<int> present;
    std::string refusal;
    for (int rank = 1; rank < ranks::count(); ++rank) {
        const std::optional<std::string> its_dialect = ranks::receive_from(rank);
        if (its_dialect != dialect()) {
            refusal =
                its_dialect
                    ? fmt::format(
                          "rank {} speaks {}, and the time server {}; build both with one Hawser, for like machines",
                          rank, *its_dialect, dialect())
                    : fmt::format(
                          "the program on rank {} has ended without playing a member; let it call play_member()", rank);
            continue;
        }
        present.push_back(rank);
        const auto presence = Bytes{ranks::receive_from(rank).value_or("")}.take<Presence>();
        const Player player{rank,
                            presence.host == platform::host_name() ? std::optional{presence.process} : std::nullopt};
        if (!presence.offer) {
            others.push_back(player);
        } else if (refusal.empty()) {
            refusal = cast_guest(*presence.offer, player, run, briefing, cast);
        }
    }
    auto next = others.begin();
    for (Player& player : cast.players) {
        if (player.rank == 0 && next != others.end()) player = *next++;
    }
    for (const int rank : present) {
        const auto member =
            static_cast<std::size_t>(std::ranges::find(cast.players, rank, &Player::rank) - cast.players.begin());
        ranks::send(rank, bytes_of(Role{run, briefing, member, refusal}));
    }
    if (!refusal.empty()) throw ModelError(refusal);
    return cast;
}

std::optional<Role> answer_the_roll(const std::optional<Offer>& offer) {
    const std::optional<std::string> its_dialect = ranks::receive_from(0);
    if (!its_dialect) return std::nullopt;
    ranks::send(0, dialect());
    if (*its_dialect != dialect()) return std::nullopt;
    ranks::send(0, bytes_of(Presence{offer, platform::host_name(), platform::process_id()}));
    return Bytes{ranks::receive_from(0).value_or("")}.take<Role>();
}

}  // namespace hawser::detail
