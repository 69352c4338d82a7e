// Adds each member of the container terminal to a federation. Members know each other only through messages.hpp.
#pragma once

#include <hawser/terminal_models/container/terminal.hpp>

namespace hawser::container {

void add_containers(Federation& federation, const Terminal& terminal);
void add_stack(Federation& federation, const Terminal& terminal);
void add_quay(Federation& federation, const Terminal& terminal);
void add_transport(Federation& federation, const Terminal& terminal);
void add_control(Federation& federation, const Terminal& terminal);

}  // namespace hawser::container
