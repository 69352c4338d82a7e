// Reads lists of calls, tide tables and the files of PDL's `Read`, by the rules of docs/lists.md.
#pragma once

#include <hawser/pdl/tables/column_header.hpp>
#include <hawser/pdl/tables/dates.hpp>
#include <hawser/pdl/tables/table.hpp>
#include <map>

namespace hawser::tables {

class CellErrors;

/// A column that the caller wants from a table.
struct Column {
    enum class Kind : std::uint8_t {
        text,
        label,  ///< The name of a row, or a word such as "Total".
        date,   ///< A date, perhaps with a time of day. At most one column is a date or an axis.
        axis,   ///< A date or plain hours. Beside a time of day, an empty cell repeats the date above.
        /// A date after the row's own, such as a departure. It is looked for last, and a tie leaves it out.
        later_date,
        clock,  ///< The time of day that belongs to the date or axis.
        mass,
        length,
        count,  ///< A whole number of 0 or more, without a unit.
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
    /// Filters: a header, and the cells to keep.
    std::vector<std::pair<std::string, std::vector<std::string>>> rows{};
    bool skip_bad_rows = false;
};

/// The one column with this header, or else with these letters if a scenario's `key` names it. Throws InputError.
[[nodiscard]] std::size_t column_named(const Table& table, const std::string& name, const std::string& key = {});

/// A `role` is an index into the wanted columns, a `column` a column of the file, and a `row` an index into `rows()`.
class Reader {
public:
    /// Throws InputError for an ambiguous table, with a `columns` line that would resolve the ambiguity.
    Reader(std::string_view bytes, const std::string& source, std::vector<Column> wanted, Choices given);
    Reader(const Reader&) = delete;

    [[nodiscard]] const Table& table() const { return table_; }
    [[nodiscard]] std::optional<std::size_t> column_for(std::size_t role) const { return column_of_.at(role); }
    /// The table's rows without units, totals and remarks, and without those that the user leaves out.
    [[nodiscard]] const std::vector<std::size_t>& rows() const { return rows_; }
    /// Empty for a column that the table lacks.
    [[nodiscard]] std::string_view cell(std::size_t row, std::size_t role) const;

    /// The date or axis of each row. Plain hours count from 1970 on. Bad cells are rejected, here and in `amounts`.
    [[nodiscard]] std::vector<Moment> date_times();
    /// Nothing for an empty or a bad cell. `is_strict` is as in `reject_or_warn`.
    [[nodiscard]] std::vector<std::optional<Moment>> later_dates(std::size_t role, bool is_strict);
    [[nodiscard]] bool has_plain_hours() const;
    /// In tonnes or metres, or a count. An optional column may have empty cells. `typical` is a usual load, or 0.
    [[nodiscard]] std::vector<std::optional<double>> amounts(std::size_t role, double typical = 0);

    /// If only a few cells share a `cause`, the message gives each cell's `hint` instead of the `cure`.
    void reject(std::size_t row, std::size_t role, std::string cause, std::string cure, std::string hint = {});
    /// Unless `is_strict`, the row stays, and `valid_rows` adds a warning that the cell does not count.
    void reject_or_warn(std::size_t row, std::size_t role, std::string cause, std::string cure, bool is_strict);
    /// Throws an InputError that names all bad cells. With `skip_bad_rows`, returns the good rows instead.
    [[nodiscard]] std::vector<std::size_t> valid_rows();

    [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }
    /// Says how the table was read, with a line for each column.
    [[nodiscard]] std::string describe() const;

private:
    // Here a `row` is a row of the table.
    using Rows = std::vector<std::size_t>;
    using Columns = std::vector<std::size_t>;
    struct Unit {
        std::optional<double> size;         // For cells that name no unit.
        std::optional<std::size_t> column;  // A column that gives the unit row by row.
    };

    [[nodiscard]] int rate_header(const std::vector<std::string>& cells) const;
    [[nodiscard]] bool is_further_header(const std::vector<std::string>& cells, bool follows_gap) const;
    [[nodiscard]] bool is_axis() const { return date_ && specs_[*date_].kind == Column::Kind::axis; }
    [[nodiscard]] std::optional<std::size_t> date_column() const { return date_ ? column_of_[*date_] : std::nullopt; }
    [[nodiscard]] std::optional<std::size_t> clock_column() const {
        return clock_ ? column_of_[*clock_] : std::nullopt;
    }
    [[nodiscard]] bool is_chosen(std::size_t role) const { return choices_.columns.contains(specs_[role].name); }
    [[nodiscard]] int rate(std::size_t role, const Header& header) const {
        return specs_[role].rate && specs_[role].kind != Column::Kind::later_date ? specs_[role].rate(header) : 0;
    }
    [[nodiscard]] bool is_taken(std::size_t column) const;
    [[nodiscard]] std::size_t column_named(const std::string& name, const std::string& key) const;
    [[nodiscard]] std::string name_for(std::size_t column) const;
    [[nodiscard]] std::string quoted(const Columns& some) const;
    /// Makes the constructor throw in the end, proposing the first of `proposed`.
    void add_ambiguity(std::size_t role, const Columns& proposed, const std::string& cause);
    void warn_of_choice(std::size_t role, const std::string& though);
    [[nodiscard]] std::string proposed_line() const;

    // Returns whether the first row belongs to the header.
    bool join_header_rows();
    void select_rows();
    [[nodiscard]] bool is_data(std::size_t row) const;
    [[nodiscard]] Rows totals_by_sum();
    void drop_other_tables();
    void keep_data_rows();

    void take_chosen();
    [[nodiscard]] Columns candidates(std::size_t role) const;
    void choose(std::size_t role);
    [[nodiscard]] bool may_be_amount(std::size_t column) const;
    [[nodiscard]] Columns clocks_beside(std::size_t date, Columns& others) const;
    void choose_clock();
    void find_rest_of_clock();
    void choose_later_date(std::size_t role);
    /// The next column, if it has the times of day of a column of plain dates.
    [[nodiscard]] std::optional<std::size_t> clock_after(std::size_t column) const;

    [[nodiscard]] bool could_be_date(std::size_t own, std::size_t other, const Rows& some) const;
    [[nodiscard]] bool could_be_amount(std::size_t role, std::size_t other, const Rows& some) const;
    void warn_of_alternatives(std::size_t role);

    [[nodiscard]] std::vector<Moment> read_dates(std::size_t column);
    [[nodiscard]] std::vector<Moment> read_hours(std::size_t column);

    [[nodiscard]] std::optional<std::size_t> column_of_units(std::size_t role) const;
    void find_unit(std::size_t role);
    [[nodiscard]] std::optional<double> unit_in_row(std::size_t role, std::size_t row);
    [[nodiscard]] std::vector<std::optional<double>> counts(std::size_t role);
    void warn_of_gaps(std::size_t column, const std::vector<Digits>& cells,
                      const std::vector<std::optional<double>>& values);

    std::vector<Column> specs_;
    Choices choices_;  // Gains a proposal for each ambiguity.
    Table table_;
    std::vector<Header> headers_;
    std::vector<std::optional<std::size_t>> column_of_;  // By role.
    Rows rows_;
    std::shared_ptr<CellErrors> errors_;
    std::shared_ptr<CellErrors> ignored_cells_;
    std::vector<std::string> warnings_;
    std::optional<std::size_t> date_;
    std::optional<std::size_t> clock_;
    std::optional<std::size_t> rest_of_clock_;  // The column of the minutes, or of "AM" and "PM".
    std::vector<Unit> units_;
    std::vector<Columns> runners_up_;  // By role: the columns whose headers match less well.
    std::string notes_;                // Titles and footnotes.
    std::vector<std::string> ambiguities_;
    std::string unit_proposal_;
};

}  // namespace hawser::tables
