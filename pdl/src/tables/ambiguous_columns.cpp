// Warns if the cells of an unread column suggest that the column which matched by its header is the wrong one.
#include <cmath>
#include <hawser/pdl/tables/reader.hpp>
#include "tables/column_profile.hpp"
#include "tables/spreadsheet_dates.hpp"
#include "tables/unit_words.hpp"

namespace hawser::tables {

namespace {

constexpr std::string_view words_for_actuals = "actual actuals real final";

/// `second` less `first` in days, in the date order that gives the smaller gap. A date without a time gives whole days.
std::optional<double> days_between(std::string_view first, std::string_view second) {
    std::optional<double> nearest;
    for (const DateOrder order : {DateOrder::day_first, DateOrder::month_first}) {
        const std::optional<Moment> from = date_of(first, order);
        const std::optional<Moment> to = date_of(second, order);
        if (!from || !to) continue;
        const double a = from->local / seconds_per_day;
        const double b = to->local / seconds_per_day;
        const double days = a == std::floor(a) || b == std::floor(b) ? std::floor(b) - std::floor(a) : b - a;
        if (!nearest || std::abs(days) < std::abs(*nearest)) nearest = days;
    }
    return nearest;
}

bool is_constant(const Table& table, std::size_t column, const Rows& rows) {
    return std::ranges::all_of(
        rows, [&](std::size_t row) { return table.cell(row, column) == table.cell(rows.front(), column); });
}

}  // namespace

// A column whose dates are never earlier records a later step, such as the departure.
bool Reader::could_be_date(std::size_t own, std::size_t other, const Rows& some) const {
    constexpr double longest_wait = 60;
    std::size_t near = 0;
    std::size_t earlier = 0;
    std::size_t different = 0;
    for (const std::size_t row : some) {
        const std::optional<double> days = days_between(table_.cell(row, own), table_.cell(row, other));
        if (!days || std::abs(*days) > longest_wait) continue;
        ++near;
        earlier += *days < 0 ? 1U : 0U;
        different += *days != 0 ? 1U : 0U;
    }
    return 2 * near > ColumnProfile{table_, other, some}.filled && different > 0 &&
           (10 * earlier >= near || headers_[other].words.any_in(words_for_actuals));
}

bool Reader::could_be_amount(std::size_t role, std::size_t other, const Rows& some) const {
    constexpr double greatest_ratio = 20;
    const std::size_t own = column_of_[role].value();
    const std::vector<std::optional<Number>> ours = read_numbers(digits_of(table_, own, some));
    const std::vector<std::optional<Number>> theirs = read_numbers(digits_of(table_, other, some));
    const auto value_of = [](const Number& number) { return number.or_thousands.value_or(number.value); };
    std::size_t near = 0;
    std::size_t smaller = 0;
    std::size_t different = 0;
    std::size_t counted = 0;
    for (std::size_t i = 0; i < some.size(); ++i) {
        const std::string_view unit = number_and_unit(table_.cell(some[i], other)).second;
        if (!ours[i] || !theirs[i] || (!unit.empty() && !Words{unit}.unit(Dimension::mass))) continue;
        const double ratio = value_of(*theirs[i]) / value_of(*ours[i]);
        if (!(ratio < greatest_ratio && ratio * greatest_ratio > 1)) continue;
        ++near;
        smaller += ratio < 1 ? 1U : 0U;
        different += ratio != 1 ? 1U : 0U;
        counted += i > 0 && theirs[i - 1] && std::abs(theirs[i]->value - theirs[i - 1]->value) == 1 ? 1U : 0U;
    }
    const ColumnProfile profile{table_, other, some};
    if (2 * near <= profile.filled || different == 0 || 2 * counted >= near || profile.is_of_clocks(false))
        return false;
    // Beside a clearly named amount, a column that is never smaller is a capacity, such as the size of a ship.
    const Words& words = headers_[own].words;
    const bool is_plain = (words.any_in(specs_[role].words) || words.spell(specs_[role].name)) &&
                          !(specs_[role].caveat && !specs_[role].caveat(headers_[own]).empty());
    return !is_plain || smaller > 0 || headers_[other].words.any_in(words_for_actuals);
}

void Reader::warn_of_alternatives(std::size_t role) {
    constexpr std::size_t enough = 200;
    const Column& wanted = specs_[role];
    if (!column_of_[role] || is_chosen(role) || wanted.kind <= Column::Kind::label ||
        wanted.kind == Column::Kind::later_date || role == clock_)
        return;
    const std::size_t own = *column_of_[role];
    Rows some;
    for (std::size_t i = 0; i < rows_.size(); i += (rows_.size() / enough) + 1) some.push_back(rows_[i]);
    Columns all = runners_up_[role];
    for (std::size_t other = 0; other < headers_.size() && wanted.is_other; ++other) {
        if (is_taken(other) || std::ranges::count(all, other) > 0 || wanted.is_other(headers_[other])) continue;
        if (is_constant(table_, other, some) && !is_constant(table_, own, some)) continue;
        if (role == date_ ? could_be_date(own, other, some) : could_be_amount(role, other, some)) all.push_back(other);
    }
    std::erase_if(all, [this](std::size_t column) { return is_taken(column); });
    std::string though = wanted.caveat ? wanted.caveat(headers_[own]) : "";
    if (!all.empty()) {
        all.insert(all.begin(), own);
        though += (though.empty() ? "" : ", and ") + quoted(all) + " may each be that";
    }
    if (!though.empty()) warn_of_choice(role, though);
}

}  // namespace hawser::tables
