#pragma once

namespace bench {

/// The hold model on a bare std::priority_queue, in seconds.
double hold_priority_queue(int processes, long waits);

}  // namespace bench
