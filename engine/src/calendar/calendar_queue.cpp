#include "calendar/calendar_queue.hpp"
#include "platform/system.hpp"

namespace hawser::detail {

namespace {

constexpr double events_per_day = 2;
// About so many events fit the L1 cache with their elements, and the L2 cache without.
constexpr std::size_t nearby_events = 128;
constexpr std::size_t cached_events = 8192;
constexpr std::size_t lead = 5;
constexpr std::size_t rounds_between_tunings = 32;
constexpr Time last_time = std::numeric_limits<Time>::max();

void fetch(const CalendarItem* event) {
    prefetch(event);
    prefetch(reinterpret_cast<const std::byte*>(event) + cache_line - 1);
}

template <class T>
void reserve_large(std::vector<T>& items, std::size_t count) {
    if (items.capacity() >= count) return;
    std::vector<T> larger;
    larger.reserve(count);
    platform::prefer_large_pages(reinterpret_cast<std::byte*>(larger.data()), count * sizeof(T));
    larger.assign(items.begin(), items.end());
    items.swap(larger);
}

}  // namespace

// The order of events relies only on the day never falling as the time rises.
inline std::uint64_t CalendarQueue::day_of(const Entry& entry) const {
    constexpr double last_day = 0x1p62;
    const double days = (std::min(entry.time(), last_time) - origin_) * days_per_unit_;
    return static_cast<std::uint64_t>(static_cast<std::int64_t>(std::min(std::max(days, 0.0), last_day)));
}

CalendarQueue::Slot CalendarQueue::new_slot() {
    if (entries.size() == entries.capacity()) {
        reserve_large(entries, 2 * entries.size());
        reserve_large(next_, 2 * entries.size());
    }
    entries.emplace_back();
    next_.resize(entries.size());
    return static_cast<Slot>(entries.size() - 1);
}

[[gnu::always_inline]] inline CalendarQueue::Slot CalendarQueue::store(const Entry& entry) {
    const Slot slot = free_ != no_slot ? std::exchange(free_, next_[free_]) : new_slot();
    place(slot, entry);
    ++size_;
    return slot;
}

[[gnu::always_inline]] inline void CalendarQueue::add_to_batch(const Entry& entry) {
    batch_[batch_size_++] = store(entry);
    if (batch_size_ == batch_.size()) flush_batch();
}

inline void CalendarQueue::insert_sorted(const Entry& entry) {
    constexpr std::size_t most_moves = 32;
    std::size_t at = sorted_.size();
    if (at > most_moves && entries[sorted_[at - most_moves]] < entry) {
        heap_.insert(entry.time_bits, entry.order, *entry.event);
        return;
    }
    const Slot slot = store(entry);
    sorted_.push_back(slot);
    for (; at > 0 && entries[sorted_[at - 1]] < entry; --at) sorted_[at] = sorted_[at - 1];
    sorted_[at] = slot;
}

void CalendarQueue::add(std::uint64_t time_bits, std::uint64_t order, CalendarItem& event) {
    const Entry entry{time_bits, order, &event};
    added_ += std::exchange(last_added_, time_bits) != time_bits ? 1 : 0;
    if (free_ == no_slot || size_ < few || added_ > rounds_between_tunings * tuned_for_ ||
        entry.time() <= sorted_until_) [[unlikely]] {
        add_slow(time_bits, order, event);
    } else {
        add_to_batch(entry);
    }
}

[[gnu::noinline]] void CalendarQueue::add_slow(std::uint64_t time_bits, std::uint64_t order, CalendarItem& event) {
    const Entry entry{time_bits, order, &event};
    if (size_ + heap_.size() < few) {
        for (const Entry& left : std::exchange(entries, {})) {
            if (left.event != nullptr) heap_.insert(left.time_bits, left.order, *left.event);
        }
        size_ = 0;
        sorted_.clear();
        is_retired = true;
        heap_.insert(time_bits, order, event);
        return;
    }
    if (added_ > rounds_between_tunings * tuned_for_ || heap_.size() > std::max(size_, many) ||
        (free_ == no_slot && entries.size() >= 2 * tuned_for_)) {
        tune();
    }
    entry.time() <= sorted_until_ ? insert_sorted(entry) : add_to_batch(entry);
}

// Removing any event but the first leaves a gap in its chain, which is closed when its day is sorted.
void CalendarQueue::remove(std::uint32_t slot) {
    entries[slot].event = nullptr;
    --size_;
    if (sorted_.empty() || sorted_.back() != slot) return;
    chain(slot, free_);
    sorted_.pop_back();
    if (size_ > nearby_events) prefetch_next();
}

// Chains a whole batch at once, so that the cache misses overlap.
void CalendarQueue::flush_batch() {
    std::array<Slot*, batch> heads;  // NOLINT(cppcoreguidelines-pro-type-member-init)
    const std::size_t count = std::exchange(batch_size_, 0);
    for (std::size_t i = 0; i < count; ++i) {
        heads[i] = &head_of(std::max(day_of(entries[batch_[i]]), next_day_));
        prefetch(heads[i]);
    }
    for (std::size_t i = 0; i < count; ++i) chain(batch_[i], *heads[i]);
}

const Entry& CalendarQueue::first() {
    if (sorted_.empty() || heap_.size() > 0 || entries[sorted_.back()].event == nullptr) return first_slow();
    return entries[sorted_.back()];
}

[[gnu::noinline]] const Entry& CalendarQueue::first_slow() {
    while (size_ > 0) {
        if (sorted_.empty()) {
            sort_next_days();
        } else if (const Entry& own = entries[sorted_.back()]; own.event != nullptr) {
            return heap_.size() > 0 && heap_.first() < own ? heap_.first() : own;
        } else {
            chain(sorted_.back(), free_);
            sorted_.pop_back();
        }
    }
    return heap_.first();
}

// Prefetches an element, and some events later the memory that it points at.
inline void CalendarQueue::prefetch_next() const {
    const auto ahead = [&](std::size_t places) {
        return places < sorted_.size() ? entries[sorted_[sorted_.size() - 1 - places]].event : nullptr;
    };
    if (const CalendarItem* const event = ahead(2 * lead)) fetch(event);
    if (const CalendarItem* const event = ahead(lead)) event->prefetch_state();
}

void CalendarQueue::sort_next_days() {
    if (waste_ > 2 * tuned_for_ || (tuned_on_ties_ && 2 * added_ > tuned_for_)) tune();
    flush_batch();
    constexpr std::size_t share_of_events = 48;
    const std::size_t days = std::clamp<std::size_t>(size_ / share_of_events, 8, batch);
    if (size_ > cached_events) prefetch_chains(days);
    next_day_ += days;
    for (std::size_t back = 1; back <= days; ++back) {
        for (Slot slot = std::exchange(head_of(next_day_ - back), no_slot); slot != no_slot; slot = next_[slot])
            sorted_.push_back(slot);
    }
    const std::size_t seen = days + sorted_.size();
    std::erase_if(sorted_, [&](Slot slot) {
        if (entries[slot].event == nullptr) {
            chain(slot, free_);
            return true;
        }
        const std::uint64_t day = day_of(entries[slot]);
        if (day >= next_day_) chain(slot, head_of(day));
        return day >= next_day_;
    });
    constexpr std::size_t fair_looks_per_event = 6;
    waste_ += seen - std::min(waste_ + seen, fair_looks_per_event * sorted_.size());
    if (sorted_.empty()) return;
    sort_events();
    sorted_until_ = entries[sorted_.front()].time();
    for (const Slot slot : std::span{sorted_}.last(std::min(sorted_.size(), 2 * lead))) fetch(entries[slot].event);
}

void CalendarQueue::prefetch_chains(std::size_t days) {
    std::array<Slot, batch> fronts;  // NOLINT(cppcoreguidelines-pro-type-member-init)
    for (std::size_t day = 0; day < days; ++day) fronts[day] = head_of(next_day_ + day);
    constexpr int depth = 4;
    for (int level = 0; level < depth; ++level) {
        const Slot* const end = std::remove(fronts.data(), fronts.data() + days, no_slot);
        days = static_cast<std::size_t>(end - fronts.data());
        for (const Slot slot : std::span{fronts}.first(days)) {
            prefetch(&next_[slot]);
            prefetch(&entries[slot]);
            prefetch(reinterpret_cast<const std::byte*>(&entries[slot] + 1) - 1);
        }
        for (Slot& slot : std::span{fronts}.first(days)) slot = next_[slot];
    }
}

// Insertion sort: the events are already in the order of their days, and ties mostly in the order of scheduling.
void CalendarQueue::sort_events() {
    const auto later = [all = entries.data()](Slot a, Slot b) { return all[b] < all[a]; };
    constexpr std::size_t fair_moves_per_event = 8;
    std::size_t moves = 0;
    for (std::size_t sorted = 1; sorted < sorted_.size(); ++sorted) {
        const Slot slot = sorted_[sorted];
        std::size_t at = sorted;
        for (; at > 0 && later(slot, sorted_[at - 1]); --at) sorted_[at] = sorted_[at - 1];
        sorted_[at] = slot;
        moves += sorted - at;
        if (moves > fair_moves_per_event * sorted_.size()) {
            std::sort(sorted_.begin(), sorted_.end(), later);
            return;
        }
    }
}

void CalendarQueue::tune() {
    for (std::size_t slot = 0; slot < entries.size();) {
        if (entries[slot].event != nullptr) {
            ++slot;
            continue;
        }
        if (entries.back().event != nullptr) place(slot, entries.back());
        entries.pop_back();
    }
    size_ += heap_.size();
    tuned_for_ = std::max(size_, few);
    for (const Entry& entry : heap_.all()) place(new_slot(), entry);
    heap_.clear();
    sorted_ = std::vector<Slot>{};
    free_ = no_slot;
    next_day_ = 0;
    sorted_until_ = -1;
    waste_ = added_ = batch_size_ = 0;
    choose_days();
    for (Slot slot = 0; slot < size_; ++slot) chain(slot, head_of(day_of(entries[slot])));
}

// Sizes a day by the earliest eighth of the events. Fewer could be a burst, followed by many empty days.
void CalendarQueue::choose_days() {
    origin_ = last_time;
    for (const Entry& entry : entries) origin_ = std::min(origin_, entry.time());
    constexpr std::size_t most_samples = 512;
    const std::size_t stride = (size_ / most_samples) + 1;
    std::vector<Time> spans;
    for (std::size_t slot = 0; slot < size_; slot += stride) {
        const Time time = entries[slot].time();
        if (time > origin_ && time < last_time) spans.push_back(time - origin_);
    }
    tuned_on_ties_ = spans.empty();
    if (!tuned_on_ties_) {
        const std::size_t eighth = spans.size() / 8;
        std::nth_element(spans.begin(), spans.begin() + static_cast<std::ptrdiff_t>(eighth), spans.end());
        const double days = static_cast<double>((eighth + 1) * stride) / events_per_day;
        days_per_unit_ = std::min(days / spans[eighth], last_time);
    }
    // A long year means fewer visits to events of later years, but costs memory.
    const std::size_t days = std::bit_ceil(std::max(tuned_for_ / 2, std::min(4 * tuned_for_, cached_events)));
    reserve_large(ring_, days);
    ring_.assign(days, no_slot);
}

}  // namespace hawser::detail
