// The columns of a list of calls, and the words that ports have for them.
#pragma once

#include <hawser/pdl/tables/reader.hpp>
#include <hawser/terminal_models/bulk/data/port_types.hpp>

namespace hawser::bulk::lists {

/// Positions in `columns_of`.
enum Role : std::uint8_t { name, arrival, time, customer, tonnes, length, draught, ballast_draught, ship_class };

/// Columns that a scenario has no use for may hold anything.
struct Uses {
    Side side;
    bool lengths = false;
    bool draughts = false;
    bool classes = false;
    bool customers = false;  ///< The scenario has several customers.
};

[[nodiscard]] std::vector<tables::Column> columns_of(const Uses& uses);

}  // namespace hawser::bulk::lists
