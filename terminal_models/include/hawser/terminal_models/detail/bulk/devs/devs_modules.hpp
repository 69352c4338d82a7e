// The modules of a bulk terminal as hand-written DEVS models (Zhu, Zhou and Tian, 2021, section 4).
#pragma once

#include <hawser/devs.hpp>
#include <hawser/terminal_models/bulk/statistics/event_statistics.hpp>
#include <hawser/terminal_models/detail/bulk/rules/yard_controller.hpp>

namespace hawser::bulk::atomics {

/// One generator for each side that comes by itself, and one for each series of stoppages.
class Plan : public devs::Coupled {
public:
    explicit Plan(const Terminal& terminal);

    PerSide<devs::Output<Visit>> visits{{*this, "oplanin"}, {*this, "oplanout"}};
    devs::Output<Event> turned_away{*this, "oplansta"};
    devs::Output<Outage> outages{*this, "oplanyard"};

    PlanPorts ports() { return {{&visits.inbound, &visits.outbound}, &turned_away, &outages}; }
};

/// One side of the terminal: a dispatcher, the front station, the sheds, and a dumper and a belt for each line. Each
/// train is an atomic that the dispatcher adds, couples to a shed and a dumper, and removes.
class Handling : public devs::Coupled {
public:
    Handling(const Terminal& terminal, Side side);

    devs::Input<Visit> visits;
    devs::Input<Order> orders;
    devs::Output<Event> events;

    SidePorts ports() { return {&visits, &orders, &events}; }
};

class Yard final : public devs::Timed {
public:
    explicit Yard(const Terminal& terminal);

    PerSide<devs::Input<Event>> events;
    devs::Input<Outage> outages{*this, "iyardplan"};
    PerSide<devs::Output<Visit>> visits;
    PerSide<devs::Output<Order>> orders;

    YardPorts ports() {
        return {{&events.inbound, &events.outbound},
                &outages,
                {&visits.inbound, &visits.outbound},
                {&orders.inbound, &orders.outbound}};
    }

    void output() const override;
    void internal() override;
    void external(Time elapsed) override;
    [[nodiscard]] std::string state() const override;

private:
    enum class Phase : std::uint8_t { free, waiting, ordering };

    void await_decision();

    Time storage_period_;
    YardController controller_;
    Phase phase_ = Phase::waiting;
    bool news_ = true;  // The first decision is due, whatever comes in at time 0.
    const Decisions* decisions_ = nullptr;
    std::deque<std::pair<Time, std::shared_ptr<const Job>>> ripening_;
    PerSide<int> jobs_{};  // The yard can stack and reclaim at once.
};

class Statistics final : public devs::Timed {
public:
    explicit Statistics(Books& books) : books_(books) {}

    devs::Input<Event> events{*this, "ievents"};
    devs::Input<Order> orders{*this, "iorders"};

    StatisticsPorts ports() { return {&events, &orders}; }

    void external(Time /*elapsed*/) override {
        for (const Event& event : events) books_.note(event);
        for (const Order& order : orders) books_.note(order, now());
    }

private:
    Books& books_;
};

}  // namespace hawser::bulk::atomics
