// The parts' channel, with ports. It has no hand-written atomic. It keeps a serve order from its side until the ship
// has come through, and a departure from the yard until the ship sets out.
#pragma once

#include <hawser/terminal_models/bulk/data/messages.hpp>
#include <hawser/terminal_models/parts/channel.hpp>

namespace hawser::bulk::processes {

class Waterway final : public SimElement {
public:
    explicit Waterway(const Fairway& fairway) : channel_(sim().create<parts::Channel>("channel", fairway)) {}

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

    parts::Channel& channel_;
    std::vector<Inward*> on_their_way_;
};

}  // namespace hawser::bulk::processes
