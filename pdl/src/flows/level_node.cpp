// A level's amount between events. Flows book what they move in the level's contents, so that no cargo is made or lost,
// and the ramp `amount_` gives the amount in between without asking each flow.
#include <fmt/format.h>
#include "flows/flow_network.hpp"

namespace hawser::detail {

LevelNode& LevelNode::of(Level& level) {
    if (!level.flows_) level.flows_ = std::make_unique<LevelNode>(level);
    return static_cast<LevelNode&>(*level.flows_);
}

LevelNode::LevelNode(Level& level) : FlowNode(*level.kernel_), level_(level), amount_{level.contents_.value()} {
    amount_.since = level.clock();
}

Ramp LevelNode::amount_of(const Level& level) {
    return level.flows_ ? static_cast<const LevelNode&>(*level.flows_).amount_ : Ramp{level.contents_.value()};
}

Ramp LevelNode::room_of(const Level& level) {
    const Ramp amount = amount_of(level);
    if (amount.value > level.capacity_) return {};
    return {level.capacity_ - amount.value, level.capacity_ != forever ? -amount.slope : 0, amount.since,
            level.capacity_};
}

Ramp LevelNode::total_of(const Level& level, Direction direction) {
    Ramp total{level.total(direction), 0, level.clock()};
    if (!level.flows_) return total;
    for (const FlowLink* const link : static_cast<const LevelNode&>(*level.flows_).running) {
        if ((link->share > 0) == (direction == Direction::in)) total.slope += std::abs(link->share) * link->flow->rate;
    }
    return total;
}

std::string LevelNode::limit_name(double share) const { return (share < 0 ? "the empty " : "the full ") + name(); }

double LevelNode::read_amount() const {
    note_read(amount_, level_.clock(), "rises_to() or falls_to()");
    return amount();
}

double LevelNode::total(Direction direction) const {
    return totals_.at(static_cast<std::size_t>(direction)).value() + unbooked(direction, level_.clock());
}

void LevelNode::book(double share, double moved) {
    level_.contents_.add(share * moved);
    level_.turnover_ += std::abs(share * moved);
    totals_[static_cast<std::size_t>(share > 0 ? Direction::in : Direction::out)].add(std::abs(share) * moved);
}

void LevelNode::settle_flows(Time now) {
    for (const FlowLink* const link : running) link->flow->settle(now);
}

/// The bound that the amount has reached but for rounding, or else the amount.
inline double LevelNode::near_bound(double amount, Time now) const {
    const double capacity = level_.capacity_;
    const double late = std::abs(amount_.slope) * rounding_of(now);
    if (std::min(amount, std::abs(capacity - amount)) > (1e-9 * level_.turnover_) + late) return amount;
    const double peak = std::max(amount, level_.amounts_.max());
    const double rounding = level_.rounding(1e-3 * peak) + late;
    const bool is_full = std::abs(capacity - amount) <= rounding;
    return is_full && capacity - amount < amount ? capacity : (amount <= rounding ? 0 : amount);
}

// The time of an event is rounded, so the flows have moved a little too much or too little. The fastest makes that
// good.
void LevelNode::align(double amount, Time now) {
    settle_flows(now);
    if (const double excess = level_.contents_.value() - amount; excess != 0 && !running.empty()) {
        const FlowLink& fastest = **std::ranges::max_element(
            running, {}, [](const FlowLink* link) { return std::abs(link->share) * link->flow->rate; });
        if (fastest.flow->rate > 0) fastest.flow->book(-excess / fastest.share);
    }
    level_.contents_ = CompensatedSum{amount};
    if (amount == 0) level_.turnover_ = 0;
    amount_.value = amount;
    if (amount_.slope != 0) amount_.since = now;
}

FlowNode::Limits LevelNode::limits(Time now) {
    const double amount = near_bound(amount_.at(now), now);
    if (amount_.slope != 0 && (amount == 0 || amount == level_.capacity_)) align(amount, now);
    return {amount >= level_.capacity_ ? 0 : forever, amount == 0 ? 0 : forever};
}

void LevelNode::update(Time now) {
    double in = 0;
    double out = 0;
    double amount = level_.contents_.value();
    bool starves = false;
    next_update_ = forever;
    bool blocks = false;
    for (const FlowLink* const link : running) {
        const FlowState& flow = *link->flow;
        (link->share > 0 ? in : out) += std::abs(link->share) * flow.rate;
        next_update_ = std::min(next_update_, flow.due);
        amount += link->share * flow.unbooked(now);
        if (flow.bottleneck == link) (link->share > 0 ? blocks : starves) = true;
    }
    const double capacity = level_.capacity_;
    const auto is_bound = [capacity](double value) { return value == 0 || value == capacity; };
    const double expected = amount_.at(now);
    amount = is_bound(expected) ? expected : near_bound(amount, now);
    if (is_bound(amount)) align(amount, now);

    // The rates keep the limit of a bound only if they were computed with it. If not, the next event is due at once.
    double slope = starves || blocks ? 0 : difference(in, out);
    if (joins && ((amount == 0 && slope < 0) || (amount >= capacity && slope > 0))) slope = 0;
    const Ramp next{amount, slope, now, std::max(amount, capacity)};
    const bool is_news = slope != amount_.slope || has_jumped_;
    if ((slope > 0) != (amount_.slope > 0) || (slope < 0) != (amount_.slope < 0) || has_jumped_) count_switch(next);
    note_end_of(amount_, now);
    amount_ = next;
    has_jumped_ = false;

    set_slope(level_.amounts_, amount, slope);
    starved_.set(starves, now);
    blocked_.set(blocks, now);
    level_.changed();
    level_.in_.queue.notify();
    level_.out_.queue.notify();
    schedule_next_event();
    const Kernel* const tracing = running.empty() ? running_kernel : &kernel;  // A level may outlive its simulation.
    if (is_news && tracing != nullptr && tracing->tracer != nullptr)
        tracing->trace(name(), Action::level, {.object = name(), .quantity = amount, .rate = slope}, {});
}

void LevelNode::count_switch(const Ramp& next) {
    const double steepest = std::max(std::abs(next.slope), std::abs(amount_.slope));
    const bool has_moved =
        std::abs(next.value - last_switch_.value) > (1e-9 * next.value) + (1e-12 * steepest * next.since);
    const bool has_rested = amount_.slope == 0 && next.since > last_switch_.since;
    switches_ = has_moved || has_rested || has_jumped_ ? 0 : switches_ + 1;
    last_switch_ = next;
    constexpr std::size_t most_switches = 10'000;
    if (switches_ <= most_switches + (2 * running.size())) return;
    switches_ = 0;
    kernel.flows->fail_later(
        fmt::format("chatter: a flow is switched on and off without end, while {0} stays at {1}; switch it on at one "
                    "amount and off at another, with a gap between them",
                    name(), format_number(next.value)));
}

void LevelNode::schedule_next_event() {
    const double capacity = level_.capacity_;
    const WaitQueue& queue = amount_.slope > 0 ? level_.out_.queue : level_.in_.queue;
    const double lot = queue.empty() ? forever : queue.least_unavailable();
    if (amount_.slope > 0) {
        next_mark_ = std::max(amount_.value, std::min(capacity, lot));
    } else {
        next_mark_ = amount_.value > capacity ? capacity : (lot < capacity ? capacity - lot : 0);
    }
    // The amount is put on a bound when that is due, so that time needs no correction, and ties with a wait as long.
    const bool is_bound = amount_.slope != 0 && (next_mark_ == 0 || next_mark_ == capacity);
    const Time due =
        is_bound ? amount_.since + ((next_mark_ - amount_.value) / amount_.slope) : amount_.time_of(next_mark_);
    if (on_calendar()) kernel.calendar.withdraw(*this);
    if (due < next_update_) kernel.calendar.schedule(*this, std::max(due, kernel.now), flow_event_priority);
}

void LevelNode::on_due() { announce(amount_.slope < 0 ? FlowCause::empty : FlowCause::full, kernel.now, {}); }

std::string LevelNode::event_name() const { return name() + " reaches " + format_number(next_mark_); }

void LevelNode::before_jump() {
    const Time now = level_.clock();
    settle_flows(now);
    if (const double amount = amount_.at(now); amount == 0 || amount == level_.capacity_) align(amount, now);
    set_slope(level_.amounts_, std::max(0.0, level_.contents_.value()), 0);
}

void LevelNode::after_jump() {
    amount_ = {level_.contents_.value(), amount_.slope, level_.clock()};
    has_jumped_ = true;
    announce(FlowCause::jump, level_.clock(), {});
}

void LevelNode::capacity_changed(Site site) { announce(FlowCause::capacity, level_.clock(), site); }

void LevelNode::queue_changed() {
    if (amount_.slope != 0) schedule_next_event();
}

void LevelNode::stop_flows() { leave_flows(); }

void LevelNode::reset() {
    const Time now = level_.clock();
    for (const Direction direction : {Direction::in, Direction::out})
        totals_.at(static_cast<std::size_t>(direction)) = RunningSum{-unbooked(direction, now)};
    starved_.reset(now);
    blocked_.reset(now);
}

void LevelNode::report(Figures& figures) const {
    figures.add(level_.name() + ".starved_time", starved_.read(level_.clock()));
    figures.add(level_.name() + ".blocked_time", blocked_.read(level_.clock()));
}

std::string LevelNode::describe_slope() const {
    if (amount_.slope == 0) return "";
    return (amount_.slope > 0 ? ", rising at a rate of " : ", falling at a rate of ") +
           format_number(std::abs(amount_.slope));
}

}  // namespace hawser::detail
