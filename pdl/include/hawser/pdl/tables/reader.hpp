// The one reader of lists of calls, tide tables and PDL's `Read`: which column holds what, which rows hold data, and
// what their cells mean. docs/lists.md has the rules.
#pragma once

#include <hawser/pdl/tables/dates.hpp>
#include <hawser/pdl/tables/header.hpp>
#include <hawser/pdl/tables/table.hpp>
#include <map>

namespace hawser::tables {

class Layout;

/// One that is wanted from a table.
struct Column {
    enum class Kind : std::uint8_t {
        text,
        label,  ///< The name of a row, or a word such as "Total".
        date,   ///< Perhaps with its time of day. One column at most is this, or an axis.
        axis,   ///< The same, or plain hours. Beside a time of day, an empty cell is the day above.
        clock,  ///< The time of day that goes with that.
        mass,
        length,
    };

    std::string name;  ///< As `Choices::columns` spells it.
    Kind kind = Kind::text;
    bool is_required = false;
    /// 0 for a header that cannot be it. The highest is taken, and a tie is refused. Without this, it must be chosen.
    std::function<int(const Header&)> rate{};
    std::string_view words{};     ///< Those that plainly say what it holds. They are no unit.
    std::string_view unlikely{};  ///< A header with one of these is proposed last.
    /// Whether a header plainly names something else. With this, other columns that hold the like get a warning.
    std::function<bool(const Header&)> is_other{};
    /// Why a header that suits it may yet name something else, if it may.
    std::function<std::string(const Header&)> caveat{};
};

/// What the user says of a table.
struct Choices {
    std::string key{};  ///< The scenario's table that has these keys. Empty if the user cannot set them.
    std::string sheet{};
    std::optional<DateOrder> order{};
    std::map<std::string, std::string> columns{};  ///< A header, or a column's letters; empty for none.
    std::optional<double> unit{};                  ///< Of the mass or length that is required, in tonnes or metres.
    std::vector<std::pair<std::string, std::vector<std::string>>>
        rows{};  ///< A header, and the cells that it may have.
    bool skip_bad_rows = false;
};

/// A `column` is a position among those that are wanted, and a `row` one among the rows of data.
class Reader {
public:
    /// Throws InputError, with the `columns` line that would settle it.
    Reader(std::string_view bytes, const std::string& source, std::vector<Column> columns, Choices choices);

    [[nodiscard]] const Table& table() const;
    /// Where it is in the table.
    [[nodiscard]] std::optional<std::size_t> place_of(std::size_t column) const;
    /// The table's rows without units, totals and remarks, and without those that the user leaves out.
    [[nodiscard]] const std::vector<std::size_t>& rows() const;
    /// Empty for a column that the table lacks.
    [[nodiscard]] std::string_view cell(std::size_t row, std::size_t column) const;

    // These give a value for each row, and reject the cells that have none.

    /// Of the date or axis. Plain hours count from 1970 on.
    [[nodiscard]] std::vector<Moment> moments();
    [[nodiscard]] bool has_plain_hours() const;
    /// In tonnes or metres. A column that is not required may have empty cells. `typical` is a usual load, or 0.
    [[nodiscard]] std::vector<std::optional<double>> amounts(std::size_t column, double typical = 0);

    /// Where few cells have one `cause`, each gets its `hint` in place of the `cure`.
    void reject(std::size_t row, std::size_t column, std::string cause, std::string cure, std::string hint = {});
    /// Throws an InputError that names all bad cells; or else, with `skip_bad_rows`, gives the rows that have none.
    [[nodiscard]] std::vector<std::size_t> sound_rows();

    [[nodiscard]] const std::vector<std::string>& warnings() const;
    /// How it was read, with a line for each column.
    [[nodiscard]] std::string describe() const;

private:
    std::shared_ptr<Layout> layout_;
};

}  // namespace hawser::tables
