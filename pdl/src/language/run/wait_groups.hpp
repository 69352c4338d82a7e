// Processes that wait for one condition with the same inputs get the same answer, and the first of them goes on first.
// So only that one, the leader of their group, needs to compute the condition.
#pragma once

#include <map>
#include "language/run/element_and_set_objects.hpp"

namespace hawser::language {

class WaitGroups {
    struct Key {
        const Condition* condition;
        const detail::ConditionScheduler* scheduler;
        Index self_class;
        std::vector<Identity> inputs;

        friend bool operator==(const Key&, const Key&) = default;
        bool operator<(const Key& other) const;
    };
    using Group = std::map<std::uint64_t, detail::Wait*>;  // By ticket.

public:
    /// Nothing while the wait is in no group.
    using Place = std::optional<std::map<Key, Group>::iterator>;

    explicit WaitGroups(const Code& code) : waiting(code.conditions.size()) {}

    /// Call it when the condition has not held. True if the wait can leave the computing to a leader.
    [[nodiscard]] bool join(Place& place, detail::Wait& wait, const Interpreter& process);
    /// A new leader is marked for a check.
    void leave(Place& place, const detail::Wait& wait);

    std::vector<std::size_t> waiting;  ///< How many processes wait for each of Code::conditions.

private:
    std::map<Key, Group> groups_;
    Key key_{};  // Kept to save an allocation.
};

}  // namespace hawser::language
