// The out-of-line parts of conditions, timers and when_all.
#include <algorithm>
#include <hawser/pdl/clauses/advance.hpp>
#include <hawser/pdl/detail/clauses/combined_clause.hpp>
#include <stdexcept>

namespace hawser::detail {

std::string describe_condition(const Watch* watches, std::size_t count, Wording wording) {
    std::string names;
    if (wording == Wording::in_full) {
        for (const Watch& watch : std::span{watches, count}) {
            names += names.empty() ? " on " : ", ";
            names += watch.watched() != nullptr ? watch.watched()->watched_name() : "something destroyed";
        }
    }
    return "a condition" + names;
}

void Timer::begin(Wait& wait) {
    wait_ = &static_cast<ProcessWait&>(wait);
    if (elapsed_ || left_ == forever) return;
    Kernel& kernel = Control::kernel(wait_->actor());
    const Site site = Control::site(wait_->actor());
    const bool first_of_absolute = absolute_ && !std::exchange(begun_, true);
    const Time due =
        first_of_absolute ? kernel.time_at(left_, "advance_to", site) : kernel.time_after(left_, "within", site);
    kernel.check_priority(priority_, site);
    kernel.calendar.schedule(*this, due, priority_);
}

void Timer::end() {
    if (!on_calendar()) return;
    Kernel& kernel = Control::kernel(wait_->actor());
    left_ = kernel.calendar.entry_of(*this).time() - kernel.now;
    kernel.calendar.withdraw(*this);
}

void Timer::on_due() {
    elapsed_ = true;
    wait_->mark_for_check();
}

std::string Timer::describe(Wording /*wording*/) const {
    return delay_ == forever ? "resume()" : (absolute_ ? "t=" : "a time of ") + format_number(delay_);
}

void fail_named_twice(const Watchable& source) {
    throw std::logic_error("when_all() names " + source.watched_name() +
                           " twice; ask for the whole quantity in one clause");
}

void require_distinct_sources(std::span<const Watchable*> sources) {
    std::ranges::sort(sources);
    const auto twin = std::ranges::adjacent_find(sources, [](auto* a, auto* b) { return a != nullptr && a == b; });
    if (twin != sources.end()) fail_named_twice(**twin);
}

}  // namespace hawser::detail
