// The treap of a VehicleSearchTree, and the crediting of time to its nodes.
#include <algorithm>
#include <hawser/terminal_models/detail/port/vehicle_search_tree.hpp>
#include <utility>

namespace hawser::port {

// A scrambled order serves as a random number.
std::uint64_t VehicleSearchTree::rank(Slot slot) const {
    const std::uint64_t mixed = nodes_[slot].key.order * 0x9E3779B97F4A7C15U;
    return slot == nobody ? 0 : (mixed ^ (mixed >> 32U)) * 0xD6E8FEB86659FD93U;
}

VehicleSearchTree::Slot VehicleSearchTree::add(Key key, Time now) {
    count_up_to(now);
    if (unused_.empty()) {
        unused_.push_back(static_cast<Slot>(nodes_.size()));
        nodes_.emplace_back();
    }
    const Slot slot = unused_.back();
    unused_.pop_back();
    nodes_[slot] = {.key = key, .came = counted_to_};
    nodes_[slot].first = ticket(slot);
    nodes_[slot].available.subtract(held_for(key.load));
    heaviest_ = empty() ? key.load : std::max(heaviest_, key.load);
    lightest_ = std::min(lightest_, key.load);
    root_ = insert(root_, slot);
    return slot;
}

Waits VehicleSearchTree::remove(Key key, Time now) {
    count_up_to(now);
    TimeAvailable available = held_for(key.load);
    Slot slot = root_;
    while (true) {
        const Node& node = nodes_[slot];
        const bool is_heavier = node.key < key;
        available.add(node.available, is_heavier ? 0 : 1);
        if (node.key.order == key.order) break;
        slot = node.next(is_heavier);
    }
    root_ = erase(root_, key);
    unused_.push_back(slot);
    if (key.load == lightest_) {
        lightest_ = any_load;
        for (Slot at = root_; at != nobody; at = nodes_[at].next(false)) lightest_ = nodes_[at].key.load;
    }

    if (empty()) change_to({}, now);

    const auto hours = [](Ticks ticks) { return static_cast<double>(ticks) / ticks_per_hour; };
    Waits waits;
    waits[Lack::stock] = hours(counted_to_ - nodes_[slot].came - available.stock);
    waits[Lack::berth] = hours(available.stock - available.berth);
    waits[Lack::machine] = hours(available.berth - available.all);
    waits[Lack::turn] = hours(available.all);
    return waits;
}

VehicleSearchTree::Slot VehicleSearchTree::first_up_to(Kilograms load) const {
    Ticket first = load >= heaviest_ ? nodes_[root_].first : UINT64_MAX;
    for (Slot at = load >= heaviest_ ? nobody : root_; at != nobody;) {
        const Node& node = nodes_[at];
        if (node.key.load <= load) first = std::min({first, ticket(at), nodes_[node.next(false)].first});
        at = node.next(node.key.load <= load);
    }
    return first != UINT64_MAX ? static_cast<Slot>(first) : nobody;
}

void VehicleSearchTree::change_to(const Availability& availability, Time now) {
    count_up_to(now);
    if (availability.in_storage != availability_.in_storage)
        credit(availability_.in_storage, std::exchange(with_stock_, {}));
    if (availability.within_reach != availability_.within_reach)
        credit(availability_.within_reach, std::exchange(in_reach_, {}));
    availability_ = availability;
}

void VehicleSearchTree::count_up_to(Time now) {
    const double ticks = now * ticks_per_hour;
    const auto until = static_cast<Ticks>(ticks < 0x1p64 ? ticks : std::fmod(ticks, 0x1p64));
    const Ticks passed = until - std::exchange(counted_to_, until);
    with_stock_.stock += passed;
    with_stock_.berth += availability_.at_quay != Lack::berth ? passed : 0;
    in_reach_.all += availability_.at_quay == Lack::turn ? passed : 0;
}

VehicleSearchTree::TimeAvailable VehicleSearchTree::held_for(Kilograms load) const {
    TimeAvailable available = of_all_;
    available.add(with_stock_, load <= availability_.in_storage ? 1 : 0);
    available.add(in_reach_, load <= availability_.within_reach ? 1 : 0);
    return available;
}

void VehicleSearchTree::credit(Kilograms load, const TimeAvailable& available) {
    if (load < lightest_ || (available.stock == 0 && available.all == 0)) return;
    if (load >= heaviest_) {
        of_all_.add(available);
        return;
    }
    for (Slot at = root_; at != nobody;) {
        Node& node = nodes_[at];
        node.available.add(available, node.key.load <= load ? 1 : 0);
        at = node.next(node.key.load <= load);
    }
}

// The next four functions give the slot that now stands in the place of `at`.

VehicleSearchTree::Slot VehicleSearchTree::insert(Slot at, Slot added) {
    if (at == nobody) return added;
    Node& node = nodes_[at];
    const bool is_heavier = node.key < nodes_[added].key;
    if (!is_heavier) nodes_[added].available.subtract(node.available);
    node.next(is_heavier) = insert(node.next(is_heavier), added);
    if (node.next(is_heavier) == added && rank(added) > rank(at)) return rotate_up(at, is_heavier);
    node.first = std::min(node.first, ticket(added));
    return at;
}

VehicleSearchTree::Slot VehicleSearchTree::erase(Slot at, Key key) {
    if (const Node& node = nodes_[at]; node.key.order == key.order) {
        if (node.next(false) == nobody) return node.next(true);
        at = rotate_up(at, rank(node.next(true)) > rank(node.next(false)));
    }
    Slot& below = nodes_[at].next(nodes_[at].key < key);
    below = erase(below, key);
    return nodes_[at].first >> 32U == key.order ? refresh(at) : at;
}

VehicleSearchTree::Slot VehicleSearchTree::rotate_up(Slot at, bool heavier) {
    const Slot lifted = nodes_[at].next(heavier);
    nodes_[at].next(heavier) = nodes_[lifted].next(!heavier);
    nodes_[lifted].next(!heavier) = refresh(at);
    heavier ? nodes_[at].available.subtract(nodes_[lifted].available)
            : nodes_[lifted].available.add(nodes_[at].available);
    return refresh(lifted);
}

VehicleSearchTree::Slot VehicleSearchTree::refresh(Slot at) {
    Node& node = nodes_[at];
    node.first = std::min({ticket(at), nodes_[node.next(false)].first, nodes_[node.next(true)].first});
    return at;
}

}  // namespace hawser::port
