// The places of claims on a stretch.
#include <fmt/format.h>
#include <hawser/pdl/resources/stretch.hpp>
#include "resources/quantity_checks.hpp"

namespace hawser {

void Resource::require_place(double length, Between marks) const {
    const auto fail = [&](const std::string& problem) {
        detail::fail_here(fmt::format("a claim of {} on {} {}", format_number(length), watched_name(), problem), {});
    };
    const std::string whole = format_number(highest_capacity_);
    if (!detail::at_most(length, highest_capacity_))
        fail("is longer than that stretch, which has " + whole + "; claim less, or make the stretch longer");
    if (!(marks.low >= 0) || !detail::at_most(marks.low + length, std::min(marks.high, highest_capacity_))) {
        fail(
            fmt::format("does not fit between {} and {}; give marks from 0 to {}, the lower one first, that are at "
                        "least that far apart",
                        format_number(marks.low), format_number(marks.high), whole));
    }
}

// A request that may pre-empt passes over one more holder at a time, the least urgent and latest first.
std::optional<double> Resource::find_place(const Request& request, Between marks, const Actor* requester) const {
    std::vector<const Claim*> kept;
    for (const Claim& claim : holders_) {
        if (claim.quantity() > 0) kept.push_back(&claim);
    }
    std::ranges::sort(kept, {}, &Claim::position_);
    for (const Claim* holder = holders_.last();; holder = holders_.before(*holder)) {
        double position = marks.low;
        for (const Claim* const claim : kept) {
            if (detail::at_most(position + request.quantity + gap_, claim->position_)) break;
            position = std::max(position, claim->position_ + claim->quantity() + gap_);
        }
        if (detail::at_most(position + request.quantity, std::min(marks.high, on_offer_))) return position;
        if (!request.preempt || holder == nullptr || holder->request_.priority <= request.priority) return std::nullopt;
        if (holder->owner_ != requester) std::erase(kept, holder);
    }
}

[[gnu::cold]] bool Resource::has_place(const detail::ClaimRequest& request) const {
    return find_place(request.request(), request.marks_, request.requester_).has_value();
}

[[gnu::cold]] Claim Resource::grant_place(const Request& request, Between marks, Time waited) {
    const Actor& owner = detail::running_actor();
    const double position = find_place(request, marks, &owner).value_or(0);
    clear_place({position, position + request.quantity}, {}, detail::Control::site(owner));
    return grant(request, waited, position);
}

void Resource::clear_place(Between place, std::optional<IfPreempted> holders, Site site) {
    for (Claim* holder = holders_.last(); holder != nullptr;) {
        Claim& claim = *std::exchange(holder, holders_.before(*holder));
        const double low = std::max(place.low, claim.position_);
        if (!detail::at_most(std::min(place.high, claim.position_ + claim.quantity()), low))
            preempt(claim, holders, site);
    }
}

}  // namespace hawser
