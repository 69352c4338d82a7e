// The event calendar: hands out events by time, then priority, then order of scheduling.
#pragma once

#include <hawser/engine/detail/kernel/heap.hpp>
#include <memory>
#include <utility>

namespace hawser::detail {

/// Holds events beside the calendar's heap: a calendar queue while there are many, or another event list.
class EventListBackend : Pinned {
public:
    /// Set in the slot of an event that the backend holds.
    static constexpr std::uint32_t slot_flag = 1U << 31U;

    virtual ~EventListBackend() = default;

    virtual void add(std::uint64_t time_bits, std::uint64_t order, CalendarItem& event) = 0;
    virtual void remove(std::uint32_t slot) = 0;
    [[nodiscard]] virtual const Entry& first() = 0;

    std::vector<Entry> entries;  ///< By slot. An entry without an event is a gap.
    bool is_retired = false;     ///< The backend has moved all events back to the heap.

protected:
    void place(std::size_t slot, const Entry& entry) {
        entry.copy_to(entries[slot]);
        entry.event->slot_ = static_cast<std::uint32_t>(slot) | slot_flag;
    }
    // For a backend whose `entries` have no gaps.
    void append(const Entry& entry);
    Entry take(std::uint32_t slot);
};

class Calendar : Pinned {
public:
    static constexpr bool takes(Priority priority) {
        return priority.value >= INT16_MIN && priority.value <= INT16_MAX;
    }

    /// Requires `time >= 0` and `takes(priority)`.
    void schedule(CalendarItem& event, Time time, Priority priority = {}) {
        const auto rank = static_cast<std::uint64_t>(priority.value - INT16_MIN);
        const Entry entry{std::bit_cast<std::uint64_t>(time), (rank << Entry::sequence_bits) | generated_++, &event};
        if (!heap_.refill(entry)) insert(entry.time_bits, entry.order, event);
    }

    /// Does nothing for an event that is not on the calendar.
    void withdraw(CalendarItem& event) {
        if (event.on_calendar()) remove(event);
    }

    /// The default Entry if the calendar is empty. The reference lasts until the next change.
    [[nodiscard]] const Entry& first() { return backend_ ? backend_->first() : heap_.first(); }
    /// Removes what `first` has just given. With a backend the heap's root is never vacant, so its fast paths are off.
    CalendarItem& pop(const Entry& first) {
        if (!backend_) [[likely]]
            return heap_.pop();
        CalendarItem& event = *first.event;
        remove(event);
        return event;
    }
    /// Removes the first event if it is due by `limit`, and sets `now` to its time. Else gives null.
    [[nodiscard]] CalendarItem* pop_until(Time limit, Time& now) {
        const auto take = [&](const Entry& entry) {
            if (!(entry.time() <= limit)) [[unlikely]]
                return static_cast<CalendarItem*>(nullptr);
            now = entry.time();
            return &pop(entry);
        };
        if (backend_) [[unlikely]]
            return take(backend_->first());
        const Entry& entry = heap_.first();
        assume(!backend_);
        return take(entry);
    }
    [[nodiscard]] bool surely_later_than(Time time) const { return heap_.surely_later_than(time); }

    [[nodiscard]] const Entry& entry_of(const CalendarItem& event) const {
        return event.slot_ < EventListBackend::slot_flag ? heap_.at(event.slot_)
                                                         : backend_->entries[event.slot_ - EventListBackend::slot_flag];
    }
    [[nodiscard]] bool empty() const;
    [[nodiscard]] std::vector<Entry> entries();

    [[nodiscard]] std::uint64_t generated() const { return generated_; }
    /// Counts `generated` on from `count`, for calendars that share one order.
    void continue_from(std::uint64_t count) { generated_ = count; }

    void use(std::unique_ptr<EventList> list, const Time& clock);
    void use(std::unique_ptr<EventListBackend> backend);
    /// Makes events with this delay cheaper, unless the calendar has a backend. Changes no order of events.
    void expect_delay(Time delay, const Time& clock);

private:
    void insert(std::uint64_t time_bits, std::uint64_t order, CalendarItem& event);
    void switch_backend_and_insert(std::uint64_t time_bits, std::uint64_t order, CalendarItem& event);
    void remove(CalendarItem& event) {
        if (event.slot_ < EventListBackend::slot_flag) {
            heap_.remove(event);
        } else {
            backend_->remove(std::exchange(event.slot_, CalendarItem::no_slot) - EventListBackend::slot_flag);
        }
    }

    Heap heap_;
    std::unique_ptr<EventListBackend> backend_;
    std::uint64_t generated_ = 0;
};

}  // namespace hawser::detail
