// Released names in hawser::parts for berths, belts and piles.
#pragma once

#include <hawser/terminal_models/bulk/storage/yard.hpp>

namespace hawser::parts {
using bulk::Pile, port::Belt, port::Berth, port::Shed;
using port::from_tonnes, port::Kilograms, port::Lack, port::Side, port::to_tonnes, port::Visit, port::Waits;
}  // namespace hawser::parts
