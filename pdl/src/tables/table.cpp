#include <fmt/ranges.h>
#include <array>
#include <hawser/engine/base/error.hpp>
#include <hawser/engine/text/file.hpp>
#include <hawser/engine/text/strings.hpp>
#include <hawser/pdl/tables/table.hpp>
#include <map>
#include <set>
#include "tables/sheet.hpp"
#include "tables/unit_words.hpp"

namespace hawser::tables {

namespace {

std::optional<std::string> no_code_page(std::string_view /*bytes*/) { return std::nullopt; }

std::string letters_of(std::string_view cell) {
    std::string letters = text::lower(cell);
    for (std::size_t at = 0; (at = letters.find("\u00A0", at)) != std::string::npos;) letters.erase(at, 2);
    std::erase_if(letters, [](char c) { return c == ' ' || c == '\n' || c == '\t' || c == '\r'; });
    return letters;
}

struct Rated {
    std::size_t row = 0;
    int rating = -1;
};

Rated best_row(const Sheet& sheet, const Table::Rating& rate) {
    if (!rate) return {0, sheet.rows.empty() ? -1 : Table::complete};
    Rated best;
    for (std::size_t row = 0; row < std::min(sheet.rows.size(), rows_above_header); ++row) {
        if (const int rating = std::max(0, rate(sheet.spelled(row))); rating > best.rating) best = {row, rating};
    }
    return best;
}

Sheet sheet_of_text(std::string_view bytes, const std::string& source, const Table::Rating& rate) {
    if (bytes.starts_with("\xD0\xCF\x11\xE0")) {
        throw InputError(source +
                         ": this is an old office document (.xls), or one with a password; save it as .xlsx "
                         "without one, or as CSV");
    }
    const std::string text = text::decode(bytes, source);
    std::pair best{',', -1};
    for (const char separator : {',', ';', '\t', '|'}) {
        const int rating = best_row(read_delimited(text, separator, source, false), rate).rating;
        if (rating > best.second) best = {separator, rating};
    }
    return read_delimited(text, best.first, source, best.second >= Table::complete);
}

Sheet sheet_of_workbook(std::vector<Sheet> sheets, const std::string& source, const Table::Rating& rate) {
    if (std::ranges::count(sheets, false, &Sheet::is_hidden) > 0) std::erase_if(sheets, std::mem_fn(&Sheet::is_hidden));
    const auto rating_of = [&](const Sheet& sheet) { return best_row(sheet, rate).rating; };
    std::vector<std::string> complete;
    for (const Sheet& sheet : sheets) {
        if (rating_of(sheet) >= Table::complete) complete.push_back(sheet.name);
    }
    if (complete.size() > 1) {
        throw InputError(fmt::format("{}: the sheets \"{}\" each {}; name one, as in sheet = \"{}\", or save it alone",
                                     source, fmt::join(complete, "\", \""), rate ? "have the columns" : "hold values",
                                     complete.front()));
    }
    return std::move(*std::ranges::max_element(sheets, {}, rating_of));
}

/// Whether a cell of the row begins with a digit, which rules out a header.
bool has_value(const Sheet& sheet, std::size_t row) {
    return std::ranges::any_of(sheet.cells_of(row),
                               [&](const Sheet::Cell& cell) { return is_digit(sheet.view(cell.text).front()); });
}

}  // namespace

Table::Table(std::string_view bytes, std::string source, const Rating& rate, std::string_view sheet) {
    read(bytes, std::move(source), rate, sheet, {});
    for (std::size_t row = 0; row < rows(); ++row) {
        if (const std::optional<std::string> cell = overflow(row))
            throw InputError(fmt::format("{}: {} {}", source_, *cell, stands_under_no_header));
    }
}

void Table::read(std::string_view bytes, std::string source, const Rating& rate, std::string_view sheet,
                 const IsHeader& is_header) {
    source_ = std::move(source);
    sheet_ = std::make_shared<const Sheet>(is_workbook(bytes)
                                               ? sheet_of_workbook(read_workbook(bytes, source_, sheet), source_, rate)
                                               : sheet_of_text(bytes, source_, rate));
    if (is_workbook(bytes)) source_ += fmt::format(", sheet \"{}\"", text::excerpt(sheet_->name));
    Rated best = best_row(*sheet_, rate);
    if (is_header && best.rating >= complete) best.row = first_header(best.row, rate);
    rating_ = best.rating;
    if (sheet_->rows.empty()) return;
    if (rate) header_ = sheet_->spelled(best.row);
    for (std::size_t row = 0; row < best.row; ++row)
        titles_ += fmt::format("{} ", fmt::join(sheet_->spelled(row), " "));
    if (is_complete()) take_rows(rate ? best.row + 1 : 0, is_header);
}

// The header of a second table may be rated higher than that of the first.
std::size_t Table::first_header(std::size_t best, const Rating& rate) {
    std::set<std::string> names;
    for (const std::string& name : sheet_->spelled(best)) names.insert(letters_of(name));
    names.erase("");
    for (std::size_t row = 0; row + 1 < best; ++row) {
        const std::vector<std::string> cells = sheet_->spelled(row);
        if (has_value(*sheet_, row) || !has_value(*sheet_, row + 1) || sheet_->cells_of(row).size() < 2 ||
            rate(cells) < complete)
            continue;
        const auto shared =
            std::ranges::count_if(cells, [&](const std::string& cell) { return names.contains(letters_of(cell)); });
        if (shared > 1 && 2 * shared >= std::ssize(names)) return row;
        unread_header_ = sheet_->rows[row].number;
    }
    return best;
}

void Table::take_rows(std::size_t from, const IsHeader& is_header) {
    const std::vector<std::string> first_header = header_;
    const auto names = static_cast<std::size_t>(std::ssize(header_) - std::ranges::count(header_, ""));
    sections_.push_back({0, header_.size()});
    for (std::size_t row = from; row < sheet_->rows.size(); ++row) {
        const std::span<const Sheet::Cell> cells = sheet_->cells_of(row);
        const std::size_t width = cells.back().column + std::size_t{1};
        const bool is_first_again = width == first_header.size() &&
                                    sheet_->view(cells.back().text) == first_header.back() &&
                                    sheet_->spelled(row) == first_header;
        if (is_first_again && sections_.size() == 1) continue;
        if (is_first_again ||
            (is_header && row > from && cells.size() > 1 && 2 * cells.size() >= names && !has_value(*sheet_, row) &&
             is_header(sheet_->spelled(row), sheet_->rows[row].number > sheet_->rows[row - 1].number + 1))) {
            add_section(sheet_->spelled(row));
            continue;
        }
        rows_.push_back(row);
        // A header merged over two columns leaves the second column's name to the next row.
        const auto text_of = [&](const Sheet::Cell& cell) { return sheet_->view(cell.text); };
        const bool may_widen = separator() == 0 || first_header.empty() ||
                               (row == from && std::ranges::none_of(cells, has_digit, text_of));
        if (!may_widen || width <= sections_.back().width) continue;
        sections_.back().width = width;
        if (sections_.size() == 1) header_.resize(width);
    }
}

void Table::add_section(const std::vector<std::string>& header) {
    constexpr std::size_t most_mapped = 1'000'000;
    if (sections_.size() * header_.size() > most_mapped || header_.size() + header.size() > most_columns)
        throw InputError(source_ + ": it has too many headers that differ; put all rows under one header");
    std::multimap<std::string, std::size_t> unmatched;
    for (std::size_t column = 0; column < header_.size(); ++column)
        unmatched.emplace(letters_of(header_[column]), column);
    Section section{rows_.size(), header.size(), std::vector<std::size_t>(header_.size(), most_columns)};
    for (std::size_t position = 0; position < header.size(); ++position) {
        const std::string name = letters_of(header[position]);
        if (const auto known = unmatched.lower_bound(name); known != unmatched.end() && known->first == name) {
            section.sheet_columns[unmatched.extract(known).mapped()] = position;
        } else if (!name.empty()) {
            header_.push_back(header[position]);
            section.sheet_columns.push_back(position);
        }
    }
    sections_.push_back(std::move(section));
}

const Table::Section& Table::section_of(std::size_t row) const {
    return *std::prev(std::ranges::upper_bound(sections_, row, {}, &Section::first_row));
}

// Returns `most_columns` if the row's section lacks the column.
std::size_t Table::sheet_column(std::size_t row, std::size_t column) const {
    if (sections_.size() == 1) return column;
    const Section& section = section_of(row);
    if (section.sheet_columns.empty()) return column < section.width ? column : most_columns;
    return column < section.sheet_columns.size() ? section.sheet_columns[column] : most_columns;
}

std::optional<std::string> Table::overflow(std::size_t row) const {
    const Sheet::Cell& last = sheet_->cells_of(rows_[row]).back();
    if (last.column < section_of(row).width) return std::nullopt;
    return fmt::format("row {}, column {}: \"{}\"", row_number(row), column_letters(last.column),
                       text::excerpt(sheet_->view(last.text)));
}

std::string_view Table::cell(std::size_t row, std::size_t column) const {
    return sheet_->view(sheet_->at(rows_[row], sheet_column(row, column)).text);
}

bool Table::is_number(std::size_t row, std::size_t column) const {
    return sheet_->at(rows_[row], sheet_column(row, column)).is_number;
}

bool Table::is_merged(std::size_t row, std::size_t column) const {
    return sheet_->at(rows_[row], sheet_column(row, column)).is_merged;
}

double Table::scale(std::size_t row, std::size_t column) const {
    return std::array{1.0, 1e3, 1e6, 1e9}.at(sheet_->at(rows_[row], sheet_column(row, column)).thousands);
}

char Table::separator() const { return sheet_->separator; }
bool Table::counts_from_1904() const { return sheet_->counts_from_1904; }
bool Table::is_hidden(std::size_t row) const { return sheet_->rows[rows_[row]].is_hidden; }
std::size_t Table::row_number(std::size_t row) const { return sheet_->rows[rows_[row]].number; }

std::string Table::describe(std::size_t row, std::size_t column) const {
    const std::string name = text::excerpt(header_[column]);
    return fmt::format("row {}, column {}{}: \"{}\"", row_number(row), column_letters(sheet_column(row, column)),
                       name.empty() ? "" : " (" + name + ")", text::excerpt(cell(row, column)));
}

std::string column_letters(std::size_t column) {
    constexpr std::size_t alphabet = 26;
    const char last = static_cast<char>('A' + (column % alphabet));
    return column < alphabet ? std::string(1, last) : column_letters((column / alphabet) - 1) + last;
}

bool read_alike(std::string_view a, std::string_view b) { return letters_of(a) == letters_of(b); }

// Results folders store a fingerprint of the content, which must not depend on the version of the encoding detector.
std::string content_of(std::string bytes) {
    try {
        return text::decode(bytes, {}, no_code_page);
    } catch (const InputError&) {
        return bytes;
    }
}

}  // namespace hawser::tables
