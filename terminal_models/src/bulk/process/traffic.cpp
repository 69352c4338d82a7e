// What comes from outside the terminal: vehicles and stoppages.
#include <hawser/terminal_models/bulk/approach/approach.hpp>
#include <hawser/terminal_models/detail/bulk/draws/bookings.hpp>
#include "bulk/process/plant.hpp"

namespace hawser::bulk {

namespace {

/// Where vehicles are sent on their way: straight to the terminal, or trains onto the line in front of it.
class Gate final : public SimElement {
public:
    explicit Gate(Plant& plant) : plant_(plant) {
        if (!plant.terminal.approach) return;
        line_ = &devs::start<Approach>(sim(), "approach", *plant.terminal.approach, plant.approach);
        connect(line_->arrived, arrived_);
        plant.quays.inbound.listeners.emplace_back([this](const parts::Vehicle& train, parts::Step step) {
            if (step == parts::Step::berth) send(line_->events, *event_of(plant_.quays.inbound, train, step));
        });
    }

    void send_off(const Visit& visit) {
        line_ != nullptr&& visit.side == Side::inbound ? send(line_->planned, visit) : plant_.receive(visit);
    }

private:
    Process process() override {
        while (line_ != nullptr) {
            const Visit train = co_await receive(arrived_);
            plant_.receive(train);
        }
    }

    Plant& plant_;
    Approach* line_ = nullptr;
    Inbox<Visit> arrived_{sim(), "arrived"};
};

/// Announces the vehicles that come by themselves, and those that are sent for on their account.
struct Agent final : SimElement {
    Agent(Plant& site, Gate& way_in, Side side) : plant(site), gate(way_in), bookings(sim(), plant.terminal, side) {}

    Process process() override {
        while (const std::optional<Booking> booking = bookings.next()) {
            co_await advance_to(booking->known_at);
            if (plant.dispatcher->can_ever_serve(plant.quays[booking->visit.side], booking->visit)) {
                gate.send_off(booking->visit);
            } else {
                plant.turned_away.push_back({Event::Kind::turned_away, now(), booking->visit});
            }
            for (const Visit& visit : booking->sent_for) gate.send_off(visit);
        }
    }

    Plant& plant;
    Gate& gate;
    Bookings bookings;
};

/// Sends for cargo that there is room for, or for vehicles to fetch what is ready.
class Planner final : public SimElement {
public:
    Planner(Plant& plant, Gate& gate, Side side)
        : plant_(plant), gate_(gate), side_(side), maker_(sim(), plant.terminal, side),
          on_order_(plant.terminal.customers.size()) {
        const YardData& yard = plant.terminal.yard;
        for (std::size_t customer = 0; customer < on_order_.size(); ++customer) {
            targets_.push_back(from_tonnes(to_tonnes(plant.yard.largest_load(side, customer)) *
                                           (side == Side::inbound ? yard.refill_to : yard.draw_down_to)));
        }
        plant.quays[side].listeners.emplace_back([this](const parts::Vehicle& vehicle, parts::Step step) {
            if (step == parts::Step::berth) on_order_[vehicle.visit.customer] -= vehicle.visit.load;
        });
    }

private:
    Process process() override {
        const Var<std::uint64_t>& rounds = plant_.dispatcher->rounds;
        for (std::uint64_t seen = 0;; seen = rounds) {
            co_await advance_until([&] { return rounds != seen; }, rounds);
            std::size_t number = 0;
            for (const parts::Yard::Customer& customer : plant_.yard.customers()) send_for(number++, customer);
        }
    }

    void send_for(std::size_t number, const parts::Yard::Customer& customer) {
        const Kilograms wanted =
            side_ == Side::inbound ? targets_[number] - customer.taken() : customer.ready() - targets_[number];
        while (maker_.next_load(number, now()) <= wanted - on_order_[number]) {
            const Visit visit = maker_.send_for(number, now());
            on_order_[number] += visit.load;
            gate_.send_off(visit);
        }
    }

    Plant& plant_;
    Gate& gate_;
    Side side_;
    VisitMaker maker_;
    std::vector<Kilograms> on_order_;  // Per customer: sent for, and not yet at a berth.
    std::vector<Kilograms> targets_;   // Per customer: the stock to refill or draw down to.
};

/// The breakdowns of one machine, or a closure of several.
struct Stoppage final : SimElement {
    Stoppage(Plant& site, Stoppages given) : plant(site), series(std::move(given)) {}

    Process process() override {
        for (auto period = series.next(); period.from != forever; period = series.next()) {
            co_await advance_to(period.from);
            for (const std::size_t machine : series.machines()) plant.machines[machine]->break_down();
            co_await advance_to(period.until);
            for (const std::size_t machine : series.machines()) plant.machines[machine]->repair();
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
