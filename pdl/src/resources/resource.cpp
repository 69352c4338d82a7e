#include <fmt/format.h>
#include <hawser/pdl/resources/resource.hpp>
#include "resources/quantity_checks.hpp"

namespace hawser {

using detail::ClaimRequest;
using detail::Control;

Resource::Outage& Resource::Outage::operator=(Outage&& other) noexcept {
    if (this == &other) return *this;
    end();
    resource_ = other.resource_;
    quantity_ = other.quantity_;
    if (other.chained()) resource_->outages_.push(*this);
    other.unchain();
    return *this;
}

void Resource::Outage::end() {
    if (!chained()) return;
    unchain();
    resource_->update_offer();
}

Resource::Resource(Simulation& sim, std::string name, double capacity)
    : Monitor(sim, std::move(name)), usage_(sim, {}, 0, Keep::moments), offering_since_(clock()), queue_length_(sim),
      waiting_times_(sim, {}, Keep::moments) {
    set_capacity(capacity, {});
}

Resource::~Resource() {
    announce_destruction();
    dismiss_watchers();
}

void Resource::set_capacity(double capacity, Site site) {
    if (!(capacity >= 0)) {
        detail::fail_here(fmt::format("{} needs a capacity of 0 or more, not {}", Resource::watched_name(), capacity),
                          site);
    }
    highest_capacity_ = std::max(highest_capacity_, capacity);
    pulse_.watch(queue_, clock(), [&] {
        capacity_ = capacity;
        update_offer();
    });
}

Resource::Outage Resource::take_away(double quantity, std::optional<IfPreempted> holders, Site site) {
    if (!(quantity >= 0)) {
        detail::fail_here(fmt::format("take_away({}) on {} needs a quantity of 0 or more", quantity, watched_name()),
                          site);
    }
    Outage outage;
    outage.resource_ = this;
    outage.quantity_ = quantity;
    outages_.push(outage);
    update_offer();
    if (quantity > 0) is_stretch_ ? clear_place({on_offer_, forever}, holders, site) : make_room(0, holders, site);
    return outage;
}

void Resource::update_offer() {
    double away = 0;
    for (const Outage& outage : outages_) away += outage.quantity_;
    on_offer_ = away < capacity_ ? capacity_ - away : 0;
    count_offer();
    changed();
    queue_.notify();
}

bool Resource::set_priority(const Actor& element, int priority) {
    Control::require_unfreed(element, "set_priority", {});
    bool found = false;
    for (detail::Attachment& attachment : Control::attachments(element)) {
        if (auto* const demand = dynamic_cast<ClaimRequest*>(&attachment);
            demand != nullptr && demand->owner_ == this) {
            demand->set_rank({priority, demand->rank().order}, demand->quantity());
            found = true;
        } else if (auto* const claim = dynamic_cast<Claim*>(&attachment);
                   claim != nullptr && claim->resource_ == this && !claim->lost()) {
            const bool held = claim->held();
            if (held) holders_.erase(*claim);
            claim->request_.priority = priority;
            if (held) holders_.insert(*claim);
            found = true;
        }
    }
    changed();
    queue_.notify();
    return found;
}

std::vector<Resource::Claimant> Resource::holders() const {
    std::vector<Claimant> all;
    for (const Claim& claim : holders_) all.push_back({claim.owner_, claim.quantity(), claim.request_.priority});
    return all;
}

std::vector<Resource::Claimant> Resource::waiters() const {
    std::vector<Claimant> all;
    for (const detail::QueueEntry* const entry : queue_.entries()) {
        all.push_back({static_cast<const ClaimRequest*>(entry)->requester_, entry->quantity(), entry->rank().priority});
    }
    return all;
}

bool Resource::fits(double quantity, double used) const { return detail::at_most(used + quantity, on_offer_); }

bool Resource::can_grant(const Request& request, const Actor* requester) const {
    detail::CompensatedSum kept = used_;
    for (const Claim* holder = holders_.last(); !fits(request.quantity, kept.value());
         holder = holders_.before(*holder)) {
        if (!request.preempt || holder == nullptr || holder->request_.priority <= request.priority) return false;
        if (holder->owner_ != requester) kept.add(-holder->quantity());
    }
    return true;
}

Claim Resource::grant(const Request& request, Time waited, double position) {
    Actor& owner = detail::running_actor();
    const Site site = Control::site(owner);
    if (!is_stretch_) make_room(request.quantity, {}, site);
    waiting_times_.add(waited);
    Claim claim{*this, owner, request, grants_++};
    claim.position_ = position;
    hold(claim, site);
    return claim;
}

void Resource::make_room(double quantity, std::optional<IfPreempted> holders, Site site) {
    for (Claim* holder = holders_.last(); holder != nullptr && !fits(quantity, in_use());) {
        preempt(*std::exchange(holder, holders_.before(*holder)), holders, site);
    }
}

void Resource::preempt(Claim& victim, std::optional<IfPreempted> holders, Site site) {
    if (victim.owner_->status() == Status::current) return;
    ++preemptions_;
    let_go(victim, victim.quantity(), Action::preempt, site);
    if (holders.value_or(victim.request_.if_preempted) == IfPreempted::pause) {
        victim.pause(site);
    } else {
        victim.lost_ = true;
        Control::cut_wait_short(*victim.owner_);
    }
}

void Resource::hold(Claim& claim, Site site) {
    holders_.insert(claim);
    used_.add(claim.quantity());
    usage_.set(used_.value());
    count_offer();
    changed();
    if (Control::kernel(*claim.owner_).tracer != nullptr) trace_claim(claim, Action::claim, claim.quantity(), site);
}

void Resource::let_go(Claim& claim, double quantity, Action action, Site site) {
    const Actor& owner = *claim.owner_;
    if (const detail::Kernel* const running = detail::running_kernel; action == Action::release && running != nullptr)
        claims_are_handed_on_ |= Control::actor(running->current) != &owner && owner.status() != Status::finished;
    if (quantity == claim.quantity()) holders_.erase(claim);
    used_.add(-quantity);
    if (holders_.empty()) used_ = detail::CompensatedSum{};
    usage_.set(used_.value());
    count_offer();
    changed();
    queue_.notify();
    if (Control::kernel(owner).tracer != nullptr) trace_claim(claim, action, quantity, site);
}

[[gnu::cold]] void Resource::trace_claim(const Claim& claim, Action action, double quantity, Site site) const {
    const bool is_unnamed = name().empty() && watched_name() == Resource::watched_name();
    TraceData data{.object = watched_name(), .is_unnamed = is_unnamed, .quantity = quantity};
    if (is_stretch_) data.position = claim.position_ + (claim.quantity() - quantity);  // A part is cut off at the end.
    Control::trace(*claim.owner_, action, std::move(data), site);
}

std::string Resource::amount(double quantity) const {
    return quantity == 1 ? watched_name() : format_number(quantity) + " of " + watched_name();
}

void Resource::count_offer() {
    const double offering = std::max(on_offer_, in_use());
    if (offering == offering_) return;
    offered_ = offered();
    offering_ = offering;
    offering_since_ = clock();
}

double Resource::offered() const {
    return clock() > offering_since_ ? offered_ + (offering_ * (clock() - offering_since_)) : offered_;
}

double Resource::utilisation() const { return offered() > 0 ? std::min(1.0, usage_.integral() / offered()) : 0; }

void Resource::reset() {
    preemptions_ = 0;
    offered_ = 0;
    offering_since_ = clock();
}

void Resource::add_to_snapshot(Snapshot& snapshot) const {
    const auto names_of = [](const std::vector<Claimant>& claimants) {
        Snapshot::Some<std::string> names;
        for (const Claimant& one : claimants)
            names.add([&] {
                return one.element->name() + (one.quantity != 1 ? " (" + format_number(one.quantity) + ")" : "");
            });
        return names;
    };
    snapshot.resources.add([&] {
        Snapshot::Resource shown{watched_name(), capacity_, in_use(), names_of(holders()), names_of(waiters())};
        auto name = shown.holders.first.begin();
        for (const Claim& claim : holders_) {
            if (is_stretch_ && name != shown.holders.first.end()) *name++ += " at " + format_number(claim.position_);
        }
        return shown;
    });
}

void Resource::report(Figures& figures) const {
    const std::uint64_t granted = waiting_times_.count();
    figures.add(name() + ".utilisation", utilisation(), "fraction");
    if (highest_capacity_ == forever) figures.add(name() + ".mean_in_use", usage_.mean());
    figures.add(name() + ".granted", static_cast<double>(granted));
    figures.add_summary(name() + ".mean_wait", waiting_times_.mean(), granted);
    figures.add_summary(name() + ".max_wait", waiting_times_.max(), granted);
    figures.add(name() + ".mean_waiting", queue_length_.lengths.mean());
    figures.add(name() + ".waiting", queue_length_.lengths.value());
}

void Resource::add_warnings(detail::WarningCollector& collector) const {
    if (!name().empty()) {
        if (!allows_instant_claims_ && waiting_times_.count() > 0 && usage_.integral() == 0 && in_use() == 0) {
            collector.warn("every claim on " + name() +
                           " was released at once; keep it, as in: Claim c = co_await r.claim()");
        }
        queue_length_.warn_of_growth(collector, "the line for " + name());
    }
    const auto is_beyond = [&](const detail::QueueEntry* entry) {
        return !detail::at_most(entry->quantity(), capacity_);
    };
    if (!detail::at_most(largest_wanted_, highest_capacity_) ||
        (!collector.goes_on() && capacity_ > 0 && std::ranges::any_of(queue_.entries(), is_beyond))) {
        collector.warn(fmt::format(
            "a claim on {} asks for more than its capacity of {}, and holds up those behind it; ask for less, or raise "
            "the capacity. A priority comes third in PDL, as in Claim(R, 1, Priority)",
            watched_name(), format_number(capacity_)));
    }
    queue_.warn_if_unawaited(collector, "claim() on " + watched_name());
    pulse_.add_warnings(collector, watched_name());
    if (waiting() == 0) return;
    warn_of_deadlocks(collector);
    warn_of_long_wait(collector);
}

// Only passive and interrupted holders count: a working holder may take long, and a waiting holder may be deadlocked.
void Resource::warn_of_long_wait(detail::WarningCollector& collector) const {
    const std::optional<std::string> waiter =
        queue_.first_waiting_since(std::min(clock() / 2, clock() - (2 * waiting_times_.max())));
    const auto stands_still = [](const Claimant& holder) {
        return holder.element->status() == Status::passive || holder.element->status() == Status::interrupted;
    };
    const std::vector<Claimant> all = holders();
    if (!waiter || clock() == 0 || all.empty() || !std::ranges::all_of(all, stands_still)) return;
    collector.warn(fmt::format(
        "a claim on {} has waited for most of the run, and is in no mean, since its holder stands still. A process "
        "that is cancelled or interrupted keeps its claims; release them, or let it go on{}{}, and {} holds it",
        watched_name(), detail::WarningCollector::instance, *waiter, all.front().element->name()));
}

}  // namespace hawser
