// What comes from outside the terminal: vehicles and stoppages.
#include <hawser/terminal_models/detail/bulk/draws/bookings.hpp>
#include "bulk/process/planner.hpp"

namespace hawser::bulk {

namespace {

/// Announces the vehicles that come by themselves, and those that are sent for on their account.
struct Agent final : SimElement {
    Agent(Plant& site, Gate& way_in, Side side) : plant(site), gate(way_in), bookings(sim(), plant.terminal, side) {}

    Process process() override {
        while (const std::optional<Booking> booking = bookings.next()) {
            co_await advance_to(booking->known_at);
            if (plant.dispatcher->can_ever_serve(plant.quays[booking->visit.side], booking->visit)) {
                gate.send_off(booking->visit);
            } else {
                plant.listed.note(
                    plant.turned_away.emplace_back(Event{Event::Kind::turned_away, now(), booking->visit}));
            }
            for (const Visit& visit : booking->sent_for) gate.send_off(visit);
        }
    }

    Plant& plant;
    Gate& gate;
    Bookings bookings;
};

/// A series of breakdowns or closures.
struct Stoppage final : SimElement {
    Stoppage(Plant& site, Stoppages given) : plant(site), series(std::move(given)) {}

    Process process() override {
        for (auto period = series.next(); period.from != forever; period = series.next()) {
            co_await advance_to(period.from);
            for (const std::size_t machine : series.machines())
                machine == the_channel ? plant.channel->break_down() : plant.machines[machine]->break_down();
            co_await advance_to(period.until);
            for (const std::size_t machine : series.machines())
                machine == the_channel ? plant.channel->repair() : plant.machines[machine]->repair();
        }
    }

    Plant& plant;
    Stoppages series;
};

}  // namespace

void start_traffic(Plant& plant) {
    Simulation& sim = plant.sim();
    const Terminal& terminal = plant.terminal;
    Gate& gate = sim.create<Gate>(plant);
    gate.start();
    for (const Side side : both_sides) {
        if (terminal.comes_by_itself(side)) {
            sim.create<Agent>(plant, gate, side).start();
        } else if (terminal.mode == Mode::yard_demand || terminal.mode == Mode::yard_supply) {
            sim.create<Planner>(plant, gate, side).start();
        }
    }
    for (const Stoppages& series : Stoppages::of(sim, terminal)) sim.create<Stoppage>(plant, series).start();
}

}  // namespace hawser::bulk
