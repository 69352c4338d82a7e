// Assembles the container terminal's federation, times its gate, and words its log entries.
#include <fmt/format.h>
#include <cmath>
#include <hawser/terminal_models/container/messages.hpp>
#include "container/add_members.hpp"

namespace hawser::container {

Federation federation_of(const Terminal& terminal) {
    Federation federation;
    for (const auto add : {add_quay, add_containers, add_stack, add_transport, add_control, add_gate})
        add(federation, terminal);
    return federation;
}

Time Terminal::lead_in() const {
    if (!gate) return 0;
    constexpr double means = 4;  // Of an exponential dwell, 2% are longer.
    const Time longest =
        std::clamp(std::min(stack.export_dwell.most(), means * stack.export_dwell.mean()), 0.0, longest_dwell);
    return day * (std::ceil(longest / day) + (gate->open_for < day ? 1 : 0));
}

Time Terminal::in_opening_hours(Time time, Shift shift) const {
    constexpr Time rounding = 1e-6;
    if (!gate) return time;
    const Time opening =
        gate->opens - time_of_day + (day * std::floor((time + time_of_day - gate->opens + rounding) / day));
    const Time closed_for = time - opening - gate->open_for;
    if (closed_for <= rounding) return time;
    return opening + (shift == Shift::later ? day : 0) + (closed_for / (day - gate->open_for) * gate->open_for);
}

void refuse_number(int number, std::size_t count) {
    throw std::out_of_range(
        fmt::format("there is no AGV, crane, lane or container with the number {}; there are {}, counted from 0, so "
                    "look at what the other members send",
                    number, count));
}

std::string to_string(AgvState state) {
    constexpr std::array names{"idle",    "driving_empty", "driving_loaded", "queueing",
                               "at_gate", "at_quay_crane", "at_stack"};
    return names.at(static_cast<std::size_t>(state));
}

std::string to_string(const Step& step) {
    constexpr std::array forms{"ship {0} arrives",
                               "ship {0} berths",
                               "ship {0} leaves",
                               "container {0} is planned for crane {1} in category {2}",
                               "container {0} is loaded by crane {1}",
                               "container {0} is on AGV {1}",
                               "container {0} is in lane {1}",
                               "lane {0} holds {3} exports and {4} imports",
                               "quay crane {0} begins activity {4}",
                               "stacking crane {0} begins activity {4} at bay {3}",
                               "AGV {0} begins state {4}",
                               "AGV {0} is in cell {2} of traffic lane {1}",
                               "AGV {0} is at a transfer point of lane {1}",
                               "AGV {0} is at gate {1}",
                               "the truck for container {0} arrives",
                               "the truck for container {0} passes the gate",
                               "the truck for container {0} is at lane {1}",
                               "the truck for container {0} leaves",
                               "container {0} is rehandled in lane {1}",
                               "container {0} is on its truck at lane {1}"};
    return fmt::format(fmt::runtime(forms.at(static_cast<std::size_t>(step.kind))), step.who + 1, step.where + 1,
                       step.index + 1, step.where, step.index);
}

}  // namespace hawser::container
