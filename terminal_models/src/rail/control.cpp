#include <hawser/terminal_models/detail/rail/control.hpp>

namespace hawser::rail {

void BlockControl::external(Time /*elapsed*/) {
    inside_ += std::ssize(entered) - std::ssize(cleared);
    near_ += std::ssize(entered) - std::ssize(cleared_beyond);
    if (!entered.empty()) shown_ = Aspect::red;  // The signal has dropped by itself.
    const Aspect wanted = inside_ >= room_ ? Aspect::red : (has_yellow_ && near_ > 0 ? Aspect::yellow : Aspect::green);
    if (std::exchange(shown_, wanted) != wanted) hold_for(0);
}

void IntersectionControl::external(Time /*elapsed*/) {
    bool free = calls_.empty();
    for (const Arm& arm : arms_) {
        if (arm.cleared.empty()) continue;
        calls_.pop_front();
        free = true;
    }
    for (const Arm& arm : arms_) calls_.insert(calls_.end(), arm.called.size(), &arm);
    if (free && !calls_.empty()) hold_for(0);
}

}  // namespace hawser::rail
