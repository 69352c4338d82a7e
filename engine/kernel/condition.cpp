#include <hawser/engine/kernel/condition.hpp>
#include <stdexcept>

namespace hawser::detail {

constinit thread_local std::uint64_t changes_made = 0;

void ConditionBoard::add_polled(Wait& wait) {
    if (wait.listed()) return;
    alert_ = true;
    polled_.insert_sorted(wait, [](const Wait& a, const Wait& b) { return a.ticket_ < b.ticket_; });
}

Wait* ConditionBoard::first_over_with_polling() {
    Wait* polled = polled_.first();
    while (true) {
        const std::optional<Notice> suspect = suspects_.first();
        const bool suspected = suspect && (polled == nullptr || suspect->order <= polled->ticket_);
        Wait* const wait = suspected ? pop_suspect() : polled;
        if (wait == nullptr) return nullptr;
        if (wait == polled) polled = polled_.after(*polled);
        if (!examine(*wait)) continue;
        if (suspected || wait->polls_) return wait;
        examined_ = wait;
        throw std::logic_error("its wait for " + wait->description() +
                               " is over, but nothing that it watches has changed; add everything that the condition "
                               "reads to the watched list, or leave the list out");
    }
}

}  // namespace hawser::detail

void hawser::Watchable::tell_watchers() const {
    for (const detail::Watch& watch : watches_) watch.wait_->suspect();
}
