// SimElement, the base of everything in a process model: it can have a process, and be in any number of sets.
#pragma once

#include <bit>
#include <cstdint>
#include <hawser/engine/process/fiber.hpp>
#include <hawser/engine/simulation/simulation.hpp>
#include <hawser/pdl/clauses/advance.hpp>
#include <hawser/pdl/element/location.hpp>
#include <utility>

namespace hawser {

template <class T>
class Set;

namespace detail {

class SetCore;

struct FurtherMembership;

/// One element's stay in one set. The first membership is stored in the element, since most have only one.
struct Membership : ListLink<Membership> {
    SetCore* set = nullptr;
    FurtherMembership* further = nullptr;  ///< The element's other memberships. A further membership points at itself.
    Time entered;                          // Set on entering.

    [[nodiscard]] bool is_further() const;
    [[nodiscard]] SimElement& element() const;
};

struct FurtherMembership : Membership {
    FurtherMembership(SimElement& of, FurtherMembership* before) : owner(of), next(before) { further = this; }

    SimElement& owner;
    FurtherMembership* next;
};

}  // namespace detail

/// Make elements with Simulation::create. Process control (`start`, `interrupt`, ...) is declared in Actor.
class SimElement : public Actor {
public:
    using LibraryBase = SimElement;

    /// Finishes the process, leaves every set, and frees the element. A process that destroys its own element runs
    /// on up to its next wait or its end, and the element is freed then.
    [[gnu::always_inline]] void destroy(Site site = Site::here()) {
        const bool free_now = detail::Control::end_for_destruction(*this, site);
        if (in_any_set()) leave_all_sets(site);
        if (free_now) detail::Control::free(*this);
    }

    /// `where` is `head`, `tail`, `after(other)`, `before(other)` or `sorted_on(key)`.
    template <class T, class Location = detail::Tail>
    void enter(Set<T>& set, Location where = {}, Site site = Site::here()) {
        detail::Control::require_unfreed(*this, "enter", site);
        set.add(set.as_member(*this, site), std::move(where), site);
    }
    template <class T>
    void leave(Set<T>& set, Site site = Site::here()) {
        Set<T>::erase_from(set, *this, site);
    }
    template <class T>
    [[nodiscard]] bool is_in(const Set<T>& set) const {
        return set.contains(*this);
    }
    template <class T>
    [[nodiscard]] T* successor(const Set<T>& set, Site site = Site::here()) const {
        return set.successor(*this, site);
    }
    template <class T>
    [[nodiscard]] T* predecessor(const Set<T>& set, Site site = Site::here()) const {
        return set.predecessor(*this, site);
    }
    template <class T>
    [[nodiscard]] Time set_time(const Set<T>& set, Site site = Site::here()) const {
        return set.membership_of(*this, "set_time", site).entered;
    }
    template <class T>
    [[nodiscard]] Time time_in(const Set<T>& set, Site site = Site::here()) const {
        return now() - set_time(set, site);
    }

protected:
    SimElement() {}  // NOLINT(modernize-use-equals-default): a derived class would then zero it first.
    ~SimElement() override {
        if (in_any_set() || detail::Control::needs_cleanup(*this)) [[unlikely]]
            prepare_destruction();
        detail::assume(!membership_.listed() && !detail::Control::needs_cleanup(*this));
    }

    [[nodiscard]] bool in_any_set() const {
        return (std::bit_cast<std::uintptr_t>(membership_.set) | std::bit_cast<std::uintptr_t>(membership_.further)) !=
               0;
    }

    // The free functions of the same names, so that processes need not qualify them. They suspend whichever process
    // is running, also in a sub-process that belongs to another element.
    template <class... Args>
    static auto advance(Args&&... args) {
        return hawser::advance(std::forward<Args>(args)...);
    }
    static detail::Sleep advance(Time delay) { return {delay, {}}; }  // By value, which keeps frames small.
    template <class... Args>
    static auto advance_while(Args&&... args) {
        return hawser::advance_while(std::forward<Args>(args)...);
    }
    template <class... Args>
    static auto advance_until(Args&&... args) {
        return hawser::advance_until(std::forward<Args>(args)...);
    }
    static detail::SleepUntil advance_to(Time time, Priority priority = {}) { return {time, priority}; }
    [[gnu::always_inline]] static void hold(Time delay, Priority priority = {}, Site site = Site::here()) {
        hawser::hold(delay, priority, site);
    }
    static void standby(Site site = Site::here()) { hawser::standby(site); }

private:
    friend Simulation;
    friend detail::SetCore;

    void leave_all_sets(Site site);
    void prepare_destruction();

    detail::Membership membership_;  // Must be last: Membership::element relies on that.
};

inline bool detail::Membership::is_further() const { return further == this; }

inline SimElement& detail::Membership::element() const {
    if (is_further()) [[unlikely]]
        return further->owner;
    auto* const end = reinterpret_cast<std::byte*>(const_cast<Membership*>(this) + 1);
    return *reinterpret_cast<SimElement*>(end - sizeof(SimElement));
}

}  // namespace hawser
