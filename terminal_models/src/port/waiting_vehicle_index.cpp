#include "port/waiting_vehicle_index.hpp"
#include "port/berthing_rules.hpp"

namespace hawser::port {

namespace {

Vehicle* earlier_vehicle(Vehicle* a, Vehicle* b) {
    return b == nullptr || (a != nullptr && earlier(&a->visit, &b->visit) == &a->visit) ? a : b;
}

}  // namespace

void WaitingVehicleIndex::add(Vehicle& vehicle, const std::vector<Berth*>& fitting) {
    const Visit& visit = vehicle.visit;
    while (customers_.size() <= visit.customer) customers_.push_back({&storage_.news_of(customers_.size())});
    const auto fit_group =
        static_cast<std::size_t>(std::ranges::find(fit_groups_, fitting, &BerthFitGroup::berths) - fit_groups_.begin());
    if (fit_group == fit_groups_.size()) fit_groups_.push_back({fitting, visit});

    Customer& customer = customers_[visit.customer];
    auto& groups = customer.groups;
    auto found = std::ranges::find(groups, fit_group, &Group::fit_group);
    if (found == groups.end()) {
        if (spare_.empty()) spare_.push_back(std::make_unique<Group>());
        found = groups.insert(found, std::move(spare_.back()));
        spare_.pop_back();
        (*found)->fit_group = fit_group;
    }
    Group& group = **found;
    vehicle.index_ = &group.loads;
    const std::size_t slot = vehicle.slot_ = group.loads.add({visit.load, count_++}, sim_.now());
    if (slot >= group.vehicles.size()) group.vehicles.resize(slot + 1);
    group.vehicles[slot] = vehicle;
    customer.least_needed = std::min(customer.least_needed, visit.load);
    customer.changes = stock_changes_ = quay_changes_ = UINT64_MAX;
}

void WaitingVehicleIndex::remove(Vehicle& vehicle) {
    if (VehicleSearchTree* const index = std::exchange(vehicle.index_, nullptr))
        vehicle.waited_ = index->remove(vehicle.slot_, vehicle.now());
}

void WaitingVehicleIndex::remove_all() {
    for (std::size_t customer = 0; customer < customers_.size(); ++customer) {
        while (Vehicle* const vehicle = oldest(customer)) remove(*vehicle);
    }
}

bool WaitingVehicleIndex::begin_choice() {
    if (std::ranges::count(fit_groups_, Lack::turn, &BerthFitGroup::lack) == 0 ||
        std::ranges::none_of(customers_, &Customer::any_is_ready))
        return false;
    for (BerthFitGroup& fit_group : fit_groups_) fit_group.has_berth.reset();
    return true;
}

Vehicle* WaitingVehicleIndex::first_up_to(Group& group, Kilograms load) const {
    while (load >= group.loads.lightest() && !group.loads.empty()) {
        const VehicleSearchTree::Slot slot = group.loads.first_up_to(load);
        Vehicle* const vehicle = group.vehicles[slot].get();
        if (vehicle == nullptr) {
            group.loads.remove(slot, sim_.now());
        } else if (!vehicle->is_called() && vehicle->is_in(quay_.waiting)) {
            return vehicle;
        } else {
            remove(*vehicle);
            vehicle->is_listed_ = vehicle->is_called();  // A vehicle that left unserved may come back.
        }
    }
    return nullptr;
}

Vehicle* WaitingVehicleIndex::oldest(std::size_t customer) const {
    if (customer >= customers_.size()) return nullptr;
    Vehicle* found = nullptr;
    for (const auto& group : customers_[customer].groups) found = earlier_vehicle(found, first_up_to(*group, any_load));
    return found;
}

Vehicle* WaitingVehicleIndex::find_servable(std::size_t customer) const {
    Vehicle* found = nullptr;
    for (const auto& group : customers_[customer].groups) {
        const Kilograms within_reach = group->loads.availability().within_reach;
        if (within_reach < group->loads.lightest()) continue;
        BerthFitGroup& fit = fit_groups_[group->fit_group];
        if (!fit.has_berth) fit.has_berth = choose_berth(quay_, fit.sample, sim_.now()) != nullptr;
        if (*fit.has_berth) found = earlier_vehicle(found, first_up_to(*group, within_reach));
    }
    return found;
}

bool WaitingVehicleIndex::update_fit_groups() {
    const std::uint64_t machine_changes = storage_.machine_changes(quay_.side);
    const bool reach_differs = std::exchange(machine_changes_, machine_changes) != machine_changes;
    if (std::exchange(quay_changes_, quay_.news.changes()) == quay_.news.changes() && !reach_differs) return false;
    bool differs = false;
    for (BerthFitGroup& fit_group : fit_groups_) {
        const Lack lack = lack_at_quay(quay_, fit_group.berths, {});
        differs = std::exchange(fit_group.lack, lack) != lack || (reach_differs && lack == Lack::turn) || differs;
    }
    return differs;
}

void WaitingVehicleIndex::update() {
    const bool quay_differs = update_fit_groups();
    const std::uint64_t stock_changes = storage_.stock_changes();
    if (std::exchange(stock_changes_, stock_changes) == stock_changes && !quay_differs) return;
    for (std::size_t number = 0; const Customer& customer : customers_) {
        // Room also depends on the stock of other customers.
        const bool has_news = quay_.side == Side::inbound ? !customer.groups.empty()
                                                          : (quay_differs && customer.any_has_stock) ||
                                                                customer.changes != customer.news->changes();
        if (has_news) update_customer(number);
        ++number;
    }
}

void WaitingVehicleIndex::update_customer(std::size_t customer) {
    Customer& own = customers_[customer];
    own.changes = own.news->changes();
    if (!own.any_has_stock && quay_.side == Side::outbound &&
        storage_.on_offer(Side::outbound, customer, false) < own.least_needed)
        return;
    for (std::size_t i = own.groups.size(); i-- > 0;) {
        if (!own.groups[i]->loads.empty()) continue;
        std::swap(own.groups[i], own.groups.back());
        spare_.push_back(std::move(own.groups.back()));
        own.groups.pop_back();
    }
    own.least_needed = any_load;
    own.any_has_stock = own.any_is_ready = false;
    for (const auto& group : own.groups) {
        VehicleSearchTree& loads = group->loads;
        VehicleSearchTree::Availability availability;
        if (const Kilograms in_storage = storage_.on_offer(quay_.side, customer, false);
            in_storage >= loads.lightest()) {
            own.any_has_stock = true;
            availability = {in_storage, fit_groups_[group->fit_group].lack};
            if (availability.at_quay == Lack::turn)
                availability.within_reach = storage_.on_offer(quay_.side, customer, true);
            own.any_is_ready = own.any_is_ready || availability.within_reach >= loads.lightest();
        }
        own.least_needed = std::min(own.least_needed, loads.lightest());
        loads.set_availability(availability, sim_.now());
    }
}

}  // namespace hawser::port
