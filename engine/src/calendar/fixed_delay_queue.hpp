// For a model in which most events have one and the same delay. Those events are due in the order in which they were
// scheduled, so a plain queue holds them. All other events go to the heap.
#pragma once

#include <hawser/engine/detail/kernel/calendar.hpp>

namespace hawser::detail {

class FixedDelayQueue final : public EventListBackend {
public:
    FixedDelayQueue(Heap& heap, Time delay, const Time& clock) : heap_(heap), delay_(delay), clock_(clock) {
        entries.resize(2);
    }

    void add(std::uint64_t time_bits, std::uint64_t order, CalendarItem& event) override {
        const Entry entry{time_bits, order, &event};
        if (entry.time() != clock_ + delay_ || entry < last_) return heap_.insert(time_bits, order, event);
        entry.copy_to(last_);
        place(end_, entry);
        if (++end_ == entries.size()) [[unlikely]]
            make_room();
    }

    void remove(std::uint32_t slot) override {
        entries[slot] = {};
        if (slot != begin_) return;
        std::size_t next = std::size_t{slot} + 1;
        while (entries[next].event == nullptr && next < end_) ++next;
        begin_ = next;
    }

    const Entry& first() override {
        const Entry& other = heap_.first();
        return entries[begin_] < other ? entries[begin_] : other;
    }

private:
    [[gnu::noinline]] void make_room() {
        std::size_t size = 0;
        for (std::size_t slot = begin_; slot < end_; ++slot) {
            if (entries[slot].event != nullptr) place(size++, std::exchange(entries[slot], {}));
        }
        begin_ = 0;
        end_ = size;
        constexpr std::size_t slots_per_event = 16;
        entries.resize(std::max(entries.size(), slots_per_event * size));
    }

    Heap& heap_;
    Time delay_;
    const Time& clock_;
    Entry last_{0, 0, nullptr};
    std::size_t begin_ = 0;
    std::size_t end_ = 0;  // Always a slot of `entries`, and a gap.
};

}  // namespace hawser::detail
