#include <fmt/format.h>
#include <algorithm>
#include <hawser/terminal_models/detail/bulk/generators/arrival_generators.hpp>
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

void set_class(Visit& visit, std::uint32_t ship_class, const SideData& data) {
    visit.ship_class = ship_class;
    if (ship_class == 0) return;
    visit.tugs = data.classes[ship_class - 1].tugs;
    visit.efficiency = data.classes[ship_class - 1].efficiency;
}

std::string name_of(std::size_t stopped, const Terminal& terminal) {
    if (stopped == the_channel) return "channel";
    const std::size_t machines = terminal.machines.size();
    return stopped < machines ? terminal.machines[stopped].name : "belt." + terminal.belts[stopped - machines].name;
}

template <class Named>
Distribution shares_of(const std::vector<Named>& choices) {
    Distribution::Table weights;
    for (const Named& choice : choices) weights.emplace_back(weights.size(), choice.share);
    return weights.empty() ? Distribution{} : Distribution::discrete(weights);
}

/// No vehicle brings a blend, so on the inbound side its share goes to its ingredients.
Distribution customer_shares(std::vector<Customer> customers, Side side) {
    for (Customer& customer : customers) {
        if (customer.blend.empty() || side == Side::outbound) continue;
        for (const auto& [source, share] : customer.blend) customers[source].share += customer.share * share;
        customer.share = 0;
    }
    return shares_of(customers);
}

}  // namespace

VisitMaker::VisitMaker(Simulation& sim, const Terminal& terminal, Side side)
    : terminal_(terminal), side_(side), next_loads_(terminal.customers.size()),
      lead_times_(stream_of(sim, side, "lead_time")), approaches_(stream_of(sim, side, "approach")),
      preparations_(stream_of(sim, side, "preparation")), departures_(stream_of(sim, side, "departure")),
      classes_(stream_of(sim, side, "class")), hulls_(stream_of(sim, side, "hull")),
      class_shares_(shares_of(terminal.sides[side].classes)), next_ships_(terminal.customers.size()) {
    for (const Customer& customer : terminal.customers) loads_.push_back(stream_of(sim, side, "load." + customer.name));
}

std::uint32_t VisitMaker::draw_class() {
    return terminal_.sides[side_].classes.empty() ? 0 : 1 + static_cast<std::uint32_t>(class_shares_.sample(classes_));
}

Kilograms VisitMaker::draw_load(std::size_t customer, Time now, std::uint32_t ship_class) {
    const SideData& data = terminal_.sides[side_];
    const Distribution& loads = ship_class > 0 && data.classes[ship_class - 1].load
                                    ? *data.classes[ship_class - 1].load
                                    : terminal_.customers[customer].loads[side_];
    return from_tonnes(std::max(1.0, loads.sample(loads_[customer], now) * data.load_factor));
}

Hull VisitMaker::draw_hull(std::uint32_t ship_class, Time now) {
    const SideData& data = terminal_.sides[side_];
    if (ship_class == 0 && !data.hulls) return {};
    const Hulls& hulls = ship_class > 0 ? data.classes[ship_class - 1].hulls : *data.hulls;
    const auto metres = [&](const Distribution& sizes) { return std::max(0.0, sizes.sample(hulls_, now)); };
    return {metres(hulls.length), metres(hulls.draught), metres(hulls.ballast_draught)};
}

// Nobody sends for a ship that cannot get to a berth.
void VisitMaker::draw_next_load(std::size_t customer, Time now) {
    constexpr int most_tries = 10'000;
    auto& [ship_class, hull] = next_ships_[customer];
    for (int tries = 0; tries < most_tries; ++tries) {
        ship_class = draw_class();
        hull = draw_hull(ship_class, now);
        const Kilograms largest = terminal_.largest_place(side_, hull, now);
        if (largest == 0) continue;
        next_loads_[customer] =
            std::min({draw_load(customer, now, ship_class), largest, terminal_.largest_pile(customer)});
        return;
    }
    const Vocabulary& words = terminal_.sides[side_].words;
    throw InputError(fmt::format("no {0} {1} that is sent for can get to a {2}; check the lengths and depths in [{0}]",
                                 to_string(side_), words.vehicle, words.place));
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
    Visit visit = make(customer, load, from + duration(terminal_.sides[side_].lead_time, lead_times_, from));
    visit.hull = next_ships_[customer].second;
    set_class(visit, next_ships_[customer].first, terminal_.sides[side_]);
    return visit;
}

ArrivalGenerator::ArrivalGenerator(Simulation& sim, const Terminal& terminal, Side side)
    : terminal_(terminal), side_(side), maker_(sim, terminal, side), intervals_(stream_of(sim, side, "interval")),
      customers_(stream_of(sim, side, "customer")), customer_shares_(customer_shares(terminal.customers, side)),
      unmatched_(terminal.customers.size()) {
    const bool drives = terminal.mode == (side == Side::outbound ? Mode::demand : Mode::supply);
    if (drives && !terminal.comes_by_itself(opposite(side))) other_side_.emplace(sim, terminal, opposite(side));
}

Visit ArrivalGenerator::visit_of(const Call& call) {
    const SideData& data = terminal_.sides[side_];
    const auto scaled = [&](Kilograms load) {
        return std::max<Kilograms>(1, from_tonnes(to_tonnes(load) * data.load_factor));
    };
    const auto customer =
        call.draws_customer ? static_cast<std::size_t>(customer_shares_.sample(customers_)) : call.customer;
    Visit visit =
        maker_.make(customer, call.parcels.empty() ? scaled(call.load) : 0, call.arrival / data.density_factor);
    for (const Parcel& parcel : call.parcels)
        visit.load += visit.parcels.emplace_back(Parcel{parcel.customer, scaled(parcel.load)}).load;
    const Hull usual = maker_.draw_hull(call.ship_class, visit.arrival);
    visit.hull = {call.length.value_or(usual.length), call.draught.value_or(usual.draught),
                  call.ballast_draught.value_or(usual.ballast_draught)};
    set_class(visit, call.ship_class, data);
    return visit;
}

std::optional<Visit> ArrivalGenerator::next_visit() {
    const SideData& data = terminal_.sides[side_];
    if (data.schedule) {
        if (rows_read_ == data.schedule->size()) return std::nullopt;
        return visit_of((*data.schedule)[rows_read_++]);
    }
    last_arrival_ += duration(*data.interval, intervals_, last_arrival_) / data.density_factor;
    if (last_arrival_ == forever) return std::nullopt;
    const auto customer = static_cast<std::size_t>(customer_shares_.sample(customers_));
    const std::uint32_t ship_class = maker_.draw_class();
    Visit visit = maker_.make(customer, maker_.draw_load(customer, last_arrival_, ship_class), last_arrival_);
    visit.hull = maker_.draw_hull(ship_class, last_arrival_);
    set_class(visit, ship_class, data);
    return visit;
}

std::optional<Booking> ArrivalGenerator::next() {
    const std::optional<Visit> visit = next_visit();
    if (!visit) return std::nullopt;
    Booking booking{std::max(0.0, visit->arrival - terminal_.sides[side_].notice), *visit};
    booking.turned_away = !terminal_.can_ever_serve(*visit);
    if (other_side_ && !booking.turned_away) send_for_other_side(booking);
    return booking;
}

// Cargo is brought in whole loads until the demand is covered, and fetched in whole loads that the supply fills.
void ArrivalGenerator::send_for_other_side(Booking& booking) {
    const bool demand = side_ == Side::outbound;
    const Time from = demand ? booking.known_at : booking.visit.arrival;
    terminal_.for_each_owner(booking.visit, [&](Parcel parcel) {
        Kilograms& unmatched = unmatched_[parcel.customer];
        unmatched += parcel.load;
        if (!terminal_.orders_for(opposite(side_), parcel.customer)) return send_for_blends(booking);
        while (unmatched >= (demand ? 1 : other_side_->next_load(parcel.customer, from)))
            unmatched -= booking.sent_for.emplace_back(other_side_->send_for(parcel.customer, from)).load;
    });
}

// Blends that share an ingredient take turns.
void ArrivalGenerator::send_for_blends(Booking& booking) {
    const auto unmatched = [this](std::size_t source) { return unmatched_[source]; };
    for (std::size_t passed = 0; passed++ < unmatched_.size();) {
        const std::size_t customer = std::exchange(next_blend_, (next_blend_ + 1) % unmatched_.size());
        const std::vector<Ingredient>& blend = terminal_.customers[customer].blend;
        if (blend.empty() || other_side_->next_load(customer, booking.visit.arrival) > most_of(blend, unmatched))
            continue;
        const Visit& visit = booking.sent_for.emplace_back(other_side_->send_for(customer, booking.visit.arrival));
        for (const Parcel& part : parts_of(blend, visit.load)) unmatched_[part.customer] -= part.load;
        passed = 0;
    }
}

std::vector<Stoppages> Stoppages::of(Simulation& sim, const Terminal& terminal) {
    std::vector<Stoppages> all;
    std::map<std::string, int> causes;  // A machine may fail in several ways.
    for (const Breakdowns& breakdowns : terminal.breakdowns) {
        Stoppages& series = all.emplace_back();
        series.machines_ = breakdowns.together.empty() ? std::vector{breakdowns.machine} : breakdowns.together;
        series.breakdowns_ = &breakdowns;
        const std::string name = breakdowns.together.empty() ? name_of(breakdowns.machine, terminal) : "together";
        series.stream_ = sim.stream(fmt::format("breakdowns.{}.{}", name, ++causes[name]));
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
