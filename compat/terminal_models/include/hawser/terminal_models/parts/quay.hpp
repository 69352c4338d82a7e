// Released names in hawser::parts for quays.
#pragma once

#include <hawser/terminal_models/parts/channel.hpp>
#include <hawser/terminal_models/parts/yard.hpp>
#include <hawser/terminal_models/port/vehicle.hpp>

namespace hawser::parts {
using port::Quay, port::Station, port::Vehicle;
}  // namespace hawser::parts
