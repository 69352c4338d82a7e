#include "tables/sheet.hpp"
#include <fmt/format.h>
#include <hawser/engine/base/error.hpp>
#include <hawser/engine/text/words.hpp>

namespace hawser::tables {

Sheet::Text Sheet::keep(std::string_view words) const {
    words = text::trim(words);
    const Text kept{static_cast<std::uint32_t>(texts->size()), static_cast<std::uint32_t>(words.size())};
    texts->append(words);
    return kept;
}

void Sheet::add(std::size_t row_number, Cell cell, const std::string& source) {
    if (cell.text.size == 0) return;
    if (rows.empty() || rows.back().number != row_number) {
        if (rows.size() == most_rows + rows_above_header)
            throw InputError(fmt::format("{}: more than the limit of {} rows; split the table", source, most_rows));
        rows.push_back({static_cast<std::uint32_t>(row_number), static_cast<std::uint32_t>(cells.size())});
    }
    cells.push_back(cell);
}

std::span<const Sheet::Cell> Sheet::cells_of(std::size_t row) const {
    const std::size_t end = row + 1 < rows.size() ? rows[row + 1].first_cell : cells.size();
    return std::span{cells}.first(end).subspan(rows[row].first_cell);
}

std::vector<std::string> Sheet::spelled(std::size_t row) const {
    std::vector<std::string> all(cells_of(row).back().column + std::size_t{1});
    constexpr std::size_t longest_header = 1000;
    for (const Cell& cell : cells_of(row)) all[cell.column] = view(cell.text).substr(0, longest_header);
    return all;
}

}  // namespace hawser::tables
