#include "bulk/process/planner.hpp"

namespace hawser::bulk {

namespace {

/// For a berth, or because a vehicle of the user's own gives up.
bool leaves_queue(const parts::Vehicle& vehicle, parts::Step step) {
    return step == parts::Step::berth || (step == parts::Step::depart && vehicle.is_in(vehicle.quay().waiting));
}

}  // namespace

Process Planner::process() {
    const Var<std::uint64_t>& rounds = plant_.dispatcher->rounds;
    for (std::uint64_t seen = 0;; seen = rounds) {
        co_await advance_until([&] { return rounds != seen; }, rounds);
        if (side_ == Side::inbound && !std::exchange(has_news_, false)) continue;  // Nothing has made room or need.
        const bool by_need = side_ == Side::inbound && plant_.terminal.yard.refill_for_waiting;
        by_need ? serve_neediest() : serve_in_turn();
    }
}

void Planner::serve_in_turn() {
    for (Client& client : clients_) {
        const Kilograms wanted = side_ == Side::inbound ? client.target - client.customer->taken()
                                                        : client.customer->ready() - client.target;
        while (next_load(client) <= wanted - client.on_order) send_for(client);
    }
}

void Planner::serve_neediest() {
    Kilograms room = plant_.yard.capacity();
    for (Client& client : clients_) {
        const Kilograms assured = client.customer->taken() + client.on_order;
        client.need = std::min(client.most, client.target + client.awaited) - assured;
        room -= assured;
    }
    const auto claim_of = [&](const Client& client) { return next_load(client) <= client.need ? client.need : 0; };
    while (true) {
        Client& neediest = *std::ranges::max_element(clients_, {}, claim_of);
        if (claim_of(neediest) == 0 || next_load(neediest) > room) return;
        room -= send_for(neediest);
    }
}

Kilograms Planner::send_for(Client& client) {
    const Visit visit = maker_.send_for(client.number, now());
    client.on_order += visit.load;
    client.need -= visit.load;
    gate_.send_off(visit);
    return visit.load;
}

Planner::Planner(Plant& plant, Gate& gate, Side side)
    : plant_(plant), gate_(gate), side_(side), maker_(sim(), plant.terminal, side) {
    const double share = side == Side::inbound ? plant.terminal.yard.refill_to : plant.terminal.yard.draw_down_to;
    for (const parts::Yard::Customer& customer : plant.yard.customers()) {
        const Kilograms most = plant.yard.largest_load(side, clients_.size());
        clients_.push_back({clients_.size(), &customer, most, from_tonnes(to_tonnes(most) * share)});
    }
    plant.quays[side].listeners.emplace_back([this](const parts::Vehicle& vehicle, parts::Step step) {
        if (leaves_queue(vehicle, step)) clients_[vehicle.visit.customer].on_order -= vehicle.visit.load;
        has_news_ = has_news_ || (step == parts::Step::depart && !vehicle.is_served());
    });
    plant.quays[opposite(side)].listeners.emplace_back([this](const parts::Vehicle& vehicle, parts::Step step) {
        has_news_ = true;
        if (step == parts::Step::arrive) clients_[vehicle.visit.customer].awaited += vehicle.visit.load;
        if (leaves_queue(vehicle, step)) clients_[vehicle.visit.customer].awaited -= vehicle.visit.load;
    });
}

}  // namespace hawser::bulk
