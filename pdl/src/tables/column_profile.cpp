#include "tables/column_profile.hpp"
#include <cmath>
#include <hawser/engine/text/strings.hpp>
#include "tables/spreadsheet_dates.hpp"
#include "tables/unit_words.hpp"

namespace hawser::tables {

std::optional<double> plain_number(std::string_view cell) {
    std::string digits{cell};
    std::ranges::replace(digits, ',', '.');
    return text::to_number(digits);
}

bool is_whole_number(std::string_view cell) { return !cell.empty() && std::ranges::all_of(cell, is_digit); }

bool year_is_first(std::string_view cell) { return cell.size() > 4 && is_whole_number(cell.substr(0, 4)); }

// Without its year, "14/03 0400" would pass for a day of the year 400.
std::optional<Moment> date_of(std::string_view cell, DateOrder order) {
    constexpr double year = 365.25 * seconds_per_day;
    const std::optional<Moment> date = parse_moment(cell, order);
    return date && (year_is_first(cell) || (date->local > -70 * year && date->local < 230 * year)) ? date
                                                                                                   : std::nullopt;
}

std::optional<Moment> clock_of(std::string_view cell) {
    return parse_moment(
        "1970-01-01 " + std::string{is_whole_number(cell) && cell.size() == 3 ? "0" : ""} + std::string{cell},
        DateOrder::day_first);
}

std::vector<Digits> digits_of(const Table& table, std::size_t column, const Rows& rows) {
    std::vector<Digits> cells;
    cells.reserve(rows.size());
    for (const std::size_t row : rows)
        cells.push_back({number_and_unit(table.cell(row, column)).first, table.is_number(row, column)});
    return cells;
}

ColumnProfile::ColumnProfile(const Table& table, std::size_t column, const Rows& rows) {
    constexpr std::size_t enough = 100;
    constexpr std::size_t rows_to_look_at = 5000;
    for (std::size_t i = 0; i < std::min(rows.size(), rows_to_look_at) && filled < enough; ++i) {
        const std::string_view cell = table.cell(rows[i], column);
        if (cell.empty()) continue;
        ++filled;
        std::optional<Moment> date = date_of(cell, DateOrder::day_first);
        if (!date) date = date_of(cell, DateOrder::month_first);
        if (date) ++dates;
        if (date && std::fmod(date->local, seconds_per_day) != 0) ++dates_with_clock;
        const bool is_time = (date && !plain_number(cell)) || cell.find(':') != std::string_view::npos;
        if (!is_time && (is_digit(cell.front()) || cell.front() == '\'' || cell.front() == '-' || cell.front() == '+'))
            ++amounts;
        if (date || !is_digit(cell.front()) || (!clock_of(cell) && plain_number(cell).value_or(1) >= 1)) continue;
        ++possible_clocks;
        const bool is_padded = is_whole_number(cell) && cell.size() == 4 && cell.front() == '0';
        if (is_padded || !plain_number(cell)) ++sure_clocks;
    }
    if (sure_clocks > 0 && possible_clocks == filled) sure_clocks = filled;
}

}  // namespace hawser::tables
