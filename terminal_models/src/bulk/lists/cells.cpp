#include "bulk/lists/cells.hpp"
#include <fmt/format.h>
#include <algorithm>
#include <cmath>
#include <hawser/engine/base/error.hpp>
#include <hawser/engine/text/words.hpp>
#include <utility>

namespace hawser::bulk::lists {

namespace {

using scenario::DateOrder;
using scenario::Moment;

constexpr double seconds_per_day = 86'400;

bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_whole_number(std::string_view cell) { return !cell.empty() && std::ranges::all_of(cell, is_digit); }

bool year_is_first(std::string_view cell) { return cell.size() > 4 && is_whole_number(cell.substr(0, 4)); }

/// Without its year, "14/03 0400" would pass for a day of the year 400.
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

/// A spreadsheet drops the zeros of "0015", and without its format a time is a share of a day. Only the whole column
/// can tell those from hours.
class Clocks {
public:
    Clocks(const tables::Table& table, const Rows& rows, std::size_t column) {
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

std::vector<Moment> read_dates(const tables::Table& table, const Rows& rows, const DateColumns& columns,
                               Faults& faults) {
    std::optional<DateOrder> order = columns.order;
    std::vector<std::pair<std::optional<Moment>, std::optional<Moment>>> readings;
    for (const std::size_t row : rows) {
        const std::string_view cell = table.cell(row, columns.date);
        const std::optional<Moment> day_first = date_of(cell, DateOrder::day_first);
        const std::optional<Moment> month_first =
            year_is_first(cell) ? day_first : date_of(cell, DateOrder::month_first);
        readings.emplace_back(day_first, month_first);
        if (!order && day_first.has_value() != month_first.has_value())
            order = day_first ? DateOrder::day_first : DateOrder::month_first;
    }
    std::vector<Moment> dates;
    bool has_asked_for_order = false;
    for (const auto& [day_first, month_first] : readings) {
        const std::size_t row = rows[dates.size()];
        const std::optional<Moment>& date = order == DateOrder::month_first ? month_first : day_first;
        if (!day_first && !month_first) {
            faults.add(row, columns.date, "is no date and time; write it with its year, as in 2025-03-01 04:30");
        } else if (!date) {
            faults.add(row, columns.date, "has day and month the other way round than the rest; write all alike");
        } else if (!order && day_first != month_first && !std::exchange(has_asked_for_order, true)) {
            faults.add(row, columns.date,
                       fmt::format("may have the day or the month first, and no row settles it; write dates as in "
                                   "2025-03-01, or set {} to day_first or month_first",
                                   columns.order_key));
        }
        constexpr double days_from_1900_to_1904 = 1462;
        dates.push_back(date.value_or(Moment{}));
        if (table.counts_from_1904() && table.is_number(row, columns.date) &&
            plain_number(table.cell(row, columns.date)) < 1e5)
            dates.back().local += days_from_1900_to_1904 * seconds_per_day;
    }
    return dates;
}

/// "30,000 MT" is "30,000" and "MT".
std::pair<std::string_view, std::string_view> number_and_unit(std::string_view cell) {
    // The tolerance of "52,000 +/- 10%" is the contract's, and no part of the amount.
    for (const std::string_view tolerance : {"+/-", "\u00B1"}) cell = text::trim(cell.substr(0, cell.find(tolerance)));
    std::size_t end = 0;
    for (; end < cell.size(); ++end) {
        const bool is_exponent = (cell[end] | ' ') == 'e' && end + 1 < cell.size() &&
                                 (is_digit(cell[end + 1]) || cell[end + 1] == '+' || cell[end + 1] == '-');
        if ((cell[end] | ' ') >= 'a' && (cell[end] | ' ') <= 'z' && !is_exponent) break;
    }
    return {text::trim(cell.substr(0, end)), cell.substr(end)};
}

/// Whether "31,200" is in thousands, where no cell of the column shows its decimal mark. Nothing if either may be
/// meant.
std::optional<bool> parts_thousands(const std::vector<std::pair<double, double>>& readings, double typical) {
    constexpr double least_usual_load = 250;
    constexpr double most_of_any_ship = 1e6;
    const auto is_too_small = [&](std::pair<double, double> reading) {
        const double small = reading.first;
        return small * 100 <= typical || (small <= least_usual_load && (typical == 0 || small * 4 <= typical));
    };
    const auto largest = std::ranges::max(readings);
    if (largest.first * 100 <= typical) return true;
    if (largest.second >= most_of_any_ship) return false;
    if (largest.second < most_of_any_ship / 2 && std::ranges::any_of(readings, is_too_small)) return true;
    return std::nullopt;
}

bool is_left_open(std::string_view cell) {
    const Words words{cell};
    return words.all().empty() || words.spell("na tba tbc");
}

void check_size(double value, std::size_t row, const AmountColumn& amounts, Faults& faults) {
    constexpr double longest = 5000;
    constexpr double deepest = 35;
    if (amounts.role == Role::tonnes) {
        if (value < 0.001 || value > 1e9) faults.add(row, amounts.column, "is no possible load; give tonnes above 0");
    } else if (value < 0 || value > (amounts.role == Role::length ? longest : deepest)) {
        faults.add(row, amounts.column, "is not possible in metres; if it is in feet, put (ft) in the header");
    }
}

std::optional<double> unit_in_row(const tables::Table& table, std::size_t row, const AmountColumn& amounts,
                                  double value, Faults& faults) {
    std::size_t column = amounts.column;
    std::string_view unit = number_and_unit(table.cell(row, column)).second;
    if (unit.empty() && amounts.unit_column) unit = table.cell(row, column = *amounts.unit_column);
    const std::optional<double> size = unit.empty() ? amounts.unit : unit_of(Words{unit}, amounts.role);
    if (!size) {
        faults.add(row, column,
                   amounts.role == Role::tonnes ? "has no known unit of mass; give tonnes"
                                                : "has no known unit of length; give metres");
    }
    // "Mt" is written for metric tons too, but nobody ships less than one of those.
    const bool says_mt =
        (unit.empty() ? std::string_view{table.header()[amounts.column]} : unit).find("Mt") != std::string_view::npos;
    return amounts.role == Role::tonnes && size == 1 && says_mt && value < 1 ? 1e6 : size;
}

}  // namespace

std::optional<double> plain_number(std::string_view cell) {
    std::string digits{cell};
    std::ranges::replace(digits, ',', '.');
    return text::to_number(digits);
}

bool may_be_date(std::string_view cell) {
    return parse_moment(cell, DateOrder::day_first) || parse_moment(cell, DateOrder::month_first);
}

Content::Content(const tables::Table& table, std::size_t column, const Rows& rows) {
    constexpr std::size_t enough = 100;
    constexpr std::size_t most_rows = 5000;
    for (std::size_t i = 0; i < std::min(rows.size(), most_rows) && filled < enough; ++i) {
        const std::string_view cell = table.cell(rows[i], column);
        if (cell.empty()) continue;
        ++filled;
        std::optional<Moment> date = date_of(cell, DateOrder::day_first);
        if (!date) date = date_of(cell, DateOrder::month_first);
        if (date) ++dates;
        if (date && std::fmod(date->local, seconds_per_day) != 0) ++dates_with_clock;
        const bool is_moment = (date && !plain_number(cell)) || cell.find(':') != std::string_view::npos;
        if (!is_moment && (is_digit(cell.front()) || cell.front() == '\'' || cell.front() == '-')) ++amounts;
        if (date || !is_digit(cell.front()) || (!clock_of(cell) && plain_number(cell).value_or(1) >= 1)) continue;
        ++possible_clocks;
        const bool is_padded = is_whole_number(cell) && cell.size() == 4 && cell.front() == '0';
        if (is_padded || !plain_number(cell)) ++sure_clocks;
    }
    if (sure_clocks > 0 && possible_clocks == filled) sure_clocks = filled;
}

void Faults::add(std::size_t row, std::size_t column, std::string_view cause) {
    constexpr std::size_t most_named = 1000;
    if (++count_ <= most_named)
        lines_.emplace_back(row, fmt::format("{}: {} {}", table_.source(), table_.describe(row, column), cause));
}

void Faults::throw_if_any() const {
    if (count_ == 0) return;
    std::vector lines = lines_;
    std::ranges::stable_sort(lines, {}, [](const auto& line) { return line.first; });
    std::string message;
    for (const auto& [row, line] : lines) message += (message.empty() ? "" : "\n") + line;
    if (count_ > lines.size()) message += fmt::format("\n... and {} more such cells", count_ - lines.size());
    throw InputError(message);
}

std::vector<Moment> read_moments(const tables::Table& table, const Rows& rows, const DateColumns& columns,
                                 Faults& faults) {
    std::vector<Moment> moments = read_dates(table, rows, columns, faults);
    if (!columns.clock) return moments;
    const Clocks clocks{table, rows, *columns.clock};
    for (std::size_t i = 0; i < rows.size(); ++i) {
        const std::string_view cell = table.cell(rows[i], *columns.clock);
        const std::optional<Moment> clock = clocks.read(cell);
        if (!clock) {
            faults.add(rows[i], *columns.clock, "is no time of day; write it as in 04:30");
        } else if (const double own = std::fmod(moments[i].local, seconds_per_day); own == 0) {
            moments[i] = {moments[i].local + clock->local, moments[i].offset + clock->offset};
        } else if (!cell.empty() && own != clock->local) {
            faults.add(rows[i], *columns.clock, "differs from the time that stands with its date; keep one of the two");
        }
    }
    return moments;
}

std::vector<std::optional<double>> read_amounts(const tables::Table& table, const Rows& rows,
                                                const AmountColumn& amounts, Faults& faults) {
    const bool of_mass = amounts.role == Role::tonnes;
    std::vector<tables::Digits> cells;
    cells.reserve(rows.size());
    for (const std::size_t row : rows)
        cells.push_back({number_and_unit(table.cell(row, amounts.column)).first, table.is_number(row, amounts.column)});
    const std::vector<std::optional<tables::Number>> numbers = tables::read_numbers(cells);

    std::vector<std::optional<double>> units(rows.size());
    std::vector<std::pair<double, double>> open;
    for (std::size_t i = 0; i < rows.size(); ++i) {
        const std::optional<tables::Number>& number = numbers[i];
        if (!number && (of_mass || !is_left_open(table.cell(rows[i], amounts.column))))
            faults.add(rows[i], amounts.column,
                       of_mass ? "is no number; write the tonnes as in 31200.5"
                               : "is no number; write metres as in 14.5, or leave it empty");
        if (of_mass && table.is_merged(rows[i], amounts.column))
            faults.add(rows[i], amounts.column, "is merged with the row above; give each row its own tonnes");
        if (number) units[i] = unit_in_row(table, rows[i], amounts, number->value, faults);
        if (number && units[i] && number->or_thousands)
            open.emplace_back(number->value * *units[i], *number->or_thousands * *units[i]);
    }
    const std::optional<bool> thousands = of_mass && !open.empty() ? parts_thousands(open, amounts.typical) : false;

    std::vector<std::optional<double>> values(rows.size());
    for (std::size_t i = 0; i < rows.size(); ++i) {
        const std::optional<tables::Number>& number = numbers[i];
        const std::optional<double> unit = units[i];
        if (!number || !unit) continue;
        if (of_mass && number->or_thousands && (number->has_mixed_marks || !thousands))
            faults.add(rows[i], amounts.column,
                       "may have decimals or a thousands separator; write it without the separator");
        const double value = (thousands == true ? number->or_thousands.value_or(number->value) : number->value) * *unit;
        check_size(value, rows[i], amounts, faults);
        values[i] = value;
    }
    return values;
}

}  // namespace hawser::bulk::lists
