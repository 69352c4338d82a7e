// In the modes that the yard drives: sends for cargo that there is room for, or for vehicles to fetch what is ready.
#pragma once

#include <hawser/terminal_models/detail/bulk/draws/bookings.hpp>
#include "bulk/process/gate.hpp"

namespace hawser::bulk {

class Planner final : public SimElement {
public:
    Planner(Plant& plant, Gate& gate, Side side);

private:
    struct Client {
        std::size_t number;
        const parts::Yard::Customer* customer;
        Kilograms most;          // That it can keep.
        Kilograms target;        // The stock to refill or draw down to.
        Kilograms on_order = 0;  // Sent for, and not yet called.
        Kilograms awaited = 0;   // By the vehicles in the queue of the other side.
        Kilograms need = 0;      // As last reckoned.
    };

    Process process() override;
    void serve_in_turn();
    void serve_neediest();
    [[nodiscard]] Kilograms next_load(const Client& client) { return maker_.next_load(client.number, now()); }
    Kilograms send_for(Client& client);

    Plant& plant_;
    Gate& gate_;
    Side side_;
    VisitMaker maker_;
    std::vector<Client> clients_;
    bool has_news_ = true;  // Of the other side.
};

}  // namespace hawser::bulk
