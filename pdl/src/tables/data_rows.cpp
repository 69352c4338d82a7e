// Selects the rows that hold data, leaving out a second header row, totals, headings and remarks.
#include <fmt/ranges.h>
#include <cmath>
#include <hawser/engine/base/error.hpp>
#include <hawser/pdl/tables/reader.hpp>
#include "tables/cell_errors.hpp"
#include "tables/column_profile.hpp"
#include "tables/unit_words.hpp"

namespace hawser::tables {

namespace {

/// Matches "Total", "Grand total" and a pivot table's "Petrel Total", but not a ship called "Total Energy".
bool names_a_total(std::string_view name) {
    const std::string end = text::lower(name.substr(name.size() - std::min<std::size_t>(name.size(), 9)));
    return end.ends_with(" total") ||
           is_in(end, "total totals total: subtotal sub-total totaal totale summe gesamt somme");
}

/// A looser test, for a cell that is not a name.
bool may_name_a_total(std::string_view words) {
    const std::string plain = text::lower(words.substr(0, 20));
    return names_a_total(words) || plain.starts_with("total") || plain == "sum" || plain.starts_with("grand total") ||
           plain.starts_with("subtotal");
}

}  // namespace

// The second row may give units, or split a header that was merged over several columns.
bool Reader::join_header_rows() {
    constexpr std::size_t near = 5;
    const std::vector<std::string>& top = table_.header();
    bool all_describe = true;
    bool has_values = false;
    bool heads_numbers = false;
    bool names_a_unit = false;
    std::vector<bool> describes(top.size());
    for (std::size_t column = 0; column < top.size(); ++column) {
        const std::string_view cell = table_.cell(0, column);
        const bool is_shared = top[column].empty() || (column + 1 < top.size() && top[column + 1].empty() &&
                                                       !table_.cell(0, column + 1).empty());
        describes[column] = describes_a_column(cell) || cell == top[column] || (is_shared && !has_digit(cell));
        all_describe = all_describe && describes[column];
        has_values = has_values || (!describes[column] && has_digit(cell));
        for (std::size_t row = 1; row < std::min(near, table_.rows()) && !cell.empty(); ++row) {
            if (!has_digit(table_.cell(row, column)) || (!date_ && Words{cell}.all().empty())) continue;
            heads_numbers = true;
            names_a_unit = names_a_unit || Words{cell}.unit(Dimension::mass) || Words{cell}.unit(Dimension::length);
        }
    }
    if (all_describe ? !heads_numbers && !date_ : has_values || !names_a_unit) return false;
    std::string above;
    for (std::size_t column = 0; column < top.size(); ++column) {
        const std::string cell{table_.cell(0, column)};
        if (!top[column].empty() || cell.empty()) above = top[column];
        if (cell.empty() || cell == top[column] || !describes[column]) continue;
        const bool is_bracketed = cell.starts_with('(') || cell.starts_with('[');
        const bool is_remark = describes_a_column(cell) && !Words{cell}.spell("date time tonnes name");
        const std::size_t end =
            is_bracketed || is_remark ? above.size() : std::min(above.find_first_of("(["), above.size());
        headers_[column] = Header{std::string{
            text::trim(fmt::format("{} {} {}", text::trim(std::string_view{above}.substr(0, end)),
                                   is_remark && !is_bracketed ? "(" + cell + ")" : cell, above.substr(end)))}};
    }
    return true;
}

void Reader::select_rows() {
    const bool has_units = table_.rows() > 0 && join_header_rows();
    for (std::size_t row = has_units ? 1 : 0; row < table_.rows(); ++row) rows_.push_back(row);
    if (rows_.empty() && date_) throw InputError(table_.source() + ": there are no rows under the header; add some");
    for (const auto& filter : choices_.rows) {
        const std::size_t column = column_named(filter.first, "rows");
        const std::size_t first = rows_.at(0);
        std::erase_if(rows_, [&](std::size_t row) {
            return std::ranges::none_of(
                filter.second, [&](const std::string& cell) { return read_alike(table_.cell(row, column), cell); });
        });
        if (!rows_.empty()) continue;
        throw InputError(fmt::format("{}: {}.rows leaves no row, since none has \"{}\" there; see {}", table_.source(),
                                     choices_.key, fmt::join(filter.second, "\" or \""),
                                     table_.describe(first, column)));
    }
}

// The table must have dates.
bool Reader::is_data(std::size_t row) const {
    const std::string_view date = table_.cell(row, date_column().value());
    bool has_value = false;
    bool has_label = false;
    bool says_total = may_name_a_total(date.empty() ? table_.cell(row, 0) : date);
    for (std::size_t role = 0; role < specs_.size(); ++role) {
        const std::string_view cell = column_of_[role] && role != date_ ? table_.cell(row, *column_of_[role]) : "";
        if (cell.empty()) continue;
        const Column::Kind kind = specs_[role].kind;
        has_value = has_value || specs_[role].is_required || kind == Column::Kind::count;
        has_label = has_label || kind == Column::Kind::label;
        says_total =
            says_total || (date.empty() ? may_name_a_total(cell) : kind == Column::Kind::label && names_a_total(cell));
    }
    return !says_total &&
           (has_value || (!date.empty() && (has_label || ColumnProfile{table_, *date_column(), {row}}.dates > 0)));
}

// Without dates, only the sum tells a total row from a company called Total.
Reader::Rows Reader::totals_by_sum() {
    std::vector<bool> says_total(rows_.size());
    bool lacks_label = false;
    for (std::size_t i = 0; i < rows_.size(); ++i) {
        std::size_t column = 0;
        while (column + 1 < headers_.size() && table_.cell(rows_[i], column).empty()) ++column;
        const std::string_view label = table_.cell(rows_[i], column);
        const bool ends_table = i + 1 == rows_.size() && i > 1;
        says_total[i] = may_name_a_total(label) || (ends_table && Words{label}.spell("average mean"));
        lacks_label = ends_table && column > 0 && !table_.cell(rows_[0], 0).empty() && !says_total[i];
    }
    if (lacks_label) says_total.back() = true;
    if (std::ranges::count(says_total, true) == 0) return {};
    std::set<std::size_t> totals;
    bool last_has_number = false;
    for (std::size_t column = 0; column < headers_.size(); ++column) {
        const std::vector<std::optional<Number>> numbers = read_numbers(digits_of(table_, column, rows_));
        last_has_number = last_has_number || numbers.back();
        double whole = 0;
        double part = 0;
        for (std::size_t i = 0; i < rows_.size(); ++i) {
            if (!numbers[i]) continue;
            const double value = numbers[i]->value;
            const auto is_near = [&](double sum) { return i > 0 && std::abs(sum - value) <= 0.005 * std::abs(value); };
            if (says_total[i] && (is_near(whole) || is_near(part))) {
                totals.insert(rows_[i]);
                part = 0;
            } else {
                whole += value;
                part += value;
            }
        }
    }
    if (says_total.back() && !lacks_label && last_has_number && !totals.contains(rows_.back())) {
        warnings_.push_back(
            fmt::format("{}: row {} looks like a total or a mean, but is no sum of the rows above, and so is read "
                        "as they are; remove it if it is one",
                        table_.source(), table_.row_number(rows_.back())));
    }
    return {totals.begin(), totals.end()};
}

// A further table must have all the required columns, or none.
void Reader::drop_other_tables() {
    std::optional<std::size_t> first;
    std::erase_if(rows_, [&](std::size_t row) {
        Columns lacking;
        bool has_one = false;
        for (std::size_t role = 0; role < specs_.size(); ++role) {
            if (!column_of_[role] || (!specs_[role].is_required && role != clock_)) continue;
            const bool lacks_it = table_.sheet_column(row, *column_of_[role]) == most_columns;
            if (lacks_it) lacking.push_back(*column_of_[role]);
            has_one = has_one || !lacks_it;
        }
        if (!lacking.empty() && has_one) {
            throw InputError(
                fmt::format("{}: row {} stands under a further header, which lacks {}; give both tables the same "
                            "headers and units, or keep one",
                            table_.source(), table_.row_number(row), quoted(lacking)));
        }
        if (!has_one && !first) first = row;
        return !has_one;
    });
    if (!first) return;
    warnings_.push_back(
        fmt::format("{}: row {} begins a table with other columns, which is not read; if it should be, give both "
                    "tables the same header",
                    table_.source(), table_.row_number(*first)));
}

void Reader::keep_data_rows() {
    if (table_.sections_.size() > 1) drop_other_tables();
    constexpr std::size_t most_notes = 10'000;
    notes_ = table_.titles();
    const Rows totals = date_ ? Rows{} : totals_by_sum();
    std::erase_if(rows_, [&](std::size_t row) {
        if (const std::optional<std::string> cell = table_.overflow(row)) {
            errors_->add(row, *cell, {std::string{stands_under_no_header}, {}});
            return false;
        }
        if (date_ ? is_data(row) : !std::binary_search(totals.begin(), totals.end(), row)) return false;
        for (std::size_t column = 0; column < headers_.size() && notes_.size() < most_notes; ++column)
            notes_.append(table_.cell(row, column)).append(" ");
        return true;
    });
    if (rows_.empty() && date_)
        throw InputError(table_.source() + ": there are no rows with data under the header; add some");
}

}  // namespace hawser::tables
