// A user's own event list, behind the calendar. Its answers are checked.
#pragma once

#include <hawser/engine/base/error.hpp>
#include <hawser/engine/detail/kernel/calendar.hpp>
#include <hawser/engine/text/format.hpp>

namespace hawser::detail {

class ForeignList final : public Annex {
public:
    ForeignList(std::unique_ptr<EventList> list, const Time& clock) : list_(std::move(list)), clock_(clock) {}

    void add(std::uint64_t time_bits, std::uint64_t order, CalendarItem& event) override {
        const Entry entry{time_bits, order, &event};
        list_->insert({entry.time(), entry.order, entry.event});
        entries.emplace_back();
        place(entries.size() - 1, entry);
    }

    void remove(std::uint32_t slot) override {
        const Entry gone = entries[slot];
        if (slot + 1 < entries.size()) place(slot, entries.back());
        entries.pop_back();
        list_->erase({gone.time(), gone.order, gone.event});
    }

    const Entry& first() override {
        const std::optional<Notice> given = list_->first();
        if (given.has_value() == entries.empty()) {
            throw ModelError(given ? "the event list gave a notice that was erased; check its erase()"
                                   : "the event list is empty, but events are pending; check its insert() and erase()");
        }
        if (given && given->time < clock_) {
            throw ModelError("t=" + format_number(clock_) + ": the event list gave an event of t=" +
                             format_number(given->time) + " only now; first() must give the smallest notice");
        }
        first_ = given ? Entry{std::bit_cast<std::uint64_t>(given->time), given->order, given->event} : Entry{};
        return first_;
    }

private:
    std::unique_ptr<EventList> list_;
    const Time& clock_;
    Entry first_;
};

}  // namespace hawser::detail
