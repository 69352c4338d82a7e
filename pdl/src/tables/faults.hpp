// The bad cells of a table. They are gathered, so that one message names them all, and those of one kind in one line.
#pragma once

#include <hawser/pdl/tables/table.hpp>
#include <set>

namespace hawser::tables {

struct Fault {
    std::string cause;
    std::string cure;
    bool is_of_row = true;  ///< Else it concerns the whole column, and leaving the row out is no cure.
};

class Faults {
public:
    explicit Faults(const Table& table) : table_(table) {}

    void add(std::size_t row, std::size_t column, Fault fault, std::string hint = {});
    /// For a cell that stands in no column.
    void add(std::size_t row, std::string described, Fault fault);

    [[nodiscard]] bool has(std::size_t row) const { return bad_rows_.contains(row); }
    [[nodiscard]] std::size_t rows() const { return bad_rows_.size(); }
    [[nodiscard]] bool are_all_of_rows() const;
    /// In order of rows. Each begins with `start`.
    [[nodiscard]] std::string lines(std::string_view start) const;

private:
    struct Group {
        std::optional<std::size_t> column;
        Fault fault;
        std::vector<std::size_t> rows{};
        std::vector<std::string> first_lines{};
    };

    Group& note(std::size_t row, std::optional<std::size_t> column, Fault fault);
    [[nodiscard]] std::string folded(const Group& group) const;

    const Table& table_;
    std::vector<Group> groups_;
    std::set<std::size_t> bad_rows_;
};

}  // namespace hawser::tables
