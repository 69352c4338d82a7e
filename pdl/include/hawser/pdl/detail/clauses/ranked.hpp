// An intrusive list in order of priority and arrival. Newcomers mostly belong at the back. The search for one that does
// not leaves signposts on its way, so that no stretch is walked twice.
#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>
#include <hawser/engine/detail/memory/links.hpp>
#include <map>
#include <memory>

namespace hawser::detail {

struct Rank {
    int priority = 0;
    std::uint64_t order = UINT64_MAX;

    friend auto operator<=>(const Rank&, const Rank&) = default;
};

/// A T is a ListLink<T> with a `rank()`. No two have the same, and it does not change while they are listed.
template <class T>
class Ranked : List<T> {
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
        if (signposts_) [[unlikely]]
            signposts_->erase(item.rank());
    }

    /// `heir` has the same rank.
    void replace(T& item, T& heir) {
        link(heir).list_before(item);
        erase(item);
    }

private:
    static ListLink<T>& link(T& item) { return item; }

    [[gnu::noinline]] ListLink<T>& first_behind(const Rank& rank) {
        constexpr std::size_t spacing = 8;
        T* behind = last();
        if (signposts_) {
            if (const auto sign = signposts_->upper_bound(rank); sign != signposts_->end()) behind = sign->second;
        }
        for (std::size_t steps = 1; before(*behind) != nullptr && rank < before(*behind)->rank(); ++steps) {
            behind = before(*behind);
            if (steps % spacing != 0) continue;
            if (!signposts_) signposts_ = std::make_unique<std::map<Rank, T*>>();
            signposts_->emplace(behind->rank(), behind);
        }
        return *behind;
    }

    std::unique_ptr<std::map<Rank, T*>> signposts_;
};

}  // namespace hawser::detail
