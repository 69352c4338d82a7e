#include "port/berthing_queue.hpp"
#include <fmt/format.h>

namespace hawser::port {

namespace {

std::string obstacle_to(const Visit& visit, const Quay& quay, const Storage& storage) {
    if (visit.customer >= storage.customer_count() || !storage.can_ever_serve(visit)) return storage.obstacle_to(visit);
    if (quay.channel != nullptr && visit.tugs > quay.channel->fairway.tugs)
        return fmt::format("it needs {} tugs, and {} has {}", visit.tugs, quay.channel->name(),
                           quay.channel->fairway.tugs);
    if (quay.channel != nullptr && !quay.channel->fairway.floats(visit.hull, visit.arrival))
        return fmt::format("no tide floats its draught of {} m in {}", visit.hull.deepest(), quay.channel->name());
    if (std::ranges::none_of(quay.berths(), [&](const Berth* berth) { return berth->fits(visit); })) {
        if (visit.hull.length == 0 && std::ranges::any_of(quay.berths(), &Berth::is_continuous))
            return "it has no length, which a continuous berth needs; give it one";
        return fmt::format("its {} t{} fit none of the {} berths or sheds that were added", to_tonnes(visit.load),
                           visit.hull == Hull{} ? "" : ", length and draught", quay.berths().size());
    }
    return "no machine reaches a berth or shed that it fits; add one";
}

}  // namespace

void BerthingQueue::list_arrivals() {
    if (berths_known_ != quay_.berths().size()) decide_on_index();
    const std::size_t customers = dispatcher_.storage.customer_count();
    if (std::exchange(customers_, customers) != customers && needs_index_) drop_indices();
    arrivals_.clear();
    for (Vehicle* vehicle = &quay_.waiting.last(); vehicle != nullptr && !vehicle->is_listed_;
         vehicle = vehicle->predecessor(quay_.waiting)) {
        arrivals_.push_back(vehicle);
    }
    std::ranges::sort(arrivals_, {},
                      [](const Vehicle* vehicle) { return std::pair{vehicle->visit.arrival, vehicle->visit.number}; });
    for (Vehicle* const vehicle : arrivals_) {
        if (!dispatcher_.can_ever_serve(quay_, vehicle->visit)) {
            throw std::logic_error(
                fmt::format("{} can never be served at {}: {}. To turn such a one away, ask can_ever_serve()",
                            vehicle->name(), quay_.name(), obstacle_to(vehicle->visit, quay_, dispatcher_.storage)));
        }
        vehicle->is_listed_ = true;
        if (index_ && !vehicle->visit.parcels.empty()) drop_indices();
        if (index_) index_->add(*vehicle, berths_that_fit(vehicle->visit));
        if (needs_index_) needs_index_->add(*vehicle, berths_that_fit(vehicle->visit));
    }
}

// The index groups vehicles by the berths that it knew at the first arrival, so a later berth ends its use.
void BerthingQueue::decide_on_index() {
    const auto* const storage = dynamic_cast<const IndexableStorage*>(&dispatcher_.storage);
    const auto is_built_in = [](const Berth* berth) {
        return typeid(*berth) == typeid(Berth) || typeid(*berth) == typeid(ContinuousBerth);
    };
    drop_indices();
    const bool has_built_in_rules = !dispatcher_.has_own_rules() && std::ranges::all_of(quay_.berths(), is_built_in);
    stated_needs_ = has_built_in_rules ? dynamic_cast<StatedNeeds*>(&dispatcher_.storage) : nullptr;
    if (std::exchange(berths_known_, quay_.berths().size()) == 0 && storage != nullptr && has_built_in_rules &&
        std::ranges::none_of(quay_.berths(), &Berth::is_continuous))
        index_.emplace(quay_, *storage, dispatcher_.sim());
}

void BerthingQueue::drop_indices() {
    if (index_) index_->remove_all();
    if (needs_index_) needs_index_->remove_all();
    index_.reset();
    needs_index_.reset();
}

// In a short queue, the plain rules are faster.
void BerthingQueue::update_needs_index() {
    constexpr std::size_t long_queue = 24;
    if (needs_index_ && quay_.waiting.size() < long_queue / 3) drop_indices();
    if (!needs_index_ && stated_needs_ != nullptr && quay_.waiting.size() >= long_queue) {
        needs_index_ = std::make_unique<NeedsIndex>(quay_, *stated_needs_, dispatcher_.sim());
        for (Vehicle& vehicle : quay_.waiting) {
            if (!is_waiting(vehicle)) continue;
            stop_timing(vehicle);
            needs_index_->add(vehicle, berths_that_fit(vehicle.visit));
        }
    }
    if (needs_index_) needs_index_->update();
}

Vehicle* BerthingQueue::choose() {
    if (quay_.waiting.empty()) return nullptr;
    if (berths_known_ > 0 && berths_known_ != quay_.berths().size()) decide_on_index();
    if (index_) index_->update();
    if (index_ ? !index_->begin_choice() : lack_at_quay(quay_, quay_.berths(), {}) != Lack::turn) return nullptr;
    if (!index_) update_needs_index();
    if (dispatcher_.rules.rank) return lowest_in_rank();
    shown_.clear();
    const Visit* const chosen = quay_.berthing(*this, dispatcher_.now());
    if (chosen == nullptr) return nullptr;
    Vehicle* const found = vehicle_of(*chosen);
    if (found == nullptr || !is_servable(*found))
        throw std::logic_error("the berthing policy must give one of the waiting vehicles that is servable(), or null");
    return found;
}

Vehicle* BerthingQueue::lowest_in_rank() const {
    Vehicle* best = nullptr;
    double lowest = forever;
    for (Vehicle& vehicle : quay_.waiting) {
        // A model's rules are slower than the built-in ones, so may_berth is asked last.
        const auto has_place = [&](Berth* berth) {
            return lack_at_quay(quay_, {&berth, 1}, vehicle.visit.hull) == Lack::turn && berth->fits(vehicle.visit);
        };
        if (!is_waiting(vehicle) || !dispatcher_.storage.can_serve(vehicle.visit, true) ||
            (!dispatcher_.has_own_rules() && std::ranges::none_of(quay_.berths(), has_place)))
            continue;
        const double rank = dispatcher_.rules.rank(vehicle);
        if (std::isnan(rank)) throw std::logic_error("the rank of " + vehicle.name() + " is not a number (NaN)");
        if (best != nullptr &&
            (rank > lowest || (rank == lowest && earlier(&best->visit, &vehicle.visit) == &best->visit)))
            continue;
        if (dispatcher_.allowed_berth(vehicle) == nullptr) continue;
        best = &vehicle;
        lowest = rank;
    }
    return best;
}

Vehicle* BerthingQueue::vehicle_of(const Visit& visit) const {
    const auto found =
        std::find_if(shown_.rbegin(), shown_.rend(), [&](const Vehicle* one) { return &one->visit == &visit; });
    return found != shown_.rend() ? *found : nullptr;
}

// A policy may also ask about a visit that it has made up.
bool BerthingQueue::servable(const Visit& visit) const {
    if (const Vehicle* const vehicle = dispatcher_.rules.may_berth ? vehicle_of(visit) : nullptr)
        return is_servable(*vehicle);
    return can_be_called(dispatcher_.storage, visit, [&] { return dispatcher_.berth_for(quay_, visit); });
}

const std::vector<Berth*>& BerthingQueue::berths_that_fit(const Visit& visit) {
    fitting_.clear();
    for (Berth* const berth : quay_.berths()) {
        if (berth->fits(visit)) fitting_.push_back(berth);
    }
    return fitting_;
}

void BerthingQueue::update_causes_without_index() {
    update_needs_index();
    if (needs_index_) return needs_index_->set_causes();
    for (Vehicle& vehicle : quay_.waiting) {
        if (!is_waiting(vehicle)) continue;
        const Lack cause = cause_of_wait(quay_, berths_that_fit(vehicle.visit), dispatcher_.storage, vehicle.visit);
        vehicle.timer_.set_cause(cause, VehicleSearchTree::in_whole_ticks(dispatcher_.now()), vehicle.waited_);
    }
}

void BerthingQueue::stop_timing(Vehicle& vehicle) {
    if (vehicle.needs_index_ != nullptr) return vehicle.needs_index_->remove(vehicle);
    vehicle.index_ != nullptr
        ? WaitingVehicleIndex::remove(vehicle)
        : vehicle.timer_.set_cause({}, VehicleSearchTree::in_whole_ticks(vehicle.now()), vehicle.waited_);
}

const Visit* BerthingQueue::scan(std::size_t customer, bool only_servable) const {
    const Visit* found = nullptr;
    if (only_servable && index_ && !index_->has_ready_vehicle(customer)) return found;
    if (needs_index_) {
        const auto can_go = [this](const Vehicle& vehicle) { return is_servable(vehicle); };
        return show(only_servable
                        ? needs_index_->oldest_servable(customer, can_go, dispatcher_.rules.may_berth != nullptr)
                        : needs_index_->oldest(customer));
    }
    for (Vehicle& vehicle : quay_.waiting) {
        const Visit& visit = vehicle.visit;
        if (is_waiting(vehicle) && visit.customer == customer && earlier(found, &visit) == &visit &&
            (!only_servable || is_servable(vehicle)))
            found = show(&vehicle);
    }
    return found;
}

const Visit* BerthingQueue::oldest(std::size_t customer) const {
    return index_ ? show(index_->oldest(customer)) : scan(customer, false);
}

const Visit* BerthingQueue::oldest_servable(std::size_t customer) const {
    return index_ && !dispatcher_.rules.may_berth ? show(index_->oldest_servable(customer)) : scan(customer, true);
}

std::vector<const Visit*> BerthingQueue::all() const {
    std::vector<const Visit*> visits;
    for (Vehicle& vehicle : quay_.waiting) {
        if (is_waiting(vehicle)) visits.push_back(show(&vehicle));
    }
    std::ranges::sort(visits, {}, [](const Visit* visit) { return std::pair{visit->arrival, visit->number}; });
    return visits;
}

}  // namespace hawser::port
