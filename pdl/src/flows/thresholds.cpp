#include <hawser/pdl/flows/thresholds.hpp>
#include "flows/flow_network.hpp"

namespace hawser {

namespace detail {

Time Ramp::time_of(double mark) const {
    if (slope == 0 || mark < 0 || mark > most || !((mark - value) / slope >= 0)) return forever;
    Time time = since + ((mark - value) / slope);
    while (time != forever && (slope > 0 ? at(time) < mark : at(time) > mark)) time = std::nextafter(time, forever);
    return time;
}

Threshold::Threshold(const Watchable& source, std::function<Ramp()> ramp, Direction direction, double mark)
    : watch_(source), ramp_(std::move(ramp)), direction_(direction), mark_(mark) {
    if (std::isnan(mark)) fail_here("a wait for " + source.watched_name() + " was given a mark that is NaN", {});
}

Kernel& Threshold::kernel() const {
    return waiting_ != nullptr ? Control::kernel(waiting_->actor()).outermost() : running_kernel->outermost();
}

bool Threshold::over() const {
    if (watch_.watched() == nullptr) return false;
    const double value = ramp_().at(kernel().now);
    const bool is_at_mark = std::isfinite(mark_) && difference(value, mark_) == 0;
    return is_at_mark || (direction_ == Direction::in ? value > mark_ : value < mark_);
}

void Threshold::begin(Wait& wait) {
    waiting_ = &static_cast<ProcessWait&>(wait);
    watch_.begin(*this);
    hear();
}

void Threshold::end() {
    if (waiting_ != nullptr) kernel().calendar.withdraw(*this);
    waiting_ = nullptr;
}

void Threshold::hear() {
    if (waiting_ == nullptr || watch_.watched() == nullptr) return;
    Kernel& own = kernel();
    own.calendar.withdraw(*this);
    if (over()) return waiting_->mark_for_check();
    if (const Time due = ramp_().time_of(mark_); due != forever)
        own.calendar.schedule(*this, std::max(due, own.now), flow_event_priority);
}

std::string Threshold::describe(Wording /*wording*/) const {
    if (watch_.watched() == nullptr) return "something destroyed";
    return watch_.watched()->watched_name() + (direction_ == Direction::in ? " to reach " : " to fall to ") +
           format_number(mark_);
}

}  // namespace detail

using detail::Direction;
using detail::FlowState;

detail::Threshold rises_to(const Level& level, double amount) {
    return {level, [&level] { return detail::LevelNode::amount_of(level); }, Direction::in, amount};
}

detail::Threshold falls_to(const Level& level, double amount) {
    return {level, [&level] { return detail::LevelNode::amount_of(level); }, Direction::out, amount};
}

detail::Threshold has_moved(const Flow& flow, double amount) {
    return {flow.watched(), [flow] { return FlowState::of(flow).moved(); }, Direction::in, amount};
}

detail::Threshold has_moved(const Conduit& conduit, double amount) {
    return {conduit, [&conduit] { return detail::ConduitNode::of(conduit).moved(); }, Direction::in, amount};
}

}  // namespace hawser
