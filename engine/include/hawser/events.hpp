// Event scheduling and activity scanning.
#pragma once

#include <hawser/engine/events/activities.hpp>
#include <hawser/engine/events/callbacks.hpp>
#include <hawser/engine/events/typed.hpp>
