// SortedOn walks from the tail, since keys may change and elements may enter in other ways. While neither has happened
// to a long set, an index gives the same place at once.
#pragma once

#include <map>
#include "language/run/object.hpp"

namespace hawser::language {

class SortedSets {
public:
    explicit SortedSets(World& world) : world_(world) {}

    /// The element behind which this one is about to enter, or None for the head. Nothing if it takes a walk.
    [[nodiscard]] std::optional<Value> admit(Object& entering, ModelSet& set, Index member);
    void note_change(const SimElement& element, Index member);
    void clear() { orders_.clear(); }

private:
    struct Order {
        Value set;
        Index member = no_index;
        std::multimap<double, Value> elements;  ///< Those that have left go when they are met.
        std::uint64_t entries = 0;              ///< What the set has had, if all came this way.
        bool is_valid = false;
        int walks = 0;  ///< Since it was last made.
    };

    void remake(Order& order, ModelSet& set, Index member);

    World& world_;
    std::map<const Object*, Order> orders_;
};

}  // namespace hawser::language
