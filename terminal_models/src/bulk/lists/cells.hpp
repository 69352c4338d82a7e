// Dates, clock times and amounts in the cells of a list. Bad cells are gathered, so that one message names them all.
#pragma once

#include <hawser/pdl/tables/table.hpp>
#include <hawser/terminal_models/scenario/dates.hpp>
#include "bulk/lists/headers.hpp"

namespace hawser::bulk::lists {

using Rows = std::vector<std::size_t>;

/// With a point or a comma as its decimal mark, and no other marks.
[[nodiscard]] std::optional<double> plain_number(std::string_view cell);
/// With either the day or the month first.
[[nodiscard]] bool may_be_date(std::string_view cell);

/// What the first cells of a column look like.
struct Content {
    Content(const tables::Table& table, std::size_t column, const Rows& rows);

    /// Without a colon, only a header can tell "1900" from any other number.
    [[nodiscard]] bool is_of_clocks(bool by_header) const {
        return 2 * (by_header ? possible_clocks : sure_clocks) > filled;
    }

    std::size_t filled = 0;
    std::size_t dates = 0;
    std::size_t dates_with_clock = 0;
    std::size_t sure_clocks = 0;
    std::size_t possible_clocks = 0;
    std::size_t amounts = 0;
};

class Faults {
public:
    explicit Faults(const tables::Table& table) : table_(table) {}

    void add(std::size_t row, std::size_t column, std::string_view cause);
    /// An InputError, with a line for each.
    void throw_if_any() const;

private:
    const tables::Table& table_;
    std::vector<std::pair<std::size_t, std::string>> lines_;
    std::size_t count_ = 0;
};

struct DateColumns {
    std::size_t date;
    std::optional<std::size_t> clock;
    std::optional<scenario::DateOrder> order;
    std::string order_key;  ///< The key that sets it.
};
/// One for each row. An empty cell of the clock is midnight.
[[nodiscard]] std::vector<scenario::Moment> read_moments(const tables::Table& table, const Rows& rows,
                                                         const DateColumns& columns, Faults& faults);

struct AmountColumn {
    std::size_t column;
    Role role;
    double unit = 1;                           ///< Of cells that name none.
    std::optional<std::size_t> unit_column{};  ///< Names it row by row.
    double typical = 0;                        ///< In tonnes, if it is known.
};
/// Tonnes or metres for each row. Nothing for an empty cell of metres, or a fault.
[[nodiscard]] std::vector<std::optional<double>> read_amounts(const tables::Table& table, const Rows& rows,
                                                              const AmountColumn& amounts, Faults& faults);

}  // namespace hawser::bulk::lists
