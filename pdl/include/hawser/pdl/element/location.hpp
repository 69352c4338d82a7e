// The positions at which an element can enter a set: head, tail, after, before and sorted_on.
#pragma once

#include <type_traits>
#include <utility>

namespace hawser {

class SimElement;

namespace detail {
struct Head {};
struct Tail {};
struct After {
    const SimElement& other;
};
struct Before {
    const SimElement& other;
};
template <class Key>
struct SortedOn {
    Key key;
};

}  // namespace detail

inline constexpr detail::Head head;
inline constexpr detail::Tail tail;

inline detail::After after(const SimElement& other) { return {other}; }
inline detail::Before before(const SimElement& other) { return {other}; }

/// Behind the last element whose key is not larger. `key` is a function of an element, or a member as `&Job::due`.
template <class Key>
detail::SortedOn<Key> sorted_on(Key key) {
    return {std::move(key)};
}

}  // namespace hawser
