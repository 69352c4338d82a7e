// The ships of a run, and their containers. All are drawn at the start, since exports come days before their ship.
#pragma once

#include <hawser/terminal_models/container/messages.hpp>
#include "container/port_data.hpp"

namespace hawser::container {

struct Cargo {
    struct Container {
        int ship;
        bool is_import;
        bool is_empty;
        int lane = 0;  ///< Of an export in the stack.
    };
    struct HoldSize {
        int unloads;
        int loads;
    };
    struct Ship {
        Time arrival;         ///< From Terminal::lead_in.
        int first_container;  ///< The others follow hold by hold, with each hold's unloads before its loads.
        std::vector<HoldSize> holds{};
        int unloads = 0;
        int loads = 0;
        int full_loads = 0;  ///< Those that need room in an export area.
    };

    Cargo(Simulation& sim, const Terminal& terminal);

    [[nodiscard]] Box box_of(int container) const { return {container, at(containers, container).is_empty ? 1 : 0}; }

    std::vector<Ship> ships;
    std::vector<Container> containers;
};

}  // namespace hawser::container
