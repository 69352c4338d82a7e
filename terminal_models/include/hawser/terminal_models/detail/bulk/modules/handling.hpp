// One side of the terminal, made of the parts, with the ports of the DEVS module. The yard's orders do the dispatching.
#pragma once

#include <hawser/pdl.hpp>
#include <hawser/terminal_models/bulk/data/messages.hpp>
#include <hawser/terminal_models/bulk/data/terminal.hpp>
#include <hawser/terminal_models/parts/vehicle.hpp>

namespace hawser::bulk::processes {

/// Sets each announced vehicle on its way, and passes the yard's orders on to it.
class Handling : public SimElement {
public:
    Handling(const Terminal& terminal, Side side);

    Inbox<Visit> visits{sim(), "visits"};
    Inbox<Order> orders{sim(), "orders"};
    Outbox<Event> events{sim(), "events"};

    SidePorts ports() { return {&visits.port(), &orders.port(), &events.port()}; }

private:
    Process process() override;
    [[nodiscard]] std::string default_name() const override { return data_.words.module; }

    void obey(const Order& order);

    const SideData& data_;
    parts::Quay quay_;
    std::deque<parts::Berth> berths_;
    std::deque<parts::Belt> belts_;
    std::unordered_map<std::uint32_t, parts::Vehicle*> vehicles_;
};

}  // namespace hawser::bulk::processes
