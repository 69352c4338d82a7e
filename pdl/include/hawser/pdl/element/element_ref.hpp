// A reference that knows when its element has been destroyed.
#pragma once

#include <hawser/engine/process/actor.hpp>

namespace hawser {

class SimElement;

/// False when empty, and from the element's `destroy` on. `*` and `->` then throw a ModelError, and `get` gives null.
template <class T = SimElement>
class ElementRef {
public:
    ElementRef() = default;
    ElementRef(T& element) { refer_to(&element); }  // NOLINT(google-explicit-constructor): it stands for a T&.
    ElementRef(const ElementRef& other) { refer_to(other.get()); }
    ElementRef& operator=(const ElementRef& other) {  // NOLINT(bugprone-unhandled-self-assignment): it reads first.
        refer_to(other.get());
        return *this;
    }

    [[nodiscard]] T* get() const {
        return link_.chained() && !detail::Control::is_destroyed(*element_) ? element_ : nullptr;
    }
    explicit operator bool() const { return get() != nullptr; }
    T& operator*() const { return *operator->(); }
    T* operator->() const {
        T* const element = get();
        if (element == nullptr) [[unlikely]]
            detail::fail_here("the element that this refers to has been destroyed, or was never given; test first", {});
        return element;
    }

private:
    void refer_to(T* element) {
        link_.unchain();
        element_ = element;
        if (element != nullptr) detail::Control::refer(const_cast<std::remove_const_t<T>&>(*element), link_);
    }

    T* element_ = nullptr;
    detail::Reference link_;
};

}  // namespace hawser
