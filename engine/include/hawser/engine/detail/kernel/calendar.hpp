// The calendar hands out events by time, then priority, then order of generation. Any event can be withdrawn.
#pragma once

#include <hawser/engine/detail/kernel/heap.hpp>
#include <memory>
#include <utility>

namespace hawser::detail {

/// Takes over from a calendar's heap: the wheel while there are many events, or a user's own list.
class Annex : Pinned {
public:
    /// Marks the slots of the events that are here, and not in the heap.
    static constexpr std::uint32_t mark = 1U << 31U;

    virtual ~Annex() = default;

    virtual void add(std::uint64_t time_bits, std::uint64_t order, CalendarItem& event) = 0;
    virtual void remove(std::uint32_t slot) = 0;
    /// Of those here and in the heap.
    [[nodiscard]] virtual const Entry& first() = 0;

    std::vector<Entry> entries;  ///< By slot. Those without an event are gaps.
    bool spent = false;          ///< It has handed all back to the heap.

protected:
    void place(std::size_t slot, const Entry& entry) {
        entry.copy_to(entries[slot]);
        entry.event->slot_ = static_cast<std::uint32_t>(slot) | mark;
    }
};

class Calendar : Pinned {
public:
    Calendar() = default;

    static constexpr bool takes(Priority priority) {
        return priority.value >= INT16_MIN && priority.value <= INT16_MAX;
    }

    /// `time` is not negative, and it `takes` the priority.
    void schedule(CalendarItem& event, Time time, Priority priority = {}) {
        const auto rank = static_cast<std::uint64_t>(priority.value - INT16_MIN);
        const Entry entry{std::bit_cast<std::uint64_t>(time), (rank << Entry::sequence_bits) | generated_++, &event};
        if (!heap_.refill(entry)) insert(entry.time_bits, entry.order, event);
    }

    /// Does nothing for an event that is not on the calendar.
    void withdraw(CalendarItem& event) {
        if (event.on_calendar()) remove(event);
    }

    /// The default Entry if there is none. It lasts until the next change.
    [[nodiscard]] const Entry& first() { return annex_ ? annex_->first() : heap_.first(); }
    /// Takes what `first` has just given. Beside an annex the heap's root is never vacant, which bars its short cuts.
    CalendarItem& pop(const Entry& first) {
        if (!annex_) [[likely]]
            return heap_.pop();
        CalendarItem& event = *first.event;
        remove(event);
        return event;
    }
    [[nodiscard]] bool surely_later_than(Time time) const { return heap_.surely_later_than(time); }

    [[nodiscard]] const Entry& entry_of(const CalendarItem& event) const {
        return event.slot_ < Annex::mark ? heap_.at(event.slot_) : annex_->entries[event.slot_ - Annex::mark];
    }
    [[nodiscard]] bool empty() const;
    /// In no order.
    [[nodiscard]] std::vector<Entry> entries();

    [[nodiscard]] std::uint64_t generated() const { return generated_; }
    /// Counts `generated` on from `count`, for calendars that share one order.
    void continue_from(std::uint64_t count) { generated_ = count; }

    /// Moves all events, present and future, to `list`.
    void use(std::unique_ptr<EventList> list, const Time& clock);

private:
    void insert(std::uint64_t time_bits, std::uint64_t order, CalendarItem& event);
    void change_annex_and_insert(std::uint64_t time_bits, std::uint64_t order, CalendarItem& event);
    void remove(CalendarItem& event) {
        if (event.slot_ < Annex::mark) {
            heap_.remove(event);
        } else {
            annex_->remove(std::exchange(event.slot_, CalendarItem::no_slot) - Annex::mark);
        }
    }

    Heap heap_;
    std::unique_ptr<Annex> annex_;
    std::uint64_t generated_ = 0;
};

}  // namespace hawser::detail
