#include "port/needs_tree.hpp"
#include <bit>
#include <hawser/terminal_models/detail/port/vehicle_search_tree.hpp>

namespace hawser::port {

NeedsTree::NeedsTree(std::vector<Item> items, const std::function<void(const Item&, std::uint32_t)>& on_place)
    : size_(items.size()), width_(items.front().needs.size()), items_(std::bit_ceil(size_)),
      lowest_(2 * items_.size() * width_, forever), highest_(lowest_.size(), -forever),
      earliest_(2 * items_.size(), nobody), waited_(earliest_.size()) {
    place(items, root, 0);
    for (auto leaf = static_cast<std::uint32_t>(items_.size()); const Item& item : items_) {
        if (item.vehicle) on_place(item, leaf);
        ++leaf;
    }
}

// Splits at the median. That first parts the items that have a need from those that have none, and then goes by the
// axes in turn along which the items differ.
void NeedsTree::place(std::span<Item> items, std::uint32_t node, std::size_t axis) {
    if (items.empty()) return;
    if (is_leaf(node)) {
        const Item& item = items_[node - items_.size()] = std::move(items.front());
        std::copy_n(item.needs.begin(), width_, &lowest_[node * width_]);
        std::copy_n(item.needs.begin(), width_, &highest_[node * width_]);
        earliest_[node] = item.seniority;
        return;
    }
    const auto need_of = [&axis](const Item& item) { return item.needs[axis]; };
    const auto differs = [&](const Item& item) { return need_of(item) != need_of(items.front()); };
    for (std::size_t tried = 0; tried < width_ && std::ranges::none_of(items, differs); ++tried)
        axis = (axis + 1) % width_;
    for (std::size_t other = 0, most = 0; other < width_; ++other) {
        const auto count = static_cast<std::size_t>(
            std::ranges::count_if(items, [other](const Item& item) { return item.needs[other] >= 0; }));
        if (count < items.size() && count > most) std::tie(most, axis) = std::pair{count, other};
    }
    const std::size_t half = items.size() / 2;
    std::nth_element(items.begin(), items.begin() + static_cast<std::ptrdiff_t>(half), items.end(),
                     [&](const Item& a, const Item& b) { return need_of(a) < need_of(b); });
    place(items.first(half), 2 * node, (axis + 1) % width_);
    place(items.subspan(half), (2 * node) + 1, (axis + 1) % width_);
    fit_to_children(node);
}

void NeedsTree::fit_to_children(std::uint32_t node) {
    const std::uint32_t left = 2 * node;
    for (std::size_t axis = 0; axis < width_; ++axis) {
        lowest_[(node * width_) + axis] = std::min(lowest(left)[axis], lowest(left + 1)[axis]);
        highest_[(node * width_) + axis] = std::max(highest(left)[axis], highest(left + 1)[axis]);
    }
    earliest_[node] = std::min(earliest_[left], earliest_[left + 1]);
}

NeedsTree::Item NeedsTree::remove(std::uint32_t leaf, Time now) {
    count_up_to(now);
    Item item = std::move(items_[leaf - items_.size()]);
    std::fill_n(&lowest_[leaf * width_], width_, forever);
    std::fill_n(&highest_[leaf * width_], width_, -forever);
    earliest_[leaf] = nobody;
    --size_;
    for (std::uint32_t node = leaf; node >= root; node /= 2) {
        item.waited += waited_[node];
        if (node != leaf) fit_to_children(node);
    }
    return item;
}

void NeedsTree::move_all_to(std::vector<Item>& items, Time now) {
    count_up_to(now);
    for (std::uint32_t node = root; node < waited_.size(); ++node) {
        waited_[node] += waited_[node / 2];
        if (is_leaf(node) && earliest_[node] != nobody)
            items.emplace_back(std::move(items_[node - items_.size()])).waited += waited_[node];
    }
}

void NeedsTree::count_up_to(Time now) {
    const Time until = VehicleSearchTree::in_whole_ticks(now);
    const Time passed = until - std::exchange(counted_to_, until);
    if (passed == 0) return;
    for (const auto& [node, cause] : causes_) waited_[node][cause] += passed;
}

void NeedsTree::set_causes(const CauseOf& cause_of, Time now) {
    count_up_to(now);
    causes_.clear();
    find_causes(cause_of, root);
}

void NeedsTree::find_causes(const CauseOf& cause_of, std::uint32_t node) {
    if (earliest_[node] == nobody) return;
    const Lack cause = cause_of(lowest(node));
    if (is_leaf(node) || cause == Lack::stock || cause == cause_of(highest(node))) {
        causes_.emplace_back(node, cause);
        return;
    }
    find_causes(cause_of, 2 * node);
    find_causes(cause_of, (2 * node) + 1);
}

void NeedsTree::find_earlier(Vehicle*& best, const std::function<bool(Point)>& may_hold,
                             const std::function<bool(Vehicle&)>& is_wanted, std::uint32_t at) const {
    const Seniority limit = best != nullptr ? Seniority{best->visit.arrival, best->visit.number} : nobody;
    if (earliest_[at] >= limit || !may_hold(lowest(at))) return;
    if (is_leaf(at)) {
        Vehicle* const vehicle = items_[at - items_.size()].vehicle.get();
        if (vehicle != nullptr && Seniority{vehicle->visit.arrival, vehicle->visit.number} < limit &&
            is_wanted(*vehicle))
            best = vehicle;
        return;
    }
    const std::uint32_t left = 2 * at;
    const std::uint32_t first = earliest_[left] <= earliest_[left + 1] ? left : left + 1;
    find_earlier(best, may_hold, is_wanted, first);
    find_earlier(best, may_hold, is_wanted, first ^ 1U);
}

}  // namespace hawser::port
