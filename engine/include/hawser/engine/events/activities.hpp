// Activity scanning, as the three-phase method. A: the clock moves. B: the events bound to that time run.
// C: the activities are tried in the order in which they were added; after each start the scan begins again.
#pragma once

#include <functional>
#include <hawser/engine/simulation/simulation.hpp>
#include <string>

namespace hawser {

/// `start` changes the state so that `can_start` no longer holds, and usually schedules the activity's end.
void add_activity(Simulation& sim, std::string name, std::function<bool()> can_start, std::function<void()> start,
                  Site site = Site::here());

}  // namespace hawser
