// Where things lie in a container terminal's replay. Ships lie at the top, and the stack and its trucks below. AGVs
// drive to the right along the quay, and back along the stack.
#pragma once

#include "container/views/views.hpp"

namespace hawser::container {

struct Layout {
    static constexpr double width = 1000;
    static constexpr double margin = 70;
    static constexpr double shore = 64;
    static constexpr double stack_depth = 190;

    explicit Layout(const Terminal& terminal)
        : cranes(terminal.quay.cranes), cell((width - (2 * margin)) / terminal.cells()),
          traffic_lanes(cranes + 1 + terminal.stack_traffic_lanes()), stack_top(lane_y(traffic_lanes) + 26) {}

    [[nodiscard]] double lane_y(int lane) const { return shore + 22 + (11.0 * lane) + (lane > cranes ? 12 : 0); }
    [[nodiscard]] double quay_x(int index) const { return margin + (cell * (index + 0.5)); }
    [[nodiscard]] double stack_x(int index) const { return width - quay_x(index); }

    int cranes;
    double cell;
    int traffic_lanes;
    double stack_top;
};

/// Adds them to a scene that has its ground, and the ships' stays to the timeline.
void add_ships_and_trucks(const RunHistory& run, Recording& recording);

}  // namespace hawser::container
