// The calendar's choice between its heap, its two queues and a user's event list.
#include <hawser/engine/base/error.hpp>
#include <hawser/engine/text/format.hpp>
#include "calendar/calendar_queue.hpp"
#include "calendar/fixed_delay_queue.hpp"

namespace hawser::detail {

void EventListBackend::append(const Entry& entry) {
    entries.emplace_back();
    place(entries.size() - 1, entry);
}

Entry EventListBackend::take(std::uint32_t slot) {
    const Entry gone = entries[slot];
    if (slot + 1 < entries.size()) place(slot, entries.back());
    entries.pop_back();
    return gone;
}

/// Puts a user's EventList behind the calendar, and checks its answers.
class UserListBackend final : public EventListBackend {
public:
    UserListBackend(std::unique_ptr<EventList> list, const Time& clock) : list_(std::move(list)), clock_(clock) {}

    void add(std::uint64_t time_bits, std::uint64_t order, CalendarItem& event) override {
        const Entry entry{time_bits, order, &event};
        list_->insert({entry.time(), entry.order, entry.event});
        append(entry);
    }

    void remove(std::uint32_t slot) override {
        const Entry gone = take(slot);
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

// Every branch is a tail call, so this function saves no registers.
void Calendar::insert(std::uint64_t time_bits, std::uint64_t order, CalendarItem& event) {
    if (backend_ ? backend_->is_retired : heap_.size() >= CalendarQueue::many) [[unlikely]] {
        switch_backend_and_insert(time_bits, order, event);
    } else if (backend_) {
        backend_->add(time_bits, order, event);
    } else {
        heap_.insert(time_bits, order, event);
    }
}

[[gnu::noinline]] void Calendar::switch_backend_and_insert(std::uint64_t time_bits, std::uint64_t order,
                                                           CalendarItem& event) {
    backend_ = backend_ ? nullptr : std::make_unique<CalendarQueue>(heap_);
    insert(time_bits, order, event);
}

bool Calendar::empty() const {
    return heap_.size() == 0 && (!backend_ || std::ranges::none_of(backend_->entries, &Entry::event));
}

std::vector<Entry> Calendar::entries() {
    std::vector<Entry> all = backend_ ? backend_->entries : std::vector<Entry>{};
    std::erase_if(all, [](const Entry& entry) { return entry.event == nullptr; });
    for (const Entry& entry : heap_.all()) all.push_back(entry);
    return all;
}

void Calendar::use(std::unique_ptr<EventList> list, const Time& clock) {
    use(std::make_unique<UserListBackend>(std::move(list), clock));
}

void Calendar::expect_delay(Time delay, const Time& clock) {
    if (!backend_) use(std::make_unique<FixedDelayQueue>(heap_, delay, clock));
}

void Calendar::use(std::unique_ptr<EventListBackend> backend) {
    const std::vector<Entry> pending = entries();
    heap_.clear();
    backend_ = std::move(backend);
    for (const Entry& entry : pending) insert(entry.time_bits, entry.order, *entry.event);
}

}  // namespace hawser::detail
