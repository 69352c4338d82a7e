// The transitions of the yard atomic.
#include <hawser/terminal_models/detail/bulk/devs/devs_modules.hpp>

namespace hawser::bulk::atomics {

namespace {

template <class Port>
PerSide<Port> ports_named(devs::Atomic& yard, const Terminal& terminal, const std::string& prefix) {
    return {{yard, prefix + terminal.sides.inbound.words.vehicle},
            {yard, prefix + terminal.sides.outbound.words.vehicle}};
}

}  // namespace

Yard::Yard(const Terminal& terminal)
    : events(ports_named<devs::Input<Event>>(*this, terminal, "iyard")),
      visits(ports_named<devs::Output<Visit>>(*this, terminal, "ocall")),
      orders(ports_named<devs::Output<Order>>(*this, terminal, "oyard")), storage_period_(terminal.yard.storage_period),
      controller_(sim(), terminal) {
    hold_for(0, once_settled);
}

void Yard::output() const {
    if (phase_ != Phase::ordering) return;
    for (const Order& order : decisions_->orders) orders[order.job->visit.side].send(order);
    for (const Visit& visit : decisions_->sent_for) visits[visit.side].send(visit);
}

void Yard::await_decision() {
    phase_ = news_ ? Phase::waiting : Phase::free;
    const Time next_ripe = ripening_.empty() ? forever : ripening_.front().first;
    hold_until(news_ ? now() : next_ripe, once_settled);
}

void Yard::internal() {
    if (phase_ == Phase::ordering) {
        await_decision();
        return;
    }
    for (; !ripening_.empty() && ripening_.front().first <= now(); ripening_.pop_front()) {
        controller_.ripen(*ripening_.front().second);
    }
    news_ = false;
    decisions_ = &controller_.decide(now());
    for (const auto& job : decisions_->stacked) ripening_.emplace_back(now() + storage_period_, job);
    if (decisions_->orders.empty() && decisions_->sent_for.empty()) {
        await_decision();
    } else {
        phase_ = Phase::ordering;
        hold_for(0);
    }
}

void Yard::external(Time /*elapsed*/) {
    for (const Side side : both_sides) {
        for (const Event& event : events[side]) {
            if (event.kind == Event::Kind::start) ++jobs_[side];
            if (event.kind == Event::Kind::finish) --jobs_[side];
            if (!controller_.heeds(event)) continue;
            controller_.note(event);
            news_ = true;
        }
    }
    for (const Outage& outage : outages) {
        if (!YardController::heeds(outage)) continue;
        controller_.note(outage);
        news_ = true;
    }
    if (phase_ != Phase::ordering) await_decision();
}

std::string Yard::state() const {
    std::string text = phase_ == Phase::free ? "" : (phase_ == Phase::waiting ? "waiting" : "ordering");
    if (jobs_.inbound > 0) text += text.empty() ? "stacking" : " and stacking";
    if (jobs_.outbound > 0) text += text.empty() ? "reclaiming" : " and reclaiming";
    return text.empty() ? "free" : text;
}

}  // namespace hawser::bulk::atomics
