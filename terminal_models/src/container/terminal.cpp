// Assembles the container terminal's federation, and words its log entries.
#include <fmt/format.h>
#include <hawser/terminal_models/container/messages.hpp>
#include "container/add_members.hpp"

namespace hawser::container {

Federation federation_of(const Terminal& terminal) {
    Federation federation;
    for (const auto add : {add_quay, add_containers, add_stack, add_transport, add_control}) add(federation, terminal);
    return federation;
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
                               "AGV {0} is at gate {1}"};
    return fmt::format(fmt::runtime(forms.at(static_cast<std::size_t>(step.kind))), step.who + 1, step.where + 1,
                       step.index + 1, step.where, step.index);
}

}  // namespace hawser::container
