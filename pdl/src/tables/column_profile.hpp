// A column's profile: how many of its cells look like dates, times of day or amounts.
#pragma once

#include <hawser/pdl/tables/dates.hpp>
#include <hawser/pdl/tables/table.hpp>

namespace hawser::tables {

using Rows = std::vector<std::size_t>;

/// Accepts a point or a comma as the decimal mark, and no thousands separator.
[[nodiscard]] std::optional<double> plain_number(std::string_view cell);
[[nodiscard]] bool is_whole_number(std::string_view cell);
[[nodiscard]] bool year_is_first(std::string_view cell);
[[nodiscard]] std::optional<Moment> date_of(std::string_view cell, DateOrder order);
/// Parses a time of day, as a moment of 1 January 1970.
[[nodiscard]] std::optional<Moment> clock_of(std::string_view cell);
[[nodiscard]] std::vector<Digits> digits_of(const Table& table, std::size_t column, const Rows& rows);

/// Counts over the column's first 100 filled cells.
struct ColumnProfile {
    ColumnProfile(const Table& table, std::size_t column, const Rows& rows);

    /// Without a colon, only a header can tell "1900" from any other number.
    [[nodiscard]] bool is_of_clocks(bool by_header) const {
        return 2 * (by_header ? possible_clocks : sure_clocks) > filled;
    }
    [[nodiscard]] bool is_of_dates() const { return 2 * dates > filled; }

    std::size_t filled = 0;
    std::size_t dates = 0;
    std::size_t dates_with_clock = 0;
    std::size_t sure_clocks = 0;
    std::size_t possible_clocks = 0;
    std::size_t amounts = 0;
};

}  // namespace hawser::tables
