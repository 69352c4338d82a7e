// Arrival lists: tables with a row per vehicle.
#pragma once

#include <hawser/terminal_models/bulk/data/terminal.hpp>
#include <hawser/terminal_models/scenario/dates.hpp>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace hawser::bulk {

struct DatedCall {
    scenario::Moment arrival;
    Call call;  ///< Without its time of arrival.
};

/// Reads text, or the bytes of a file. Throws InputError with row, column and cure.
[[nodiscard]] std::vector<DatedCall> read_calls(std::string_view text, const std::string& source,
                                                const std::vector<Customer>& customers, Side side,
                                                std::optional<scenario::DateOrder> order = {});

/// Gives the terminal these schedules, without any calls before its `start`. If it has none, that becomes the
/// midnight before the earliest arrival of either.
void set_schedules(Terminal& terminal, PerSide<std::optional<std::vector<DatedCall>>> lists);

}  // namespace hawser::bulk
