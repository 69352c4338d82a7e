// Which column of a list holds what. Where two may, it never guesses.
#pragma once

#include <array>
#include <map>
#include "bulk/lists/cells.hpp"

namespace hawser::bulk::lists {

/// What a scenario says of its list.
struct Choices {
    Side side;
    std::string sheet{};
    std::optional<scenario::DateOrder> order{};
    std::map<Role, std::string> columns{};  ///< A header, or a column's letters; empty for none.
    std::optional<double> unit{};           ///< Of the tonnes.
    std::vector<std::pair<std::string, std::vector<std::string>>>
        rows{};                  ///< A header, and the cells that it may have.
    std::vector<Role> wanted{};  ///< Of those that only some scenarios have a use for.
    bool needs_customer = false;
};

class Columns {
public:
    /// Throws InputError, with the `columns` line that would settle it.
    Columns(std::string_view bytes, const std::string& source, const Choices& choices);

    [[nodiscard]] std::optional<std::size_t> operator[](Role role) const {
        return found_.at(static_cast<std::size_t>(role));
    }
    [[nodiscard]] AmountColumn amounts(Role role) const;
    /// A line for each column.
    [[nodiscard]] std::string describe() const;

    tables::Table table;
    Rows rows;  ///< Without a row of units, and those that the scenario leaves out.
    std::vector<std::string> warnings;

private:
    /// Gives whether the first row was the header's second.
    bool join_header_rows();
    void select_rows();
    [[nodiscard]] std::size_t column_named(const std::string& name, const std::string& key) const;
    [[nodiscard]] std::vector<std::size_t> candidates(Role role) const;
    void choose(Role role);
    [[nodiscard]] std::vector<std::size_t> clocks_beside(std::size_t date, std::vector<std::size_t>& others) const;
    void choose_clock();
    void find_unit(Role role);
    [[nodiscard]] std::string name_for(std::size_t column) const;
    void doubt(Role role, const std::vector<std::size_t>& columns, const std::string& cause);
    [[nodiscard]] std::string quoted(const std::vector<std::size_t>& columns) const;
    [[nodiscard]] std::string settling_line() const;
    [[nodiscard]] bool is_taken(std::size_t column) const;
    void take(Role role, std::size_t column) { found_.at(static_cast<std::size_t>(role)) = column; }

    Choices choices_;  // In the end, with a proposal for all that is in doubt.
    std::vector<Header> headers_;
    std::array<std::optional<std::size_t>, 9> found_;
    std::map<Role, double> units_;
    std::optional<std::size_t> unit_column_;
    std::vector<std::string> doubts_;
    std::string unit_proposal_;
};

}  // namespace hawser::bulk::lists
