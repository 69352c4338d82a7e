// From the rows of a list to calls.
#pragma once

#include <hawser/terminal_models/bulk/schedule.hpp>
#include "bulk/lists/columns.hpp"

namespace hawser::bulk::lists {

struct CallList {
    std::vector<DatedCall> calls;  ///< In order of arrival.
    std::vector<std::string> warnings;
    std::string reading;  ///< How it was understood, for people.
};

/// `typical` is a usual load in tonnes, or 0. Throws InputError, which names all bad cells.
[[nodiscard]] CallList read_list(std::string_view bytes, const std::string& source, const tables::Choices& choices,
                                 const Uses& uses, const std::vector<Customer>& customers,
                                 const std::vector<ShipClass>& classes, double typical);

/// The lower of the two middle values, if their count is even. There must be one at least.
[[nodiscard]] double median(std::vector<double> values);

}  // namespace hawser::bulk::lists
