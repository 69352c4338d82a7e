// Finds deadlocks among claims. All waiters start as stuck. A waiter that could go on once the others release their
// claims is cleared, repeatedly. Each waiter that remains waits for another, which leads into a cycle.
#include <fmt/ranges.h>
#include <deque>
#include <hawser/pdl/resources/resource.hpp>
#include <set>
#include "resources/quantity_checks.hpp"

namespace hawser::detail {

class DeadlockSearch {
public:
    DeadlockSearch(const Resource& first, WarningCollector& collector) : collector_(collector) {
        gather(first);
        while (!to_do_.empty()) {
            const Resource& resource = *to_do_.front();
            to_do_.pop_front();
            pending_.erase(&resource);
            reconsider(resource);
        }
    }

    void warn() {
        constexpr std::size_t most_cycles = 3;
        std::unordered_map<const Actor*, const Actor*> reached_from;
        std::size_t cycles = 0;
        for (const Actor* const start : waiters_) {
            const Actor* at = start;
            while (stuck_.contains(at) && reached_from.try_emplace(at, start).second) at = obstacle_of(*at);
            if (stuck_.contains(at) && reached_from.at(at) == start && cycles++ < most_cycles) describe_cycle(*at);
        }
    }

private:
    template <class Kind, class Visit>
    static void for_each_of(const Actor& actor, Visit visit) {
        for (Attachment& attachment : Control::attachments(actor)) {
            if (auto* const found = dynamic_cast<Kind*>(&attachment)) visit(*found);
        }
    }

    template <class Visit>
    static void for_each_resource_of(const Actor& actor, Visit visit) {
        for_each_of<ClaimRequest>(actor, [&](const ClaimRequest& demand) {
            if (demand.is_queued()) visit(*demand.owner_);
        });
        for_each_of<Claim>(actor, [&](const Claim& claim) {
            if (claim.held()) visit(*claim.resource_);
        });
    }

    void schedule(const Resource& resource) {
        if (pending_.insert(&resource).second) to_do_.push_back(&resource);
    }

    void gather(const Resource& first) {
        schedule(first);
        std::unordered_set<const Actor*> seen;
        const auto follow = [&](const Actor& actor) {
            if (seen.insert(&actor).second) for_each_resource_of(actor, [&](const Resource& r) { schedule(r); });
        };
        for (std::size_t next = 0; next < to_do_.size(); ++next) {  // NOLINT(modernize-loop-convert): it grows.
            const Resource& resource = *to_do_[next];
            collector_.cover(resource);
            for (QueueEntry* const entry : resource.queue_.entries()) {
                auto& demand = static_cast<ClaimRequest&>(*entry);
                demand.stuck_ = true;
                if (stuck_.insert(demand.requester_).second) waiters_.push_back(demand.requester_);
                follow(*demand.requester_);
            }
            for (const Claim& claim : resource.holders_) follow(*claim.owner_);
        }
    }

    [[nodiscard]] static bool is_deadlocked(const Actor& actor) {
        if (actor.status() != Status::interrupted) return Control::wait(actor) && Control::wait(actor)->is_deadlocked();
        return stuck_request_of(actor) != nullptr;
    }

    void reconsider(const Resource& resource) {
        // While the model goes on, the capacity may come back, and claims that are handed on may be released.
        const double capacity = collector_.goes_on() ? resource.highest_capacity_ : resource.capacity_;
        std::vector<const Claim*> kept;
        std::map<int, double> kept_up_to;  // By priority.
        double total = 0;
        for (const Claim& claim : resource.holders_) {
            if (!stuck_.contains(claim.owner_) || (collector_.goes_on() && resource.claims_are_handed_on_)) continue;
            kept.push_back(&claim);
            kept_up_to[claim.request_.priority] = total += claim.quantity();
        }
        const Actor* ahead = nullptr;
        for (QueueEntry* const entry : resource.queue_.entries()) {
            auto& demand = static_cast<ClaimRequest&>(*entry);
            const Actor& actor = *demand.requester_;
            const auto spared = demand.preempt_ ? kept_up_to.upper_bound(demand.rank().priority) : kept_up_to.end();
            const double held = spared != kept_up_to.begin() ? std::prev(spared)->second : 0;
            const Actor* obstacle = ahead != &actor ? ahead : nullptr;
            if (at_most(demand.quantity(), capacity) && !at_most(held + demand.quantity(), capacity)) {
                obstacle = (kept.front()->owner_ != &actor ? kept.front() : kept.back())->owner_;
            }
            demand.stuck_ = obstacle != nullptr;
            obstacles_[&demand] = obstacle;
            if (stuck_.contains(&actor) && !is_deadlocked(actor)) {
                stuck_.erase(&actor);
                for_each_resource_of(actor, [&](const Resource& other) { schedule(other); });
            }
            if (ahead == nullptr && demand.stuck_ && !demand.is_conditional() && stuck_.contains(&actor))
                ahead = &actor;
        }
    }

    [[nodiscard]] static const ClaimRequest* stuck_request_of(const Actor& actor) {
        const ClaimRequest* found = nullptr;
        for_each_of<ClaimRequest>(actor, [&](const ClaimRequest& demand) {
            if (demand.is_queued() && demand.stuck_) found = &demand;
        });
        return found;
    }

    /// The element that holds what `actor` wants, or is ahead in the queue. Null without a stuck request.
    [[nodiscard]] const Actor* obstacle_of(const Actor& actor) { return obstacles_[stuck_request_of(actor)]; }

    void describe_cycle(const Actor& first) {
        constexpr std::size_t most_named = 6;
        std::set<std::string> resources;
        std::string lines;
        std::size_t length = 0;
        for (const Actor* at = &first; length == 0 || at != &first; at = obstacle_of(*at)) {
            const ClaimRequest& wanted = *stuck_request_of(*at);
            if (++length > most_named) continue;
            resources.insert(wanted.owner_->watched_name());
            std::vector<std::string> held;
            for_each_of<Claim>(*at, [&](const Claim& claim) {
                if (claim.held() && held.size() < most_named) held.push_back(claim.resource_->amount(claim.quantity()));
            });
            lines += fmt::format(
                "{}{} ({}) holds {} and wants {}", WarningCollector::instance, at->name(), Control::site(*at).text(),
                held.empty() ? "nothing" : fmt::format("{}", fmt::join(held, ", ")), wanted.describe(Wording::in_full));
        }
        if (length > most_named) lines += fmt::format("{}and {} more", WarningCollector::instance, length - most_named);
        collector_.warn(
            fmt::format("deadlock over {}; let all claim in one order, and release before they claim again. {} claims "
                        "several at once{}",
                        fmt::join(resources, " and "), Control::kernel(first).either("when_all()", "ClaimAll"), lines));
    }

    WarningCollector& collector_;
    std::deque<const Resource*> to_do_;
    std::unordered_set<const Resource*> pending_;
    std::vector<const Actor*> waiters_;
    std::unordered_set<const Actor*> stuck_;
    std::unordered_map<const ClaimRequest*, const Actor*> obstacles_;
};

}  // namespace hawser::detail

void hawser::Resource::warn_of_deadlocks(detail::WarningCollector& collector) const {
    if (collector.cover(*this)) detail::DeadlockSearch{*this, collector}.warn();
}
