// Notices a capacity that is raised and lowered again before those who wait for it have had their turn.
#pragma once

#include <hawser/engine/detail/review/review.hpp>
#include <hawser/pdl/detail/clauses/line.hpp>

namespace hawser::detail {

class CapacityPulse {
public:
    /// `change` sets the new capacity.
    template <class Change>
    void watch(const Line& line, Time now, const Change& change) {
        const bool could = line.can_serve_first();
        change();
        if (could == line.can_serve_first()) return;
        is_seen_ = is_seen_ || (could && opened_at_ == now);
        opened_at_ = could ? -1 : now;
    }

    void review(Review& review, const std::string& name) const {
        if (!is_seen_) return;
        review.warn("the capacity of " + name +
                    " was raised and lowered again at once, which lets in none of those who wait; "
                    "advance by 0 between the two");
    }

private:
    Time opened_at_ = -1;
    bool is_seen_ = false;
};

}  // namespace hawser::detail
