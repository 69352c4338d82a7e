#include "language/run/world.hpp"

namespace hawser::language {

namespace {

constexpr std::size_t long_set = 64;

std::optional<double> key_in(const Object& object, Index member) {
    const Index slot = object.members[member].slot;
    if (slot == no_index || !object.attributes[slot].is_numeric()) return std::nullopt;
    return object.attributes[slot].number();
}

}  // namespace

std::optional<Value> SortedSets::admit(Object& entering, ModelSet& set, Index member) {
    const std::optional<double> key = key_in(entering, member);
    if (!key || (set.size() < long_set && orders_.empty())) return std::nullopt;
    if (set.size() < long_set / 2) orders_.erase(&set.object);
    if (set.size() < long_set && !orders_.contains(&set.object)) return std::nullopt;

    Order& order = orders_[&set.object];
    order.is_valid = order.is_valid && is_alive(order.set) && order.member == member &&
                     order.entries == set.entries() && order.elements.size() < 4 * set.size();
    constexpr int walks_per_index = 32;  // Building an index costs about that many walks.
    if (!order.is_valid && ++order.walks >= walks_per_index) remake(order, set, member);
    if (!order.is_valid) return std::nullopt;

    const auto own = order.elements.emplace(*key, entering.as_element());
    ++order.entries;
    while (own != order.elements.begin()) {
        const auto before = std::prev(own);
        const Value& other = before->second;
        if (is_alive(other) && set.contains(*other.object().element) && key_in(other.object(), member) == before->first)
            return other;
        order.elements.erase(before);
    }
    return Value{};
}

void SortedSets::remake(Order& order, ModelSet& set, Index member) {
    order = {set.object.as_set(), member, {}, set.entries()};
    for (SimElement& element : set) {
        Object& object = world_.objects.of(element);
        const std::optional<double> key = key_in(object, member);
        if (!key || (!order.elements.empty() && *key < order.elements.rbegin()->first)) return;
        order.elements.emplace_hint(order.elements.end(), *key, object.as_element());
    }
    order.is_valid = true;
}

void SortedSets::note_change(const SimElement& element, Index member) {
    std::erase_if(orders_, [&](const auto& entry) {
        const Order& order = entry.second;
        return order.is_valid && order.member == member &&
               (!is_alive(order.set) || order.set.object().set->contains(element));
    });
}

}  // namespace hawser::language
