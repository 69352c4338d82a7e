#include "calendar/foreign_list.hpp"
#include "calendar/wheel.hpp"

namespace hawser::detail {

// Each way out is a jump, so it saves no registers.
void Calendar::insert(std::uint64_t time_bits, std::uint64_t order, CalendarItem& event) {
    if (annex_ ? annex_->spent : heap_.size() >= Wheel::many) [[unlikely]] {
        change_annex_and_insert(time_bits, order, event);
    } else if (annex_) {
        annex_->add(time_bits, order, event);
    } else {
        heap_.insert(time_bits, order, event);
    }
}

[[gnu::noinline]] void Calendar::change_annex_and_insert(std::uint64_t time_bits, std::uint64_t order,
                                                         CalendarItem& event) {
    annex_ = annex_ ? nullptr : std::make_unique<Wheel>(heap_);
    insert(time_bits, order, event);
}

bool Calendar::empty() const {
    const auto is_gap = [](const Entry& entry) { return entry.event == nullptr; };
    return heap_.size() == 0 && (!annex_ || std::all_of(annex_->entries.begin(), annex_->entries.end(), is_gap));
}

std::vector<Entry> Calendar::entries() {
    std::vector<Entry> all = annex_ ? annex_->entries : std::vector<Entry>{};
    std::erase_if(all, [](const Entry& entry) { return entry.event == nullptr; });
    for (const Entry& entry : heap_.all()) all.push_back(entry);
    return all;
}

void Calendar::use(std::unique_ptr<EventList> list, const Time& clock) {
    const std::vector<Entry> pending = entries();
    heap_.clear();
    annex_ = std::make_unique<ForeignList>(std::move(list), clock);
    for (const Entry& entry : pending) insert(entry.time_bits, entry.order, *entry.event);
}

}  // namespace hawser::detail
