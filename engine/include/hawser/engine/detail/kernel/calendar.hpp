// The calendar hands out events by time, then priority, then order of generation. Any event can be withdrawn.
#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <hawser/engine/base/event_list.hpp>
#include <hawser/engine/detail/memory/links.hpp>
#include <hawser/engine/detail/platform/compiler.hpp>
#include <memory>
#include <string>
#include <vector>

namespace hawser::detail {

/// Something that can be due. Its owner takes it off the calendar before it dies.
class CalendarItem : Pinned {
public:
    virtual void on_due() = 0;
    /// Who acts, for errors.
    [[nodiscard]] virtual std::string event_name() const = 0;

    /// It is nearly due, in a model too large for the cache: time to fetch what it will need.
    virtual void prefetch_state() const {}

    [[nodiscard]] bool on_calendar() const { return slot_ != no_slot; }

protected:
    CalendarItem() = default;
    explicit CalendarItem(bool is_process) : is_process_(is_process) {}
    ~CalendarItem() = default;

private:
    friend class Calendar;
    friend class Kernel;
    static constexpr std::uint32_t no_slot = UINT32_MAX;

    std::uint32_t slot_ = no_slot;
    bool is_process_ = false;  // Spares the kernel a virtual call for the commonest event.
};

/// A 4-ary heap. Taking the first event leaves the root vacant, because that event usually schedules another,
/// which then needs one sift instead of two.
class Calendar : Pinned {
public:
    Calendar() = default;

    static constexpr bool takes(Priority priority) {
        return priority.value >= INT16_MIN && priority.value <= INT16_MAX;
    }

    /// `time` is not negative, and it `takes` the priority.
    void schedule(CalendarItem& event, Time time, Priority priority = {}) {
        const auto rank = static_cast<std::uint64_t>(priority.value - INT16_MIN);
        insert(event, time, (rank << sequence_bits) | generated_++);
    }

    /// For callers that keep an order of their own.
    void insert(CalendarItem& event, Time time, std::uint64_t order) {
        const Entry entry{std::bit_cast<std::uint64_t>(time), order, &event};
        if (root_vacant_ && size_ <= 1) {
            fill_root_of_small_heap(entry);
        } else {
            insert_entry(entry.time_bits, entry.order, event);
        }
    }

    /// Does nothing for an event that is not on the calendar.
    void withdraw(CalendarItem& event) {
        if (event.on_calendar()) remove(event);
    }

    [[nodiscard]] bool empty() const { return foreign_ ? entries_.empty() : size_ == 0; }
    /// True also while a foreign list holds the events: see `first`.
    [[nodiscard]] bool heap_empty() const { return size_ == 0; }

    /// Whether it is quickly seen, straight after `pop`, that all events are later.
    [[nodiscard]] bool surely_later_than(Time time) const {
        if (!root_vacant_ || size_ > arity) return false;
        std::uint64_t least = entries_[1].time_bits;
        for (std::size_t child = 2; child <= size_; ++child) least = std::min(least, entries_[child].time_bits);
        return std::bit_cast<std::uint64_t>(time) < least;
    }

    /// The time of the first event of a heap that is not empty.
    [[nodiscard]] Time top_time() {
        if (root_vacant_) close_root();
        return std::bit_cast<Time>(entries_[0].time_bits);
    }

    // These two only straight after `top_time`.
    [[nodiscard]] Priority top_priority() const { return priority_of(notice(entries_[0])); }
    CalendarItem& pop() {
        CalendarItem& event = *entries_[0].event;
        event.slot_ = CalendarItem::no_slot;
        root_vacant_ = true;
        --size_;
        return event;
    }

    /// The first event, whichever list holds it.
    [[nodiscard]] std::optional<Notice> first();
    [[nodiscard]] Notice notice_of(const CalendarItem& event) const { return notice(entries_[event.slot_]); }
    /// In no order.
    [[nodiscard]] std::vector<Notice> notices();
    [[nodiscard]] std::uint64_t generated() const { return generated_; }
    /// Counts `generated` on from `count`, for calendars that share one order.
    void continue_from(std::uint64_t count) { generated_ = count; }

    static Priority priority_of(const Notice& notice) {
        return {static_cast<int>(notice.order >> sequence_bits) + INT16_MIN};
    }

    /// Moves all events, present and future, to `list`.
    void use(std::unique_ptr<EventList> list);
    [[nodiscard]] bool uses_foreign_list() const { return foreign_ != nullptr; }

private:
    static constexpr int sequence_bits = 48;
    static constexpr std::size_t arity = 4;
    static constexpr std::size_t cached_entries = 16'384;

    // The bits of a non-negative double sort as it does, so a key is a pair of integers.
    struct Entry {
        std::uint64_t time_bits = UINT64_MAX;
        std::uint64_t order = UINT64_MAX;
        CalendarItem* event = nullptr;

        friend bool operator<(const Entry& a, const Entry& b) {
            return pair_less(a.time_bits, a.order, b.time_bits, b.order);
        }
    };

    static Notice notice(const Entry& entry) {
        return {std::bit_cast<Time>(entry.time_bits), entry.order, entry.event};
    }

    void place(std::size_t slot, const Entry& entry) {
        entries_[slot].time_bits = entry.time_bits;
        entries_[slot].order = entry.order;
        entries_[slot].event = entry.event;
        entry.event->slot_ = static_cast<std::uint32_t>(slot);
    }

    void fill_root_of_small_heap(const Entry& entry) {
        root_vacant_ = false;
        ++size_;
        Entry other = entries_[1];
        keep_apart(other.time_bits, other.order);  // One wide load of two fresh stores would stall.
        if (other < entry) {
            place(0, other);
            place(1, entry);
        } else {
            place(0, entry);
        }
    }

    void insert_entry(std::uint64_t time_bits, std::uint64_t order, CalendarItem& event);
    void insert_with_care(const Entry& entry);
    void remove(CalendarItem& event);
    void close_root();
    void sift_up(std::size_t slot, Entry entry);
    void sift_down(std::size_t slot, Entry entry);
    static void prefetch_children_of(const Entry* entries, std::size_t first_parent, std::size_t size);
    Entry take_last(std::size_t slot);

    // Behind the heap lie at least `arity` default entries, which lose every comparison, so sifts need no bounds.
    // Under a foreign list this is an unordered table of its notices, and the heap looks empty and full: only the
    // slow paths know of that list.
    std::vector<Entry> entries_;
    std::size_t size_ = 0;
    std::size_t room_ = 0;
    bool root_vacant_ = false;
    std::uint64_t generated_ = 0;
    std::unique_ptr<EventList> foreign_;
};

}  // namespace hawser::detail
