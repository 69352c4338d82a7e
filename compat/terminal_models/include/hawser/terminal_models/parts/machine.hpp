// Released names in hawser::parts for machines.
#pragma once

#include <hawser/terminal_models/parts/job.hpp>

namespace hawser::parts {
using bulk::Reclaimer, bulk::Stacker, port::Dumper, port::Loader, port::Unloader;
}  // namespace hawser::parts
