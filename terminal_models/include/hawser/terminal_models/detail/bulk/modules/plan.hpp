// Plan management, as processes: announces the vehicles that come by themselves, and the stoppages.
#pragma once

#include <hawser/pdl.hpp>
#include <hawser/terminal_models/bulk/data/messages.hpp>
#include <hawser/terminal_models/bulk/data/terminal.hpp>

namespace hawser::bulk::processes {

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

}  // namespace hawser::bulk::processes
