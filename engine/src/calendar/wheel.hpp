// A calendar queue (Brown, Communications of the ACM 31, 1988), whose cost does not grow with its size. Time is cut
// into days of a few events each, and the days of all years share one ring of unsorted chains. Some days at a time are
// read and sorted. What cannot be put among those in a few moves goes to the heap, so at worst this is a heap.
#pragma once

#include <array>
#include <hawser/engine/detail/kernel/calendar.hpp>

namespace hawser::detail {

class Wheel final : public Annex {
public:
    /// It pays from `many` events on, and gives up below `few`.
    static constexpr std::size_t many = 192;
    static constexpr std::size_t few = 96;

    explicit Wheel(Heap& heap) : heap_(heap) { tune(); }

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
    void add_with_care(std::uint64_t time_bits, std::uint64_t order, CalendarItem& event);
    Slot keep(const Entry& entry);
    void keep_for_later(const Entry& entry);
    void keep_among_read(const Entry& entry);
    const Entry& first_with_care();
    void file_new();
    void fetch_chains(std::size_t days);
    void read_on();
    void sort_read();
    void look_ahead() const;

    /// Takes in the heap's events, closes all gaps, and chooses the length of a day anew.
    void tune();
    void choose_days();

    Heap& heap_;
    std::size_t size_ = 0;
    std::vector<Slot> next_;  // Beside the entries.
    std::vector<Slot> ring_;
    std::vector<Slot> read_;  // All of the days before `unread_`, the first one last.
    Slot free_ = no_slot;
    std::array<Slot, batch> new_{};  // In no chain yet.
    std::size_t new_count_ = 0;

    Time origin_ = 0;
    double days_per_unit_ = 1;
    std::uint64_t unread_ = 0;
    Time read_until_ = -1;

    // Tuning takes time in proportion to the size, so it waits for that much growth, waste or ordinary work.
    std::size_t tuned_for_ = 0;
    std::size_t waste_ = 0;
    std::size_t added_ = 0;  // Without those at the time of the one before.
    std::uint64_t last_added_ = 0;
    bool tuned_on_ties_ = false;  // Which say nothing of the length of a day.
};

}  // namespace hawser::detail
