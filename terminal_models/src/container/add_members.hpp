// Adds each member of the container terminal to a federation. Members know each other only through their messages.
#pragma once

#include <hawser/terminal_models/container/terminal.hpp>
#include "container/member_support.hpp"

namespace hawser::container {

void add_containers(Federation& federation, const Terminal& terminal);
void add_stack(Federation& federation, const Terminal& terminal);
void add_quay(Federation& federation, const Terminal& terminal);
void add_transport(Federation& federation, const Terminal& terminal);
void add_control(Federation& federation, const Terminal& terminal);
/// Does nothing for a terminal without a gate.
void add_gate(Federation& federation, const Terminal& terminal);

}  // namespace hawser::container
