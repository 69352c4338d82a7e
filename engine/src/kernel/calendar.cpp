#include <algorithm>
#include <hawser/engine/base/error.hpp>
#include <hawser/engine/detail/kernel/calendar.hpp>
#include <utility>
#include "platform/system.hpp"

namespace hawser::detail {

inline void Calendar::sift_up(std::size_t slot, Entry entry) {
    while (slot > 0) {
        const std::size_t parent = (slot - 1) / arity;
        if (!(entry < entries_[parent])) break;
        place(slot, entries_[parent]);
        slot = parent;
    }
    place(slot, entry);
}

// A large heap does not fit the cache, so the next level is fetched while this one is compared.
inline void Calendar::prefetch_children_of(const Entry* entries, std::size_t first_parent, std::size_t size) {
    constexpr std::size_t cache_line = 64;
    const std::size_t first = (first_parent * arity) + 1;
    if (first + (arity * arity) > size) return;
    const auto* const bytes = reinterpret_cast<const std::byte*>(entries + first);
    for (std::size_t offset = 0; offset <= arity * arity * sizeof(Entry); offset += cache_line) {
        prefetch(bytes + offset);
    }
}

inline void Calendar::sift_down(std::size_t slot, Entry entry) {
    const Entry* const entries = entries_.data();
    const std::size_t size = size_;
    for (std::size_t child = (slot * arity) + 1; child < size; child = (slot * arity) + 1) {
        if (size > cached_entries) prefetch_children_of(entries, child, size);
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

inline Calendar::Entry Calendar::take_last(std::size_t slot) { return std::exchange(entries_[slot], Entry{}); }

void Calendar::insert_entry(std::uint64_t time_bits, std::uint64_t order, CalendarItem& event) {
    const Entry entry{time_bits, order, &event};
    if (root_vacant_) {
        root_vacant_ = false;
        if (++size_ > cached_entries) {
            for (std::size_t child = 1; child <= arity; ++child) entries_[child].event->prefetch_state();
        }
        sift_down(0, entry);
    } else if (size_ < room_) {
        sift_up(size_++, entry);
    } else {
        insert_with_care(entry);
    }
}

void Calendar::insert_with_care(const Entry& entry) {
    if (foreign_) {
        foreign_->insert(notice(entry));
        entries_.emplace_back();
        place(entries_.size() - 1, entry);
        return;
    }
    room_ = std::max(arity, 2 * room_);
    std::vector<Entry> larger;
    larger.reserve(room_ + arity);
    platform::prefer_large_pages(reinterpret_cast<std::byte*>(larger.data()), larger.capacity() * sizeof(Entry));
    larger.assign(entries_.begin(), entries_.end());
    larger.resize(room_ + arity);
    entries_.swap(larger);
    sift_up(size_++, entry);
}

void Calendar::close_root() {
    root_vacant_ = false;
    if (size_ == 1) {
        place(0, take_last(1));
    } else if (size_ > 1) {
        sift_down(0, take_last(size_));
    }
}

void Calendar::remove(CalendarItem& event) {
    if (root_vacant_) close_root();
    const std::size_t slot = std::exchange(event.slot_, CalendarItem::no_slot);
    if (foreign_) {
        const Notice gone = notice(entries_[slot]);
        if (slot + 1 < entries_.size()) place(slot, entries_.back());
        entries_.pop_back();
        foreign_->erase(gone);
        return;
    }
    const Entry last = take_last(--size_);
    if (slot == size_) return;
    if (slot > 0 && last < entries_[(slot - 1) / arity]) {
        sift_up(slot, last);
    } else {
        sift_down(slot, last);
    }
}

std::optional<Notice> Calendar::first() {
    if (foreign_) {
        const std::optional<Notice> given = foreign_->first();
        if (given.has_value() == entries_.empty()) {
            throw ModelError(given ? "the event list gave a notice that was erased; check its erase()"
                                   : "the event list is empty, but events are pending; check its insert() and erase()");
        }
        return given;
    }
    if (heap_empty()) return std::nullopt;
    if (root_vacant_) close_root();
    return notice(entries_[0]);
}

std::vector<Notice> Calendar::notices() {
    if (root_vacant_) close_root();
    std::vector<Notice> all(foreign_ ? entries_.size() : size_);
    for (std::size_t slot = 0; slot < all.size(); ++slot) all[slot] = notice(entries_[slot]);
    return all;
}

void Calendar::use(std::unique_ptr<EventList> list) {
    if (root_vacant_) close_root();
    if (!foreign_) entries_.resize(size_);
    size_ = room_ = 0;
    foreign_ = std::move(list);
    for (const Entry& entry : entries_) foreign_->insert(notice(entry));
}

}  // namespace hawser::detail
