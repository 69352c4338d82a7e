#include <fmt/core.h>

#include <algorithm>
#include <hawser/engine/text/format.hpp>
#include <hawser/pdl/resources/level.hpp>
#include <hawser/pdl/resources/quantity.hpp>

namespace hawser {

Level::Level(Simulation& sim, std::string name, double capacity, double amount)
    : Monitor(sim, std::move(name)), kernel_(&detail::kernel_of(sim)), capacity_(capacity),
      amounts_(sim, {}, detail::is_quantity(amount) ? amount : 0, Keep::moments), in_(sim), out_(sim) {
    if (!detail::is_quantity(amount) || !(amount <= capacity)) {
        kernel_->fail(fmt::format("{} must begin with an amount from 0 to its capacity of {}, not {}",
                                  Level::watched_name(), capacity, amount));
    }
}

void Level::report(Figures& figures) const {
    figures.add(name() + ".mean", amounts_.mean());
    figures.add(name() + ".min", amounts_.min());
    figures.add(name() + ".max", amounts_.max());
    figures.add(name() + ".total_put", in_.total);
    figures.add(name() + ".total_got", out_.total);
    figures.add(name() + ".mean_put_wait", in_.waits.mean());
    figures.add(name() + ".mean_get_wait", out_.waits.mean());
}

namespace detail {

Transfer::Transfer(Level& level, Flow flow, double amount, Priority priority)
    : InLine(level, level.side(flow).line, priority), flow_(flow), amount_(amount) {
    if (!is_quantity(amount) || !at_most(amount, level.capacity_)) {
        level.kernel_->fail(fmt::format("{}({}) can never be served: {} takes amounts from 0 to its capacity of {}",
                                        flow == Flow::in ? "put" : "get", amount, level.watched_name(),
                                        level.capacity_));
    }
}

bool Transfer::over() const {
    if (!alive() || !place_.is_first()) return false;
    return flow_ == Flow::in ? at_most(owner_->amount() + amount_, owner_->capacity_)
                             : at_most(amount_, owner_->amount());
}

void Transfer::complete() {
    Level& level = *owner_;
    const bool in = flow_ == Flow::in;
    level.amounts_.set(std::clamp(level.amount() + (in ? amount_ : -amount_), 0.0, level.capacity_));
    level.side(flow_).total += amount_;
    level.side(flow_).waits.add(waited());
    level.changed();
    level.side(in ? Flow::out : Flow::in).line.notify();
    if (level.kernel_->tracer != nullptr) {
        const Actor& actor = running_actor();
        Control::trace(actor, in ? Action::put : Action::get,
                       fmt::format("{} {} {}", format_number(amount_), in ? "in" : "from", level.watched_name()),
                       Control::site(actor));
    }
}

std::string Transfer::describe(Wording /*wording*/) const {
    return fmt::format("{}{} in {}", flow_ == Flow::in ? "room for " : "", format_number(amount_), owner_name());
}

}  // namespace detail

}  // namespace hawser
