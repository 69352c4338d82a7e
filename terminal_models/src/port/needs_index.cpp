#include "port/needs_index.hpp"
#include "port/berthing_rules.hpp"

namespace hawser::port {

namespace {

// The first of a vehicle's needs is its length, and the storage's follow.
bool are_met(NeedsTree::Point needs, const std::vector<Kilograms>& offers) {
    for (std::size_t i = 1; i < needs.size(); ++i) {
        if (needs[i] > static_cast<double>(offers[i - 1])) return false;
    }
    return true;
}

}  // namespace

std::vector<double> NeedsIndex::needs_of(const Visit& visit) const {
    const bool has_lengths = std::ranges::any_of(quay_.berths(), &Berth::is_continuous);
    std::vector<double> needs{has_lengths ? visit.hull.length : 0};
    for (const Kilograms need : storage_.needs_of(visit)) needs.push_back(static_cast<double>(need));
    return needs;
}

void NeedsIndex::add(Vehicle& vehicle, const std::vector<Berth*>& fitting) {
    const Visit& visit = vehicle.visit;
    const auto fit = fits_.try_emplace(fitting, BerthFit{std::ranges::any_of(fitting, &Berth::is_continuous)}).first;
    std::list<Group>& groups = groups_[visit.customer];
    const auto found = std::ranges::find(groups, fit, &Group::fit);
    by_number_[visit.number] = vehicle;
    vehicle.needs_index_ = this;
    insert(found != groups.end() ? *found : groups.emplace_back(Group{fit}),
           {vehicle, {visit.arrival, visit.number}, needs_of(visit)});
}

void NeedsIndex::insert(Group& group, NeedsTree::Item item) {
    std::vector<NeedsTree::Item> items;
    items.push_back(std::move(item));
    for (; !group.trees.empty() && group.trees.back().size() <= 2 * items.size(); group.trees.pop_back())
        group.trees.back().move_all_to(items, sim_.now());
    std::erase_if(items, [](const NeedsTree::Item& one) { return !one.vehicle; });
    std::vector<Leaf*> placed;
    NeedsTree& tree = group.trees.emplace_back(std::move(items), [&](const NeedsTree::Item& one, std::uint32_t node) {
        placed.push_back(&(leaves_[one.vehicle.get()] = {&group, nullptr, node}));
    });
    for (Leaf* const leaf : placed) leaf->tree = &tree;
}

void NeedsIndex::remove(Vehicle& vehicle) {
    const auto [group, tree, node] = leaves_.extract(&vehicle).mapped();
    vehicle.needs_index_ = nullptr;
    vehicle.waited_ += tree->remove(node, sim_.now()).waited;
    by_number_.erase(vehicle.visit.number);
    group->trees.remove_if([](const NeedsTree& one) { return one.size() == 0; });
}

void NeedsIndex::remove_all() {
    std::vector<NeedsTree::Item> items;
    for (auto& [customer, groups] : groups_) {
        for (Group& group : groups) {
            for (NeedsTree& tree : group.trees) tree.move_all_to(items, sim_.now());
        }
    }
    for (const NeedsTree::Item& item : items) {
        if (!item.vehicle) continue;
        item.vehicle->waited_ += item.waited;
        item.vehicle->needs_index_ = nullptr;
    }
}

void NeedsIndex::update() {
    for (const std::uint32_t number : storage_.take_changed_needs()) {
        const auto found = by_number_.find(number);
        if (found == by_number_.end() || !found->second) continue;
        const Leaf leaf = leaves_.at(found->second.get());
        NeedsTree::Item item = leaf.tree->remove(leaf.node, sim_.now());
        item.needs = needs_of(item.vehicle->visit);
        insert(*leaf.group, std::move(item));
    }
    in_storage_ = storage_.amounts_on_offer(quay_.side, false);
    within_reach_.clear();
    for (auto& [berths, fit] : fits_) fit.by_length.clear();
}

// A longer vehicle never lacks less, so an answer between two equal ones is known.
Lack NeedsIndex::lack_at(BerthFits::value_type& fit, double length) const {
    std::map<double, Lack>& known = fit.second.by_length;
    if (!fit.second.has_lengths) length = 0;
    const auto longer = known.lower_bound(length);
    const Lack least = longer != known.end() ? longer->second : Lack::berth;
    const Lack most = longer != known.begin() ? std::prev(longer)->second : Lack::turn;
    if (least == most || (longer != known.end() && longer->first == length)) return least;
    return known.emplace_hint(longer, length, lack_at_quay(quay_, fit.first, {length}))->second;
}

// As `cause_of_wait`.
Lack NeedsIndex::cause_of(const Group& group, NeedsTree::Point needs) {
    if (!are_met(needs, in_storage_)) return Lack::stock;
    if (const Lack lack = lack_at(*group.fit, needs.front()); lack != Lack::turn) return lack;
    if (within_reach_.empty()) within_reach_ = storage_.amounts_on_offer(quay_.side, true);
    return are_met(needs, within_reach_) ? Lack::turn : Lack::machine;
}

void NeedsIndex::set_causes() {
    for (auto& [customer, groups] : groups_) {
        for (Group& group : groups) {
            const NeedsTree::CauseOf cause = [&](NeedsTree::Point needs) { return cause_of(group, needs); };
            for (NeedsTree& tree : group.trees) tree.set_causes(cause, sim_.now());
        }
    }
}

Vehicle* NeedsIndex::oldest(std::size_t customer) {
    Vehicle* best = nullptr;
    for (const Group& group : groups_[customer]) {
        for (const NeedsTree& tree : group.trees) {
            tree.find_earlier(
                best, [](NeedsTree::Point /*needs*/) { return true; },
                [this](const Vehicle& vehicle) { return is_waiting(vehicle); });
        }
    }
    return best;
}

Vehicle* NeedsIndex::oldest_servable(std::size_t customer, const std::function<bool(Vehicle&)>& is_servable,
                                     bool has_own_rule) {
    Vehicle* best = nullptr;
    for (const Group& group : groups_[customer]) {
        // At ordinary berths, patience holds back all of a group or none.
        bool is_held_back = false;
        const auto is_wanted = [&](Vehicle& vehicle) {
            if (!is_waiting(vehicle)) return false;
            if (is_servable(vehicle)) return true;
            is_held_back = !has_own_rule && !group.fit->second.has_lengths;
            return false;
        };
        const auto is_ready = [&](NeedsTree::Point needs) {
            return !is_held_back && cause_of(group, needs) == Lack::turn;
        };
        for (const NeedsTree& tree : group.trees) tree.find_earlier(best, std::ref(is_ready), std::ref(is_wanted));
    }
    return best;
}

}  // namespace hawser::port
