// A run of the plant, and its figures, which are read off its parts.
#include <hawser/events.hpp>
#include <hawser/terminal_models/bulk/approach/approach.hpp>
#include "bulk/data/totals.hpp"
#include "bulk/process/plant.hpp"

namespace hawser::bulk {

namespace {

/// Writes the vehicles' steps in the words of a log.
class Scribe final : public SimElement {
public:
    explicit Scribe(Plant& plant) : plant_(plant) {
        for (const Side side : both_sides) {
            plant.quays[side].listeners.emplace_back(
                [this](const parts::Vehicle& vehicle, parts::Step step) { note(vehicle, step); });
        }
    }

    void fill(Log& log) {
        events_.insert(events_.end(), plant_.turned_away.begin(), plant_.turned_away.end());
        std::ranges::sort(events_, comes_before);
        log.events.insert(log.events.end(), events_.begin(), events_.end());
        std::ranges::stable_sort(orders_, {}, &Entry::job);
        std::ranges::stable_sort(orders_, [](const Entry& a, const Entry& b) {
            return a.time != b.time ? a.time < b.time : comes_before_in_instant(a.order, b.order);
        });
        for (const Entry& entry : orders_) log.orders.emplace_back(entry.time, entry.order);
        log.approach = plant_.approach;
        if (plant_.terminal.ends_with_lists) log.end = plant_.listed.end();
    }

private:
    struct Entry {
        Time time;
        std::uint64_t job;
        Order order;
    };

    void note(const parts::Vehicle& vehicle, parts::Step step) {
        const parts::Quay& quay = plant_.quays[vehicle.visit.side];
        if (const std::optional<Event> event = event_of(quay, vehicle, step)) events_.push_back(*event);
        const auto order = [&](Order::Kind kind) {
            orders_.push_back({now(), vehicle.job().serial_number(), {kind, describe(quay, vehicle)}});
        };
        // Only when its wait is over does it know all of its causes.
        if (step == (quay.channel != nullptr ? parts::Step::call : parts::Step::berth)) order(Order::Kind::serve);
        if (step == parts::Step::berth && quay.channel != nullptr) order(Order::Kind::set_out);
        if (step == parts::Step::halt) order(Order::Kind::halt);
        if (step == parts::Step::go_on) order(Order::Kind::go_on);
    }

    [[nodiscard]] std::shared_ptr<const Job> describe(const parts::Quay& quay, const parts::Vehicle& vehicle) const {
        const std::vector<parts::Turn>& turns = vehicle.job().turns();
        const auto line_of = [&](const parts::Turn& turn) {
            return static_cast<std::size_t>(std::ranges::find(quay.lines(), turn.machine, &parts::Quay::Line::machine) -
                                            quay.lines().begin());
        };
        Job job{vehicle.visit, position_of(&vehicle.berth(), quay.berths()), line_of(turns.front()),
                vehicle.job().work()};
        job.waits = vehicle.waited();
        for (const parts::Yard::Lot& lot : vehicle.lots())
            job.lots.push_back({lot.plot->strip.number, lot.mass, lot.plot->customer});
        for (const parts::Turn& turn : turns)
            job.duties.push_back({position_of(turn.machine, plant_.machines), turn.from, turn.until});
        const auto at_quay =
            std::ranges::count_if(turns, [&](const auto& turn) { return line_of(turn) < quay.lines().size(); });
        std::ranges::rotate(job.duties, job.duties.begin() + at_quay);  // A log names the quay's machines last.
        return std::make_shared<const Job>(std::move(job));
    }

    Plant& plant_;
    std::vector<Event> events_;
    std::vector<Entry> orders_;
};

Totals::OfSide totals_of(const Plant& plant, Side side) {
    constexpr double hours_per_day = 24;
    const Terminal& terminal = plant.terminal;
    const parts::Quay& quay = plant.quays[side];
    Totals::OfSide totals;
    for (const parts::Quay::Account& account : quay.accounts()) {
        totals.customers.push_back(
            {account.moved, static_cast<double>(account.served), account.waits.mean(), account.waits.count()});
    }
    totals.customers.resize(terminal.customers.size());
    for (const parts::Quay::Account& account : quay.class_accounts())
        totals.classes.push_back({static_cast<double>(account.served), &account.waits});
    totals.classes.resize(terminal.sides[side].classes.size());
    totals.served = static_cast<double>(quay.served());
    totals.causes = quay.waits();
    totals.waits_to_leave = &quay.waits_to_leave;
    for (const Event& event : plant.turned_away) {
        if (event.visit.side == side && event.visit.arrival >= terminal.warmup && event.visit.arrival <= plant.now())
            ++totals.turned_away;
    }
    for (const parts::Berth* const berth : quay.berths()) totals.occupancy.push_back(berth->utilisation());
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
    Plant& plant = sim.create<Plant>(terminal, replacements);
    start_traffic(plant);
    Scribe* const scribe = log != nullptr ? &sim.create<Scribe>(plant) : nullptr;
    const auto end_warmup = [&sim, &plant] {
        sim.reset_statistics(plant.yard.stock);  // The first of the plant's.
        plant.stock_after_warmup = plant.yard.tonnes();
    };
    schedule_at(sim, terminal.warmup, end_warmup, {"end of warm-up", Priority{INT16_MIN}});
    plant.listed.run(sim);
    if (scribe != nullptr) scribe->fill(*log);

    Totals totals;
    totals.stock_start = plant.stock_after_warmup;
    totals.stock_end = plant.yard.tonnes();
    totals.stock_mean = plant.yard.stock.mean();
    totals.stock_min = plant.yard.stock.min();
    totals.stock_max = plant.yard.stock.max();
    for (const Side side : both_sides) totals.sides[side] = totals_of(plant, side);
    for (const parts::Machine* const machine : plant.machines) {
        totals.utilisation.push_back(machine->utilisation());
        totals.halted.push_back(machine->halted());
    }
    Figures figures = totals.figures(terminal, plant.listed);
    if (terminal.approach) figures.add(approach_figures(terminal, plant.approach, plant.listed.end()));
    return figures;
}

}  // namespace hawser::bulk
