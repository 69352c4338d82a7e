// The record of a run, from which formulations are compared and reports are drawn.
#pragma once

#include <hawser/terminal_models/bulk/data/messages.hpp>
#include <hawser/terminal_models/bulk/data/terminal.hpp>
#include <hawser/terminal_models/rail/journal.hpp>

namespace hawser::bulk {

/// All that happened in a run, in a fixed order.
struct Log {
    std::vector<Event> events;
    std::vector<std::pair<Time, Order>> orders;
    rail::Journal approach;
    std::optional<Time> end{};  ///< The end of the run, if the terminal does not give it.
    // For a terminal that is built from parts:
    std::optional<std::vector<Lot>> first_piles{};
    PerSide<std::vector<std::string>> names{};  ///< By Visit::number, less 1. A vehicle may have none.
    PerSide<std::vector<Measured>> measured{};  ///< Likewise.
};

}  // namespace hawser::bulk
