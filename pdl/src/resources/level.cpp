#include <fmt/format.h>
#include <hawser/pdl/resources/level.hpp>
#include "resources/quantity_checks.hpp"

namespace hawser {

using detail::Direction;

Level::Level(Simulation& sim, std::string name, double capacity, double amount)
    : Monitor(sim, std::move(name)), kernel_(&detail::kernel_of(sim)), capacity_(capacity), highest_capacity_(capacity),
      contents_(amount), turnover_(amount), amounts_(sim, {}, detail::is_quantity(amount) ? amount : 0, Keep::moments),
      in_(sim), out_(sim) {
    if (!detail::is_quantity(amount) || !(amount <= capacity)) {
        kernel_->fail(fmt::format("{} must begin with an amount from 0 to its capacity of {}, not {}",
                                  Level::watched_name(), capacity, amount));
    }
}

Level::~Level() {
    announce_destruction();
    dismiss_watchers();
    if (flows_) flows_->stop_flows();
}

bool Level::try_to(Direction direction, double amount, Priority priority) {
    if (detail::is_quantity(amount) && !detail::at_most(amount, highest_capacity_)) return false;
    detail::Transfer transfer{*this, direction, amount, priority};
    if (!transfer.over()) return false;
    transfer.complete();
    return true;
}

void Level::set_capacity(double capacity, Site site) {
    if (!(capacity >= 0))
        kernel_->fail(fmt::format("{} needs a capacity of 0 or more, not {}", watched_name(), capacity), site);
    pulse_.watch(in_.queue, clock(), [&] { capacity_ = capacity; });
    highest_capacity_ = std::max(highest_capacity_, capacity);
    changed();
    in_.queue.notify();
    if (flows_) flows_->capacity_changed(site);
}

double Level::total(Direction direction) const {
    return (direction == Direction::in ? in_ : out_).total + (flows_ ? flows_->total(direction) : 0);
}

void Level::reset() {
    in_.total = out_.total = 0;
    if (flows_) flows_->reset();
}

// 300 lots of 62.7 are not quite 300 times 62.7. But no more than a millionth of a lot passes for rounding.
double Level::rounding(double lot) const {
    constexpr double share_of_turnover = 64 * std::numeric_limits<double>::epsilon();
    return std::min(share_of_turnover * turnover_, 1e-6 * lot);
}

bool Level::allows(Direction direction, double lot) const {
    return direction == Direction::in ? detail::at_most(present_amount() + lot, capacity_ + rounding(lot))
                                      : detail::at_most(lot, present_amount() + rounding(lot));
}

void Level::move(Direction direction, double lot, Time waited) {
    const bool in = direction == Direction::in;
    if (flows_) flows_->before_jump();
    contents_.add(in ? lot : -lot);
    turnover_ += lot;
    if (in && contents_.value() >= capacity_ - rounding(lot)) contents_ = detail::CompensatedSum{capacity_};
    if (!in && contents_.value() <= rounding(lot)) contents_ = detail::CompensatedSum{turnover_ = 0};
    amounts_.set(contents_.value());
    side(direction).total += lot;
    side(direction).waits.add(waited);
    changed();
    side(in ? Direction::out : Direction::in).queue.notify();
    if (detail::is_tracing()) detail::trace_transfer(in ? Action::put : Action::get, *this, lot);
    if (flows_) flows_->after_jump();
}

void Level::add_to_snapshot(Snapshot& snapshot) const {
    if (name().empty()) return;
    const std::string limit = capacity_ != forever ? " of " + format_number(capacity_) : "";
    const std::string slope = flows_ ? flows_->describe_slope() : "";
    snapshot.variables.add([&] { return Snapshot::Variable{{}, name(), format_number(amount()) + limit + slope}; });
}

void Level::report(Figures& figures) const {
    figures.add(name() + ".mean", amounts_.mean());
    figures.add(name() + ".min", amounts_.min());
    figures.add(name() + ".max", amounts_.max());
    figures.add(name() + ".total_put", total_put());
    figures.add(name() + ".total_got", total_got());
    figures.add_summary(name() + ".mean_put_wait", in_.waits.mean(), in_.waits.count());
    figures.add_summary(name() + ".mean_get_wait", out_.waits.mean(), out_.waits.count());
    if (flows_) flows_->report(figures);
}

void Level::add_warnings(detail::WarningCollector& collector) const {
    if (!name().empty()) {
        in_.queue_length.warn_of_growth(collector, "the line for room in " + name());
        out_.queue_length.warn_of_growth(collector, "the line to get from " + name());
    }
    in_.queue.warn_if_unawaited(collector, "put() in " + watched_name());
    out_.queue.warn_if_unawaited(collector, "get() from " + watched_name());
    pulse_.add_warnings(collector, watched_name());
    warn_of_long_waits(collector);
    if (collector.goes_on() || capacity_ == highest_capacity_) return;
    const auto is_beyond = [&](const detail::QueueEntry* entry) {
        return !detail::at_most(entry->quantity(), std::max(capacity_, amount()));
    };
    if (std::ranges::any_of(in_.queue.entries(), is_beyond) || std::ranges::any_of(out_.queue.entries(), is_beyond)) {
        collector.warn(fmt::format("a put or get on {} waits for more than is left of its capacity; split the amount",
                                   watched_name()));
    }
}

void Level::warn_of_long_waits(detail::WarningCollector& collector) const {
    if (name().empty() || clock() == 0) return;
    for (const Side* const own : {&in_, &out_}) {
        // A getter may only be idle, since the supply has ended.
        const Time long_ago = std::min(clock() / (own == &in_ ? 2 : 10), clock() - (2 * own->waits.max()));
        const std::optional<std::string> waiter = own->queue.first_waiting_since(long_ago);
        if (!waiter || own->queue.can_serve_first()) continue;
        collector.warn(fmt::format("a {} {} has waited for most of the run, and is in no mean; see that {}{}{}",
                                   own == &in_ ? "put in" : "get from", name(),
                                   own == &in_ ? "something makes room for all of it" : "all of it comes",
                                   detail::WarningCollector::instance, *waiter));
    }
}

namespace detail {

Transfer::Transfer(Level& level, Direction direction, double amount, Priority priority)
    : QueuedClause(level, level.side(direction).queue, priority, amount), direction_(direction) {
    if (!is_quantity(amount) || !at_most(amount, level.highest_capacity_)) {
        fail_here(fmt::format("{}({}) can never be served: {} takes amounts from 0 to its capacity of {}",
                              direction == Direction::in ? "put" : "get", amount, level.watched_name(),
                              level.highest_capacity_),
                  {});
    }
    expect_use();
}

std::string Transfer::describe(Wording /*wording*/) const {
    return fmt::format("{}{} in {}", direction_ == Direction::in ? "room for " : "", format_number(quantity()),
                       owner_name());
}

}  // namespace detail

}  // namespace hawser
