// SortedOn walks from the tail to the last element whose key is not larger. This index finds that element in
// logarithmic time, also in a set that is not in order, since keys have changed or elements have entered in other ways.
#pragma once

#include <cstdint>
#include <hawser/engine/detail/memory/intrusive_list.hpp>
#include <unordered_map>

namespace hawser {
class SimElement;
}

namespace hawser::language {

/// A treap in the order of the set, in which each node knows the lowest key of its subtree.
class KeyIndex : detail::Pinned {
public:
    /// `predecessor` is null at the head.
    void insert(SimElement& element, double key, const SimElement* predecessor);
    void erase(const SimElement& element);
    /// Does nothing for an element that is not in the index.
    void set_key(const SimElement& element, double key);
    /// Null if all keys are larger.
    [[nodiscard]] SimElement* last_up_to(double key) const;

private:
    struct Node {
        SimElement* element;
        double key;
        double lowest;
        std::uint64_t priority;
        Node* parent = nullptr;
        Node* left = nullptr;
        Node* right = nullptr;
    };

    [[nodiscard]] Node*& link_to(const Node& node);
    void rotate_up(Node& node);
    /// Gives whether the lowest key has changed.
    static bool update(Node& node);
    static void update_upwards(Node* node);

    std::unordered_map<const SimElement*, Node> nodes_;
    Node* root_ = nullptr;
    std::uint64_t random_ = 0;
};

}  // namespace hawser::language
