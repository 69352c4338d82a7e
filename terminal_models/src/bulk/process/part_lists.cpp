#include "bulk/process/part_lists.hpp"

namespace hawser::bulk {

namespace {

void add_quay(Totals::OfSide& totals, const port::Quay& quay, const SideData& data) {
    constexpr double hours_per_day = 24;
    for (std::size_t customer = 0; customer < quay.accounts().size(); ++customer) {
        const port::Quay::Account& account = quay.accounts()[customer];
        Totals::Account& sum = totals.customers.at(customer);
        const std::uint64_t waits = sum.waits + account.waits.count();
        const double share = static_cast<double>(account.waits.count()) / std::max(1.0, static_cast<double>(waits));
        sum = {sum.moved + account.moved, sum.served + static_cast<double>(account.served),
               std::lerp(sum.mean_wait, account.waits.mean(), share), waits};
    }
    for (std::size_t i = 0; i < quay.class_accounts().size(); ++i) {
        const port::Quay::Account& account = quay.class_accounts()[i];
        totals.classes.at(i) = {totals.classes.at(i).served + static_cast<double>(account.served), &account.waits};
    }
    totals.served += static_cast<double>(quay.served());
    totals.causes += quay.waits();
    totals.arrived += static_cast<double>(quay.arrived());
    totals.waiting_mean += quay.waiting.mean_length();
    totals.waiting_end += static_cast<double>(quay.waiting.size());
    totals.longest_waiting = std::max(totals.longest_waiting, quay.waiting.max_age());
    totals.demurrage += quay.hours_on_demurrage() / hours_per_day * data.demurrage_per_day;
    if (totals.waits != nullptr) return;
    totals.waits = &quay.waiting.times();
    totals.turnarounds = &quay.in_port.times();
    totals.waits_to_leave = &quay.waits_to_leave;
}

}  // namespace

Totals PartLists::totals(const Terminal& terminal, Time now) const {
    Totals totals;
    if (yard != nullptr) {
        totals.stock_end = yard->tonnes();
        totals.stock_mean = yard->stock.mean();
        totals.stock_min = yard->stock.min();
        totals.stock_max = yard->stock.max();
    }
    for (const Side side : both_sides) {
        Totals::OfSide& own = totals.sides[side];
        own.customers.resize(terminal.customers.size());
        own.classes.resize(terminal.sides[side].classes.size());
        for (const port::Quay* const quay : quays[side]) add_quay(own, *quay, terminal.sides[side]);
        for (const port::Berth* const berth : berths[side]) own.occupancy.push_back(berth->utilisation());
    }
    for (const Event& event : turned_away) {
        if (event.visit.arrival >= terminal.warmup && event.visit.arrival <= now)
            ++totals.sides[event.visit.side].turned_away;
    }
    for (const port::Machine* const machine : machines) {
        totals.utilisation.push_back(machine->utilisation());
        totals.halted.push_back(machine->halted());
    }
    for (const port::Belt* const belt : belts) totals.belts.push_back(belt->occupancy());
    return totals;
}

std::optional<Event> event_of(const port::Vehicle& vehicle, port::Step step, const std::vector<port::Berth*>& berths) {
    Event::Kind kind{};
    switch (step) {
        case port::Step::arrive: kind = Event::Kind::arrive; break;
        case port::Step::berth: kind = Event::Kind::berth; break;
        case port::Step::start: kind = Event::Kind::start; break;
        case port::Step::finish: kind = Event::Kind::finish; break;
        case port::Step::cast_off: kind = Event::Kind::depart; break;
        case port::Step::depart:
            kind = vehicle.quay().channel != nullptr ? Event::Kind::clear : Event::Kind::depart;
            break;
        default: return std::nullopt;
    }
    return Event{kind, vehicle.now(), vehicle.visit, vehicle.is_called() ? position_of(&vehicle.berth(), berths) : 0};
}

void LogWriter::note(const port::Vehicle& vehicle, port::Step step) {
    if (const std::optional<Event> event = event_of(vehicle, step, parts_.berths[vehicle.visit.side]))
        events_.push_back(*event);
    const auto order = [&](Order::Kind kind) {
        orders_.push_back(
            {vehicle.now(), vehicle.job().serial_number(), {kind, std::make_shared<const Job>(describe(vehicle))}});
    };
    // A vehicle knows all causes of its wait only when the wait is over.
    const bool sails = vehicle.quay().channel != nullptr;
    if (step == (sails ? port::Step::call : port::Step::berth) && vehicle.is_called()) order(Order::Kind::serve);
    if (step == port::Step::berth && sails && vehicle.is_called()) order(Order::Kind::set_out);
    if (step == port::Step::halt) order(Order::Kind::halt);
    if (step == port::Step::go_on) order(Order::Kind::go_on);
    if (step == port::Step::finish) correct_duties(vehicle);
}

// An order holds the job's plan. With a change of rate, or a machine's own process, the job goes otherwise.
void LogWriter::correct_duties(const port::Vehicle& vehicle) {
    const auto last = std::find_if(orders_.rbegin(), orders_.rend(), [&](const Entry& entry) {
        return entry.job == vehicle.job().serial_number() &&
               (entry.order.kind == Order::Kind::serve || entry.order.kind == Order::Kind::set_out);
    });
    if (last != orders_.rend()) last->order.job = std::make_shared<const Job>(describe(vehicle));
}

void LogWriter::fill(Log& log) {
    for (const Side side : both_sides) {
        for (const port::Quay* const quay : parts_.quays[side]) {
            for (const port::Vehicle& vehicle : quay->in_port) {
                if (quay->reassign && vehicle.is_called() && !vehicle.is_served()) correct_duties(vehicle);
            }
        }
    }
    events_.insert(events_.end(), parts_.turned_away.begin(), parts_.turned_away.end());
    std::ranges::sort(events_, comes_before);
    log.events.insert(log.events.end(), events_.begin(), events_.end());
    std::ranges::stable_sort(orders_, {}, &Entry::job);
    std::ranges::stable_sort(orders_, [](const Entry& a, const Entry& b) {
        return a.time != b.time ? a.time < b.time : comes_before_in_instant(a.order, b.order);
    });
    for (const Entry& entry : orders_) log.orders.emplace_back(entry.time, entry.order);
}

Job LogWriter::describe(const port::Vehicle& vehicle) const {
    const port::Quay& quay = vehicle.quay();
    std::vector<port::Turn> turns = vehicle.job().past_turns();
    turns.insert(turns.end(), vehicle.job().turns().begin(), vehicle.job().turns().end());
    const auto line_of = [&](const port::Turn& turn) {
        return static_cast<std::size_t>(std::ranges::find(quay.lines(), turn.machine, &port::Quay::Line::machine) -
                                        quay.lines().begin());
    };
    Job job{vehicle.visit, position_of(&vehicle.berth(), parts_.berths[quay.side]), line_of(turns.front()),
            vehicle.job().work()};
    job.waits = vehicle.waited();
    if (vehicle.berth().is_continuous()) job.position = vehicle.position();
    if (quay.reassign)
        std::erase_if(turns, [](const port::Turn& turn) { return turn.is_done && turn.until == turn.from; });
    for (const PileLot& lot : Yard::lots_of(vehicle.reservation.get()))
        job.lots.push_back({lot.plot->strip.number, lot.mass, lot.plot->customer});
    for (const port::Turn& turn : turns)
        job.duties.push_back({position_of(turn.machine, parts_.machines), turn.from, turn.until});
    const auto at_quay =
        std::ranges::count_if(turns, [&](const auto& turn) { return line_of(turn) < quay.lines().size(); });
    // A log names the quay's machines last.
    std::rotate(job.duties.begin(), job.duties.begin() + at_quay, job.duties.end());
    return job;
}

}  // namespace hawser::bulk
