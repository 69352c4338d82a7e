#include "parts/candidates.hpp"
#include <fmt/format.h>

namespace hawser::parts {

namespace {

std::string obstacle_to(const Visit& visit, const Quay& quay, const Yard& yard) {
    if (visit.customer >= yard.customers().size()) {
        return fmt::format("it is for customer {}, and the yard has {}, counted from 0; call add_customer()",
                           visit.customer, yard.customers().size());
    }
    const Kilograms largest = yard.largest_load(quay.side, visit.customer);
    const std::string& customer = yard.customers()[visit.customer].name;
    if (largest == 0)
        return fmt::format("no strip of {} has a {}; add one", customer,
                           quay.side == Side::inbound ? "stacker" : "reclaimer");
    if (largest < visit.load)
        return fmt::format("it carries {} t, and {} can keep {} t", to_tonnes(visit.load), customer,
                           to_tonnes(largest));
    if (std::ranges::none_of(quay.berths(), [&](const Berth* berth) { return berth->fits(visit); })) {
        return fmt::format("its {} t fit none of the {} berths or sheds that were added", to_tonnes(visit.load),
                           quay.berths().size());
    }
    return "no machine reaches a berth or shed that it fits; add one";
}

}  // namespace

void Candidates::add_newcomers() {
    if (!has_newcomers()) return;
    const auto& known = dispatcher_.yard.customers();
    while (customers_.size() < known.size()) customers_.push_back({&known[customers_.size()]});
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
            fmt::format("{} can never be served at {}: {}. To turn such a one away, ask can_ever_serve()",
                        vehicle.name(), quay_.name(), obstacle_to(visit, quay_, dispatcher_.yard)));
    }
    fits_.clear();
    for (const Berth* const berth : quay_.berths()) fits_.push_back(berth->fits(visit));
    Customer& customer = customers_[visit.customer];
    std::vector<Group>& groups = customer.groups;
    const auto grade = static_cast<std::size_t>(std::ranges::find(grades_, fits_, &Grade::fits) - grades_.begin());
    if (grade == grades_.size()) grades_.push_back({fits_});
    auto group = std::ranges::find(groups, grade, &Group::grade);
    if (group == groups.end()) group = groups.insert(group, Group{grade});
    group->entries.emplace_hint(group->entries.end(), count_, Entry{vehicle, visit.load, count_ + 1});
    group->lightest = std::min(group->lightest, visit.load);
    customer.lightest = std::min(customer.lightest, visit.load);
    ++count_;
    vehicle.is_candidate_ = true;
}

Vehicle* Candidates::choose() {
    const auto is_open = [&](const Berth* berth) { return berth->is_free() && quay_.free_line_at(*berth) != nullptr; };
    if (quay_.waiting.empty() || std::ranges::none_of(quay_.berths(), is_open)) return nullptr;
    shown_.clear();
    for (Grade& grade : grades_) grade.has_berth.reset();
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
        if (vehicle->berth_ == nullptr && vehicle->is_in(quay_.waiting)) break;
        vehicle->is_candidate_ = vehicle->berth_ != nullptr;  // One that left unserved may come back.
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
    for (Group& group : customers_.at(customer).groups)
        found = bulk::earlier(found, first_up_to(group, bulk::any_load));
    return found;
}

bool Candidates::has_berth(Group& group) const {
    std::optional<bool>& known = grades_[group.grade].has_berth;
    if (known) return *known;
    const auto front = waiting_from(group, group.entries.begin());
    if (front != group.entries.end()) known = dispatcher_.berth_for(quay_, front->second.vehicle->visit) != nullptr;
    return known.value_or(false);
}

const Visit* Candidates::oldest_servable(std::size_t customer) const {
    // Most have nobody waiting, or no cargo, which is soon seen.
    Customer& own = customers_.at(customer);
    const Kilograms at_most = quay_.side == Side::outbound ? own.in_yard->ready() : bulk::any_load - 1;
    if (at_most < own.lightest) return nullptr;

    const Visit* found = nullptr;
    std::optional<Kilograms> on_offer;
    own.lightest = bulk::any_load;
    for (Group& group : own.groups) {
        if (group.lightest <= at_most && has_berth(group)) {
            if (!on_offer) on_offer = dispatcher_.yard.on_offer(quay_.side, customer, true);
            if (*on_offer >= group.lightest) found = bulk::earlier(found, first_up_to(group, *on_offer));
        }
        own.lightest = std::min(own.lightest, group.lightest);
    }
    return found;
}

std::vector<const Visit*> Candidates::all() const {
    std::vector<const Visit*> visits;
    for (Vehicle& vehicle : quay_.waiting) {
        if (vehicle.is_candidate_ && vehicle.berth_ == nullptr) visits.push_back(&shown_.emplace_back(&vehicle)->visit);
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
