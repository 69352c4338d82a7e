// A column of numbers in any country's spelling.
#pragma once

#include <cstddef>
#include <hawser/terminal_models/scenario/csv.hpp>
#include <vector>

namespace hawser::scenario {

/// Tonnes above 0, for the given rows. Whether "31,200" has decimals is settled by the column's other cells, or else
/// by `typical`, as in a list of calls. What stays open is refused.
[[nodiscard]] std::vector<double> read_tonnes(const CsvTable& table, std::size_t column,
                                              const std::vector<std::size_t>& rows, double typical);

}  // namespace hawser::scenario
