#include "tables/sheet.hpp"
#include <fmt/format.h>
#include <algorithm>
#include <hawser/engine/base/error.hpp>
#include <hawser/engine/text/strings.hpp>
#include <utility>

namespace hawser::tables {

bool is_spreadsheet_error(std::string_view cell) {
    if (cell.size() < 3 || cell.front() != '#') return cell == never_computed;
    const bool has_small_letters = cell.find_first_of(" abcdefghijklmnopqrstuvwxyz") != std::string_view::npos;
    return !has_small_letters && (cell.ends_with('!') || cell.ends_with('?') || cell.starts_with("#N/") ||
                                  cell == "#NV" || cell.find_first_not_of('#') == std::string_view::npos);
}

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

void Sheet::fill(std::vector<Merge> merges, const std::string& source) {
    std::ranges::sort(merges, {}, [](const Merge& merge) { return std::pair{merge.column, merge.first}; });
    std::vector<std::pair<std::size_t, Cell>> copies;
    Merge previous{SIZE_MAX, 0, 0};
    for (const Merge& merge : merges) {
        if (merge.column == previous.column && merge.first <= previous.last) continue;
        previous = merge;
        auto row =
            static_cast<std::size_t>(std::ranges::lower_bound(rows, merge.first, {}, &Row::number) - rows.begin());
        const Cell top = row < rows.size() && rows[row].number == merge.first ? at(row, merge.column) : Cell{};
        for (++row; top.text.size > 0 && row < rows.size() && rows[row].number <= merge.last; ++row) {
            if (at(row, merge.column).text.size == 0) copies.emplace_back(row, top).second.is_merged = true;
        }
        if (cells.size() + copies.size() > most_cells)
            throw InputError(source + ": its merged cells pass the limit of 10 million cells");
    }
    if (copies.empty()) return;
    for (std::size_t row = 0; row < rows.size(); ++row) {
        for (const Cell& cell : cells_of(row)) copies.emplace_back(row, cell);
    }
    std::ranges::sort(copies, {}, [](const auto& one) { return std::pair{one.first, one.second.column}; });
    cells.clear();
    for (std::size_t next_row = 0; const auto& [row, cell] : copies) {
        if (row == next_row) rows[next_row++].first_cell = static_cast<std::uint32_t>(cells.size());
        cells.push_back(cell);
    }
}

Sheet::Cell Sheet::at(std::size_t row, std::size_t column) const {
    const std::span<const Cell> own = cells_of(row);
    if (column < own.size() && own[column].column == column) return own[column];  // The row has no gaps.
    const auto found = std::ranges::lower_bound(own, column, {}, &Cell::column);
    return found != own.end() && found->column == column ? *found : Cell{};
}

std::span<const Sheet::Cell> Sheet::cells_of(std::size_t row) const {
    const std::size_t end = row + 1 < rows.size() ? rows[row + 1].first_cell : cells.size();
    return std::span{cells}.first(end).subspan(rows[row].first_cell);
}

std::vector<std::string> Sheet::spelled(std::size_t row) const {
    std::vector<std::string> all(cells_of(row).back().column + std::size_t{1});
    constexpr std::size_t longest_header = 1000;
    for (const Cell& cell : cells_of(row)) {
        if (!cell.is_merged) all[cell.column] = view(cell.text).substr(0, longest_header);
    }
    return all;
}

}  // namespace hawser::tables
