// Event scheduling, activity scanning and real time.
#pragma once

#include <hawser/engine/events/activities.hpp>
#include <hawser/engine/events/callbacks.hpp>
#include <hawser/engine/events/pace.hpp>
#include <hawser/engine/events/typed.hpp>
