// A store holds values, first in first out, up to a capacity. For elements, use a Queue and `take`.
#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <hawser/pdl/sets/set.hpp>
#include <string>
#include <utility>

namespace hawser {

namespace detail {

/// The part of a store that does not depend on what it holds.
class StoreCore : public Watchable, public Monitor {
public:
    [[nodiscard]] std::size_t size() const { return static_cast<std::size_t>(lengths_.value()); }
    [[nodiscard]] std::size_t capacity() const { return capacity_; }
    [[nodiscard]] bool empty() const { return size() == 0; }
    [[nodiscard]] bool full() const { return size() >= capacity_; }

    [[nodiscard]] TimeWeighted& lengths() { return lengths_; }
    /// How long the items that have left stayed.
    [[nodiscard]] Tally& times() { return times_; }
    [[nodiscard]] Tally& put_waits() { return put_waits_; }
    [[nodiscard]] Tally& get_waits() { return get_waits_; }

    [[nodiscard]] std::string watched_name() const override { return name().empty() ? "a store" : name(); }

protected:
    StoreCore(Simulation& sim, std::string name, std::size_t capacity);
    ~StoreCore() = default;

    void count_put(Time waited);
    void count_got(Time waited, Time entered);

    Line putters_;
    Line getters_;

private:
    void report(Figures& figures) const override;
    void trace(Action action, const char* words) const;

    Kernel* kernel_;
    std::size_t capacity_;
    TimeWeighted lengths_;
    Tally times_;
    Tally put_waits_;
    Tally get_waits_;
};

}  // namespace detail

template <class T>
class Store : public detail::StoreCore {
    class Put;
    template <class Filter>
    class Get;

public:
    explicit Store(Simulation& sim, std::string name = {}, std::size_t capacity = SIZE_MAX)
        : StoreCore(sim, std::move(name), capacity) {}
    virtual ~Store() = default;

    /// Waits for room, in order of arrival.
    Put put(const T& item) { return {*this, item}; }
    template <class Item = T>
        requires std::is_same_v<Item, T>
    Put put(Item&& item) {
        // A const reference cannot tell a temporary from a variable, so temporaries come here.
        static_assert(!std::is_aggregate_v<T> || detail::safe_inside_co_await<T>,
                      "GCC 12 destroys the members of an aggregate twice when it is written inside co_await. Name the "
                      "item first and pass that variable, or give its class a constructor");
        return {*this, std::forward<Item>(item)};
    }

    /// Puts the item at once if there is room and nobody waits for it. Needs no process.
    bool try_put(T item) {
        if (full() || !detail::Place{putters_}.is_first()) return false;
        add(std::move(item), 0);
        return true;
    }

    /// Waits for the first item that matches, and gives it. A getter whose filter finds nothing is overtaken.
    template <class Filter = detail::Anything>
    Get<Filter> get(Filter&& matches = {}) {
        detail::require_safe_function<Filter>();
        return {*this, std::forward<Filter>(matches)};
    }

    /// 0 is the oldest.
    [[nodiscard]] const T& operator[](std::size_t index) const { return items_.at(index).item; }

private:
    struct Stay {
        T item;
        Time entered;
    };

    void add(T item, Time waited) {
        items_.push_back({std::move(item), clock()});
        count_put(waited);
    }

    class HAWSER_CLAUSE Put : public detail::InLine<Store> {
    public:
        Put(Store& store, T item) : detail::InLine<Store>(store, store.putters_), item_(std::move(item)) {}

        [[nodiscard]] bool over() const { return this->alive() && this->place_.is_first() && !this->owner_->full(); }
        void complete() { this->owner_->add(std::move(item_), this->waited()); }
        [[nodiscard]] std::string describe(detail::Wording /*wording*/) const {
            return "room in " + this->owner_name();
        }

    private:
        T item_;
    };

    template <class Filter>
    class HAWSER_CLAUSE Get : public detail::InLine<Store> {
    public:
        Get(Store& store, Filter&& filter)
            : detail::InLine<Store>(store, store.getters_), filter_(std::forward<Filter>(filter)) {}

        [[nodiscard]] bool over() { return this->alive() && choice() != this->owner_->items_.end(); }
        void begin(detail::Wait& wait) {
            if constexpr (!std::is_same_v<Filter, detail::Anything>) wait.set_picky();
            detail::InLine<Store>::begin(wait);
        }
        T complete() {
            const auto chosen = choice();
            Stay stay = std::move(*chosen);
            this->owner_->items_.erase(chosen);
            this->owner_->count_got(this->waited(), stay.entered);
            return std::move(stay.item);
        }
        [[nodiscard]] std::string describe(detail::Wording /*wording*/) const {
            return "an item of " + this->owner_name();
        }

    private:
        auto choice() {
            auto at = this->owner_->items_.begin();
            while (at != this->owner_->items_.end() && !detail::apply_to(filter_, std::as_const(at->item))) ++at;
            return at;
        }

        Filter filter_;
    };

    std::deque<Stay> items_;
};

}  // namespace hawser
