#include "parts/candidates.hpp"
#include <fmt/format.h>

namespace hawser::parts {

void Candidates::add_newcomers() {
    groups_.resize(dispatcher_.yard.customers().size());
    if (quay_.waiting.empty()) return;
    newcomers_.clear();
    for (Vehicle* vehicle = &quay_.waiting.last(); vehicle != nullptr && !vehicle->is_candidate_;
         vehicle = vehicle->predecessor(quay_.waiting)) {
        newcomers_.push_back(vehicle);
    }
    std::ranges::sort(newcomers_, {},
                      [](const Vehicle* vehicle) { return std::pair{vehicle->visit.arrival, vehicle->visit.number}; });
    for (Vehicle* const vehicle : newcomers_) add(*vehicle);
}

void Candidates::add(Vehicle& vehicle) {
    const Visit& visit = vehicle.visit;
    if (!dispatcher_.can_ever_serve(quay_, visit)) {
        throw std::logic_error(
            fmt::format("{} can never be served at {}: its {} t need a berth that fits and has a machine, and customer "
                        "{} (of {}, counted "
                        "from 0) with so much room on strips that a {} reaches; ask can_ever_serve() before it arrives",
                        vehicle.name(), quay_.name(), vehicle.tonnes(), visit.customer, groups_.size(),
                        quay_.side == Side::inbound ? "stacker" : "reclaimer"));
    }
    fits_.clear();
    for (const Berth* const berth : quay_.berths()) fits_.push_back(berth->fits(visit));
    std::vector<Group>& groups = groups_[visit.customer];
    auto group = std::ranges::find(groups, fits_, &Group::fits);
    if (group == groups.end()) group = groups.insert(group, Group{fits_});
    group->entries.emplace_hint(group->entries.end(), count_, Entry{vehicle, visit.load, count_ + 1});
    group->lightest = std::min(group->lightest, visit.load);
    ++count_;
    vehicle.is_candidate_ = true;
}

Vehicle* Candidates::choose() {
    shown_.clear();
    const Visit* const chosen = quay_.berthing(*this, dispatcher_.now());
    if (chosen == nullptr) return nullptr;
    const auto found = std::ranges::find(shown_, chosen, [](const Vehicle* vehicle) { return &vehicle->visit; });
    if (found == shown_.end() || !servable(*chosen)) {
        throw std::logic_error("the berthing policy must give one of the waiting vehicles that is servable(), or null");
    }
    return *found;
}

const Visit* Candidates::show(const Entry& entry) const { return &shown_.emplace_back(entry.vehicle.get())->visit; }

Candidates::Entries::iterator Candidates::waiting_from(Group& group, Entries::iterator at) const {
    for (; at != group.entries.end(); at = group.entries.erase(at)) {
        Vehicle* const vehicle = at->second.vehicle.get();
        if (vehicle == nullptr) continue;
        if (vehicle->berth_.get() == nullptr && vehicle->is_in(quay_.waiting)) break;
        vehicle->is_candidate_ = vehicle->berth_.get() != nullptr;  // One that left unserved may come back.
    }
    if (group.entries.empty()) group.lightest = bulk::any_load;
    return at;
}

// All that it passes learn how far they can skip.
Candidates::Entries::iterator Candidates::next_lighter(Group& group, Entries::iterator from) const {
    open_.assign(1, from);
    while (true) {
        const auto next = waiting_from(group, group.entries.lower_bound(open_.back()->second.skip_to));
        const bool at_end = next == group.entries.end();
        for (; !open_.empty() && (at_end || next->second.load < open_.back()->second.load); open_.pop_back()) {
            open_.back()->second.skip_to = at_end ? count_ : next->first;
        }
        if (open_.empty()) return next;
        open_.push_back(next);
    }
}

const Visit* Candidates::first_up_to(Group& group, Kilograms load) const {
    Kilograms lightest = bulk::any_load;
    for (auto at = waiting_from(group, group.entries.begin()); at != group.entries.end();
         at = next_lighter(group, at)) {
        lightest = at->second.load;
        if (lightest <= load) return show(at->second);
    }
    group.lightest = lightest;
    return nullptr;
}

const Visit* Candidates::oldest(std::size_t customer) const {
    const Visit* found = nullptr;
    for (Group& group : groups_.at(customer)) found = bulk::earlier(found, first_up_to(group, bulk::any_load));
    return found;
}

const Visit* Candidates::oldest_servable(std::size_t customer) const {
    const Visit* found = nullptr;
    std::optional<Kilograms> on_offer;
    for (Group& group : groups_.at(customer)) {
        if (group.entries.empty()) continue;
        if (!on_offer) on_offer = dispatcher_.yard.on_offer(quay_.side, customer, true);
        if (*on_offer < group.lightest) continue;
        const auto front = waiting_from(group, group.entries.begin());
        if (front == group.entries.end() || dispatcher_.berth_for(quay_, front->second.vehicle->visit) == nullptr)
            continue;
        found = bulk::earlier(found, first_up_to(group, *on_offer));
    }
    return found;
}

std::vector<const Visit*> Candidates::all() const {
    std::vector<const Visit*> visits;
    for (Vehicle& vehicle : quay_.waiting) {
        if (vehicle.is_candidate_ && vehicle.berth_.get() == nullptr)
            visits.push_back(&shown_.emplace_back(&vehicle)->visit);
    }
    std::ranges::sort(visits, {}, [](const Visit* visit) { return std::pair{visit->arrival, visit->number}; });
    return visits;
}

bool Candidates::yard_ready(const Visit& visit) const {
    return visit.load <= dispatcher_.yard.on_offer(quay_.side, visit.customer, false);
}

bool Candidates::servable(const Visit& visit) const {
    return dispatcher_.berth_for(quay_, visit) != nullptr &&
           visit.load <= dispatcher_.yard.on_offer(quay_.side, visit.customer, true);
}

}  // namespace hawser::parts
