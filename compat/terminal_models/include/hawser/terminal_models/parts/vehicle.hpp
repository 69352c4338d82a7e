// Released names in hawser::parts for vehicles.
#pragma once

#include <hawser/terminal_models/parts/quay.hpp>

namespace hawser::parts {
using port::Barge, port::Ship, port::Train;
}  // namespace hawser::parts
