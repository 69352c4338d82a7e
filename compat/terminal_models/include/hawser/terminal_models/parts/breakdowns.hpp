// Released names in hawser::parts for breakdowns.
#pragma once

#include <hawser/terminal_models/parts/machine.hpp>
#include <hawser/terminal_models/port/breakdowns.hpp>

namespace hawser::parts {
using port::Breakdowns;
}  // namespace hawser::parts
