// Which rows hold data: not a second row of the header, nor totals, headings and remarks.
#include <fmt/ranges.h>
#include <algorithm>
#include <cmath>
#include <hawser/engine/base/error.hpp>
#include <hawser/engine/text/words.hpp>
#include "tables/layout.hpp"
#include "tables/sheet.hpp"
#include "tables/unit_words.hpp"

namespace hawser::tables {

namespace {

/// As "Total", "Grand total" and a pivot table's "Petrel Total" do. A ship may be called "Total Energy".
bool names_a_total(std::string_view name) {
    const std::string end = text::lower(name.substr(name.size() - std::min<std::size_t>(name.size(), 9)));
    return end == "total" || end == "totals" || end == "total:" || end == "subtotal" || end == "sub-total" ||
           end.ends_with(" total") || is_in(end, "totaal totale summe gesamt somme");
}

/// For a cell that is no name.
bool may_name_a_total(std::string_view words) {
    const std::string plain = text::lower(words.substr(0, 20));
    return names_a_total(words) || plain.starts_with("total") || plain == "sum" || plain.starts_with("grand total") ||
           plain.starts_with("subtotal");
}

}  // namespace

// The second row may give units, or part a header that was merged over several columns.
bool Layout::join_header_rows() {
    constexpr std::size_t near = 5;
    const std::vector<std::string>& top = table.header();
    bool all_describe = true;
    bool has_values = false;
    bool heads_numbers = false;
    bool names_a_unit = false;
    std::vector<bool> describes(top.size());
    for (std::size_t place = 0; place < top.size(); ++place) {
        const std::string_view cell = table.cell(0, place);
        const bool is_shared = top[place].empty() ||
                               (place + 1 < top.size() && top[place + 1].empty() && !table.cell(0, place + 1).empty());
        describes[place] = describes_a_column(cell) || cell == top[place] || (is_shared && !has_digit(cell));
        all_describe = all_describe && describes[place];
        has_values = has_values || (!describes[place] && has_digit(cell));
        for (std::size_t row = 1; row < std::min(near, table.rows()) && !cell.empty(); ++row) {
            if (!has_digit(table.cell(row, place)) || (!date_ && Words{cell}.all().empty())) continue;
            heads_numbers = true;
            names_a_unit = names_a_unit || Words{cell}.unit(Dimension::mass) || Words{cell}.unit(Dimension::length);
        }
    }
    if (all_describe ? !heads_numbers && !date_ : has_values || !names_a_unit) return false;
    std::string above;
    for (std::size_t place = 0; place < top.size(); ++place) {
        const std::string cell{table.cell(0, place)};
        if (!top[place].empty() || cell.empty()) above = top[place];
        if (cell.empty() || cell == top[place] || !describes[place]) continue;
        const bool is_bracketed = cell.starts_with('(') || cell.starts_with('[');
        const bool is_remark = describes_a_column(cell) && !Words{cell}.spell("date time tonnes name");
        const std::size_t end =
            is_bracketed || is_remark ? above.size() : std::min(above.find_first_of("(["), above.size());
        headers[place] = Header{std::string{
            text::trim(fmt::format("{} {} {}", text::trim(std::string_view{above}.substr(0, end)),
                                   is_remark && !is_bracketed ? "(" + cell + ")" : cell, above.substr(end)))}};
    }
    return true;
}

void Layout::select_rows() {
    const bool has_units = table.rows() > 0 && join_header_rows();
    for (std::size_t row = has_units ? 1 : 0; row < table.rows(); ++row) rows.push_back(row);
    if (rows.empty() && date_) throw InputError(table.source() + ": there are no rows under the header; add some");
    for (const auto& filter : choices.rows) {
        const std::size_t place = place_named(filter.first, "rows");
        const std::size_t first = rows.at(0);
        std::erase_if(rows, [&](std::size_t row) {
            return std::ranges::none_of(
                filter.second, [&](const std::string& cell) { return read_alike(table.cell(row, place), cell); });
        });
        if (!rows.empty()) continue;
        throw InputError(fmt::format("{}: {}.rows leaves no row, since none has \"{}\" there; see {}", table.source(),
                                     choices.key, fmt::join(filter.second, "\" or \""), table.describe(first, place)));
    }
}

// For a table with dates.
bool Layout::is_data(std::size_t row) const {
    const std::string_view date = table.cell(row, date_place().value());
    bool has_value = false;
    bool has_label = false;
    bool says_total = may_name_a_total(date.empty() ? table.cell(row, 0) : date);
    for (std::size_t column = 0; column < columns.size(); ++column) {
        const std::string_view cell = places[column] && column != date_ ? table.cell(row, *places[column]) : "";
        if (cell.empty()) continue;
        const Column::Kind kind = columns[column].kind;
        has_value = has_value || columns[column].is_required;
        has_label = has_label || kind == Column::Kind::label;
        says_total =
            says_total || (date.empty() ? may_name_a_total(cell) : kind == Column::Kind::label && names_a_total(cell));
    }
    return !says_total &&
           (has_value || (!date.empty() && (has_label || Content{table, *date_place(), {row}}.dates > 0)));
}

// Without dates, only its sum tells a total from a company of that name.
Rows Layout::totals_by_sum() {
    std::vector<bool> says_total(rows.size());
    bool lacks_label = false;
    for (std::size_t i = 0; i < rows.size(); ++i) {
        std::size_t place = 0;
        while (place + 1 < headers.size() && table.cell(rows[i], place).empty()) ++place;
        const std::string_view label = table.cell(rows[i], place);
        const bool ends_table = i + 1 == rows.size() && i > 1;
        says_total[i] = may_name_a_total(label) || (ends_table && Words{label}.spell("average mean"));
        lacks_label = ends_table && place > 0 && !table.cell(rows[0], 0).empty() && !says_total[i];
    }
    if (lacks_label) says_total.back() = true;
    if (std::ranges::count(says_total, true) == 0) return {};
    std::set<std::size_t> totals;
    bool last_has_number = false;
    for (std::size_t place = 0; place < headers.size(); ++place) {
        const std::vector<std::optional<Number>> numbers = read_numbers(digits_of(table, place, rows));
        last_has_number = last_has_number || numbers.back();
        double whole = 0;
        double part = 0;
        for (std::size_t i = 0; i < rows.size(); ++i) {
            if (!numbers[i]) continue;
            const double value = numbers[i]->value;
            const auto is_near = [&](double sum) { return i > 0 && std::abs(sum - value) <= 0.005 * std::abs(value); };
            if (says_total[i] && (is_near(whole) || is_near(part))) {
                totals.insert(rows[i]);
                part = 0;
            } else {
                whole += value;
                part += value;
            }
        }
    }
    if (says_total.back() && !lacks_label && last_has_number && !totals.contains(rows.back())) {
        warnings.push_back(
            fmt::format("{}: row {} looks like a total or a mean, but is no sum of the rows above, and so is read "
                        "as they are; remove it if it is one",
                        table.source(), table.row_number(rows.back())));
    }
    return {totals.begin(), totals.end()};
}

// A further table is either of the same things, or of none of them.
void Layout::drop_other_tables() {
    std::optional<std::size_t> first;
    std::erase_if(rows, [&](std::size_t row) {
        Places lacking;
        bool has_one = false;
        for (std::size_t column = 0; column < columns.size(); ++column) {
            if (!places[column] || (!columns[column].is_required && column != clock_)) continue;
            const bool lacks_it = table.place_of(row, *places[column]) == most_columns;
            if (lacks_it) lacking.push_back(*places[column]);
            has_one = has_one || !lacks_it;
        }
        if (!lacking.empty() && has_one) {
            throw InputError(
                fmt::format("{}: row {} stands under a further header, which lacks {}; give both tables the same "
                            "headers and units, or keep one",
                            table.source(), table.row_number(row), quoted(lacking)));
        }
        if (!has_one && !first) first = row;
        return !has_one;
    });
    if (!first) return;
    warnings.push_back(
        fmt::format("{}: row {} begins a table with other columns, which is not read; if it should be, give both "
                    "tables the same header",
                    table.source(), table.row_number(*first)));
}

void Layout::keep_data_rows() {
    if (table.sections_.size() > 1) drop_other_tables();
    constexpr std::size_t most_notes = 10'000;
    notes_ = table.titles();
    const Rows totals = date_ ? Rows{} : totals_by_sum();
    std::erase_if(rows, [&](std::size_t row) {
        if (const std::optional<std::string> cell = table.overflow(row)) {
            faults.add(row, *cell, {std::string{stands_under_no_header}, {}});
            return false;
        }
        if (date_ ? is_data(row) : !std::binary_search(totals.begin(), totals.end(), row)) return false;
        for (std::size_t place = 0; place < headers.size() && notes_.size() < most_notes; ++place)
            notes_.append(table.cell(row, place)).append(" ");
        return true;
    });
    if (rows.empty() && date_)
        throw InputError(table.source() + ": there are no rows with data under the header; add some");
}

}  // namespace hawser::tables
