// The modules of a bulk terminal as processes, with the ports of the DEVS modules.
#pragma once

#include <hawser/terminal_models/bulk/statistics/event_statistics.hpp>
#include <hawser/terminal_models/detail/bulk/rules/yard_controller.hpp>
#include <hawser/terminal_models/port/vehicle.hpp>

namespace hawser::bulk::processes {

/// Announces the vehicles that come by themselves, and the stoppages.
class Plan : public SimElement {
public:
    explicit Plan(const Terminal& terminal) : terminal_(terminal) {}

    PerSide<Outbox<Visit>> visits{{sim(), "inbound"}, {sim(), "outbound"}};
    Outbox<Event> turned_away{sim(), "turned_away"};
    Outbox<Outage> outages{sim(), "outages"};

    PlanPorts ports() {
        return {{&visits.inbound.port(), &visits.outbound.port()}, &turned_away.port(), &outages.port()};
    }

private:
    Process process() override;

    const Terminal& terminal_;
};

/// One side of the terminal, made of the port's parts. The yard's orders take the place of a dispatcher.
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
    port::Quay quay_;
    std::deque<port::Berth> berths_;
    std::deque<port::Belt> belts_;
    std::unordered_map<std::uint32_t, port::Vehicle*> vehicles_;
};

/// Decides after each change, and times the storage period of cargo.
class Yard : public SimElement {
public:
    explicit Yard(const Terminal& terminal)
        : storage_period_(terminal.yard.storage_period), controller_(sim(), terminal) {}

    Inbox<Event> events{sim(), "events"};
    Inbox<Outage> outages{sim(), "outages"};
    PerSide<Outbox<Visit>> visits{{sim(), "inbound_calls"}, {sim(), "outbound_calls"}};
    PerSide<Outbox<Order>> orders{{sim(), "inbound_orders"}, {sim(), "outbound_orders"}};

    YardPorts ports() {
        return {{&events.port(), &events.port()},
                &outages.port(),
                {&visits.inbound.port(), &visits.outbound.port()},
                {&orders.inbound.port(), &orders.outbound.port()}};
    }

private:
    struct Clerk;
    struct Cargo;

    Process process() override;

    Time storage_period_;
    YardController controller_;
    Var<bool> news_ = true;
};

class Statistics : public SimElement {
public:
    explicit Statistics(Books& books) : books_(books) {}

    Inbox<Event> events{sim(), "events"};
    Inbox<Order> orders{sim(), "orders"};

    StatisticsPorts ports() { return {&events.port(), &orders.port()}; }

private:
    Process process() override {
        while (true) {
            const auto [event, order] = co_await when_any(receive(events), receive(orders));
            if (event) books_.note(*event);
            if (order) books_.note(*order, now());
        }
    }

    Books& books_;
};

/// The port's channel with DEVS ports, for every formulation. A serve order waits until the ship has come through,
/// and a departure until the ship sets out.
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
