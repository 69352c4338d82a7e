#include <hawser/pdl/flows/conduit.hpp>
#include "flows/flow_state.hpp"

namespace hawser {

detail::ConduitNode::ConduitNode(Conduit& conduit, Simulation& sim)
    : FlowNode(kernel_of(sim)), conduit_(conduit), offered_until_(sim.now()) {}

void detail::ConduitNode::update(Time now) {
    double rate = 0;
    double moved = booked_.value();
    bool is_limit = false;
    for (const FlowLink* const link : running) {
        rate += link->share * link->flow->rate;
        moved += link->share * link->flow->unbooked(now);
        is_limit = is_limit || link->flow->bottleneck == link;
    }
    note_end_of(moved_, now);
    moved_ = {moved, is_limit ? capacity_ : std::min(rate, capacity_), now};
    limiting_.set(is_limit, now);
    conduit_.changed();
}

double detail::ConduitNode::offered(Time now) const {
    return now > offered_until_ ? offered_ + (capacity_ * (now - offered_until_)) : offered_;
}

Conduit::Conduit(Simulation& sim, std::string name, double capacity)
    : Monitor(sim, std::move(name)), node_(std::make_unique<detail::ConduitNode>(*this, sim)) {
    set_capacity(capacity, {});
}

Conduit::~Conduit() {
    announce_destruction();
    dismiss_watchers();
    node_->leave_flows();
}

void Conduit::set_capacity(double capacity, Site site) {
    if (!(capacity >= 0)) detail::require_rate(capacity, "the capacity of " + Conduit::watched_name(), site);
    if (capacity == node_->capacity_) return;
    node_->offered_ = node_->offered(clock());
    node_->offered_until_ = clock();
    node_->capacity_ = capacity;
    node_->announce(detail::FlowCause::capacity, clock(), site);
}

double Conduit::capacity() const { return node_->capacity_; }
double Conduit::rate() const { return node_->moved_.slope; }
Time Conduit::bottleneck_time() const { return node_->limiting_.read(clock()); }

double Conduit::moved() const {
    node_->note_read(node_->moved_, clock(), "has_moved()");
    return node_->moved_.at(clock());
}

double Conduit::utilisation() const {
    const double offered = node_->offered(clock());
    return offered > 0 ? std::min(1.0, node_->moved_.at(clock()) / offered) : 0;
}

void Conduit::reset() {
    node_->booked_ = detail::RunningSum{-node_->unbooked(detail::Direction::in, clock())};
    node_->moved_ = {0, rate(), clock()};
    node_->offered_ = 0;
    node_->offered_until_ = clock();
    node_->limiting_.reset(clock());
    changed();
}

void Conduit::report(Figures& figures) const {
    figures.add(name() + ".utilisation", utilisation(), "fraction");
    figures.add(name() + ".moved", moved());
    figures.add(name() + ".bottleneck_time", bottleneck_time());
}

void Conduit::add_to_snapshot(Snapshot& snapshot) const {
    if (name().empty()) return;
    const std::string limit = capacity() != forever ? " of " + format_number(capacity()) : "";
    snapshot.variables.add([&] { return Snapshot::Variable{{}, name(), "rate " + format_number(rate()) + limit}; });
}

}  // namespace hawser
