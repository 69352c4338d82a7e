#include <fmt/format.h>
#include <algorithm>
#include <hawser/terminal_models/detail/bulk/draws/bookings.hpp>
#include <map>

namespace hawser::bulk {

namespace {

Stream stream_of(Simulation& sim, Side side, std::string_view what) {
    return sim.stream(fmt::format("{}.{}", to_string(side), what));
}

/// A normal distribution of times has a tail below 0, which counts as 0.
Time duration(const Distribution& distribution, Stream& stream, Time now) {
    return std::max(0.0, distribution.sample(stream, now));
}

Distribution shares_of(const std::vector<Customer>& customers) {
    Distribution::Table weights;
    for (const Customer& customer : customers) weights.emplace_back(weights.size(), customer.share);
    return Distribution::discrete(weights);
}

}  // namespace

VisitMaker::VisitMaker(Simulation& sim, const Terminal& terminal, Side side)
    : terminal_(terminal), side_(side), next_loads_(terminal.customers.size()),
      lead_times_(stream_of(sim, side, "lead_time")), approaches_(stream_of(sim, side, "approach")),
      preparations_(stream_of(sim, side, "preparation")), departures_(stream_of(sim, side, "departure")) {
    for (const Customer& customer : terminal.customers) loads_.push_back(stream_of(sim, side, "load." + customer.name));
}

Kilograms VisitMaker::draw_load(std::size_t customer, Time now) {
    const double tonnes = terminal_.customers[customer].loads[side_].sample(loads_[customer], now);
    return from_tonnes(std::max(1.0, tonnes * terminal_.sides[side_].load_factor));
}

void VisitMaker::draw_next_load(std::size_t customer, Time now) {
    next_loads_[customer] =
        std::min({draw_load(customer, now), terminal_.largest_place(side_), terminal_.largest_pile(customer)});
}

Visit VisitMaker::make(std::size_t customer, Kilograms load, Time arrival) {
    const SideData& data = terminal_.sides[side_];
    return {side_,
            ++count_,
            customer,
            load,
            arrival,
            duration(data.approach, approaches_, arrival),
            duration(data.preparation, preparations_, arrival),
            duration(data.departure, departures_, arrival)};
}

Visit VisitMaker::send_for(std::size_t customer, Time from) {
    const Kilograms load = next_load(customer, from);
    next_loads_[customer] = 0;
    return make(customer, load, from + duration(terminal_.sides[side_].lead_time, lead_times_, from));
}

Bookings::Bookings(Simulation& sim, const Terminal& terminal, Side side)
    : terminal_(terminal), side_(side), maker_(sim, terminal, side), intervals_(stream_of(sim, side, "interval")),
      customers_(stream_of(sim, side, "customer")), customer_shares_(shares_of(terminal.customers)),
      unmatched_(terminal.customers.size()) {
    const bool drives = terminal.mode == (side == Side::outbound ? Mode::demand : Mode::supply);
    if (drives && !terminal.comes_by_itself(opposite(side))) other_side_.emplace(sim, terminal, opposite(side));
}

std::optional<Visit> Bookings::next_visit() {
    const SideData& data = terminal_.sides[side_];
    if (data.schedule) {
        if (rows_read_ == data.schedule->size()) return std::nullopt;
        const Call& call = (*data.schedule)[rows_read_++];
        const Kilograms load = std::max<Kilograms>(1, from_tonnes(to_tonnes(call.load) * data.load_factor));
        return maker_.make(call.customer, load, call.arrival / data.density_factor);
    }
    last_arrival_ += duration(*data.interval, intervals_, last_arrival_) / data.density_factor;
    if (last_arrival_ == forever) return std::nullopt;
    const auto customer = static_cast<std::size_t>(customer_shares_.sample(customers_));
    return maker_.make(customer, maker_.draw_load(customer, last_arrival_), last_arrival_);
}

std::optional<Booking> Bookings::next() {
    const std::optional<Visit> visit = next_visit();
    if (!visit) return std::nullopt;
    Booking booking{std::max(0.0, visit->arrival - terminal_.sides[side_].notice), *visit};
    booking.turned_away =
        visit->load > std::min(terminal_.largest_place(side_), terminal_.largest_pile(visit->customer));
    if (other_side_ && !booking.turned_away) send_for_other_side(booking);
    return booking;
}

// Cargo is brought in whole loads until the demand is covered, and fetched in whole loads that the supply fills.
void Bookings::send_for_other_side(Booking& booking) {
    const std::size_t customer = booking.visit.customer;
    const bool demand = side_ == Side::outbound;
    const Time from = demand ? booking.known_at : booking.visit.arrival;
    Kilograms& unmatched = unmatched_[customer];
    unmatched += booking.visit.load;
    while (unmatched >= (demand ? 1 : other_side_->next_load(customer, from))) {
        unmatched -= booking.sent_for.emplace_back(other_side_->send_for(customer, from)).load;
    }
}

std::vector<Stoppages> Stoppages::of(Simulation& sim, const Terminal& terminal) {
    std::vector<Stoppages> all;
    std::map<std::size_t, int> causes;  // A machine may fail in several ways.
    for (const Breakdowns& breakdowns : terminal.breakdowns) {
        Stoppages& series = all.emplace_back();
        series.machines_ = {breakdowns.machine};
        series.breakdowns_ = &breakdowns;
        series.stream_ = sim.stream(
            fmt::format("breakdowns.{}.{}", terminal.machines[breakdowns.machine].name, ++causes[breakdowns.machine]));
    }
    for (const Closure& closure : terminal.closures) {
        Stoppages& series = all.emplace_back();
        series.machines_ = closure.machines;
        series.closure_ = &closure;
    }
    return all;
}

Stoppages::Period Stoppages::next() {
    Period period{};
    if (closure_ != nullptr) {
        period.from = std::max(last_end_, count_ == 0 ? closure_->from : closure_->from + (count_ * closure_->every));
        period.until = period.from + closure_->length;
        ++count_;
    } else {
        period.from = last_end_ + duration(breakdowns_->between, *stream_, last_end_);
        period.until =
            period.from == forever ? forever : period.from + duration(breakdowns_->repair, *stream_, period.from);
    }
    last_end_ = period.until;
    return period;
}

}  // namespace hawser::bulk
