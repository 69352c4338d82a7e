#include "calendar/wheel.hpp"
#include "platform/system.hpp"

namespace hawser::detail {

namespace {

constexpr double events_per_day = 2;
// About so many fit the first cache with their elements, and the second without.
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

// It never falls as the time rises, which is all that the order rests on.
inline std::uint64_t Wheel::day_of(const Entry& entry) const {
    constexpr double last_day = 0x1p62;
    const double days = (std::min(entry.time(), last_time) - origin_) * days_per_unit_;
    return static_cast<std::uint64_t>(static_cast<std::int64_t>(std::min(std::max(days, 0.0), last_day)));
}

Wheel::Slot Wheel::new_slot() {
    if (entries.size() == entries.capacity()) {
        reserve_large(entries, 2 * entries.size());
        reserve_large(next_, 2 * entries.size());
    }
    entries.emplace_back();
    next_.resize(entries.size());
    return static_cast<Slot>(entries.size() - 1);
}

[[gnu::always_inline]] inline Wheel::Slot Wheel::keep(const Entry& entry) {
    const Slot slot = free_ != no_slot ? std::exchange(free_, next_[free_]) : new_slot();
    place(slot, entry);
    ++size_;
    return slot;
}

[[gnu::always_inline]] inline void Wheel::keep_for_later(const Entry& entry) {
    new_[new_count_++] = keep(entry);
    if (new_count_ == new_.size()) file_new();
}

inline void Wheel::keep_among_read(const Entry& entry) {
    constexpr std::size_t most_moves = 32;
    std::size_t at = read_.size();
    if (at > most_moves && entries[read_[at - most_moves]] < entry) {
        heap_.insert(entry.time_bits, entry.order, *entry.event);
        return;
    }
    const Slot slot = keep(entry);
    read_.push_back(slot);
    for (; at > 0 && entries[read_[at - 1]] < entry; --at) read_[at] = read_[at - 1];
    read_[at] = slot;
}

void Wheel::add(std::uint64_t time_bits, std::uint64_t order, CalendarItem& event) {
    const Entry entry{time_bits, order, &event};
    added_ += std::exchange(last_added_, time_bits) != time_bits ? 1 : 0;
    if (free_ == no_slot || size_ < few || added_ > rounds_between_tunings * tuned_for_ || entry.time() <= read_until_)
        [[unlikely]] {
        add_with_care(time_bits, order, event);
    } else {
        keep_for_later(entry);
    }
}

[[gnu::noinline]] void Wheel::add_with_care(std::uint64_t time_bits, std::uint64_t order, CalendarItem& event) {
    const Entry entry{time_bits, order, &event};
    if (size_ + heap_.size() < few) {
        for (const Entry& left : std::exchange(entries, {})) {
            if (left.event != nullptr) heap_.insert(left.time_bits, left.order, *left.event);
        }
        size_ = 0;
        read_.clear();
        spent = true;
        heap_.insert(time_bits, order, event);
        return;
    }
    if (added_ > rounds_between_tunings * tuned_for_ || heap_.size() > std::max(size_, many) ||
        (free_ == no_slot && entries.size() >= 2 * tuned_for_)) {
        tune();
    }
    entry.time() <= read_until_ ? keep_among_read(entry) : keep_for_later(entry);
}

// Any but the first leaves a gap in its chain, which is closed when that is next read.
void Wheel::remove(std::uint32_t slot) {
    entries[slot].event = nullptr;
    --size_;
    if (read_.empty() || read_.back() != slot) return;
    chain(slot, free_);
    read_.pop_back();
    if (size_ > nearby_events) look_ahead();
}

// Many at a time, so that the waits for memory overlap.
void Wheel::file_new() {
    std::array<Slot*, batch> heads;  // NOLINT(cppcoreguidelines-pro-type-member-init)
    const std::size_t count = std::exchange(new_count_, 0);
    for (std::size_t i = 0; i < count; ++i) {
        heads[i] = &head_of(std::max(day_of(entries[new_[i]]), unread_));
        prefetch(heads[i]);
    }
    for (std::size_t i = 0; i < count; ++i) chain(new_[i], *heads[i]);
}

const Entry& Wheel::first() {
    if (read_.empty() || heap_.size() > 0 || entries[read_.back()].event == nullptr) return first_with_care();
    return entries[read_.back()];
}

[[gnu::noinline]] const Entry& Wheel::first_with_care() {
    while (size_ > 0) {
        if (read_.empty()) {
            read_on();
        } else if (const Entry& own = entries[read_.back()]; own.event != nullptr) {
            return heap_.size() > 0 && heap_.first() < own ? heap_.first() : own;
        } else {
            chain(read_.back(), free_);
            read_.pop_back();
        }
    }
    return heap_.first();
}

// First the element is fetched, and some events later what that points at.
inline void Wheel::look_ahead() const {
    const auto ahead = [&](std::size_t places) {
        return places < read_.size() ? entries[read_[read_.size() - 1 - places]].event : nullptr;
    };
    if (const CalendarItem* const event = ahead(2 * lead)) fetch(event);
    if (const CalendarItem* const event = ahead(lead)) event->prefetch_state();
}

void Wheel::read_on() {
    if (waste_ > 2 * tuned_for_ || (tuned_on_ties_ && 2 * added_ > tuned_for_)) tune();
    file_new();
    constexpr std::size_t share_of_events = 48;
    const std::size_t days = std::clamp<std::size_t>(size_ / share_of_events, 8, batch);
    if (size_ > cached_events) fetch_chains(days);
    unread_ += days;
    for (std::size_t back = 1; back <= days; ++back) {
        for (Slot slot = std::exchange(head_of(unread_ - back), no_slot); slot != no_slot; slot = next_[slot])
            read_.push_back(slot);
    }
    const std::size_t seen = days + read_.size();
    std::erase_if(read_, [&](Slot slot) {
        if (entries[slot].event == nullptr) {
            chain(slot, free_);
            return true;
        }
        const std::uint64_t day = day_of(entries[slot]);
        if (day >= unread_) chain(slot, head_of(day));
        return day >= unread_;
    });
    constexpr std::size_t fair_looks_per_event = 6;
    waste_ += seen - std::min(waste_ + seen, fair_looks_per_event * read_.size());
    if (read_.empty()) return;
    sort_read();
    read_until_ = entries[read_.front()].time();
    for (const Slot slot : std::span{read_}.last(std::min(read_.size(), 2 * lead))) fetch(entries[slot].event);
}

// Side by side, again so that the waits overlap.
void Wheel::fetch_chains(std::size_t days) {
    std::array<Slot, batch> fronts;  // NOLINT(cppcoreguidelines-pro-type-member-init)
    for (std::size_t day = 0; day < days; ++day) fronts[day] = head_of(unread_ + day);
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

// They are in the order of their days, and ties mostly in the order of their coming. So insertion has little to do,
// unless a day is crowded.
void Wheel::sort_read() {
    const auto later = [all = entries.data()](Slot a, Slot b) { return all[b] < all[a]; };
    constexpr std::size_t fair_moves_per_event = 8;
    std::size_t moves = 0;
    for (std::size_t sorted = 1; sorted < read_.size(); ++sorted) {
        const Slot slot = read_[sorted];
        std::size_t at = sorted;
        for (; at > 0 && later(slot, read_[at - 1]); --at) read_[at] = read_[at - 1];
        read_[at] = slot;
        moves += sorted - at;
        if (moves > fair_moves_per_event * read_.size()) {
            std::sort(read_.begin(), read_.end(), later);
            return;
        }
    }
}

void Wheel::tune() {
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
    read_ = std::vector<Slot>{};
    free_ = no_slot;
    unread_ = 0;
    read_until_ = -1;
    waste_ = added_ = new_count_ = 0;
    choose_days();
    for (Slot slot = 0; slot < size_; ++slot) chain(slot, head_of(day_of(entries[slot])));
}

// By the earliest eighth of the events. Fewer could be a burst, behind which it would read empty days for long.
void Wheel::choose_days() {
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
    // A long year spares looks at the events of later ones, but costs memory.
    const std::size_t days = std::bit_ceil(std::max(tuned_for_ / 2, std::min(4 * tuned_for_, cached_events)));
    reserve_large(ring_, days);
    ring_.assign(days, no_slot);
}

}  // namespace hawser::detail
