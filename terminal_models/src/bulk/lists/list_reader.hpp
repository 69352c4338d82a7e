// Reads the rows of an arrival list as calls.
#pragma once

#include <hawser/terminal_models/bulk/arrival_list.hpp>
#include "bulk/lists/columns.hpp"

namespace hawser::bulk::lists {

struct CallList {
    std::vector<DatedCall> calls;  ///< In order of arrival.
    std::vector<std::string> warnings;
    std::string reading;  ///< How the list was understood, for people.
};

/// `typical` is a usual load in tonnes, or 0. Throws InputError, which names all bad cells.
[[nodiscard]] CallList read_list(std::string_view bytes, const std::string& source, const tables::Choices& choices,
                                 const Uses& uses, const std::vector<Customer>& customers,
                                 const std::vector<ShipClass>& classes, double typical);

/// The lower of the two middle values, if their count is even. `values` must not be empty.
[[nodiscard]] double median(std::vector<double> values);

}  // namespace hawser::bulk::lists
