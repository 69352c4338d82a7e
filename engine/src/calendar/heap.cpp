#include <hawser/engine/detail/kernel/heap.hpp>
#include <utility>

namespace hawser::detail {

Heap::Heap() : entries_(2 * arity) {}

[[gnu::always_inline]] inline void Heap::sift_up(std::size_t slot, Entry entry) {
    while (slot > 0) {
        const std::size_t parent = (slot - 1) / arity;
        if (!(entry < entries_[parent])) break;
        place(slot, entries_[parent]);
        slot = parent;
    }
    place(slot, entry);
}

[[gnu::always_inline]] inline void Heap::sift_down(std::size_t slot, Entry entry) {
    const Entry* const entries = entries_.data();
    const std::size_t size = this->size();
    for (std::size_t child = (slot * arity) + 1; child < size; child = (slot * arity) + 1) {
        // Arithmetic instead of branches: which child wins cannot be predicted.
        const std::size_t left = child + static_cast<std::size_t>(entries[child + 1] < entries[child]);
        const std::size_t right = child + 2 + static_cast<std::size_t>(entries[child + 3] < entries[child + 2]);
        const std::size_t least = left + ((right - left) & -static_cast<std::size_t>(entries[right] < entries[left]));
        if (!(entries[least] < entry)) break;
        place(slot, entries[least]);
        slot = least;
    }
    place(slot, entry);
}

inline Entry Heap::take_last(std::size_t slot) {
    Entry last;
    entries_[slot].copy_to(last);
    entries_[slot] = {};
    return last;
}

void Heap::insert(std::uint64_t time_bits, std::uint64_t order, CalendarItem& event) {
    const Entry entry{time_bits, order, &event};
    if (is_root_vacant()) {
        state_ += 1 + filled;
        sift_down(0, entry);
        return;
    }
    if (entries_.begin() + static_cast<std::ptrdiff_t>(size() + arity) == entries_.end()) [[unlikely]]
        return grow_and_insert(time_bits, order, event);
    sift_up(state_++ - filled, entry);
}

// Apart, so that `insert` saves no registers.
[[gnu::noinline]] void Heap::grow_and_insert(std::uint64_t time_bits, std::uint64_t order, CalendarItem& event) {
    entries_.resize(2 * entries_.size());
    insert(time_bits, order, event);
}

void Heap::close_root() {
    state_ += filled;
    const Entry last = take_last(size());
    if (size() > 0) sift_down(0, last);
}

void Heap::remove(CalendarItem& event) {
    if (is_root_vacant()) close_root();
    const std::size_t slot = std::exchange(event.slot_, CalendarItem::no_slot);
    const Entry last = take_last(--state_ - filled);
    if (slot == size()) return;
    if (slot > 0 && last < entries_[(slot - 1) / arity]) {
        sift_up(slot, last);
    } else {
        sift_down(slot, last);
    }
}

std::span<const Entry> Heap::all() {
    if (is_root_vacant()) close_root();
    return {entries_.data(), size()};
}

void Heap::clear() {
    entries_ = std::vector<Entry>(2 * arity);
    state_ = filled;
}

}  // namespace hawser::detail
