#include <hawser/engine/process/clause.hpp>

namespace hawser::detail {

void ProcessWait::fail_empty_handed() const {
    throw WaitEnded(Control::kernel(*actor_).locate(
        "it lost a claim or was resumed while waiting for " + description() +
        ", and has nothing to go on with; wrap the wait in within(forever, ...), or catch hawser::WaitEnded"));
}

void check_spinning(Site site) { running_kernel->check_spinning(UINT16_MAX + 1, site); }

}  // namespace hawser::detail
