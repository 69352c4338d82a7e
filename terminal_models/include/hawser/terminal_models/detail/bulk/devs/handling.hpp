// One side of the terminal as a coupled model: a dispatcher, the front station, the sheds, and a dumper and belt per
// line. Each train is an atomic that the dispatcher adds, couples to its shed and dumper, and removes.
#pragma once

#include <hawser/devs.hpp>
#include <hawser/terminal_models/bulk/data/messages.hpp>
#include <hawser/terminal_models/bulk/data/terminal.hpp>

namespace hawser::bulk::atomics {

class Handling : public devs::Coupled {
public:
    Handling(const Terminal& terminal, Side side);

    devs::Input<Visit> visits;
    devs::Input<Order> orders;
    devs::Output<Event> events;

    SidePorts ports() { return {&visits, &orders, &events}; }
};

}  // namespace hawser::bulk::atomics
