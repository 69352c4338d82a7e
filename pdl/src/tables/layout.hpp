// What stands behind a Reader. A `column` is one that is wanted, and a `place` is a column of the table.
#pragma once

#include <hawser/pdl/tables/reader.hpp>
#include "tables/content.hpp"
#include "tables/faults.hpp"

namespace hawser::tables {

class Layout {
public:
    Layout(std::string_view bytes, const std::string& source, std::vector<Column> wanted, Choices given);
    Layout(const Layout&) = delete;

    [[nodiscard]] std::string describe() const;
    // moments.cpp
    [[nodiscard]] bool has_plain_hours() const;
    [[nodiscard]] std::vector<Moment> read_moments();
    // amounts.cpp
    [[nodiscard]] std::vector<std::optional<double>> read_amounts(std::size_t column, double typical);

    const std::vector<Column> columns;
    Choices choices;  ///< In the end, with a proposal for all that is in doubt.
    Table table;
    std::vector<Header> headers;
    std::vector<std::optional<std::size_t>> places;
    Rows rows;
    Faults faults{table};
    std::vector<std::string> warnings;

private:
    using Places = std::vector<std::size_t>;
    struct Unit {
        std::optional<double> size;        // Of cells that name none.
        std::optional<std::size_t> place;  // Of a column that names it row by row.
    };

    // layout.cpp
    [[nodiscard]] int rate_header(const std::vector<std::string>& cells) const;
    [[nodiscard]] bool is_further_header(const std::vector<std::string>& cells, bool follows_gap) const;
    [[nodiscard]] bool is_axis() const { return date_ && columns[*date_].kind == Column::Kind::axis; }
    [[nodiscard]] std::optional<std::size_t> date_place() const { return date_ ? places[*date_] : std::nullopt; }
    [[nodiscard]] bool is_chosen(std::size_t column) const { return choices.columns.contains(columns[column].name); }
    [[nodiscard]] int rate(std::size_t column, const Header& header) const {
        return columns[column].rate ? columns[column].rate(header) : 0;
    }
    [[nodiscard]] bool is_taken(std::size_t place) const;
    [[nodiscard]] std::size_t place_named(const std::string& name, const std::string& key) const;
    [[nodiscard]] std::string name_for(std::size_t place) const;
    [[nodiscard]] std::string quoted(const Places& some) const;
    /// It is refused in the end, with the first of `proposed` in the line that would settle it.
    void doubt(std::size_t column, const Places& proposed, const std::string& cause);
    void warn_of_choice(std::size_t column, const std::string& though);
    [[nodiscard]] std::string settling_line() const;

    // rows.cpp
    /// Gives whether the first row was the header's second.
    bool join_header_rows();
    void select_rows();
    [[nodiscard]] bool is_data(std::size_t row) const;
    [[nodiscard]] Rows totals_by_sum();
    void drop_other_tables();
    void keep_data_rows();

    // columns.cpp
    void take_chosen();
    [[nodiscard]] Places candidates(std::size_t column) const;
    void choose(std::size_t column);
    [[nodiscard]] bool may_be_amount(std::size_t place) const;
    [[nodiscard]] Places clocks_beside(std::size_t date, Places& others) const;
    void choose_clock();
    void find_rest_of_clock();

    // rivals.cpp
    [[nodiscard]] bool rivals_date(std::size_t own, std::size_t other, const Rows& some) const;
    [[nodiscard]] bool rivals_amount(std::size_t column, std::size_t other, const Rows& some) const;
    void warn_of_rivals(std::size_t column);

    // moments.cpp
    [[nodiscard]] std::vector<Moment> read_dates(std::size_t place);
    [[nodiscard]] std::vector<Moment> read_hours(std::size_t place);

    // amounts.cpp
    [[nodiscard]] std::optional<std::size_t> place_of_units(std::size_t column) const;
    void find_unit(std::size_t column);
    [[nodiscard]] std::optional<double> unit_in_row(std::size_t column, std::size_t row);
    void warn_of_gaps(std::size_t place, const std::vector<Digits>& cells,
                      const std::vector<std::optional<double>>& values);

    std::optional<std::size_t> date_;
    std::optional<std::size_t> clock_;
    std::optional<std::size_t> rest_of_clock_;  // The place of its minutes, or of "AM" and "PM".
    std::vector<Unit> units_;
    std::vector<Places> runners_up_;  // By column: those whose headers suit it less.
    std::string notes_;               // Titles and footnotes.
    std::vector<std::string> doubts_;
    std::string unit_proposal_;
};

}  // namespace hawser::tables
