#include <fmt/ranges.h>
#include <algorithm>
#include <hawser/engine/base/error.hpp>
#include <hawser/engine/text/file.hpp>
#include <hawser/engine/text/words.hpp>
#include <hawser/pdl/tables/table.hpp>
#include "platform/code_pages.hpp"
#include "tables/sheet.hpp"

namespace hawser::tables {

namespace {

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
    const std::string text = text::decode(bytes, source, platform::from_detected_code_page);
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

}  // namespace

Table::Table(std::string_view bytes, std::string source, const Rating& rate, std::string_view sheet)
    : source_(std::move(source)),
      sheet_(std::make_shared<const Sheet>(is_workbook(bytes)
                                               ? sheet_of_workbook(read_workbook(bytes, source_, sheet), source_, rate)
                                               : sheet_of_text(bytes, source_, rate))) {
    if (is_workbook(bytes)) source_ += fmt::format(", sheet \"{}\"", text::excerpt(sheet_->name));
    const Rated best = best_row(*sheet_, rate);
    rating_ = best.rating;
    if (sheet_->rows.empty()) return;
    if (rate) header_ = sheet_->spelled(best.row);
    for (std::size_t row = 0; row < best.row; ++row)
        titles_ += fmt::format("{} ", fmt::join(sheet_->spelled(row), " "));
    if (is_complete()) take_rows(rate ? best.row + 1 : 0);
}

void Table::take_rows(std::size_t from) {
    const std::vector<std::string> first_header = header_;
    for (std::size_t row = from; row < sheet_->rows.size(); ++row) {
        const Sheet::Cell& last = sheet_->cells_of(row).back();
        if (last.column + 1U == first_header.size() && sheet_->view(last.text) == first_header.back() &&
            sheet_->spelled(row) == first_header) {
            continue;
        }
        rows_.push_back(row);
        if (last.column < header_.size()) continue;
        // A header that was merged over two columns leaves the second to the row under it.
        const auto has_digit = [&](const Sheet::Cell& cell) {
            return sheet_->view(cell.text).find_first_of("0123456789") != std::string_view::npos;
        };
        if (separator() != 0 && !first_header.empty() &&
            (row > from || std::ranges::any_of(sheet_->cells_of(row), has_digit))) {
            throw InputError(
                fmt::format("{}: row {}, column {}: \"{}\" stands under no header; put quotes around a name or "
                            "number that contains the separator, or give the column a header",
                            source_, sheet_->rows[row].number, column_letters(last.column),
                            text::excerpt(sheet_->view(last.text))));
        }
        header_.resize(last.column + std::size_t{1});
    }
}

std::string_view Table::cell(std::size_t row, std::size_t column) const {
    const Sheet::Cell* const found = sheet_->find(rows_[row], column);
    return found != nullptr ? sheet_->view(found->text) : std::string_view{};
}

bool Table::is_number(std::size_t row, std::size_t column) const {
    const Sheet::Cell* const found = sheet_->find(rows_[row], column);
    return found != nullptr && found->is_number;
}

bool Table::is_merged(std::size_t row, std::size_t column) const {
    const Sheet::Cell* const found = sheet_->find(rows_[row], column);
    return found != nullptr && found->is_merged;
}

char Table::separator() const { return sheet_->separator; }
bool Table::counts_from_1904() const { return sheet_->counts_from_1904; }
bool Table::is_hidden(std::size_t row) const { return sheet_->rows[rows_[row]].is_hidden; }
std::size_t Table::row_number(std::size_t row) const { return sheet_->rows[rows_[row]].number; }

std::string Table::describe(std::size_t row, std::size_t column) const {
    return fmt::format("row {}, column {}{}: \"{}\"", row_number(row), column_letters(column),
                       header_[column].empty() ? "" : " (" + text::excerpt(header_[column]) + ")",
                       text::excerpt(cell(row, column)));
}

std::string column_letters(std::size_t column) {
    constexpr std::size_t alphabet = 26;
    const char last = static_cast<char>('A' + (column % alphabet));
    return column < alphabet ? std::string(1, last) : column_letters((column / alphabet) - 1) + last;
}

bool read_alike(std::string_view a, std::string_view b) {
    const auto plain = [](std::string_view cell) {
        std::string letters = text::lower(cell);
        for (std::size_t at = 0; (at = letters.find("\u00A0", at)) != std::string::npos;) letters.erase(at, 2);
        std::erase_if(letters, [](char c) { return c == ' ' || c == '\n' || c == '\t' || c == '\r'; });
        return letters;
    };
    return plain(a) == plain(b);
}

std::string content_of(std::string bytes) {
    try {
        return text::decode(bytes, {});
    } catch (const InputError&) {
        return bytes;
    }
}

}  // namespace hawser::tables
