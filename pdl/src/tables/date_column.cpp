// Reads a column of dates, with their times of day, or a column of plain hours.
#include <fmt/format.h>
#include <array>
#include <cmath>
#include <hawser/pdl/tables/reader.hpp>
#include "tables/cell_errors.hpp"
#include "tables/column_profile.hpp"
#include "tables/date_readings.hpp"
#include "tables/spreadsheet_dates.hpp"
#include "tables/unit_words.hpp"

namespace hawser::tables {

namespace {

/// "36:30" and "36:30:00", in seconds.
std::optional<double> duration_of(std::string_view cell) {
    const std::vector<std::string> parts = text::split(cell, ':');
    if (parts.size() < 2 || parts.size() > 3 || !std::ranges::all_of(parts, is_whole_number)) return std::nullopt;
    double seconds = 0;
    for (std::size_t i = 0; i < 3; ++i)
        seconds = (60 * seconds) + (i < parts.size() ? text::to_number(parts[i]).value_or(0) : 0);
    return seconds;
}

bool says_midnight(std::string_view cell) {
    const std::string words = text::lower(cell);
    return std::ranges::any_of(std::array{":", "0000", "2400", "0.00", "0h", "am"},
                               [&](const char* part) { return words.find(part) != std::string::npos; });
}

}  // namespace

std::vector<Moment> Reader::read_dates(std::size_t column) {
    std::optional<DateOrder> order = choices_.order;
    std::vector<DateReadings> readings;
    const bool may_repeat = is_axis() && clock_column();
    for (const std::size_t row : rows_) {
        const bool repeats = table_.cell(row, column).empty() && may_repeat && !readings.empty();
        readings.push_back(repeats ? readings.back() : DateReadings{table_, row, column});
        if (!order) order = readings.back().order();
    }
    std::vector<Moment> dates;
    for (const DateReadings& one : readings) {
        if (const auto error = one.error(order, choices_.key)) errors_->add(rows_[dates.size()], column, *error);
        dates.push_back(one.moment(order));
    }
    return dates;
}

std::vector<Moment> Reader::read_hours(std::size_t column) {
    // "Time (s)" is in seconds, but "Time (GMT)" and "Time (h:min)" are in hours.
    const double usual = headers_[column].remark.unit(Dimension::time).value_or(seconds_per_hour);
    const std::vector<std::optional<Number>> numbers = read_numbers(digits_of(table_, column, rows_));
    std::vector<Moment> moments;
    for (const std::size_t row : rows_) {
        const std::string_view own = number_and_unit(table_.cell(row, column)).second;
        const std::optional<double> unit = own.empty() ? usual : Words{own}.unit(Dimension::time);
        std::optional<double> seconds = duration_of(table_.cell(row, column));
        if (seconds && !moments.empty() && *seconds < moments.back().local) {
            errors_->add(row, column,
                         {"is earlier than the row above",
                          fmt::format("name the column of the days in {}.columns.date", choices_.key), false});
        } else if (const std::optional<Number>& number = numbers[moments.size()]; number && unit) {
            seconds = number->value * *unit;
        } else if (!seconds) {
            errors_->add(row, column,
                         {"is no date, and no number of hours", "write it as in 2025-03-01 04:30, or 4.5"});
        }
        moments.push_back({seconds.value_or(0)});
    }
    return moments;
}

std::vector<std::optional<Moment>> Reader::later_dates(std::size_t role, bool is_strict) {
    std::vector<std::optional<Moment>> moments(rows_.size());
    if (!column_of_[role]) return moments;
    const std::size_t column = *column_of_[role];
    const std::optional<std::size_t> clock = clock_after(column);
    std::optional<DateOrder> order = choices_.order;
    for (const std::size_t dates : {date_column().value(), column}) {
        for (std::size_t i = 0; i < rows_.size() && !order; ++i) order = DateReadings{table_, rows_[i], dates}.order();
    }
    for (std::size_t i = 0; i < rows_.size(); ++i) {
        if (!has_digit(table_.cell(rows_[i], column))) continue;  // Empty, or a word such as "in port".
        const DateReadings date{table_, rows_[i], column};
        const std::optional<Moment> time = clock ? clock_of(table_.cell(rows_[i], *clock)) : Moment{};
        // A workbook's day number may well be midnight.
        const std::string_view cell = table_.cell(rows_[i], column);
        const bool may_lack_time = !clock && !plain_number(cell) && !table_.is_number(rows_[i], column);
        if (const std::optional<CellError> error = date.error(order, choices_.key)) {
            reject_or_warn(i, role, error->cause, error->cure, is_strict);
        } else if (may_lack_time && std::fmod(date.moment(order).local, seconds_per_day) == 0 && !says_midnight(cell)) {
            reject_or_warn(i, role, "has no time of day", "write it as in 2025-03-01 04:30", is_strict);
        } else if (!time) {
            reject_or_warn(i, role, "has no time of day beside it", "write that as in 04:30", is_strict);
        } else {
            moments[i] = date.moment(order);
            moments[i]->local += time->local;
        }
    }
    return moments;
}

bool Reader::has_plain_hours() const {
    return is_axis() && !clock_column() && !ColumnProfile{table_, date_column().value(), rows_}.is_of_dates();
}

std::vector<Moment> Reader::date_times() {
    if (has_plain_hours()) return read_hours(date_column().value());
    std::vector<Moment> moments = read_dates(date_column().value());
    if (!clock_column()) return moments;
    const std::size_t column = *clock_column();
    // A spreadsheet drops the zeros of "0015", and stores a time as a fraction of a day. Only the whole column shows
    // that.
    bool has_minutes = false;
    bool are_fractions = true;
    for (const std::size_t row : rows_) {
        const std::string_view cell = table_.cell(row, column);
        has_minutes = has_minutes || (is_whole_number(cell) && cell.size() > 2);
        are_fractions = are_fractions && (cell.empty() || plain_number(cell).value_or(1) < 1);
    }
    for (std::size_t i = 0; i < rows_.size(); ++i) {
        const std::string_view cell = table_.cell(rows_[i], column);
        std::optional<Moment> clock =
            are_fractions || cell.empty()
                ? Moment{std::round(plain_number(cell).value_or(0) * seconds_per_day)}
                : clock_of(fmt::format("{:0>{}}", cell, has_minutes && is_whole_number(cell) ? 4 : 1));
        if (const std::string more{rest_of_clock_ ? table_.cell(rows_[i], *rest_of_clock_) : ""}; !more.empty())
            clock = clock_of(fmt::format(fmt::runtime(is_whole_number(more) ? "{}:{:0>2}" : "{} {}"), cell, more));
        if (!clock) {
            errors_->add(rows_[i], column, {"is no time of day", "write it as in 04:30"});
        } else if (const double own = std::fmod(moments[i].local, seconds_per_day); own == 0) {
            moments[i] = {moments[i].local + clock->local, moments[i].offset + clock->offset,
                          moments[i].has_zone || clock->has_zone};
        } else if (!cell.empty() && own != clock->local) {
            errors_->add(rows_[i], column, {"differs from the time that stands with its date", "keep one of the two"});
        }
    }
    return moments;
}

}  // namespace hawser::tables
