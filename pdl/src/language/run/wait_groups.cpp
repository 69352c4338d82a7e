#include "language/run/interpreter.hpp"

namespace hawser::language {

bool WaitGroups::Key::operator<(const Key& other) const {
    if (scheduler != other.scheduler) return std::less<>{}(scheduler, other.scheduler);
    return std::tie(condition, self_class, inputs) < std::tie(other.condition, other.self_class, other.inputs);
}

bool WaitGroups::join(Place& place, detail::Wait& wait, const Interpreter& process) {
    const Condition& condition = process.awaited();
    if (!condition.inputs || !is_alive(process.self())) {
        leave(place, wait);
        return false;
    }
    const Object& self = process.self().object();
    key_.condition = &condition;
    key_.scheduler = &wait.scheduler();
    key_.self_class = self.kind;
    key_.inputs.clear();
    for (const Register local : condition.inputs->registers) key_.inputs.push_back(identity_of(process.at(local)));
    for (const Index member : condition.inputs->attributes) {
        if (const Index slot = self.members[member].slot; slot != no_index)
            key_.inputs.push_back(identity_of(self.attributes[slot]));
    }
    if (!place || (*place)->first != key_) {
        leave(place, wait);
        place = groups_.try_emplace(key_).first;
        (*place)->second.emplace(wait.ticket(), &wait);
    }
    return (*place)->second.begin()->second != &wait;
}

void WaitGroups::leave(Place& place, const detail::Wait& wait) {
    if (!place) return;
    Group& group = (*place)->second;
    const bool was_leader = group.begin()->second == &wait;
    group.erase(wait.ticket());
    if (group.empty()) {
        groups_.erase(*place);
    } else if (was_leader) {
        group.begin()->second->mark_for_check();
    }
    place.reset();
}

}  // namespace hawser::language
