// The bad cells of a table, collected so that one message names them all.
#pragma once

#include <fmt/ranges.h>
#include <algorithm>
#include <hawser/engine/text/strings.hpp>
#include <hawser/pdl/tables/table.hpp>
#include <map>
#include <set>
#include "tables/sheet.hpp"

namespace hawser::tables {

struct CellError {
    std::string cause;
    std::string cure;
    bool is_of_row = true;  ///< False if the whole column is at fault, so that skipping the row does not help.
};

class CellErrors {
public:
    explicit CellErrors(const Table& table) : table_(table) {}

    void add(std::size_t row, std::size_t column, CellError error, std::string hint = {}) {
        if (table_.cell(row, column) == never_computed)
            error = {"has no value", std::string{cure_for_never_computed}, false};
        Group& group = note(row, column, std::move(error));
        if (group.rows.size() > most_unfolded) return;
        group.first_lines.push_back(fmt::format("{} {}; {}", table_.describe(row, column), group.error.cause,
                                                hint.empty() ? group.error.cure : hint));
    }

    /// Adds a cell that lies outside all columns.
    void add(std::size_t row, std::string described, CellError error) {
        Group& group = note(row, std::nullopt, std::move(error));
        if (group.rows.size() <= most_unfolded) group.first_lines.push_back(described + " " + group.error.cause);
    }

    [[nodiscard]] bool has(std::size_t row) const { return bad_rows_.contains(row); }
    [[nodiscard]] std::size_t rows() const { return bad_rows_.size(); }

    [[nodiscard]] bool are_all_of_rows() const {
        return std::ranges::all_of(groups_, [](const Group& group) { return group.error.is_of_row; });
    }

    /// The errors in order of rows. Each line begins with `start`.
    [[nodiscard]] std::string lines(std::string_view start) const {
        std::multimap<std::size_t, std::string> all;
        for (const Group& group : groups_) {
            const bool folds = group.rows.size() > (group.error.is_of_row ? most_unfolded : 1);
            if (folds) all.emplace(group.rows.front(), folded(group));
            for (std::size_t i = 0; !folds && i < group.rows.size(); ++i)
                all.emplace(group.rows[i], group.first_lines[i]);
        }
        std::string text;
        for (const auto& [row, line] : all) text += fmt::format("{}{}{}", text.empty() ? "" : "\n", start, line);
        return text;
    }

private:
    static constexpr std::size_t most_unfolded = 3;
    static constexpr std::size_t most_named = 30;

    struct Group {
        std::optional<std::size_t> column;
        CellError error;
        std::vector<std::size_t> rows{};
        std::vector<std::string> first_lines{};
    };

    Group& note(std::size_t row, std::optional<std::size_t> column, CellError error) {
        const auto known = std::ranges::find_if(
            groups_, [&](const Group& group) { return group.column == column && group.error.cause == error.cause; });
        Group& group = known != groups_.end() ? *known : groups_.emplace_back(Group{column, std::move(error)});
        group.rows.push_back(row);
        bad_rows_.insert(row);
        return group;
    }

    [[nodiscard]] std::string folded(const Group& group) const {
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

    const Table& table_;
    std::vector<Group> groups_;
    std::set<std::size_t> bad_rows_;
};

}  // namespace hawser::tables
