#include "language/run/world.hpp"

namespace hawser::language {

namespace {

constexpr std::size_t long_set = 64;

/// The walk must look at a key that is no number, so that counts as the lowest.
double key_in(const Object& object, Index member) {
    const Index slot = object.members[member].slot;
    return slot != no_index && object.attributes[slot].is_numeric() ? object.attributes[slot].number() : -forever;
}

}  // namespace

ModelSet::ModelSet(World& world, Index from, Object& own)
    : Set(world.sim), object(own), origin(from), holds(world.code.origins[from].type.of), made_at(world.sim.now()),
      world_(world) {}

ModelSet::~ModelSet() {
    changed();
    if (!indices_) return;
    for (const auto& [element, place] : indices_->places) place.changed();
}

std::string ModelSet::watched_name() const {
    const std::string& own = world_.code.origins[origin].name;
    const std::string name = item > 0 ? fmt::format("{}.{}", own, item) : own;
    if (owner_class != no_index) return fmt::format("{}.{}.{}", world_.code.classes[owner_class].name, serial, name);
    return serial > 1 && item == 0 ? fmt::format("{}.{}", name, serial) : name;
}

void ModelSet::add_warnings(detail::WarningCollector& collector) const {
    if (world_.code.origins[origin].is_queue) warn_of_growth(collector);
}

ModelSet::Indices& ModelSet::indices() {
    report_member_moves();
    if (!indices_) indices_ = std::make_unique<Indices>();
    return *indices_;
}

const Watchable& ModelSet::place_of(const SimElement& element) { return indices().places[&element]; }

SimElement* ModelSet::start_of_walk(const Object& entering, Index member) {
    if (size() < long_set / 2) drop_key_indices();
    const double key = key_in(entering, member);
    if (key == -forever || (size() < long_set && (!indices_ || !indices_->keys.contains(member))))
        return empty() ? nullptr : &last();
    const auto [found, is_new] = indices().keys.try_emplace(member);
    if (is_new) {
        world_.objects.sorted_sets.insert(this);
        for (SimElement& element : *this)
            found->second.insert(element, key_in(world_.objects.of(element), member), predecessor(element));
    }
    return found->second.last_up_to(key);
}

void ModelSet::note_new_key(const Object& changed, Index member) {
    if (const auto found = indices_->keys.find(member); found != indices_->keys.end())
        found->second.set_key(*changed.element, key_in(changed, member));
}

void ModelSet::drop_key_indices() {
    if (!indices_ || indices_->keys.empty()) return;
    indices_->keys.clear();
    world_.objects.sorted_sets.erase(this);
}

void ModelSet::on_member_move(const detail::Membership& membership, bool enters) {
    SimElement& element = membership.element();
    for (auto& [member, index] : indices_->keys) {
        enters ? index.insert(element, key_in(world_.objects.of(element), member), predecessor(element))
               : index.erase(element);
    }
    if (indices_->places.empty()) return;
    for (const SimElement* const moved : {&element, &element == &first() ? successor(element) : nullptr}) {
        if (const auto found = indices_->places.find(moved); found != indices_->places.end()) {
            found->second.changed();
            indices_->places.erase(found);
        }
    }
}

}  // namespace hawser::language
