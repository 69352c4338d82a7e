// One run of the process formulation, with its log and its figures.
#include <hawser/events.hpp>
#include <hawser/terminal_models/bulk/approach/approach.hpp>
#include "bulk/data/kpis.hpp"
#include "bulk/process/terminal_parts.hpp"

namespace hawser::bulk {

namespace {

/// Writes the vehicles' steps in the words of a log.
class LogWriter final : public SimElement {
public:
    explicit LogWriter(TerminalParts& parts) : parts_(parts) {
        for (const Side side : both_sides) {
            parts.quays[side].listeners.emplace_back(
                [this](const port::Vehicle& vehicle, port::Step step) { note(vehicle, step); });
        }
    }

    void fill(Log& log) {
        events_.insert(events_.end(), parts_.turned_away.begin(), parts_.turned_away.end());
        std::ranges::sort(events_, comes_before);
        log.events.insert(log.events.end(), events_.begin(), events_.end());
        std::ranges::stable_sort(orders_, {}, &Entry::job);
        std::ranges::stable_sort(orders_, [](const Entry& a, const Entry& b) {
            return a.time != b.time ? a.time < b.time : comes_before_in_instant(a.order, b.order);
        });
        for (const Entry& entry : orders_) log.orders.emplace_back(entry.time, entry.order);
        log.approach = parts_.approach;
        if (parts_.terminal.ends_with_lists) log.end = parts_.listed.end();
    }

private:
    struct Entry {
        Time time;
        std::uint64_t job;
        Order order;
    };

    void note(const port::Vehicle& vehicle, port::Step step) {
        const port::Quay& quay = parts_.quays[vehicle.visit.side];
        if (const std::optional<Event> event = event_of(quay, vehicle, step)) events_.push_back(*event);
        const auto order = [&](Order::Kind kind) {
            orders_.push_back({now(), vehicle.job().serial_number(), {kind, describe(quay, vehicle)}});
        };
        // A vehicle knows all causes of its wait only when the wait is over.
        if (step == (quay.channel != nullptr ? port::Step::call : port::Step::berth)) order(Order::Kind::serve);
        if (step == port::Step::berth && quay.channel != nullptr) order(Order::Kind::set_out);
        if (step == port::Step::halt) order(Order::Kind::halt);
        if (step == port::Step::go_on) order(Order::Kind::go_on);
    }

    [[nodiscard]] std::shared_ptr<const Job> describe(const port::Quay& quay, const port::Vehicle& vehicle) const {
        const std::vector<port::Turn>& turns = vehicle.job().turns();
        const auto line_of = [&](const port::Turn& turn) {
            return static_cast<std::size_t>(std::ranges::find(quay.lines(), turn.machine, &port::Quay::Line::machine) -
                                            quay.lines().begin());
        };
        Job job{vehicle.visit, position_of(&vehicle.berth(), quay.berths()), line_of(turns.front()),
                vehicle.job().work()};
        job.waits = vehicle.waited();
        for (const PileLot& lot : Yard::lots_of(vehicle.reservation.get()))
            job.lots.push_back({lot.plot->strip.number, lot.mass, lot.plot->customer});
        for (const port::Turn& turn : turns)
            job.duties.push_back({position_of(turn.machine, parts_.machines), turn.from, turn.until});
        const auto at_quay =
            std::ranges::count_if(turns, [&](const auto& turn) { return line_of(turn) < quay.lines().size(); });
        // A log names the quay's machines last.
        std::rotate(job.duties.begin(), job.duties.begin() + at_quay, job.duties.end());
        return std::make_shared<const Job>(std::move(job));
    }

    TerminalParts& parts_;
    std::vector<Event> events_;
    std::vector<Entry> orders_;
};

Totals::OfSide totals_of(const TerminalParts& parts, Side side) {
    constexpr double hours_per_day = 24;
    const Terminal& terminal = parts.terminal;
    const port::Quay& quay = parts.quays[side];
    Totals::OfSide totals;
    for (const port::Quay::Account& account : quay.accounts()) {
        totals.customers.push_back(
            {account.moved, static_cast<double>(account.served), account.waits.mean(), account.waits.count()});
    }
    totals.customers.resize(terminal.customers.size());
    for (const port::Quay::Account& account : quay.class_accounts())
        totals.classes.push_back({static_cast<double>(account.served), &account.waits});
    totals.classes.resize(terminal.sides[side].classes.size());
    totals.served = static_cast<double>(quay.served());
    totals.causes = quay.waits();
    totals.waits_to_leave = &quay.waits_to_leave;
    for (const Event& event : parts.turned_away) {
        if (event.visit.side == side && event.visit.arrival >= terminal.warmup && event.visit.arrival <= parts.now())
            ++totals.turned_away;
    }
    for (const port::Berth* const berth : quay.berths()) totals.occupancy.push_back(berth->utilisation());
    totals.arrived = static_cast<double>(quay.arrived());
    totals.waiting_mean = quay.waiting.mean_length();
    totals.waiting_end = static_cast<double>(quay.waiting.size());
    totals.longest_waiting = quay.waiting.max_age();
    totals.waits = &quay.waiting.times();
    totals.turnarounds = &quay.in_port.times();
    totals.demurrage = quay.hours_on_demurrage() / hours_per_day * terminal.sides[side].demurrage_per_day;
    return totals;
}

}  // namespace

Figures simulate_with(Simulation& sim, const Terminal& terminal, const Replacements& replacements, Log* log) {
    TerminalParts& parts = sim.create<TerminalParts>(terminal, replacements);
    start_traffic(parts);
    LogWriter* const writer = log != nullptr ? &sim.create<LogWriter>(parts) : nullptr;
    const auto end_warmup = [&sim, &parts] {
        sim.reset_statistics(parts.yard.stock);  // The first statistic of the terminal.
        parts.stock_after_warmup = parts.yard.tonnes();
    };
    schedule_at(sim, terminal.warmup, end_warmup, {"end of warm-up", Priority{INT16_MIN}});
    parts.listed.run(sim);
    if (writer != nullptr) writer->fill(*log);

    Totals totals;
    totals.stock_start = parts.stock_after_warmup;
    totals.stock_end = parts.yard.tonnes();
    totals.stock_mean = parts.yard.stock.mean();
    totals.stock_min = parts.yard.stock.min();
    totals.stock_max = parts.yard.stock.max();
    for (const Side side : both_sides) totals.sides[side] = totals_of(parts, side);
    for (const port::Machine* const machine : parts.machines) {
        totals.utilisation.push_back(machine->utilisation());
        totals.halted.push_back(machine->halted());
    }
    Figures figures = totals.figures(terminal, parts.listed);
    if (terminal.approach) figures.add(approach_figures(terminal, parts.approach, parts.listed.end()));
    return figures;
}

}  // namespace hawser::bulk
