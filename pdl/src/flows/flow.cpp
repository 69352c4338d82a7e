// The handle of a flow, and the clause that waits for a flow.
#include <hawser/pdl/flows/flow.hpp>
#include "flows/flow_network.hpp"

namespace hawser {

double Flow::moved() const {
    const double moved = state_->moved().at(state_->now());
    if (detail::is_in_condition() && (rate() != 0 || (moved > 0 && state_->still_since == detail::running_kernel->now)))
        detail::FlowNetwork::note_read("what a flow has moved", "has_moved() or end_of()");
    return moved;
}

double Flow::left() const { return state_->amount - moved(); }
double Flow::rate() const { return state_->rate; }
bool Flow::is_done() const { return state_->is_done; }
double Flow::limit() const { return state_->limit; }
std::string Flow::limited_by() const { return state_->network != nullptr ? state_->limit_name() : ""; }
std::vector<Flow::Bottleneck> Flow::bottlenecks() const { return state_->bottlenecks(); }
const Watchable& Flow::watched() const { return *state_; }

void Flow::set_limit(double rate, Site site) const {
    detail::require_rate(rate, "the limit of a flow", site);
    if (std::exchange(state_->limit, rate) == rate) return;
    state_->network != nullptr ? state_->network->limit_changed(*state_, site) : state_->changed();
}

void Flow::set_share(const Conduit& conduit, double share, Site site) const {
    const detail::FlowNode* const node = &detail::ConduitNode::of(conduit);
    const auto link = std::ranges::find(state_->links, node, &detail::FlowLink::node);
    if (link == state_->links.end() || !(share >= 0 && share <= 1))
        detail::fail_here("set_share() needs a conduit of the flow, and a share from 0 to 1", site);
    if (link->share == share) return;
    state_->settle(state_->now());
    link->share = share;
    if (state_->network != nullptr) state_->network->limit_changed(*state_, site);
}

void Flow::set_planned_end(Time time) const { state_->planned_end = time; }

void Flow::stop() const {
    state_->is_done = true;
    state_->network != nullptr ? state_->network->remove(*state_) : state_->changed();
}

Flow start_flow(Simulation& sim, const detail::FlowClause& flow, Site site) {
    const detail::Kernel* const running = detail::running_kernel;
    const Actor* const starter = running != nullptr ? detail::Control::actor(running->current) : nullptr;
    return flow.start(sim, starter != nullptr ? starter->name() : "The model", site);
}

namespace detail {

namespace {

void require_idle(const FlowState& flow, Site site) {
    if (flow.network != nullptr)
        fail_here(flow.watched_name() + " runs already; make another, or wait for end_of() this one", site);
}

}  // namespace

FlowClause::FlowClause(double amount, std::span<const FlowPart> parts, Site site)
    : Flow(std::make_shared<FlowState>(amount, parts, site)) {}

bool FlowClause::over() const { return state_->is_done && (!state_->is_completed || state_->amount == 0); }

void FlowClause::begin(Wait& wait) const {
    FlowState& flow = *state_;
    const Actor& actor = static_cast<ProcessWait&>(wait).actor();
    require_idle(flow, {});
    if (flow.is_completed) flow.restart();
    if (flow.is_done || flow.is_broken) return;
    flow.wait = &wait;
    flow.starter = actor.name();
    flow.site = Control::site(actor);
    FlowNetwork::of(Control::kernel(actor)).start(flow);
}

void FlowClause::end() const {
    if (state_->network != nullptr && state_->wait != nullptr) state_->network->remove(*state_);
    state_->wait = nullptr;
}

void FlowClause::complete() const { state_->is_completed = true; }

std::string FlowClause::describe(Wording /*wording*/) const { return state_->watched_name(); }

Flow FlowClause::start(Simulation& sim, std::string starter, Site site) const {
    FlowState& flow = *state_;
    require_idle(flow, site);
    if (flow.is_done || flow.is_broken || kernel_of(sim).closing) return Flow{state_};
    flow.starter = std::move(starter);
    flow.site = site;
    flow.self = state_;
    try {
        FlowNetwork::of(kernel_of(sim)).start(flow);
    } catch (...) {
        if (flow.network == nullptr) flow.self.reset();
        throw;
    }
    return Flow{state_};
}

}  // namespace detail

}  // namespace hawser
