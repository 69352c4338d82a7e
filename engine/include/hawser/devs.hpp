// DEVS models: atomics, coupled models, and running them in a simulation.
#pragma once

#include <hawser/engine/devs/atomic.hpp>
#include <hawser/engine/devs/coupled.hpp>
#include <hawser/engine/devs/dot.hpp>
#include <hawser/engine/devs/port.hpp>
#include <hawser/engine/devs/resultant.hpp>
#include <hawser/engine/devs/source_sink.hpp>
#include <hawser/engine/devs/start.hpp>
