#include "flows/flow_node.hpp"
#include "flows/flow_network.hpp"

namespace hawser::detail {

void FlowNode::leave_flows() {
    if (!running.empty()) {
        // After the last run, the stream of the trace may be gone.
        TraceSink* const tracer = kernel.running() ? kernel.tracer : std::exchange(kernel.tracer, nullptr);
        while (!running.empty()) kernel.flows->remove(*running.back()->flow);
        kernel.tracer = tracer;
    }
    for (FlowLink* const link : std::exchange(idle, {})) {
        link->limit_name = limit_name(link->share);
        link->node = nullptr;
        link->flow->is_broken = true;
    }
}

double FlowNode::unbooked(Direction direction, Time now) const {
    double sum = 0;
    for (const FlowLink* const link : running) {
        if ((link->share > 0) == (direction == Direction::in)) sum += std::abs(link->share) * link->flow->unbooked(now);
    }
    return sum;
}

void FlowNode::announce(FlowCause cause, Time now, Site site) {
    running.empty() ? update(now) : kernel.flows->node_changed(*this, cause, site);
}

void FlowNode::note_read(const Ramp& ramp, Time now, const char* clauses) const {
    if (is_in_condition() && (ramp.slope != 0 || moved_until_ == now)) FlowNetwork::note_read(name(), clauses);
}

}  // namespace hawser::detail
