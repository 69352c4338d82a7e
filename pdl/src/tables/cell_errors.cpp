// Collects the bad cells of a table, and folds similar errors into one line.
#include "tables/cell_errors.hpp"
#include <fmt/ranges.h>
#include <algorithm>
#include <hawser/engine/text/words.hpp>
#include "tables/sheet.hpp"

namespace hawser::tables {

namespace {

constexpr std::size_t most_unfolded = 3;
constexpr std::size_t most_named = 30;

}  // namespace

CellErrors::Group& CellErrors::note(std::size_t row, std::optional<std::size_t> column, CellError error) {
    const auto known = std::ranges::find_if(
        groups_, [&](const Group& group) { return group.column == column && group.error.cause == error.cause; });
    Group& group = known != groups_.end() ? *known : groups_.emplace_back(Group{column, std::move(error)});
    group.rows.push_back(row);
    bad_rows_.insert(row);
    return group;
}

void CellErrors::add(std::size_t row, std::size_t column, CellError error, std::string hint) {
    if (table_.cell(row, column) == never_computed)
        error = {"has no value", std::string{cure_for_never_computed}, false};
    Group& group = note(row, column, std::move(error));
    if (group.rows.size() > most_unfolded) return;
    group.first_lines.push_back(fmt::format("{} {}; {}", table_.describe(row, column), group.error.cause,
                                            hint.empty() ? group.error.cure : hint));
}

void CellErrors::add(std::size_t row, std::string described, CellError error) {
    Group& group = note(row, std::nullopt, std::move(error));
    if (group.rows.size() <= most_unfolded) group.first_lines.push_back(described + " " + group.error.cause);
}

bool CellErrors::are_all_of_rows() const {
    return std::ranges::all_of(groups_, [](const Group& group) { return group.error.is_of_row; });
}

std::string CellErrors::folded(const Group& group) const {
    std::vector<std::string> ranges;
    std::vector<std::string> cells;
    for (std::size_t i = 1, from = 1; i < group.rows.size(); ++i) {
        const std::size_t number = table_.row_number(group.rows[i]);
        if (group.column && cells.size() <= most_named) {
            std::string cell = "\"" + text::excerpt(table_.cell(group.rows[i], *group.column)) + "\"";
            if (std::ranges::count(cells, cell) == 0) cells.push_back(std::move(cell));
        }
        if (i + 1 < group.rows.size() && table_.row_number(group.rows[i + 1]) == number + 1) continue;
        if (ranges.size() <= most_named)
            ranges.push_back(i == from ? std::to_string(number)
                                       : fmt::format("{}-{}", table_.row_number(group.rows[from]), number));
        from = i + 1;
    }
    for (std::vector<std::string>* const list : {&ranges, &cells}) {
        if (list->size() > most_named) list->back() = "...";
    }
    const std::string first = group.column
                                  ? fmt::format("{} {}; {}", table_.describe(group.rows.front(), *group.column),
                                                group.error.cause, group.error.cure)
                                  : group.first_lines.front();
    const bool shows_cells = group.column && group.error.is_of_row;
    return fmt::format("{}. The same holds for {} more, in rows {}{}", first, group.rows.size() - 1,
                       fmt::join(ranges, ", "), shows_cells ? fmt::format(": {}", fmt::join(cells, ", ")) : "");
}

std::string CellErrors::lines(std::string_view start) const {
    std::vector<std::pair<std::size_t, std::string>> all;
    for (const Group& group : groups_) {
        const bool folds = group.rows.size() > (group.error.is_of_row ? most_unfolded : 1);
        if (folds) all.emplace_back(group.rows.front(), folded(group));
        for (std::size_t i = 0; !folds && i < group.rows.size(); ++i)
            all.emplace_back(group.rows[i], group.first_lines[i]);
    }
    std::ranges::stable_sort(all, {}, [](const auto& line) { return line.first; });
    std::string text;
    for (const auto& [row, line] : all) text += fmt::format("{}{}{}", text.empty() ? "" : "\n", start, line);
    return text;
}

}  // namespace hawser::tables
