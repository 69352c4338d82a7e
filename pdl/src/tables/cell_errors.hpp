// The bad cells of a table, collected so that one message names them all.
#pragma once

#include <hawser/pdl/tables/table.hpp>
#include <set>

namespace hawser::tables {

struct CellError {
    std::string cause;
    std::string cure;
    bool is_of_row = true;  ///< False if the whole column is at fault, so that skipping the row does not help.
};

class CellErrors {
public:
    explicit CellErrors(const Table& table) : table_(table) {}

    void add(std::size_t row, std::size_t column, CellError error, std::string hint = {});
    /// Adds a cell that lies outside all columns.
    void add(std::size_t row, std::string described, CellError error);

    [[nodiscard]] bool has(std::size_t row) const { return bad_rows_.contains(row); }
    [[nodiscard]] std::size_t rows() const { return bad_rows_.size(); }
    [[nodiscard]] bool are_all_of_rows() const;
    /// The errors in order of rows. Each line begins with `start`.
    [[nodiscard]] std::string lines(std::string_view start) const;

private:
    struct Group {
        std::optional<std::size_t> column;
        CellError error;
        std::vector<std::size_t> rows{};
        std::vector<std::string> first_lines{};
    };

    Group& note(std::size_t row, std::optional<std::size_t> column, CellError error);
    [[nodiscard]] std::string folded(const Group& group) const;

    const Table& table_;
    std::vector<Group> groups_;
    std::set<std::size_t> bad_rows_;
};

}  // namespace hawser::tables
