#include <fmt/ranges.h>
#include <algorithm>
#include <hawser/engine/base/error.hpp>
#include <hawser/engine/text/words.hpp>
#include <hawser/terminal_models/scenario/csv.hpp>

namespace hawser::scenario {

namespace {

constexpr std::size_t most_rows = 1'000'000;
constexpr std::size_t most_columns = 16'384;
constexpr std::size_t rows_above_header = 50;

class Splitter {
public:
    Splitter(std::string_view text, char separator, const std::string& source)
        : rest_(text), ends_{separator, '\n'}, source_(source) {}

    [[nodiscard]] bool done() const { return rest_.empty(); }
    [[nodiscard]] std::size_t row() const { return row_; }
    [[nodiscard]] bool quote_left_open() const { return quote_left_open_; }

    std::vector<std::string> next() {
        ++row_;
        std::vector<std::string> cells;
        for (char end = ends_.front(); end == ends_.front();) {
            if (cells.size() == most_columns) {
                throw InputError(fmt::format("{}: row {} has more than {} columns", source_, row_, most_columns));
            }
            std::string cell = quoted_part();
            const std::string_view plain = rest_.substr(0, rest_.find_first_of(ends_));
            cell += plain;
            rest_.remove_prefix(plain.size());
            end = rest_.empty() ? '\n' : rest_.front();
            if (!rest_.empty()) rest_.remove_prefix(1);
            cells.emplace_back(text::trim(cell));
        }
        while (!cells.empty() && cells.back().empty()) cells.pop_back();
        return cells;
    }

private:
    std::string quoted_part() {
        const std::size_t open = rest_.find_first_not_of(' ');
        if (open == std::string_view::npos || rest_[open] != '"') return {};
        rest_.remove_prefix(open + 1);
        std::string part;
        while (true) {
            const std::size_t close = rest_.find('"');
            part += rest_.substr(0, close);
            quote_left_open_ = close == std::string_view::npos;
            rest_.remove_prefix(quote_left_open_ ? rest_.size() : close + 1);
            if (!rest_.starts_with('"')) return part;
            part += '"';
            rest_.remove_prefix(1);
        }
    }

    std::string_view rest_;
    std::string ends_;
    const std::string& source_;
    std::size_t row_ = 0;
    bool quote_left_open_ = false;
};

/// "Tonnes (t)" gives "tonnes".
std::string plain_header(std::string_view cell) {
    std::string plain = text::lower(cell.substr(0, cell.find_first_of("([")));
    std::erase_if(plain, [](char c) { return (c < 'a' || c > 'z') && (c < '0' || c > '9'); });
    return plain;
}

std::string letters_of(std::size_t position) {
    constexpr std::size_t alphabet = 26;
    const char last = static_cast<char>('A' + (position % alphabet));
    return position < alphabet ? std::string(1, last) : letters_of((position / alphabet) - 1) + last;
}

}  // namespace

CsvTable::CsvTable(std::string_view text, std::string source, const std::vector<Column>& columns)
    : source_(std::move(source)) {
    for (const char separator : {',', ';', '\t', '|'}) {
        Splitter splitter{text, separator, source_};
        std::vector<std::string> header;
        bool found = false;
        while (!found && !splitter.done() && splitter.row() < rows_above_header) {
            header = splitter.next();
            found = take_header(header, columns);
        }
        if (!found) continue;
        while (!splitter.done()) {
            const std::vector<std::string> cells = splitter.next();
            if (splitter.quote_left_open()) {
                throw InputError(fmt::format("{}: row {} opens a quote that is never closed; close it, or double it",
                                             source_, splitter.row()));
            }
            take_row(splitter.row(), cells, header);
        }
        return;
    }
    std::vector<std::string> names;
    for (const Column& column : columns) {
        if (column.required) names.push_back(column.name);
    }
    throw InputError(
        fmt::format("{}: no header in rows 1 to {}; one of them must name the columns {}, but row 1 is \"{}\"", source_,
                    rows_above_header, fmt::join(names, ", "), text::excerpt(text.substr(0, text.find('\n')))));
}

bool CsvTable::take_header(const std::vector<std::string>& cells, const std::vector<Column>& columns) {
    std::vector<std::string> plain;
    plain.reserve(cells.size());
    for (const std::string& cell : cells) plain.push_back(plain_header(cell));
    headers_.assign(columns.size(), std::nullopt);
    std::optional<std::string> twice;
    for (std::size_t column = 0; column < columns.size(); ++column) {
        for (const std::string& alias : columns[column].aliases) {
            const auto found = std::find(plain.begin(), plain.end(), alias);
            if (found == plain.end()) continue;
            const auto position = static_cast<std::size_t>(found - plain.begin());
            if (std::count(plain.begin(), plain.end(), alias) > 1) twice = cells[position];
            headers_[column] = Header{position, cells[position]};
            break;
        }
        if (columns[column].required && !headers_[column]) return false;
    }
    if (twice)
        throw InputError(fmt::format("{}: two columns are called \"{}\"; rename or remove one", source_, *twice));
    return true;
}

void CsvTable::take_row(std::size_t number, const std::vector<std::string>& cells,
                        const std::vector<std::string>& header) {
    if (cells.empty() || cells == header) return;
    if (cells.size() > header.size()) {
        throw InputError(
            fmt::format("{}: row {}, column {}: \"{}\" stands under no header; put quotes around a name or "
                        "number that contains the separator, or give the column a header",
                        source_, number, letters_of(cells.size() - 1), text::excerpt(cells.back())));
    }
    if (rows_.size() == most_rows)
        throw InputError(fmt::format("{}: more than the limit of {} rows", source_, most_rows));
    Row row{number, {}};
    for (const std::optional<Header>& wanted : headers_) {
        row.cells.push_back(wanted && wanted->position < cells.size() ? cells[wanted->position] : "");
    }
    if (std::any_of(row.cells.begin(), row.cells.end(), [](const std::string& cell) { return !cell.empty(); })) {
        rows_.push_back(std::move(row));
    }
}

void CsvTable::refuse(std::size_t row, std::size_t column, std::string_view cause) const {
    throw InputError(fmt::format("{}: row {}, column {} ({}): \"{}\" {}", source_, rows_[row].number,
                                 letters_of(headers_[column]->position), header(column),
                                 text::excerpt(cell(row, column)), cause));
}

}  // namespace hawser::scenario
