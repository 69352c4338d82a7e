// Calendar items, and a heap from which any item can be removed.
#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <hawser/engine/base/event_list.hpp>
#include <hawser/engine/base/site.hpp>
#include <hawser/engine/detail/memory/intrusive_list.hpp>
#include <hawser/engine/detail/platform/compiler.hpp>
#include <span>
#include <string>
#include <vector>

namespace hawser::detail {

/// An event, process or wait that can be due. Its owner must withdraw it before destroying it.
class CalendarItem : Pinned {
public:
    virtual void on_due() = 0;
    [[nodiscard]] virtual std::string event_name() const = 0;
    /// The site that `event_name` mentions, if any.
    [[nodiscard]] virtual Site event_site() const { return {}; }

    /// Called shortly before the item is due, in models too large for the cache.
    virtual void prefetch_state() const {}

    [[nodiscard]] bool on_calendar() const { return slot_ != no_slot; }

protected:
    CalendarItem() = default;
    explicit CalendarItem(bool is_process) : is_process_(is_process) {}
    ~CalendarItem() = default;

private:
    friend class EventListBackend;
    friend class Calendar;
    friend class Heap;
    friend class Kernel;
    static constexpr std::uint32_t no_slot = UINT32_MAX;

    std::uint32_t slot_ = no_slot;
    bool is_process_ = false;  // Spares the kernel a virtual call for the commonest event.
};

/// The bits of a non-negative double sort as the number does, so the key is a pair of integers. The default entry loses
/// every comparison, and its time is NaN.
struct Entry {
    static constexpr int sequence_bits = 48;

    std::uint64_t time_bits = UINT64_MAX;
    std::uint64_t order = UINT64_MAX;
    CalendarItem* event = nullptr;

    [[nodiscard]] Time time() const { return std::bit_cast<Time>(time_bits); }
    [[nodiscard]] Priority priority() const { return {static_cast<int>(order >> sequence_bits) + INT16_MIN}; }

    /// Field by field: one wide load of two fresh stores would stall.
    void copy_to(Entry& other) const {
        std::uint64_t high = time_bits;
        std::uint64_t low = order;
        keep_apart(high, low);
        other.time_bits = high;
        other.order = low;
        other.event = event;
    }

    friend bool operator<(const Entry& a, const Entry& b) {
        return pair_less(a.time_bits, a.order, b.time_bits, b.order);
    }
};

/// A 4-ary heap. `pop` leaves the root vacant, so that the event that usually follows needs one sift instead of two.
class Heap : Pinned {
public:
    Heap();

    [[nodiscard]] std::size_t size() const { return state_ & (filled - 1); }
    [[nodiscard]] const Entry& at(std::size_t slot) const { return entries_[slot]; }
    [[nodiscard]] std::span<const Entry> all();

    void insert(std::uint64_t time_bits, std::uint64_t order, CalendarItem& event);
    /// The fast path of `insert`: applies straight after `pop`, with at most one other entry.
    [[nodiscard]] bool refill(const Entry& entry) {
        if (!is_vacant_and_small()) return false;
        state_ += 1 + filled;
        Entry other;
        entries_[1].copy_to(other);
        if (other < entry) {
            place(0, other);
            place(1, entry);
        } else {
            place(0, entry);
        }
        return true;
    }
    void remove(CalendarItem& event);
    void clear();

    [[nodiscard]] const Entry& first() {
        if (is_root_vacant()) close_root();
        return entries_[0];
    }
    /// Only straight after `first`.
    CalendarItem& pop() {
        CalendarItem& event = *entries_[0].event;
        event.slot_ = CalendarItem::no_slot;
        state_ -= 1 + filled;
        return event;
    }

    /// A quick test, straight after `pop`, that all events are later. False means "not known".
    [[nodiscard]] bool surely_later_than(Time time) const {
        const auto bits = std::bit_cast<std::uint64_t>(time);
        if (bits >= entries_[1].time_bits) return false;
        return is_vacant_and_small() ||
               (is_root_vacant() &&
                bits < std::min({entries_[2].time_bits, entries_[3].time_bits, entries_[4].time_bits}));
    }

private:
    static constexpr std::size_t arity = 4;
    static constexpr std::uint32_t filled = 1U << 30U;

    [[nodiscard]] bool is_root_vacant() const { return state_ < filled; }
    [[nodiscard]] bool is_vacant_and_small() const { return state_ <= 1; }

    void place(std::size_t slot, const Entry& entry) {
        entry.copy_to(entries_[slot]);
        entry.event->slot_ = static_cast<std::uint32_t>(slot);
    }

    void grow_and_insert(std::uint64_t time_bits, std::uint64_t order, CalendarItem& event);
    void close_root();
    void sift_up(std::size_t slot, Entry entry);
    void sift_down(std::size_t slot, Entry entry);
    Entry take_last(std::size_t slot);

    // Behind the heap lie at least `arity` default entries, so sifts need no bounds.
    std::vector<Entry> entries_;
    std::uint32_t state_ = filled;  // The size, plus `filled` unless the root is vacant: one comparison tests both.
};

}  // namespace hawser::detail
