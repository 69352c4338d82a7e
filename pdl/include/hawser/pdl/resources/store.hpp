// A store holds values, first in first out or sorted, up to a capacity. For elements, use a Queue and `take`.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <functional>
#include <hawser/pdl/sets/set.hpp>
#include <optional>
#include <string>
#include <utility>

namespace hawser {

namespace detail {

class StoreCore : public Watchable, public Monitor {
public:
    [[nodiscard]] std::size_t size() const { return contents_.size(); }
    [[nodiscard]] std::size_t capacity() const { return capacity_; }
    [[nodiscard]] bool empty() const { return size() == 0; }
    [[nodiscard]] bool full() const { return size() >= capacity_; }

    [[nodiscard]] TimeWeighted& lengths() { return contents_.lengths; }
    [[nodiscard]] Tally& times() { return times_; }
    [[nodiscard]] Tally& put_waits() { return put_waits_; }
    [[nodiscard]] Tally& get_waits() { return get_waits_; }

    [[nodiscard]] std::string watched_name() const override { return name().empty() ? "a store" : name(); }

protected:
    StoreCore(Simulation& sim, std::string name, std::size_t capacity);
    ~StoreCore() = default;

    void count_put(Time waited);
    void count_got(Time waited, Time entered);

    WaitQueue putters_{&waiting_to_put_};
    WaitQueue getters_{&waiting_to_get_};

private:
    void report(Figures& figures) const override;
    void add_to_snapshot(Snapshot& snapshot) const override;
    void add_warnings(WarningCollector& collector) const override;

    std::size_t capacity_;
    QueueLength contents_;
    QueueLength waiting_to_put_;
    QueueLength waiting_to_get_;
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
    /// Keeps its items in the order of a key, smallest first: `Store<Job> jobs{sim, "jobs", sorted_on(&Job::due)}`.
    template <class Key>
    Store(Simulation& sim, std::string name, detail::SortedOn<Key> order, std::size_t capacity = SIZE_MAX)
        : StoreCore(sim, std::move(name), capacity),
          goes_before_([key = std::move(order.key)](const T& a, const T& b) mutable {
              return std::invoke(key, a) < std::invoke(key, b);
          }) {}
    virtual ~Store() {
        announce_destruction();
        dismiss_watchers();
    }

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

    /// Needs no process, and is false where `put` would wait.
    bool try_put(T item) {
        Put clause{*this, std::move(item)};
        if (!clause.over()) return false;
        clause.complete();
        return true;
    }

    /// Waits for the first item that matches, and gives it. A getter whose filter finds nothing is overtaken.
    template <class Filter = detail::Anything>
    Get<Filter> get(Filter&& matches = {}) {
        detail::require_safe_function<Filter>();
        return {*this, std::forward<Filter>(matches)};
    }

    /// Needs no process, and is empty where `get` would wait.
    template <class Filter = detail::Anything>
    std::optional<T> try_get(Filter&& matches = {}) {
        Get<Filter> clause{*this, std::forward<Filter>(matches)};
        return clause.over() ? std::optional<T>{clause.complete()} : std::nullopt;
    }

    [[nodiscard]] const T& operator[](std::size_t index) const { return items_.at(index).item; }

private:
    struct Stay {
        T item;
        Time entered;
    };

    void add(T item, Time waited) {
        items_.push_back({std::move(item), clock()});
        if constexpr (std::is_move_assignable_v<T>) {
            if (goes_before_) sort_in_last();
        }
        count_put(waited);
    }

    void sort_in_last() {
        Stay added = std::move(items_.back());
        items_.pop_back();
        const auto comes_first = [&](const Stay& a, const Stay& b) { return goes_before_(a.item, b.item); };
        const auto next = std::upper_bound(items_.begin(), items_.end(), added, comes_first);
        items_.insert(next, std::move(added));
    }

    class HAWSER_CLAUSE Put final : public detail::QueuedClause<Put, Store> {
    public:
        Put(Store& store, T item) : Put::QueuedClause(store, store.putters_), item_(std::move(item)) {}

        [[nodiscard]] bool is_available() override { return !this->owner_->full(); }
        void complete() { this->owner_->add(std::move(item_), this->take_waiting_time()); }
        [[nodiscard]] std::string describe(detail::Wording /*wording*/) const {
            return "room in " + this->owner_name();
        }

    private:
        T item_;
    };

    template <class Filter>
    class HAWSER_CLAUSE Get final : public detail::QueuedClause<Get<Filter>, Store, detail::FilteredEntry<const T>> {
    public:
        Get(Store& store, Filter&& filter)
            : Get::QueuedClause(store, store.getters_, {}, 1, !std::is_same_v<Filter, detail::Anything>),
              filter_(std::forward<Filter>(filter)) {}

        [[nodiscard]] bool is_available() override { return choice() != this->owner_->items_.end(); }
        T complete() {
            const auto found = choice();
            Stay stay = std::move(*found);
            this->owner_->items_.erase(found);
            this->owner_->count_got(this->take_waiting_time(), stay.entered);
            return std::move(stay.item);
        }
        [[nodiscard]] std::string describe(detail::Wording /*wording*/) const {
            return "an item of " + this->owner_name();
        }

    private:
        [[nodiscard]] bool anything_left(double /*least*/) override { return !this->owner_->empty(); }
        [[nodiscard]] bool accepts(const T& item) override { return std::invoke(filter_, item); }
        [[nodiscard]] const T& chosen() override { return choice()->item; }
        typename std::deque<Stay>::iterator choice() {
            auto& items = this->owner_->items_;
            return std::find_if(items.begin(), items.end(), [this](const Stay& stay) { return accepts(stay.item); });
        }

        Filter filter_;
    };

    std::function<bool(const T&, const T&)> goes_before_;
    std::deque<Stay> items_;
};

}  // namespace hawser
