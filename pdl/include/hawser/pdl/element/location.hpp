// Where an element enters a set.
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

/// Applies a function, or a pointer to a member, to an element.
template <class Function, class T>
decltype(auto) apply_to(Function& function, T& element) {
    if constexpr (std::is_member_function_pointer_v<Function>) {
        return (element.*function)();
    } else if constexpr (std::is_member_object_pointer_v<Function>) {
        return (element.*function);
    } else {
        return function(element);
    }
}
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
