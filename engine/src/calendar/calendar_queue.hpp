// A calendar queue (Brown, Communications of the ACM 31, 1988). Time is cut into days of a few events each, and all
// years share one ring of unsorted chains. A few days at a time are sorted. An event that cannot be put among those in
// a few moves goes to the heap, so the worst case is a heap.
#pragma once

#include <array>
#include <hawser/engine/detail/kernel/calendar.hpp>

namespace hawser::detail {

class CalendarQueue final : public EventListBackend {
public:
    /// The calendar switches to this queue at `many` events, and back below `few`.
    static constexpr std::size_t many = 192;
    static constexpr std::size_t few = 96;

    explicit CalendarQueue(Heap& heap) : heap_(heap) { tune(); }

    void add(std::uint64_t time_bits, std::uint64_t order, CalendarItem& event) override;
    void remove(std::uint32_t slot) override;
    const Entry& first() override;

private:
    using Slot = std::uint32_t;
    static constexpr Slot no_slot = UINT32_MAX;
    static constexpr std::size_t batch = 128;

    [[nodiscard]] std::uint64_t day_of(const Entry& entry) const;
    void chain(Slot slot, Slot& head) { next_[slot] = std::exchange(head, slot); }
    Slot& head_of(std::uint64_t day) { return ring_[static_cast<std::size_t>(day) & (ring_.size() - 1)]; }
    Slot new_slot();
    void add_slow(std::uint64_t time_bits, std::uint64_t order, CalendarItem& event);
    Slot store(const Entry& entry);
    void add_to_batch(const Entry& entry);
    void insert_sorted(const Entry& entry);
    const Entry& first_slow();
    void flush_batch();
    void prefetch_chains(std::size_t days);
    void sort_next_days();
    void sort_events();
    void prefetch_next() const;

    /// Takes in the heap's events, closes all gaps, and chooses the length of a day anew.
    void tune();
    void choose_days();

    Heap& heap_;
    std::size_t size_ = 0;
    std::vector<Slot> next_;
    std::vector<Slot> ring_;
    std::vector<Slot> sorted_;  // The events of the days before `next_day_`, earliest last.
    Slot free_ = no_slot;
    std::array<Slot, batch> batch_{};  // New events, in no chain yet.
    std::size_t batch_size_ = 0;

    Time origin_ = 0;
    double days_per_unit_ = 1;
    std::uint64_t next_day_ = 0;
    Time sorted_until_ = -1;

    // Tuning takes time in proportion to the size, so it waits for that much growth, waste or ordinary work.
    std::size_t tuned_for_ = 0;
    std::size_t waste_ = 0;
    std::size_t added_ = 0;  // Not counting ties with the event added before.
    std::uint64_t last_added_ = 0;
    bool tuned_on_ties_ = false;  // Ties say nothing of the length of a day.
};

}  // namespace hawser::detail
