// The two ways to read a date in a cell, and the rule by which a column chooses between them.
#pragma once

#include "tables/cell_errors.hpp"
#include "tables/column_profile.hpp"
#include "tables/spreadsheet_dates.hpp"

namespace hawser::tables {

class DateReadings {
public:
    explicit DateReadings(std::string_view cell)
        : day_first_(date_of(cell, DateOrder::day_first)),
          month_first_(year_is_first(cell) ? day_first_ : date_of(cell, DateOrder::month_first)) {}

    DateReadings(const Table& table, std::size_t row, std::size_t column) : DateReadings(table.cell(row, column)) {
        if (day_first_ && table.counts_from_1904() && table.is_number(row, column) &&
            plain_number(table.cell(row, column)) < 1e5) {
            day_first_->local += static_cast<double>((day_zero(true) - day_zero(false)).count()) * seconds_per_day;
            month_first_ = day_first_;
        }
    }

    [[nodiscard]] bool is_date() const { return day_first_ || month_first_; }

    /// The order of day and month, if the cell allows only one. The first such cell settles the order of its column.
    [[nodiscard]] std::optional<DateOrder> order() const {
        if (day_first_.has_value() == month_first_.has_value()) return std::nullopt;
        return day_first_ ? DateOrder::day_first : DateOrder::month_first;
    }

    /// Meaningless if `error` gives one.
    [[nodiscard]] Moment moment(std::optional<DateOrder> order) const { return in(order).value_or(Moment{}); }

    /// `key` is the scenario table in which the user can set the order, if there is one.
    [[nodiscard]] std::optional<CellError> error(std::optional<DateOrder> order, std::string_view key = {}) const {
        if (!is_date()) return CellError{"is no date and time", "write it with its year, as in 2025-03-01 04:30"};
        if (!in(order))
            return CellError{"has day and month the other way round than the rest", "write all alike", false};
        if (order || day_first_ == month_first_) return std::nullopt;
        return CellError{
            "may have the day or the month first, and no row settles it",
            "write dates as in 2025-03-01" +
                (key.empty() ? "" : fmt::format(", or set {}.date_order to day_first or month_first", key)),
            false};
    }

private:
    [[nodiscard]] const std::optional<Moment>& in(std::optional<DateOrder> order) const {
        return order == DateOrder::month_first ? month_first_ : day_first_;
    }

    std::optional<Moment> day_first_;
    std::optional<Moment> month_first_;
};

}  // namespace hawser::tables
