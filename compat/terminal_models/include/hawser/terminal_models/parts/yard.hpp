// Released names in hawser::parts for the yard.
#pragma once

#include <hawser/terminal_models/parts/machine.hpp>

namespace hawser::parts {
using bulk::Yard;
}  // namespace hawser::parts
