// An intrusive list sorted by priority and arrival. Long searches from the back build a skip index.
#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>
#include <hawser/engine/detail/memory/intrusive_list.hpp>
#include <map>
#include <memory>

namespace hawser::detail {

struct Rank {
    int priority = 0;
    std::uint64_t order = UINT64_MAX;

    friend auto operator<=>(const Rank&, const Rank&) = default;
};

/// T is a ListLink<T> with a `rank()`. Ranks are distinct, and fixed while an item is listed.
template <class T>
class PriorityList : List<T> {
public:
    using List<T>::begin, List<T>::end, List<T>::empty, List<T>::first, List<T>::last, List<T>::before;

    void insert(T& item) {
        if (empty() || last()->rank() < item.rank()) [[likely]] {
            this->push_back(item);
        } else {
            link(item).list_before(first_behind(item.rank()));
        }
    }

    void erase(T& item) {
        link(item).unlist();
        if (skip_index_) [[unlikely]]
            skip_index_->erase(item.rank());
    }

    void replace(T& item, T& heir) {
        link(heir).list_before(item);
        erase(item);
    }

private:
    static ListLink<T>& link(T& item) { return item; }

    [[gnu::noinline]] ListLink<T>& first_behind(const Rank& rank) {
        constexpr std::size_t spacing = 8;
        T* behind = last();
        if (skip_index_) {
            if (const auto sign = skip_index_->upper_bound(rank); sign != skip_index_->end()) behind = sign->second;
        }
        for (std::size_t steps = 1; before(*behind) != nullptr && rank < before(*behind)->rank(); ++steps) {
            behind = before(*behind);
            if (steps % spacing != 0) continue;
            if (!skip_index_) skip_index_ = std::make_unique<std::map<Rank, T*>>();
            skip_index_->emplace(behind->rank(), behind);
        }
        return *behind;
    }

    std::unique_ptr<std::map<Rank, T*>> skip_index_;
};

}  // namespace hawser::detail
