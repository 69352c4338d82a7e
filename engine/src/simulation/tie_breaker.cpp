#include "simulation/tie_breaker.hpp"
#include <hawser/engine/detail/kernel/process.hpp>
#include <hawser/engine/detail/random/generator.hpp>
#include <set>
#include "trace/activity_tracker.hpp"

namespace hawser::detail {

class TieBreaker::Backend final : public EventListBackend {
public:
    Backend(std::shared_ptr<TieBreaker> ties, const Kernel& kernel) : ties_(std::move(ties)), kernel_(kernel) {}

    void add(std::uint64_t time_bits, std::uint64_t usual_order, CalendarItem& event) override {
        const Entry entry{time_bits, ties_->insert(kernel_, {time_bits, usual_order, &event}), &event};
        sorted_.insert(entry);
        append(entry);
    }

    void remove(std::uint32_t slot) override {
        const Entry gone = take(slot);
        sorted_.erase(gone);
        if (gone.event == first_.event) ties_->running_ = std::move(first_name_);
        ties_->erase(kernel_, gone);
    }

    const Entry& first() override {
        first_ = sorted_.empty() ? Entry{} : *sorted_.begin();
        ties_->name_if_last(first_);
        first_name_ = ties_->needs_names(first_.time()) ? describe(*first_.event) : "";
        return first_;
    }

private:
    std::shared_ptr<TieBreaker> ties_;
    const Kernel& kernel_;
    std::set<Entry> sorted_;
    Entry first_;
    std::string first_name_;
};

std::unique_ptr<EventListBackend> TieBreaker::event_list(std::shared_ptr<TieBreaker> ties, Kernel& kernel) {
    return std::make_unique<Backend>(std::move(ties), kernel);
}

std::string TieBreaker::describe(const CalendarItem& event) {
    const std::string name = event.event_name();
    const std::string site = event.event_site().text();
    return name.find(site) == std::string::npos ? name + " (" + site + ")" : name;
}

std::string TieBreaker::describe_running() const {
    return running_kernel != nullptr && running_kernel->current != nullptr ? describe(*running_kernel->current)
                                                                           : running_;
}

TieBreaker::Choice TieBreaker::overtake(Time time, const CalendarItem& event, bool is_effect, std::size_t count,
                                        const std::function<const CalendarItem*()>& previous) {
    if (order.kind == TieOrder::Kind::effects_first && !is_effect) return {};
    if (time > 0 || !order.keeps_starts || count == 0) return choose(time, count);
    const auto class_of = [](const CalendarItem& one) {
        const std::string name = one.event_name();
        return without_serial_numbers(name.substr(0, name.find(" (")));
    };
    std::size_t passable = 0;
    for (const std::string own = class_of(event); passable < count && class_of(*previous()) != own;) ++passable;
    has_kept_starts = has_kept_starts || passable < count;
    return choose(time, passable);
}

TieBreaker::Choice TieBreaker::choose(Time time, std::size_t pending) {
    if (order.kind == TieOrder::Kind::usual || pending == 0) return {};
    if (order.kind != TieOrder::Kind::shuffled) return limit(time, pending);
    // Each time has its own draws, so that a choice does not depend on where the order ends.
    const std::uint64_t draw =
        Generator{order.seed, std::bit_cast<std::uint64_t>(time), std::to_string(draws_[time]++)}();
    constexpr std::size_t most_walked = 16;  // A place within a longer group takes too long to find.
    return limit(time, static_cast<std::size_t>(pending <= most_walked ? draw % (pending + 1) : draw % 2 * pending));
}

TieBreaker::Choice TieBreaker::postpone(Time time) {
    note_tie(time);
    return choose(time, 1);
}

TieBreaker::Choice TieBreaker::limit(Time time, std::size_t places) {
    if (places == 0 || time < order.from || time > order.until) return {};
    if (time < order.until) return {places};
    const std::size_t choice = choices_at_end++;
    if (choice != order.choices) return {choice < order.choices ? places : 0};
    places_at_end = places;
    return {std::min(places, order.places), order.places > 0};
}

void TieBreaker::note_tie(Time time) {
    if (instants.empty() || instants.back() < time) {
        instants.push_back(time);
    } else if (const auto later = std::ranges::lower_bound(instants, time); *later != time) {
        instants.insert(later, time);  // A model may run several simulations, one after another.
    }
}

TieBreaker::GroupKey TieBreaker::key_of(const Kernel& kernel, const Entry& entry) {
    return {kernel.outer != nullptr ? &kernel : nullptr, entry.time_bits, entry.priority().value};
}

// The orders of a group have gaps, so that an event can come between two others.
std::uint64_t TieBreaker::insert(const Kernel& kernel, const Entry& entry) {
    constexpr std::uint64_t gap = std::uint64_t{1} << 16U;
    constexpr std::uint64_t middle = std::uint64_t{1} << (Entry::sequence_bits - 1U);
    Group& group = groups_[key_of(kernel, entry)];
    std::uint64_t place = group.empty() ? (entry.order & ~((2 * middle) - 1)) | middle : group.rbegin()->first + gap;
    const bool is_effect = entry.time() == *kernel.clock;
    // A process that advances by 0 asks to go after the others.
    const bool yields = is_effect && entry.event == kernel.current;
    const auto previous = [other = group.rbegin()]() mutable { return (other++)->second; };
    const Choice choice = yields ? Choice{} : overtake(entry.time(), *entry.event, is_effect, group.size(), previous);
    if (choice.places > 0) {
        const bool goes_first = choice.places == group.size();
        const auto next =
            goes_first ? group.begin() : std::prev(group.end(), static_cast<std::ptrdiff_t>(choice.places));
        const std::uint64_t room = goes_first ? 2 * gap : next->first - std::prev(next)->first;
        if (room > 1) place = next->first - (room / 2);
        if (choice.is_last) std::tie(overtaker_, overtaken_) = std::pair{entry.event, next->second};
    }
    group.emplace(place, entry.event);
    return place;
}

void TieBreaker::erase(const Kernel& kernel, const Entry& entry) {
    const auto group = groups_.find(key_of(kernel, entry));
    if (group->second.size() > 1 && entry.time() == *kernel.clock && !kernel.closing) note_tie(entry.time());
    group->second.erase(entry.order);
    if (group->second.empty()) groups_.erase(group);
    if (entry.event == overtaker_ || entry.event == overtaken_) overtaker_ = overtaken_ = nullptr;
}

void TieBreaker::name_if_last(const Entry& first) {
    if (overtaker_ != nullptr && first.event == overtaker_) last_pair = {describe(*overtaken_), describe(*overtaker_)};
}

}  // namespace hawser::detail
