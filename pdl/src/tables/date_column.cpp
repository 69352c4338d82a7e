// Reads a column of dates, with their times of day, or a column of plain hours.
#include <fmt/format.h>
#include <cmath>
#include "tables/spreadsheet_dates.hpp"
#include "tables/table_analysis.hpp"
#include "tables/unit_words.hpp"

namespace hawser::tables {

namespace {

/// A spreadsheet drops the zeros of "0015", and stores a time as a fraction of a day. Only the whole column shows that.
class TimeOfDayReader {
public:
    TimeOfDayReader(const Table& table, const Rows& rows, std::size_t column) {
        for (const std::size_t row : rows) {
            const std::string_view cell = table.cell(row, column);
            has_minutes_ = has_minutes_ || (is_whole_number(cell) && cell.size() > 2);
            are_shares_ = are_shares_ && (cell.empty() || plain_number(cell).value_or(1) < 1);
        }
    }

    [[nodiscard]] std::optional<Moment> read(std::string_view cell) const {
        if (cell.empty()) return Moment{};
        if (are_shares_) return Moment{std::round(plain_number(cell).value_or(0) * seconds_per_day)};
        const bool lacks_zeros = has_minutes_ && is_whole_number(cell) && cell.size() < 4;
        return clock_of(std::string(lacks_zeros ? 4 - cell.size() : 0, '0') + std::string{cell});
    }

private:
    bool has_minutes_ = false;
    bool are_shares_ = true;
};

/// "36:30" and "36:30:00", in seconds.
std::optional<double> duration_of(std::string_view cell) {
    const std::vector<std::string> parts = text::split(cell, ':');
    if (parts.size() < 2 || parts.size() > 3 || !std::ranges::all_of(parts, is_whole_number)) return std::nullopt;
    double seconds = 0;
    for (std::size_t i = 0; i < 3; ++i)
        seconds = (60 * seconds) + (i < parts.size() ? text::to_number(parts[i]).value_or(0) : 0);
    return seconds;
}

}  // namespace

std::vector<Moment> TableAnalysis::read_dates(std::size_t column) {
    std::optional<DateOrder> order = choices.order;
    std::vector<std::pair<std::optional<Moment>, std::optional<Moment>>> readings;
    const bool may_repeat = is_axis() && clock_ && column_of[*clock_];
    for (const std::size_t row : rows) {
        const std::string_view cell = table.cell(row, column);
        if (cell.empty() && may_repeat && !readings.empty()) {
            readings.push_back(readings.back());
            continue;
        }
        std::optional<Moment> day_first = date_of(cell, DateOrder::day_first);
        std::optional<Moment> month_first = year_is_first(cell) ? day_first : date_of(cell, DateOrder::month_first);
        if (!order && day_first.has_value() != month_first.has_value())
            order = day_first ? DateOrder::day_first : DateOrder::month_first;
        if (day_first && table.counts_from_1904() && table.is_number(row, column) && plain_number(cell) < 1e5) {
            day_first->local += static_cast<double>((day_zero(true) - day_zero(false)).count()) * seconds_per_day;
            month_first = day_first;
        }
        readings.emplace_back(day_first, month_first);
    }
    std::vector<Moment> dates;
    for (const auto& [day_first, month_first] : readings) {
        const std::size_t row = rows[dates.size()];
        const std::optional<Moment>& date = order == DateOrder::month_first ? month_first : day_first;
        if (!day_first && !month_first) {
            errors.add(row, column, {"is no date and time", "write it with its year, as in 2025-03-01 04:30"});
        } else if (!date) {
            errors.add(row, column, {"has day and month the other way round than the rest", "write all alike", false});
        } else if (!order && day_first != month_first) {
            errors.add(row, column,
                       {"may have the day or the month first, and no row settles it",
                        fmt::format("write dates as in 2025-03-01, or set {}.date_order to day_first or month_first",
                                    choices.key),
                        false});
        }
        dates.push_back(date.value_or(Moment{}));
    }
    return dates;
}

std::vector<Moment> TableAnalysis::read_hours(std::size_t column) {
    // "Time (s)" is in seconds, but "Time (GMT)" and "Time (h:min)" are in hours.
    const double usual = headers[column].remark.unit(Dimension::time).value_or(seconds_per_hour);
    const std::vector<std::optional<Number>> numbers = read_numbers(digits_of(table, column, rows));
    std::vector<Moment> date_times;
    for (const std::size_t row : rows) {
        const std::string_view own = number_and_unit(table.cell(row, column)).second;
        const std::optional<double> unit = own.empty() ? usual : Words{own}.unit(Dimension::time);
        std::optional<double> seconds = duration_of(table.cell(row, column));
        if (seconds && !date_times.empty() && *seconds < date_times.back().local) {
            errors.add(row, column,
                       {"is earlier than the row above",
                        fmt::format("name the column of the days in {}.columns.date", choices.key), false});
        } else if (const std::optional<Number>& number = numbers[date_times.size()]; number && unit) {
            seconds = number->value * *unit;
        } else if (!seconds) {
            errors.add(row, column, {"is no date, and no number of hours", "write it as in 2025-03-01 04:30, or 4.5"});
        }
        date_times.push_back({seconds.value_or(0)});
    }
    return date_times;
}

bool TableAnalysis::has_plain_hours() const {
    return is_axis() && !(clock_ && column_of[*clock_]) &&
           !ColumnProfile{table, date_column().value(), rows}.is_of_dates();
}

std::vector<Moment> TableAnalysis::read_date_times() {
    if (has_plain_hours()) return read_hours(date_column().value());
    std::vector<Moment> date_times = read_dates(date_column().value());
    if (!clock_ || !column_of[*clock_]) return date_times;
    const std::size_t column = *column_of[*clock_];
    const TimeOfDayReader clocks{table, rows, column};
    for (std::size_t i = 0; i < rows.size(); ++i) {
        const std::string_view cell = table.cell(rows[i], column);
        std::optional<Moment> clock = clocks.read(cell);
        if (const std::string more{rest_of_clock_ ? table.cell(rows[i], *rest_of_clock_) : ""}; !more.empty())
            clock = clock_of(fmt::format(fmt::runtime(is_whole_number(more) ? "{}:{:0>2}" : "{} {}"), cell, more));
        if (!clock) {
            errors.add(rows[i], column, {"is no time of day", "write it as in 04:30"});
        } else if (const double own = std::fmod(date_times[i].local, seconds_per_day); own == 0) {
            date_times[i] = {date_times[i].local + clock->local, date_times[i].offset + clock->offset,
                             date_times[i].has_zone || clock->has_zone};
        } else if (!cell.empty() && own != clock->local) {
            errors.add(rows[i], column, {"differs from the time that stands with its date", "keep one of the two"});
        }
    }
    return date_times;
}

}  // namespace hawser::tables
