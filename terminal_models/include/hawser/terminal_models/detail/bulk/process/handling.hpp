// One side of the terminal, as processes: ship loading or unloading, train loading or unloading, or barge loading.
#pragma once

#include <hawser/pdl.hpp>
#include <hawser/terminal_models/bulk/data/messages.hpp>
#include <hawser/terminal_models/bulk/data/terminal.hpp>

namespace hawser::bulk::processes {

class Vehicle;

/// Sets each announced vehicle on its way, and passes the yard's orders on to it.
class Handling : public SimElement {
public:
    Handling(const Terminal& terminal, Side side);

    Inbox<Visit> visits{sim(), "visits"};
    Inbox<Order> orders{sim(), "orders"};
    Outbox<Event> events{sim(), "events"};

    SidePorts ports() { return {&visits.port(), &orders.port(), &events.port()}; }

private:
    friend Vehicle;

    Process process() override;
    [[nodiscard]] std::string default_name() const override { return data_.words.module; }

    const SideData& data_;
    Set<> holding_;  // The anchorage, or the front station.
    std::unordered_map<std::uint32_t, Vehicle*> vehicles_;
};

}  // namespace hawser::bulk::processes
