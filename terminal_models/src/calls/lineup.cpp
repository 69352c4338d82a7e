#include <algorithm>
#include <hawser/terminal_models/detail/calls/lineup.hpp>
#include <utility>

namespace hawser::bulk {

namespace {

constexpr double ticks_per_hour = 0x1p32;

}  // namespace

// A scrambled order serves as a random number.
std::uint64_t Lineup::rank(Slot slot) const {
    const std::uint64_t mixed = nodes_[slot].key.order * 0x9E3779B97F4A7C15U;
    return slot == nobody ? 0 : (mixed ^ (mixed >> 32U)) * 0xD6E8FEB86659FD93U;
}

Lineup::Slot Lineup::add(Key key, Time now) {
    count_up_to(now);
    if (unused_.empty()) {
        unused_.push_back(static_cast<Slot>(nodes_.size()));
        nodes_.emplace_back();
    }
    const Slot slot = unused_.back();
    unused_.pop_back();
    nodes_[slot] = {.key = key, .came = counted_to_};
    nodes_[slot].first = ticket(slot);
    nodes_[slot].had.subtract(held_for(key.load));
    heaviest_ = empty() ? key.load : std::max(heaviest_, key.load);
    lightest_ = std::min(lightest_, key.load);
    root_ = insert(root_, slot);
    return slot;
}

Waits Lineup::remove(Key key, Time now) {
    count_up_to(now);
    Had had = held_for(key.load);
    Slot slot = root_;
    while (true) {
        const Node& node = nodes_[slot];
        const bool is_heavier = node.key < key;
        had.add(node.had, is_heavier ? 0 : 1);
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
    waits[Lack::stock] = hours(counted_to_ - nodes_[slot].came - had.stock);
    waits[Lack::berth] = hours(had.stock - had.berth);
    waits[Lack::machine] = hours(had.berth - had.all);
    waits[Lack::turn] = hours(had.all);
    return waits;
}

Lineup::Slot Lineup::first_up_to(Kilograms load) const {
    Ticket first = load >= heaviest_ ? nodes_[root_].first : UINT64_MAX;
    for (Slot at = load >= heaviest_ ? nobody : root_; at != nobody;) {
        const Node& node = nodes_[at];
        if (node.key.load <= load) first = std::min({first, ticket(at), nodes_[node.next(false)].first});
        at = node.next(node.key.load <= load);
    }
    return first != UINT64_MAX ? static_cast<Slot>(first) : nobody;
}

void Lineup::change_to(const Outlook& outlook, Time now) {
    count_up_to(now);
    if (outlook.in_yard != outlook_.in_yard) credit(outlook_.in_yard, std::exchange(with_stock_, {}));
    if (outlook.within_reach != outlook_.within_reach) credit(outlook_.within_reach, std::exchange(in_reach_, {}));
    outlook_ = outlook;
}

void Lineup::count_up_to(Time now) {
    const double ticks = now * ticks_per_hour;
    const auto until = static_cast<Ticks>(ticks < 0x1p64 ? ticks : std::fmod(ticks, 0x1p64));
    const Ticks passed = until - std::exchange(counted_to_, until);
    with_stock_.stock += passed;
    with_stock_.berth += outlook_.at_quay != Lack::berth ? passed : 0;
    in_reach_.all += outlook_.at_quay == Lack::turn ? passed : 0;
}

Lineup::Had Lineup::held_for(Kilograms load) const {
    Had had = of_all_;
    had.add(with_stock_, load <= outlook_.in_yard ? 1 : 0);
    had.add(in_reach_, load <= outlook_.within_reach ? 1 : 0);
    return had;
}

void Lineup::credit(Kilograms load, const Had& had) {
    if (load < lightest_ || (had.stock == 0 && had.all == 0)) return;
    if (load >= heaviest_) {
        of_all_.add(had);
        return;
    }
    for (Slot at = root_; at != nobody;) {
        Node& node = nodes_[at];
        node.had.add(had, node.key.load <= load ? 1 : 0);
        at = node.next(node.key.load <= load);
    }
}

// These four give the slot that now stands in the place of `at`.

Lineup::Slot Lineup::insert(Slot at, Slot added) {
    if (at == nobody) return added;
    Node& node = nodes_[at];
    const bool is_heavier = node.key < nodes_[added].key;
    if (!is_heavier) nodes_[added].had.subtract(node.had);
    node.next(is_heavier) = insert(node.next(is_heavier), added);
    if (node.next(is_heavier) == added && rank(added) > rank(at)) return lift(at, is_heavier);
    node.first = std::min(node.first, ticket(added));
    return at;
}

Lineup::Slot Lineup::erase(Slot at, Key key) {
    if (const Node& node = nodes_[at]; node.key.order == key.order) {
        if (node.next(false) == nobody) return node.next(true);
        at = lift(at, rank(node.next(true)) > rank(node.next(false)));
    }
    Slot& below = nodes_[at].next(nodes_[at].key < key);
    below = erase(below, key);
    return nodes_[at].first >> 32U == key.order ? refresh(at) : at;
}

Lineup::Slot Lineup::lift(Slot at, bool heavier) {
    const Slot lifted = nodes_[at].next(heavier);
    nodes_[at].next(heavier) = nodes_[lifted].next(!heavier);
    nodes_[lifted].next(!heavier) = refresh(at);
    heavier ? nodes_[at].had.subtract(nodes_[lifted].had) : nodes_[lifted].had.add(nodes_[at].had);
    return refresh(lifted);
}

Lineup::Slot Lineup::refresh(Slot at) {
    Node& node = nodes_[at];
    node.first = std::min({ticket(at), nodes_[node.next(false)].first, nodes_[node.next(true)].first});
    return at;
}

}  // namespace hawser::bulk
