#include <hawser/engine/detail/kernel/condition.hpp>
#include <stdexcept>

namespace hawser::detail {

void ConditionBoard::add_polled(Wait& wait) {
    if (wait.listed()) return;
    raise_alert();
    polled_.insert_sorted(wait, [](const Wait& a, const Wait& b) { return a.ticket_ < b.ticket_; });
}

void ConditionBoard::ring_bell() const { bell_->suspect(); }

Wait* ConditionBoard::first_over_with_care() {
    // Those that enlist meanwhile are for the next time.
    for (Nominator* const last = nominators_.last(); last != nullptr;) {
        Nominator& nominator = nominators_.front();
        nominator.unlist();
        nominator.nominate();
        if (&nominator == last) break;
    }
    Wait* polled = polled_.first();
    while (true) {
        const bool suspected =
            suspects_.size() > 0 && (polled == nullptr || suspects_.first().order <= polled->ticket_);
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
