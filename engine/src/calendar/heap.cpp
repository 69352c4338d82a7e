#include <hawser/engine/detail/kernel/heap.hpp>
#include <utility>

namespace hawser::detail {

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
    const std::size_t size = size_;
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
    if (std::exchange(root_vacant_, false)) {
        ++size_;
        sift_down(0, entry);
        return;
    }
    if (size_ + arity == entries_.size()) [[unlikely]]
        entries_.resize(2 * entries_.size());
    sift_up(size_++, entry);
}

void Heap::close_root() {
    root_vacant_ = false;
    const Entry last = take_last(size_);
    if (size_ > 0) sift_down(0, last);
}

void Heap::remove(CalendarItem& event) {
    if (root_vacant_) close_root();
    const std::size_t slot = std::exchange(event.slot_, CalendarItem::no_slot);
    const Entry last = take_last(--size_);
    if (slot == size_) return;
    if (slot > 0 && last < entries_[(slot - 1) / arity]) {
        sift_up(slot, last);
    } else {
        sift_down(slot, last);
    }
}

std::span<const Entry> Heap::all() {
    if (root_vacant_) close_root();
    return {entries_.data(), size_};
}

void Heap::clear() {
    entries_ = std::vector<Entry>(2 * arity);
    size_ = 0;
    root_vacant_ = false;
}

}  // namespace hawser::detail
