// Plan management, in DEVS: one generator for each side that comes by itself, and one for each series of stoppages.
#pragma once

#include <hawser/devs.hpp>
#include <hawser/terminal_models/bulk/data/messages.hpp>
#include <hawser/terminal_models/bulk/data/terminal.hpp>

namespace hawser::bulk::atomics {

class Plan : public devs::Coupled {
public:
    explicit Plan(const Terminal& terminal);

    PerSide<devs::Output<Visit>> visits{{*this, "oplanin"}, {*this, "oplanout"}};
    devs::Output<Event> turned_away{*this, "oplansta"};
    devs::Output<Outage> outages{*this, "oplanyard"};

    PlanPorts ports() { return {{&visits.inbound, &visits.outbound}, &turned_away, &outages}; }
};

}  // namespace hawser::bulk::atomics
