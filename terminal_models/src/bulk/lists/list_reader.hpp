// The columns of an arrival list, and the reading of its rows as calls.
#pragma once

#include <hawser/pdl/tables/reader.hpp>
#include <hawser/terminal_models/bulk/arrival_list.hpp>

namespace hawser::bulk {

struct ListTable {
    tables::Table table;
    std::vector<std::size_t> rows;  ///< The rows of the calls, rising.
    std::optional<std::size_t> class_column;
    std::optional<std::size_t> customer_column;

    [[nodiscard]] std::string text(std::size_t row, std::optional<std::size_t> column) const {
        return column ? std::string{table.cell(row, *column)} : "";
    }
};

}  // namespace hawser::bulk

namespace hawser::bulk::lists {

/// Positions in `columns_of`.
enum Role : std::uint8_t {
    name,
    arrival,
    time,
    customer,
    tonnes,
    length,
    draught,
    ballast_draught,
    ship_class,
    berthed,
    departed,
    // Only in a list of moves, where `tonnes` stands for the sum of these two:
    unloads,
    loads
};

/// Columns that a scenario has no use for may hold anything.
struct Uses {
    Side side;
    bool lengths = false;
    bool draughts = false;
    bool classes = false;
    bool customers = false;  ///< The scenario has several customers.
    /// Says of each class, counted from 1, whether its vehicles need a length in the list. Empty if none does.
    std::vector<bool> need_length{};
    bool ends_run = false;  ///< The run lasts as long as the list.
    bool moves = false;     ///< The calls have container moves in place of tonnes.
};

[[nodiscard]] std::vector<tables::Column> columns_of(const Uses& uses);

// moves.cpp
struct Moves {
    double total;
    std::optional<double> unloads;
};
void add_columns_of_moves(std::vector<tables::Column>& columns);
/// Nothing for a row that is rejected. Throws InputError if the list has no such columns.
[[nodiscard]] std::vector<std::optional<Moves>> read_moves(tables::Reader& reader, const tables::Choices& choices,
                                                           std::vector<std::string>& warnings);

struct CallList {
    std::vector<DatedCall> calls;  ///< In order of arrival.
    std::vector<std::string> warnings;
    std::string reading;  ///< How the list was understood, for people.
    std::shared_ptr<const ListTable> table;
};

/// `typical` is a usual load in tonnes, or 0. Without `customers` or `classes`, their columns may hold any names.
/// Throws InputError, which names all bad cells.
[[nodiscard]] CallList read_list(std::string_view bytes, const std::string& source, const tables::Choices& choices,
                                 const Uses& uses, const std::vector<Customer>& customers,
                                 const std::vector<ShipClass>& classes, double typical);

/// The lower of the two middle values, if their count is even. `values` must not be empty.
[[nodiscard]] double median(std::vector<double> values);

}  // namespace hawser::bulk::lists
