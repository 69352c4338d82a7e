// The condition scheduler's slow path: polled waits and wait selectors.
#include <hawser/engine/detail/kernel/condition.hpp>
#include <stdexcept>

namespace hawser::detail {

void ConditionScheduler::add_polled(Wait& wait) {
    if (wait.listed()) return;
    note_work();
    polled_.insert_sorted(wait, [](const Wait& a, const Wait& b) { return a.ticket_ < b.ticket_; });
}

void ConditionScheduler::mark_outer_wait() const { outer_wait_->mark_for_check(); }

Wait* ConditionScheduler::first_over_slow() {
    // Selectors that are listed meanwhile wait for the next call.
    for (WaitSelector* const last = selectors_.last(); last != nullptr;) {
        WaitSelector& selector = selectors_.front();
        selector.unlist();
        selector.select_waits();
        if (&selector == last) break;
    }
    Wait* polled = polled_.first();
    while (true) {
        const bool is_marked = marked_.size() > 0 && (polled == nullptr || marked_.first().order <= polled->ticket_);
        Wait* const wait = is_marked ? pop_marked() : polled;
        if (wait == nullptr) return nullptr;
        if (wait == polled) polled = polled_.after(*polled);
        if (!examine(*wait, [&] { return wait->over(); })) continue;
        if (is_marked || wait->polls_) return wait;
        examined_ = wait;
        throw std::logic_error("its wait for " + wait->description() +
                               " is over, but nothing that it watches has changed; add everything that the condition "
                               "reads to the watched list, or leave the list out");
    }
}

}  // namespace hawser::detail
