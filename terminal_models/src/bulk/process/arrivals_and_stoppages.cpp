// What comes to the process terminal from outside: vehicles, by themselves or sent for, and stoppages.
#include <hawser/terminal_models/bulk/approach/approach.hpp>
#include "bulk/generators/arrival_sources.hpp"
#include "bulk/process/terminal_parts.hpp"

namespace hawser::bulk {

namespace {

/// Sends vehicles straight to the terminal, or inbound trains onto the approach line if there is one.
class Gate final : public SimElement {
public:
    explicit Gate(TerminalParts& parts) : parts_(parts) {
        if (!parts.terminal.approach) return;
        line_ = &devs::start<Approach>(sim(), "approach", *parts.terminal.approach, parts.approach);
        connect(line_->arrived, arrived_);
        parts.quays.inbound.listeners.emplace_back([this](const port::Vehicle& train, port::Step step) {
            if (step == port::Step::berth) send(line_->events, *event_of(train, step, train.quay().berths()));
        });
    }

    void send_off(const Visit& visit) {
        (line_ != nullptr) && visit.side == Side::inbound ? send(line_->planned, visit) : parts_.receive(visit);
    }

private:
    Process process() override {
        while (line_ != nullptr) {
            const Visit train = co_await receive(arrived_);
            parts_.receive(train);
        }
    }

    TerminalParts& parts_;
    Approach* line_ = nullptr;
    Inbox<Visit> arrived_{sim(), "arrived"};
};

/// In the modes that the yard drives: sends for cargo that has room, or for vehicles to fetch cargo that is ready.
class Planner final : public SimElement {
public:
    Planner(TerminalParts& parts, Gate& gate, Side side);

private:
    struct Client {
        std::size_t number;
        const Yard::Customer* customer;
        Kilograms most;    // The most that the customer can keep.
        Kilograms target;  // The stock to refill or draw down to.
        bool is_ordered_for;
        Kilograms on_order = 0;  // Sent for, and not yet called.
        Kilograms awaited = 0;   // The loads in the queue of the other side.
        Kilograms need = 0;      // As of the last `serve_neediest`.
    };

    Process process() override;
    void serve_in_turn();
    void serve_blends();
    void serve_neediest();
    [[nodiscard]] Kilograms next_load(const Client& client) { return maker_.next_load(client.number, now()); }
    Kilograms send_for(Client& client);

    TerminalParts& parts_;
    Gate& gate_;
    Side side_;
    VisitMaker maker_;
    std::vector<Client> clients_;
    std::size_t next_blend_ = 0;
    bool has_blends_ = false;
    bool has_news_ = true;  // Something has happened on the other side.
};

/// Whether the vehicle has just been called, or has given up.
bool needs_no_more(const port::Vehicle& vehicle, port::Step step) {
    return step == port::Step::call || (step == port::Step::depart && !vehicle.is_called());
}

Process Planner::process() {
    const Var<std::uint64_t>& rounds = parts_.dispatcher->rounds;
    for (std::uint64_t seen = 0;; seen = rounds) {
        co_await advance_until([&] { return rounds != seen; }, rounds);
        if (side_ == Side::inbound && !std::exchange(has_news_, false)) continue;  // Nothing has made room or need.
        const bool by_need = side_ == Side::inbound && parts_.terminal.yard.refill_for_waiting;
        by_need ? serve_neediest() : serve_in_turn();
    }
}

void Planner::serve_in_turn() {
    for (Client& client : clients_) {
        if (!client.is_ordered_for || !client.customer->blend.empty()) continue;
        const Kilograms wanted = side_ == Side::inbound ? client.target - client.customer->taken()
                                                        : client.customer->ready() - client.target;
        while (next_load(client) <= wanted - client.on_order) send_for(client);
    }
    if (has_blends_ && side_ == Side::outbound) serve_blends();
}

// Blends that share an ingredient take turns, also from one round to the next.
void Planner::serve_blends() {
    const auto spare = [this](std::size_t source) {
        const Client& owner = clients_[source];
        return owner.customer->ready() - owner.target - owner.on_order;
    };
    for (std::size_t passed = 0; passed++ < clients_.size();) {
        Client& client = clients_[next_blend_];
        next_blend_ = (next_blend_ + 1) % clients_.size();
        if (client.customer->blend.empty() || next_load(client) > most_of(client.customer->blend, spare)) continue;
        send_for(client);
        passed = 0;
    }
}

void Planner::serve_neediest() {
    Kilograms room = parts_.yard.capacity();
    for (Client& client : clients_) {
        const Kilograms assured = client.customer->taken() + client.on_order;
        client.need = std::min(client.most, client.target + client.awaited) - assured;
        room -= assured;
    }
    while (true) {
        Client* neediest = nullptr;
        for (Client& client : clients_) {
            if (client.is_ordered_for && next_load(client) <= client.need &&
                (neediest == nullptr || client.need > neediest->need))
                neediest = &client;
        }
        if (neediest == nullptr || next_load(*neediest) > room) return;
        room -= send_for(*neediest);
    }
}

Kilograms Planner::send_for(Client& client) {
    const Visit visit = maker_.send_for(client.number, now());
    parts_.terminal.for_each_owner(visit, [this](Parcel part) { clients_[part.customer].on_order += part.load; });
    client.need -= visit.load;
    gate_.send_off(visit);
    return visit.load;
}

Planner::Planner(TerminalParts& parts, Gate& gate, Side side)
    : parts_(parts), gate_(gate), side_(side), maker_(sim(), parts.terminal, side) {
    const double share = side == Side::inbound ? parts.terminal.yard.refill_to : parts.terminal.yard.draw_down_to;
    for (const Yard::Customer& customer : parts.yard.customers()) {
        const Kilograms most = parts.yard.largest_load(side, clients_.size());
        clients_.push_back({clients_.size(), &customer, most, from_tonnes(to_tonnes(most) * share),
                            parts.terminal.orders_for(side, clients_.size())});
        has_blends_ = has_blends_ || !customer.blend.empty();
    }
    parts.quays[side].listeners.emplace_back([this](const port::Vehicle& vehicle, port::Step step) {
        if (needs_no_more(vehicle, step))
            parts_.terminal.for_each_owner(vehicle.visit,
                                           [this](Parcel part) { clients_[part.customer].on_order -= part.load; });
        has_news_ = has_news_ || (step == port::Step::depart && !vehicle.is_served());
    });
    parts.quays[opposite(side)].listeners.emplace_back([this](const port::Vehicle& vehicle, port::Step step) {
        has_news_ = true;
        if (step != port::Step::arrive && !needs_no_more(vehicle, step)) return;
        parts_.terminal.for_each_owner(vehicle.visit, [&](Parcel parcel) {
            clients_[parcel.customer].awaited += step == port::Step::arrive ? parcel.load : -parcel.load;
        });
    });
}

}  // namespace

void start_traffic(TerminalParts& parts) {
    Simulation& sim = parts.sim();
    const Terminal& terminal = parts.terminal;
    Gate& gate = sim.create<Gate>(parts);
    gate.start();
    const auto announce = [&parts, &gate](const Booking& booking) {
        const Visit& visit = booking.visit;
        parts.dispatcher->can_ever_serve(parts.quays[visit.side], visit) ? gate.send_off(visit)
                                                                         : parts.turn_away(visit);
        for (const Visit& sent_for : booking.sent_for) gate.send_off(sent_for);
    };
    for (const Side side : both_sides) {
        if (terminal.comes_by_itself(side)) {
            sim.create<Agent>(terminal, side, announce).start();
        } else if (terminal.mode == Mode::yard_demand || terminal.mode == Mode::yard_supply) {
            sim.create<Planner>(parts, gate, side).start();
        }
    }
    start_stoppages(parts);
}

void start_stoppages(TerminalParts& parts) {
    Simulation& sim = parts.sim();
    const auto stop = [&parts](Outage outage) {
        const auto apply = [&](auto* part) { outage.begins ? part->break_down() : part->repair(); };
        const std::vector<port::Machine*>& machines = parts.lists.machines;
        if (outage.machine == the_channel) return apply(parts.channel);
        outage.machine < machines.size() ? apply(machines[outage.machine])
                                         : apply(parts.lists.belts[outage.machine - machines.size()]);
    };
    for (const Stoppages& series : Stoppages::of(sim, parts.terminal)) sim.create<Stoppage>(series, stop).start();
}

}  // namespace hawser::bulk
