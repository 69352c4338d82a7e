// The port's channel as a module with DEVS ports. It delays a serve order until the ship has come through, and a
// departure until the ship sets out.
#pragma once

#include <hawser/terminal_models/bulk/data/messages.hpp>
#include <hawser/terminal_models/port/channel.hpp>

namespace hawser::bulk::processes {

class Waterway final : public SimElement {
public:
    explicit Waterway(const Fairway& fairway) : channel_(sim().create<port::Channel>("channel", fairway)) {}

    ChannelPorts ports();

private:
    struct Inward;
    struct Outward;

    Process process() override;
    void pass_on(const Order& order);
    void pass_on(const Event& event);

    Inbox<Order> orders_{sim(), "orders"};
    Inbox<Event> events_{sim(), "events"};
    Inbox<Outage> outages_{sim(), "outages"};
    PerSide<Outbox<Order>> for_side_{{sim(), "inbound_orders"}, {sim(), "outbound_orders"}};
    PerSide<Outbox<Event>> for_yard_{{sim(), "inbound_events"}, {sim(), "outbound_events"}};
    Outbox<Order> set_out_{sim(), "set_out"};

    port::Channel& channel_;
    std::vector<Inward*> on_their_way_;
};

}  // namespace hawser::bulk::processes
