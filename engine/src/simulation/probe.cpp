#include <hawser/engine/simulation/probe.hpp>
#include "simulation/tie_breaker.hpp"

namespace hawser::detail {

namespace {

constinit thread_local const ProbeScope* innermost_probe_scope = nullptr;

}  // namespace

ProbeScope::ProbeScope(std::shared_ptr<Probe> probe)
    : probe_(std::move(probe)), outer_(std::exchange(innermost_probe_scope, this)) {}

ProbeScope::~ProbeScope() { innermost_probe_scope = outer_; }

void ProbeScope::attach_to(Kernel& kernel) {
    if (innermost_probe_scope == nullptr) return;
    kernel.probe = innermost_probe_scope->probe_;
    if (kernel.probe->ties) kernel.calendar.use(TieBreaker::event_list(kernel.probe->ties, kernel));
}

}  // namespace hawser::detail
