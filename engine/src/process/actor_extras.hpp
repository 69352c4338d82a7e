// The state that only some elements need, kept out of line so that the rest stay small.
#pragma once

#include <hawser/engine/process/actor.hpp>
#include <hawser/engine/process/watchable.hpp>

namespace hawser {

struct Actor::ActorExtras {
    std::string name;
    detail::Cause cause;
    detail::Chain<detail::Reference> references;
    detail::Fiber* fiber = nullptr;  // The innermost fiber, while the process is in one.
    std::size_t interrupts = 0;
    std::size_t pauses = 0;  // The number of pre-empted claims.
    struct StatusChange final : Watchable {
        using Watchable::changed;
        bool is_watched = false;
    } status_change;

    // The frozen wait. Keeping `was_due` lets an interrupt of no duration lose no bits.
    Status frozen = Status::passive;
    Time frozen_at = 0;
    Time was_due = 0;
    Priority priority;
};

}  // namespace hawser
