// Arrival lists: tables with a row per vehicle.
#pragma once

#include <hawser/pdl/tables/dates.hpp>
#include <hawser/terminal_models/bulk/data/terminal.hpp>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace hawser::bulk {

struct DatedCall {
    tables::Moment arrival;
    Call call;  ///< Call::arrival is not set.
};

/// Reads text, or the bytes of a file. Throws InputError with row, column and cure.
[[nodiscard]] std::vector<DatedCall> read_calls(std::string_view text, const std::string& source,
                                                const std::vector<Customer>& customers, Side side,
                                                std::optional<tables::DateOrder> order = {});

/// Gives the terminal these schedules, without any calls before its `start`. Without a `start`, the run
/// begins at the midnight before the earliest arrival.
void set_schedules(Terminal& terminal, PerSide<std::optional<std::vector<DatedCall>>> lists);

}  // namespace hawser::bulk
