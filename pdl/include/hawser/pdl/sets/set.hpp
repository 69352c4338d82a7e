// Sets and queues of elements. A set does not own its elements, and either may be destroyed first.
// Elements may leave or be destroyed during a loop over their set, and a process may wait inside such a loop.
#pragma once

#include <cstddef>
#include <functional>
#include <hawser/pdl/sets/set_core.hpp>
#include <iterator>
#include <string>
#include <typeinfo>
#include <utility>

namespace hawser {

namespace detail {

struct Anything {
    template <class T>
    constexpr bool operator()(const T& /*item*/) const {
        return true;
    }
};

template <class T, class Filter>
class Take;

}  // namespace detail

/// Size and statistics are declared in SetCore. Keys and filters are functions of an element, or its members.
template <class T = SimElement>
class Set : public detail::SetCore {
public:
    class iterator {
    public:
        using iterator_category = std::forward_iterator_tag;
        using value_type = T;
        using difference_type = std::ptrdiff_t;
        using pointer = T*;
        using reference = T&;

        iterator() = default;
        T& operator*() const { return *operator->(); }
        T* operator->() const { return element_of(cursor_.at()); }
        iterator& operator++() {
            cursor_.step();
            return *this;
        }
        iterator operator++(int) {
            iterator old = *this;
            ++*this;
            return old;
        }
        friend bool operator==(const iterator& a, const iterator& b) { return a.cursor_.at() == b.cursor_.at(); }

    private:
        friend Set;
        iterator(const Set& set, detail::Membership* at) : cursor_(set, at) {}

        detail::Cursor cursor_;
    };
    using value_type = T;
    using const_iterator = iterator;

    explicit Set(Simulation& sim, std::string name = {}) : SetCore(sim, std::move(name)) {}
    virtual ~Set() = default;

    [[nodiscard]] iterator begin() const { return {*this, members_.first()}; }
    [[nodiscard]] iterator end() const { return {}; }

    void add(T& element, detail::Tail /*where*/ = {}, Site site = Site::here()) { insert(element, nullptr, site); }
    void add(T& element, detail::Head /*where*/, Site site = Site::here()) { insert(element, members_.first(), site); }
    void add(T& element, detail::After where, Site site = Site::here()) {
        insert(element, members_.after(membership_of(where.other, "after", site)), site);
    }
    void add(T& element, detail::Before where, Site site = Site::here()) {
        insert(element, &membership_of(where.other, "before", site), site);
    }
    template <class Key>
    void add(T& element, detail::SortedOn<Key> where, Site site = Site::here()) {
        const auto key = std::invoke(where.key, element);
        detail::Membership* next = nullptr;
        for (auto* at = members_.last(); at != nullptr && key < std::invoke(where.key, *element_of(at));
             at = members_.before(*at)) {
            next = at;
        }
        insert(element, next, site);
    }
    void remove(T& element, Site site = Site::here()) { erase_from(*this, element, site); }

    [[nodiscard]] T& first(Site site = Site::here()) const {
        if (empty()) [[unlikely]]
            fail_empty("first", site);
        return static_cast<T&>(members_.front().element());
    }
    [[nodiscard]] T& last(Site site = Site::here()) const {
        if (empty()) fail_empty("last", site);
        return *element_of(members_.last());
    }
    [[nodiscard]] T& front(Site site = Site::here()) const { return first(site); }
    [[nodiscard]] T& back(Site site = Site::here()) const { return last(site); }

    [[nodiscard]] T* successor(const SimElement& element, Site site = Site::here()) const {
        return element_of(members_.after(membership_of(element, "successor", site)));
    }
    [[nodiscard]] T* predecessor(const SimElement& element, Site site = Site::here()) const {
        return element_of(members_.before(membership_of(element, "predecessor", site)));
    }

    // Selection gives null if no element qualifies, and the first of equals.

    template <class Filter>
    [[nodiscard]] T* first_that(Filter matches) const {
        for (detail::Membership& membership : members_) {
            if (T* const element = element_of(&membership); std::invoke(matches, *element)) return element;
        }
        return nullptr;
    }
    template <class Key, class Filter = detail::Anything>
    [[nodiscard]] T* smallest(Key key, Filter matches = {}) const {
        return best(key, matches, [](const auto& a, const auto& b) { return a < b; });
    }
    template <class Key, class Filter = detail::Anything>
    [[nodiscard]] T* largest(Key key, Filter matches = {}) const {
        return best(key, matches, [](const auto& a, const auto& b) { return b < a; });
    }

private:
    friend SimElement;
    template <class, class>
    friend class detail::Take;

    static T* element_of(const detail::Membership* membership) {
        return membership != nullptr ? static_cast<T*>(&membership->element()) : nullptr;
    }

    T& as_member(SimElement& element, Site site) const {
        if constexpr (!std::is_same_v<T, SimElement>) {
            if (&typeid(element) != &typeid(T) && dynamic_cast<T*>(&element) == nullptr) [[unlikely]]
                fail_wrong_class(element, typeid(T), site);
        }
        return static_cast<T&>(element);
    }

    template <class Key, class Filter, class Better>
    T* best(Key& key, Filter& matches, Better better) const {
        T* found = nullptr;
        for (detail::Membership& membership : members_) {
            T* const element = element_of(&membership);
            if (!std::invoke(matches, *element)) continue;
            if (found == nullptr || better(std::invoke(key, *element), std::invoke(key, *found))) {
                found = element;
            }
        }
        return found;
    }
};

/// A set in which elements wait. If it has a name, it is listed in Simulation::statistics.
template <class T = SimElement>
class Queue : public Set<T> {
public:
    using Set<T>::Set;
    ~Queue() override {
        if (!this->name().empty()) this->announce_destruction();
    }

private:
    void report(Figures& figures) const override { this->report_figures(figures); }
    [[nodiscard]] bool has_figures() const override { return true; }
    void add_warnings(detail::WarningCollector& collector) const override {
        if (!this->name().empty()) this->warn_of_growth(collector);
    }
};

namespace detail {

template <class T, class Filter>
class HAWSER_CLAUSE Take final : public QueuedClause<Take<T, Filter>, Set<T>, FilteredEntry<T>> {
public:
    Take(Set<T>& set, Filter&& filter)
        : Take::QueuedClause(set, set.takers_, {}, 1, !std::is_same_v<Filter, Anything>),
          filter_(std::forward<Filter>(filter)) {}

    [[nodiscard]] bool is_available() override { return choice() != nullptr; }
    void begin(Wait& wait) {
        if (this->alive()) this->owner_->is_observed_ = true;
        this->join(wait);
    }
    T& complete() {
        Membership* const membership = choice();
        assume(membership != nullptr);
        T& element = static_cast<T&>(membership->element());
        this->owner_->erase(*membership, [] { return Control::site(running_actor()); });
        return element;
    }
    [[nodiscard]] std::string describe(Wording /*wording*/) const { return "an element of " + this->owner_name(); }

private:
    [[nodiscard]] bool anything_left(double /*least*/) override { return !this->owner_->empty(); }
    [[nodiscard]] bool accepts(T& element) override { return std::invoke(filter_, element); }
    [[nodiscard]] T& chosen() override { return *Set<T>::element_of(choice()); }
    Membership* choice() {
        for (Membership& membership : this->owner_->members_) {
            if (accepts(static_cast<T&>(membership.element()))) return &membership;
        }
        return nullptr;
    }

    Filter filter_;
};

}  // namespace detail

/// Waits for an element, takes it out of the set and gives it. One new element wakes one taker: the longest waiting.
/// A filter picks the first that matches; its answer for an element must not change while that is in the set.
template <class T, class Filter = detail::Anything>
detail::Take<T, Filter> take(Set<T>& set, Filter&& matches = {}) {
    detail::require_safe_function<Filter>();
    return {set, std::forward<Filter>(matches)};
}

}  // namespace hawser
