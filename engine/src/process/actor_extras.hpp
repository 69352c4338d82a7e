// The state that only some elements need, kept out of line so that the rest stay small.
#pragma once

#include <hawser/engine/process/actor.hpp>

namespace hawser {

struct Actor::ActorExtras {
    std::string name;
    detail::Cause cause;
    detail::Chain<detail::Reference> references;
    detail::Fiber* fiber = nullptr;  // The innermost, while the process is in it.
    std::size_t interrupts = 0;
    std::size_t pauses = 0;  // One for each claim that has been taken from it.

    // The frozen wait. A timed one remembers its old end: what ends at the instant it began loses no bits.
    Status frozen = Status::passive;
    Time frozen_at = 0;
    Time was_due = 0;
    Priority priority;
};

}  // namespace hawser
