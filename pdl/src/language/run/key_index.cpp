#include "language/run/key_index.hpp"
#include <algorithm>
#include <utility>

namespace hawser::language {

void KeyIndex::insert(SimElement& element, double key, const SimElement* predecessor) {
    random_ = (random_ * 6364136223846793005U) + 1442695040888963407U;  // Knuth's generator of MMIX.
    Node& node = nodes_[&element] = {&element, key, key, random_};
    node.parent = predecessor != nullptr ? &nodes_.at(predecessor) : nullptr;
    Node** link = node.parent != nullptr ? &node.parent->right : &root_;
    for (; *link != nullptr; link = &node.parent->left) node.parent = *link;
    *link = &node;
    update_upwards(node.parent);
    while (node.parent != nullptr && node.priority > node.parent->priority) rotate_up(node);
}

void KeyIndex::erase(const SimElement& element) {
    const auto found = nodes_.find(&element);
    const Node& node = found->second;
    while (node.left != nullptr && node.right != nullptr)
        rotate_up(node.left->priority > node.right->priority ? *node.left : *node.right);
    Node* const child = node.left != nullptr ? node.left : node.right;
    link_to(node) = child;
    if (child != nullptr) child->parent = node.parent;
    update_upwards(node.parent);
    nodes_.erase(found);
}

void KeyIndex::set_key(const SimElement& element, double key) {
    if (const auto found = nodes_.find(&element); found != nodes_.end()) {
        found->second.key = key;
        update_upwards(&found->second);
    }
}

SimElement* KeyIndex::last_up_to(double key) const {
    for (const Node* node = root_; node != nullptr;) {
        const bool is_to_the_right = node->right != nullptr && node->right->lowest <= key;
        if (!is_to_the_right && node->key <= key) return node->element;
        node = is_to_the_right ? node->right : node->left;
    }
    return nullptr;
}

KeyIndex::Node*& KeyIndex::link_to(const Node& node) {
    if (node.parent == nullptr) return root_;
    return node.parent->left == &node ? node.parent->left : node.parent->right;
}

void KeyIndex::rotate_up(Node& node) {
    Node& parent = *node.parent;
    const bool is_left = parent.left == &node;
    link_to(parent) = &node;
    node.parent = std::exchange(parent.parent, &node);
    Node* const middle = std::exchange(is_left ? node.right : node.left, &parent);
    (is_left ? parent.left : parent.right) = middle;
    if (middle != nullptr) middle->parent = &parent;
    update(parent);
    update(node);
}

bool KeyIndex::update(Node& node) {
    double lowest = node.key;
    if (node.left != nullptr) lowest = std::min(lowest, node.left->lowest);
    if (node.right != nullptr) lowest = std::min(lowest, node.right->lowest);
    return std::exchange(node.lowest, lowest) != lowest;
}

void KeyIndex::update_upwards(Node* node) {
    while (node != nullptr && update(*node)) node = node->parent;
}

}  // namespace hawser::language
