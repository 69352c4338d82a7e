// The yard, as processes: a planner who decides whenever there is news, and cargo that lies its storage period.
#pragma once

#include <hawser/pdl.hpp>
#include <hawser/terminal_models/detail/bulk/rules/ledger.hpp>

namespace hawser::bulk::processes {

class Yard : public SimElement {
public:
    explicit Yard(const Terminal& terminal) : storage_period_(terminal.yard.storage_period), ledger_(sim(), terminal) {}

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
    Ledger ledger_;
    Var<bool> news_ = true;
};

}  // namespace hawser::bulk::processes
