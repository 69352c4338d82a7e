// A known header may be the wrong one, beside the right one in words that are not known. Only the cells can tell.
#include <algorithm>
#include <cmath>
#include "tables/calendar.hpp"
#include "tables/layout.hpp"
#include "tables/unit_words.hpp"

namespace hawser::tables {

namespace {

constexpr std::string_view of_facts = "actual actuals real final";

/// The nearest readings of two dates, the second less the first, in days. Without a time of day only days count.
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

bool is_constant(const Table& table, std::size_t place, const Rows& rows) {
    return std::ranges::all_of(
        rows, [&](std::size_t row) { return table.cell(row, place) == table.cell(rows.front(), place); });
}

}  // namespace

// Dates that never come earlier are of a later step, such as the departure.
bool Layout::rivals_date(std::size_t own, std::size_t other, const Rows& some) const {
    constexpr double longest_wait = 60;
    std::size_t near = 0;
    std::size_t earlier = 0;
    std::size_t different = 0;
    for (const std::size_t row : some) {
        const std::optional<double> days = days_between(table.cell(row, own), table.cell(row, other));
        if (!days || std::abs(*days) > longest_wait) continue;
        ++near;
        earlier += *days < 0 ? 1U : 0U;
        different += *days != 0 ? 1U : 0U;
    }
    return 2 * near > Content{table, other, some}.filled && different > 0 &&
           (10 * earlier >= near || headers[other].words.any_in(of_facts));
}

bool Layout::rivals_amount(std::size_t column, std::size_t other, const Rows& some) const {
    constexpr double greatest_ratio = 20;
    const std::size_t own = places[column].value();
    const std::vector<std::optional<Number>> ours = read_numbers(digits_of(table, own, some));
    const std::vector<std::optional<Number>> theirs = read_numbers(digits_of(table, other, some));
    const auto value_of = [](const Number& number) { return number.or_thousands.value_or(number.value); };
    std::size_t near = 0;
    std::size_t smaller = 0;
    std::size_t different = 0;
    std::size_t counted = 0;
    for (std::size_t i = 0; i < some.size(); ++i) {
        const std::string_view unit = number_and_unit(table.cell(some[i], other)).second;
        if (!ours[i] || !theirs[i] || (!unit.empty() && !Words{unit}.unit(Dimension::mass))) continue;
        const double ratio = value_of(*theirs[i]) / value_of(*ours[i]);
        if (!(ratio < greatest_ratio && ratio * greatest_ratio > 1)) continue;
        ++near;
        smaller += ratio < 1 ? 1U : 0U;
        different += ratio != 1 ? 1U : 0U;
        counted += i > 0 && theirs[i - 1] && std::abs(theirs[i]->value - theirs[i - 1]->value) == 1 ? 1U : 0U;
    }
    const Content content{table, other, some};
    if (2 * near <= content.filled || different == 0 || 2 * counted >= near || content.is_of_clocks(false))
        return false;
    // Beside a header that plainly names the amount, what is never less is what holds it, such as the size of a ship.
    const Words& words = headers[own].words;
    const bool is_plain = (words.any_in(columns[column].words) || words.spell(columns[column].name)) &&
                          !(columns[column].caveat && !columns[column].caveat(headers[own]).empty());
    return !is_plain || smaller > 0 || headers[other].words.any_in(of_facts);
}

void Layout::warn_of_rivals(std::size_t column) {
    constexpr std::size_t enough = 200;
    const Column& wanted = columns[column];
    if (!places[column] || is_chosen(column) || wanted.kind <= Column::Kind::label || column == clock_) return;
    const std::size_t own = *places[column];
    Rows some;
    for (std::size_t i = 0; i < rows.size(); i += (rows.size() / enough) + 1) some.push_back(rows[i]);
    Places all = runners_up_[column];
    for (std::size_t other = 0; other < headers.size() && wanted.is_other; ++other) {
        if (is_taken(other) || std::ranges::count(all, other) > 0 || wanted.is_other(headers[other])) continue;
        if (is_constant(table, other, some) && !is_constant(table, own, some)) continue;
        if (column == date_ ? rivals_date(own, other, some) : rivals_amount(column, other, some)) all.push_back(other);
    }
    std::erase_if(all, [this](std::size_t place) { return is_taken(place); });
    std::string though = wanted.caveat ? wanted.caveat(headers[own]) : "";
    if (!all.empty()) {
        all.insert(all.begin(), own);
        though += (though.empty() ? "" : ", and ") + quoted(all) + " may each be that";
    }
    if (!though.empty()) warn_of_choice(column, though);
}

}  // namespace hawser::tables
