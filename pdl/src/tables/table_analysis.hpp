// The analysis behind Reader. A `role` is an index into `specs`, and a `column` is a column of the file.
#pragma once

#include <hawser/pdl/tables/reader.hpp>
#include "tables/cell_errors.hpp"
#include "tables/column_profile.hpp"

namespace hawser::tables {

class TableAnalysis {
public:
    TableAnalysis(std::string_view bytes, const std::string& source, std::vector<Column> wanted, Choices given);
    TableAnalysis(const TableAnalysis&) = delete;

    [[nodiscard]] std::string describe() const;
    [[nodiscard]] bool has_plain_hours() const;
    [[nodiscard]] std::vector<Moment> read_date_times();
    [[nodiscard]] std::vector<std::optional<double>> read_amounts(std::size_t role, double typical);

    const std::vector<Column> specs;
    Choices choices;  ///< Gains a proposal for each ambiguity.
    Table table;
    std::vector<Header> headers;
    std::vector<std::optional<std::size_t>> column_of;
    Rows rows;
    CellErrors errors{table};
    std::vector<std::string> warnings;

private:
    using Columns = std::vector<std::size_t>;
    struct Unit {
        std::optional<double> size;         // For cells that name no unit.
        std::optional<std::size_t> column;  // A column that gives the unit row by row.
    };

    [[nodiscard]] int rate_header(const std::vector<std::string>& cells) const;
    [[nodiscard]] bool is_further_header(const std::vector<std::string>& cells, bool follows_gap) const;
    [[nodiscard]] bool is_axis() const { return date_ && specs[*date_].kind == Column::Kind::axis; }
    [[nodiscard]] std::optional<std::size_t> date_column() const { return date_ ? column_of[*date_] : std::nullopt; }
    [[nodiscard]] bool is_chosen(std::size_t role) const { return choices.columns.contains(specs[role].name); }
    [[nodiscard]] int rate(std::size_t role, const Header& header) const {
        return specs[role].rate ? specs[role].rate(header) : 0;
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

    [[nodiscard]] bool could_be_date(std::size_t own, std::size_t other, const Rows& some) const;
    [[nodiscard]] bool could_be_amount(std::size_t role, std::size_t other, const Rows& some) const;
    void warn_of_alternatives(std::size_t role);

    [[nodiscard]] std::vector<Moment> read_dates(std::size_t column);
    [[nodiscard]] std::vector<Moment> read_hours(std::size_t column);

    [[nodiscard]] std::optional<std::size_t> column_of_units(std::size_t role) const;
    void find_unit(std::size_t role);
    [[nodiscard]] std::optional<double> unit_in_row(std::size_t role, std::size_t row);
    void warn_of_gaps(std::size_t column, const std::vector<Digits>& cells,
                      const std::vector<std::optional<double>>& values);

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
