// A machine may time its turn itself with `work`, and never call `handle`. The job then lets the cargo pass that
// machine from the planned end of its set-up on, so that the machine does not slow the others.
#include "port/cargo_flow.hpp"

namespace hawser::port {

void Job::keep_own_time(const Turn& turn) const {
    const auto position = static_cast<std::size_t>(&turn - turns().data());
    CargoFlow::Progress& progress = cargo_->progress.at(position);
    if (position < cargo_->pool && !progress.has_handled) {
        throw std::logic_error(
            turn.machine->name() +
            " may change jobs, and so cannot time its turn itself; let it set up, and handle its tonnes");
    }
    if (!progress.has_handled && !std::exchange(progress.is_timed, true)) handle_timed_turns();
}

void Job::handle_timed_turns() const {
    next_timed_turn_.cancel();
    if (!begun_ || halted_) return;
    Time next = forever;
    for (std::size_t turn = 0; turn < turns().size(); ++turn) {
        const CargoFlow::Progress& progress = cargo_->progress[turn];
        if (!progress.is_timed || progress.has_handled) continue;
        Time ready = cargo_->is_first(turn) ? first_setup_ : turns()[turn].from + turns()[turn].setup();
        const Time late = worked() - ready;
        const bool is_due_now = !correct(ready, worked());
        if (is_due_now || late > 0) {
            cargo_->handle(turn, turns()[turn].tonnes, forever);
            // The cargo has waited for a machine that did something else before its first `work`.
            if (!is_due_now) cargo_->catch_up(late);
        } else {
            next = std::min(next, -late);
        }
    }
    if (next != forever)
        next_timed_turn_ = schedule_after(sim(), next, [this] { handle_timed_turns(); }, {"the end of a set-up"}, {});
}

}  // namespace hawser::port
