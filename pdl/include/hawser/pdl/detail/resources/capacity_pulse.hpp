// Detects a capacity that is raised and lowered again before any waiter has had its turn.
#pragma once

#include <hawser/engine/detail/warnings/collector.hpp>
#include <hawser/pdl/detail/clauses/wait_queue.hpp>

namespace hawser::detail {

class CapacityPulse {
public:
    template <class Change>
    void watch(const WaitQueue& queue, Time now, const Change& change) {
        const bool could = queue.can_serve_first();
        change();
        if (could == queue.can_serve_first()) return;
        is_seen_ = is_seen_ || (could && opened_at_ == now);
        opened_at_ = could ? -1 : now;
    }

    void add_warnings(WarningCollector& collector, const std::string& name) const {
        if (!is_seen_) return;
        collector.warn("the capacity of " + name +
                       " was raised and lowered again at once, which lets in none of those who wait; "
                       "advance by 0 between the two");
    }

private:
    Time opened_at_ = -1;
    bool is_seen_ = false;
};

}  // namespace hawser::detail
