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
    if (quay.channel != nullptr && !quay.channel->fairway.floats(visit.hull, visit.arrival))
        return fmt::format("no tide floats its draught of {} m in {}", visit.hull.deepest(), quay.channel->name());
    if (!visit.parcels.empty() && !yard.can_ever_serve(visit)) return "the yard cannot keep all of its parcels";
    if (visit.parcels.empty() && largest < visit.load)
        return fmt::format("it carries {} t, and {} can keep {} t", to_tonnes(visit.load), customer,
                           to_tonnes(largest));
    if (std::ranges::none_of(quay.berths(), [&](const Berth* berth) { return berth->fits(visit); })) {
        return fmt::format("its {} t{} fit none of the {} berths or sheds that were added", to_tonnes(visit.load),
                           visit.hull == bulk::Hull{} ? "" : ", length and draught", quay.berths().size());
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
    fitting_.clear();
    for (Berth* const berth : quay_.berths()) {
        if (berth->fits(visit)) fitting_.push_back(berth);
    }
    const auto grade = static_cast<std::size_t>(std::ranges::find(grades_, fitting_, &Grade::berths) - grades_.begin());
    if (grade == grades_.size()) grades_.push_back({fitting_, visit});

    Customer& customer = customers_[visit.customer];
    auto& groups = customer.groups;
    const bool is_plain = visit.parcels.empty();
    auto found = std::ranges::find_if(
        groups, [&](const auto& group) { return is_plain && !group->with_parcels && group->grade == grade; });
    if (found == groups.end()) {
        if (spare_.empty()) spare_.push_back(std::make_unique<Group>());
        found = groups.insert(found, std::move(spare_.back()));
        spare_.pop_back();
        (*found)->grade = grade;
        (*found)->with_parcels = is_plain ? nullptr : std::make_unique<Visit>(visit);
    }
    Group& group = **found;
    vehicle.is_candidate_ = true;
    vehicle.lineup_ = &group.lineup;
    const std::size_t slot = vehicle.slot_ = group.lineup.add({visit.load, count_++}, dispatcher_.now());
    if (slot >= group.vehicles.size()) group.vehicles.resize(slot + 1);
    group.vehicles[slot] = vehicle;
    customer.least_needed = std::min(customer.least_needed, is_plain ? visit.load : 0);
    customer.changes = pile_changes_ = quay_changes_ = UINT64_MAX;
}

void Candidates::strike_off(Vehicle& vehicle) {
    if (bulk::Lineup* const lineup = std::exchange(vehicle.lineup_, nullptr))
        vehicle.waited_ = lineup->remove(vehicle.slot_, vehicle.now());
}

Vehicle* Candidates::choose() {
    if (quay_.waiting.empty()) return nullptr;
    look();
    if (std::ranges::count(grades_, Lack::turn, &Grade::lack) == 0) return nullptr;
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

const Visit* Candidates::first_up_to(Group& group, Kilograms load) const {
    while (load >= group.lineup.lightest() && !group.lineup.empty()) {
        const bulk::Lineup::Slot slot = group.lineup.first_up_to(load);
        Vehicle* const vehicle = group.vehicles[slot].get();
        if (vehicle == nullptr) {
            group.lineup.remove(slot, dispatcher_.now());
        } else if (vehicle->berth_ == nullptr && vehicle->is_in(quay_.waiting)) {
            return &shown_.emplace_back(vehicle)->visit;
        } else {
            strike_off(*vehicle);
            vehicle->is_candidate_ = vehicle->berth_ != nullptr;  // One that left unserved may come back.
        }
    }
    return nullptr;
}

const Visit* Candidates::oldest(std::size_t customer) const {
    const Visit* found = nullptr;
    for (const auto& group : customers_.at(customer).groups)
        found = bulk::earlier(found, first_up_to(*group, bulk::any_load));
    return found;
}

bool Candidates::has_berth(Grade& grade) const {
    if (!grade.has_berth) grade.has_berth = dispatcher_.berth_for(quay_, grade.sample) != nullptr;
    return *grade.has_berth;
}

const Visit* Candidates::oldest_servable(std::size_t customer) const {
    const Customer& own = customers_.at(customer);
    if (!own.any_is_ready) return nullptr;
    const Visit* found = nullptr;
    for (const auto& group : own.groups) {
        const Kilograms within_reach = group->lineup.outlook().within_reach;
        if (within_reach >= group->lineup.lightest() && has_berth(grades_[group->grade]))
            found = bulk::earlier(found, first_up_to(*group, within_reach));
    }
    return found;
}

bool Candidates::look_at_quay() {
    const std::uint64_t machine_changes = dispatcher_.yard.machine_changes(quay_.side);
    const bool reach_differs = std::exchange(machine_changes_, machine_changes) != machine_changes;
    if (std::exchange(quay_changes_, quay_.news.changes()) == quay_.news.changes() && !reach_differs) return false;
    bool differs = false;
    for (Grade& grade : grades_) {
        Lack lack = Lack::berth;
        for (const Berth* const berth : grade.berths) {
            if (lack != Lack::turn && berth->is_free()) lack = quay_.is_open(*berth) ? Lack::turn : Lack::machine;
        }
        differs = std::exchange(grade.lack, lack) != lack || (reach_differs && lack == Lack::turn) || differs;
    }
    return differs;
}

void Candidates::look() {
    if (quay_.waiting.empty()) return;
    const bool quay_differs = look_at_quay();
    const std::uint64_t pile_changes = dispatcher_.yard.pile_changes();
    if (std::exchange(pile_changes_, pile_changes) == pile_changes && !quay_differs) return;
    for (std::size_t number = 0; const Customer& customer : customers_) {
        // Room and parcels hang on the piles of others too.
        const bool has_news = quay_.side == Side::inbound
                                  ? !customer.groups.empty()
                                  : (quay_differs && customer.any_has_stock) || customer.least_needed == 0 ||
                                        customer.changes != customer.in_yard->changes();
        if (has_news) look_at(number);
        ++number;
    }
}

void Candidates::look_at(std::size_t customer) {
    Customer& own = customers_[customer];
    own.changes = own.in_yard->changes();
    if (!own.any_has_stock && quay_.side == Side::outbound && own.in_yard->ready() < own.least_needed) return;
    for (std::size_t i = own.groups.size(); i-- > 0;) {
        if (!own.groups[i]->lineup.empty()) continue;
        std::swap(own.groups[i], own.groups.back());
        spare_.push_back(std::move(own.groups.back()));
        own.groups.pop_back();
    }
    own.least_needed = bulk::any_load;
    own.any_has_stock = own.any_is_ready = false;
    for (const auto& group : own.groups) {
        bulk::Lineup& lineup = group->lineup;
        bulk::Lineup::Outlook outlook;
        if (const Kilograms in_yard = on_offer(*group, customer, false); in_yard >= lineup.lightest()) {
            own.any_has_stock = true;
            outlook = {in_yard, grades_[group->grade].lack};
            if (outlook.at_quay == Lack::turn) outlook.within_reach = on_offer(*group, customer, true);
            own.any_is_ready = own.any_is_ready || outlook.within_reach >= lineup.lightest();
        }
        own.least_needed = std::min(own.least_needed, group->with_parcels ? 0 : lineup.lightest());
        lineup.expect(outlook, dispatcher_.now());
    }
}

Kilograms Candidates::on_offer(const Group& group, std::size_t customer, bool within_reach) const {
    if (group.with_parcels) return dispatcher_.yard.can_serve(*group.with_parcels, within_reach) ? bulk::any_load : 0;
    if (quay_.side == Side::outbound && !within_reach) return customers_[customer].in_yard->ready();
    return dispatcher_.yard.on_offer(quay_.side, customer, within_reach);
}

std::vector<const Visit*> Candidates::all() const {
    std::vector<const Visit*> visits;
    for (Vehicle& vehicle : quay_.waiting) {
        if (vehicle.is_candidate_ && vehicle.berth_ == nullptr) visits.push_back(&shown_.emplace_back(&vehicle)->visit);
    }
    std::ranges::sort(visits, {}, [](const Visit* visit) { return std::pair{visit->arrival, visit->number}; });
    return visits;
}

bool Candidates::yard_ready(const Visit& visit) const { return dispatcher_.yard.can_serve(visit, false); }

bool Candidates::servable(const Visit& visit) const {
    return dispatcher_.berth_for(quay_, visit) != nullptr && dispatcher_.yard.can_serve(visit, true);
}

}  // namespace hawser::parts
