// Released names in hawser::parts for the channel.
#pragma once

#include <hawser/terminal_models/parts/job.hpp>
#include <hawser/terminal_models/port/channel.hpp>

namespace hawser::parts {
using port::Channel, port::Fairway, port::Passage, port::Tide;
}  // namespace hawser::parts
