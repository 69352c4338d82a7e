#include "bulk/process/planner.hpp"

namespace hawser::bulk {

namespace {

/// It is called, or a vehicle of the user's own gives up.
bool needs_no_more(const parts::Vehicle& vehicle, parts::Step step) {
    return step == parts::Step::call || (step == parts::Step::depart && !vehicle.is_called());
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
    while (true) {
        Client* neediest = nullptr;
        for (Client& client : clients_) {
            if (next_load(client) <= client.need && (neediest == nullptr || client.need > neediest->need))
                neediest = &client;
        }
        if (neediest == nullptr || next_load(*neediest) > room) return;
        room -= send_for(*neediest);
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
        if (needs_no_more(vehicle, step)) clients_[vehicle.visit.customer].on_order -= vehicle.visit.load;
        has_news_ = has_news_ || (step == parts::Step::depart && !vehicle.is_served());
    });
    plant.quays[opposite(side)].listeners.emplace_back([this](const parts::Vehicle& vehicle, parts::Step step) {
        has_news_ = true;
        if (step != parts::Step::arrive && !needs_no_more(vehicle, step)) return;
        for_each_parcel(vehicle.visit, [&](const Visit& parcel) {
            clients_[parcel.customer].awaited += step == parts::Step::arrive ? parcel.load : -parcel.load;
        });
    });
}

}  // namespace hawser::bulk
