// A DEVS round under a TieBreaker. The formalism leaves two things open: the order of the messages in a bag, and what
// a default confluent transition does first. The rounds themselves, and a model's own rules, stay as they are.
#include <algorithm>
#include <deque>
#include <hawser/engine/simulation/probe.hpp>
#include "devs/coordinator.hpp"
#include "simulation/tie_breaker.hpp"

namespace hawser::devs::detail {

using hawser::detail::TieBreaker;

void Coordinator::note_outside_sender(const Atomic& receiver) const {
    TieBreaker* const ties = kernel.probe->ties.get();
    if (ties != nullptr && ties->needs_names(*kernel.clock)) ties->senders[&receiver] = ties->describe_running();
}

bool Coordinator::give_output_in_other_order(Priority priority) {
    if (!kernel.probe->ties || protocol_ == Protocol::classic || imminent_.empty()) return false;
    TieBreaker& ties = *kernel.probe->ties;
    const Time now = kernel.now;
    if (imminent_.size() > 1) ties.note_tie(now);

    std::deque<Atomic*> order;
    for (Atomic* const atomic : std::exchange(imminent_, {})) {
        const auto previous = [other = order.rbegin()]() mutable -> const CalendarItem* { return *other++; };
        const TieBreaker::Choice choice = ties.overtake(now, *atomic, false, order.size(), previous);
        const auto next = order.end() - static_cast<std::ptrdiff_t>(choice.places);
        if (choice.is_last) ties.last_pair = {TieBreaker::describe(**next), TieBreaker::describe(*atomic)};
        order.insert(next, atomic);
    }
    // The others may take some rounds to send, so an adapted process waits for all of them. One atomic must go on.
    const auto is_process = [&](const Atomic* atomic) { return atomic->tie_rule(*this) == TieRule::process; };
    const auto no_process = std::ranges::find_if_not(order, is_process);
    const Atomic& leader = no_process != order.end() ? **no_process : *order.front();

    phase.sending = true;
    for (Atomic* const atomic : order) {
        const bool has_input = atomic->filled_ports_ != nullptr;
        // A state without duration is a step of what came before, and no event that happens to fall at this time.
        const bool is_tied = atomic->last_time_ < now && (has_input ? atomic->tie_rule(*this) != TieRule::own
                                                                    : is_process(atomic) && atomic != &leader);
        const TieBreaker::Choice choice = is_tied ? ties.postpone(now) : TieBreaker::Choice{};
        if (choice.is_last)
            ties.last_pair = {TieBreaker::describe(*atomic),
                              has_input ? ties.senders[atomic] : TieBreaker::describe(leader)};
        if (choice.places > 0) {
            atomic->imminent_ = false;
            agenda_.schedule(*atomic, now, priority);
            if (has_input) receivers_.push_back(atomic);
            continue;
        }
        std::vector<const Atomic*> without_input;
        if (ties.needs_names(now))
            std::ranges::copy_if(order, std::back_inserter(without_input),
                                 [](const Atomic* one) { return one->filled_ports_ == nullptr; });
        imminent_.push_back(atomic);
        acting_ = atomic;
        atomic->output();
        for (const Atomic* const one : without_input) {
            if (one->filled_ports_ != nullptr) ties.senders[one] = TieBreaker::describe(*atomic);
        }
    }
    phase.sending = false;
    return true;
}

}  // namespace hawser::devs::detail
