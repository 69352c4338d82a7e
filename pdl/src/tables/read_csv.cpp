// Reads CSV and other delimited text into a Sheet.
#include <fmt/format.h>
#include <hawser/engine/base/error.hpp>
#include "tables/sheet.hpp"

namespace hawser::tables {

namespace {

/// Moves a quoted beginning of a cell from `rest` to `cell`. False if the quote is never closed.
bool take_quoted(std::string_view& rest, std::string& cell) {
    const std::size_t open = rest.find_first_not_of(' ');
    if (open == std::string_view::npos || rest[open] != '"') return true;
    rest.remove_prefix(open + 1);
    while (true) {
        const std::size_t close = rest.find('"');
        if (close == std::string_view::npos) return false;
        cell += rest.substr(0, close);
        rest.remove_prefix(close + 1);
        if (!rest.starts_with('"')) return true;
        cell += '"';
        rest.remove_prefix(1);
    }
}

}  // namespace

Sheet read_delimited(std::string_view text, char separator, const std::string& source, bool whole) {
    Sheet sheet;
    sheet.separator = separator;
    const std::string ends{separator, '\n'};
    std::string cell;
    for (std::size_t row = 1, column = 0; !text.empty() && (whole || row <= rows_above_header);) {
        if (column == most_columns)
            throw InputError(fmt::format("{}: row {} has more than {} columns", source, row, most_columns));
        cell.clear();
        if (!take_quoted(text, cell)) {
            if (!whole) break;
            throw InputError(
                fmt::format("{}: row {} opens a quote that is never closed; close it, or double it", source, row));
        }
        const std::size_t end = std::min(text.find_first_of(ends), text.size());
        cell += text.substr(0, end);
        sheet.add(row, {sheet.keep(cell), static_cast<std::uint16_t>(column++)}, source);
        if (end == text.size() || text[end] == '\n') {
            ++row;
            column = 0;
        }
        text.remove_prefix(std::min(end + 1, text.size()));
    }
    return sheet;
}

}  // namespace hawser::tables
