// Released names in hawser::parts for jobs.
#pragma once

#include <hawser/terminal_models/parts/places.hpp>

namespace hawser::parts {
using port::Job, port::Machine, port::Step, port::transfer, port::Turn;
using Cue = port::Signal;
}  // namespace hawser::parts
