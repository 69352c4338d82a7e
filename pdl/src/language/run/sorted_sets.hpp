// SortedOn walks from the tail, since keys may change and elements may enter in other ways. While neither has happened
// to a long set, an index gives the same place at once.
#pragma once

#include <map>
#include "language/run/element_and_set_objects.hpp"

namespace hawser::language {

class SortedSets {
public:
    explicit SortedSets(World& world) : world_(world) {}

    /// The element behind which `entering` belongs, or None for the head. Nothing if the caller must walk the set.
    [[nodiscard]] std::optional<Value> admit(Object& entering, ModelSet& set, Index member);
    void note_change(const SimElement& element, Index member);
    void clear() { orders_.clear(); }

private:
    struct Order {
        Value set;
        Index member = no_index;
        std::multimap<double, Value> elements;  ///< An element that has left the set is removed when it is met.
        std::uint64_t entries = 0;              ///< The set's count of entries, as long as all entered through `admit`.
        bool is_valid = false;
        int walks = 0;  ///< How many walks there have been since the index was last built.
    };

    void remake(Order& order, ModelSet& set, Index member);

    World& world_;
    std::map<const Object*, Order> orders_;
};

}  // namespace hawser::language
