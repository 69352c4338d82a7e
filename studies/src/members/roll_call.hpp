// Before each run on ranks: the time server asks who is there, and gives each rank its member.
#pragma once

#include "members/last_words.hpp"
#include "members/protocol.hpp"

namespace hawser::detail {

/// What a program of its own offers to play.
struct Offer {
    std::string member;
    std::string briefing_layout;

    auto fields() { return std::tie(member, briefing_layout); }
};

struct Cast {
    std::vector<Player> players;  ///< By member.
    std::vector<std::string> guests;
};
/// On the first rank. Throws ModelError, as all ranks without an offer then do.
[[nodiscard]] Cast call_the_roll(const Opening& run, const Briefing& briefing);

struct Role {
    Opening run;
    Briefing briefing;
    std::size_t member = 0;
    std::string refusal;  ///< If there is one, the run is off.

    auto fields() { return std::tie(run, briefing, member, refusal); }
};
/// On the others. Nothing if the first has ended.
[[nodiscard]] std::optional<Role> answer_the_roll(const std::optional<Offer>& offer);

}  // namespace hawser::detail
