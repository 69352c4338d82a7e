// The yard module (Zhu, Zhou and Tian, 2021, section 4.2) and the statistics module, as atomics.
#pragma once

#include <hawser/devs.hpp>
#include <hawser/terminal_models/bulk/books/books.hpp>
#include <hawser/terminal_models/detail/bulk/rules/ledger.hpp>

namespace hawser::bulk::atomics {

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
    Ledger ledger_;
    Phase phase_ = Phase::waiting;
    bool news_ = true;  // The first decision is due, whatever comes in at time 0.
    const Decisions* decisions_ = nullptr;
    std::deque<std::pair<Time, std::shared_ptr<const Job>>> ripening_;
    PerSide<int> jobs_{};  // It can stack and reclaim at once.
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
