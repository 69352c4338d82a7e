// Reads lists of calls, tide tables and the files of PDL's `Read`, by the rules of docs/lists.md.
#pragma once

#include <hawser/pdl/tables/dates.hpp>
#include <hawser/pdl/tables/header.hpp>
#include <hawser/pdl/tables/table.hpp>
#include <map>

namespace hawser::tables {

class TableAnalysis;

/// A column that the caller wants from a table.
struct Column {
    enum class Kind : std::uint8_t {
        text,
        label,  ///< The name of a row, or a word such as "Total".
        date,   ///< A date, perhaps with a time of day. At most one column is a date or an axis.
        axis,   ///< A date or plain hours. Beside a time of day, an empty cell repeats the date above.
        clock,  ///< The time of day that belongs to the date or axis.
        mass,
        length,
    };

    std::string name;  ///< The key in `Choices::columns`.
    Kind kind = Kind::text;
    bool is_required = false;
    /// Scores a header; 0 is no match. The best header is taken, and a tie is refused. If empty, the user must choose.
    std::function<int(const Header&)> rate{};
    std::string_view words{};     ///< Header words that name the content, and so are not a unit.
    std::string_view unlikely{};  ///< A header with one of these words is proposed last.
    /// Whether a header clearly names something else. If set, other columns with similar cells cause a warning.
    std::function<bool(const Header&)> is_other{};
    /// Returns a reason why a matching header may still be the wrong one, or nothing.
    std::function<std::string(const Header&)> caveat{};
};

/// The user's settings for reading a table.
struct Choices {
    std::string key{};  ///< The scenario table that holds these settings. Empty if the user cannot set them.
    std::string sheet{};
    std::optional<DateOrder> order{};
    std::map<std::string, std::string> columns{};  ///< A header, or a column's letters; empty for none.
    std::optional<double> unit{};                  ///< The unit of the required mass or length, in tonnes or metres.
    std::vector<std::pair<std::string, std::vector<std::string>>>
        rows{};  ///< Filters: a header, and the cells to keep.
    bool skip_bad_rows = false;
};

/// A `role` is an index into the wanted columns, a `column` a column of the file, and a `row` an index into `rows()`.
class Reader {
public:
    /// Throws InputError for an ambiguous table, with a `columns` line that would resolve the ambiguity.
    Reader(std::string_view bytes, const std::string& source, std::vector<Column> specs, Choices choices);

    [[nodiscard]] const Table& table() const;
    [[nodiscard]] std::optional<std::size_t> column_for(std::size_t role) const;
    /// The table's rows without units, totals and remarks, and without those that the user leaves out.
    [[nodiscard]] const std::vector<std::size_t>& rows() const;
    /// Empty for a column that the table lacks.
    [[nodiscard]] std::string_view cell(std::size_t row, std::size_t role) const;

    /// The date or axis of each row. Plain hours count from 1970 on. Bad cells are rejected, here and in `amounts`.
    [[nodiscard]] std::vector<Moment> date_times();
    [[nodiscard]] bool has_plain_hours() const;
    /// In tonnes or metres. An optional column may have empty cells. `typical` is a usual load, or 0.
    [[nodiscard]] std::vector<std::optional<double>> amounts(std::size_t role, double typical = 0);

    /// If only a few cells share a `cause`, the message gives each cell's `hint` instead of the `cure`.
    void reject(std::size_t row, std::size_t role, std::string cause, std::string cure, std::string hint = {});
    /// Throws an InputError that names all bad cells. With `skip_bad_rows`, returns the good rows instead.
    [[nodiscard]] std::vector<std::size_t> valid_rows();

    [[nodiscard]] const std::vector<std::string>& warnings() const;
    /// Says how the table was read, with a line for each column.
    [[nodiscard]] std::string describe() const;

private:
    std::shared_ptr<TableAnalysis> analysis_;
};

}  // namespace hawser::tables
