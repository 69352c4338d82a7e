// Tables as people save them: workbooks (.xlsx), and text with commas, semicolons, tabs or bars in any usual encoding.
// docs/lists.md gives the limits.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace hawser::tables {

struct Sheet;

/// A header, and the rows under it that are neither empty nor that header again. Both count from 0.
class Table {
public:
    /// A header that has all the wanted columns is rated this, or more.
    static constexpr int complete = 1000;
    /// Of the first 50 rows, the first that it rates highest is the header.
    using Rating = std::function<int(const std::vector<std::string>& cells)>;

    /// Of a workbook it takes the named `sheet`, else the only one with a complete header, else the best rated.
    /// Without `rate` there is no header, and a workbook must have one sheet that is not empty. Throws InputError.
    Table(std::string_view bytes, std::string source, const Rating& rate, std::string_view sheet = {});

    /// The file, and for a workbook the sheet.
    [[nodiscard]] const std::string& source() const { return source_; }
    [[nodiscard]] bool is_complete() const { return rating_ >= complete; }
    /// A cell for each column, as the file spells it.
    [[nodiscard]] const std::vector<std::string>& header() const { return header_; }
    /// The text above the header.
    [[nodiscard]] const std::string& titles() const { return titles_; }
    [[nodiscard]] std::size_t rows() const { return rows_.size(); }
    /// Trimmed. A workbook's dates and times read "2025-03-01 04:30:00", or half of that.
    [[nodiscard]] std::string_view cell(std::size_t row, std::size_t column) const;
    /// Whether a workbook holds it as a number, so that a point in it is a decimal one.
    [[nodiscard]] bool is_number(std::size_t row, std::size_t column) const;
    /// Whether it repeats the cell above it, with which it is merged.
    [[nodiscard]] bool is_merged(std::size_t row, std::size_t column) const;
    /// Zero for a workbook.
    [[nodiscard]] char separator() const;
    /// Whether a plain number that stands for a date counts days from 1904, not from 1900.
    [[nodiscard]] bool counts_from_1904() const;
    /// Those that a filter or the user has hidden. They are read all the same.
    [[nodiscard]] bool is_hidden(std::size_t row) const;

    /// As a spreadsheet shows it.
    [[nodiscard]] std::size_t row_number(std::size_t row) const;
    /// `row 3, column B (ETA): "TBA"`
    [[nodiscard]] std::string describe(std::size_t row, std::size_t column) const;

private:
    friend class Layout;

    /// The rows under one header.
    struct Section {
        std::size_t first_row = 0;
        std::size_t width = 0;
        std::vector<std::size_t> places{};  // Of the table's columns in the sheet. Empty in the first section.
    };

    Table() = default;
    /// Under a row that is a further header, cells go by the names of their columns, and a new name adds a column.
    using IsHeader = std::function<bool(const std::vector<std::string>& cells, bool follows_gap)>;
    void read(std::string_view bytes, std::string source, const Rating& rate, std::string_view sheet,
              const IsHeader& is_header);
    [[nodiscard]] std::size_t first_header(std::size_t best, const Rating& rate);
    void take_rows(std::size_t from, const IsHeader& is_header);
    void add_section(const std::vector<std::string>& header);
    [[nodiscard]] const Section& section_of(std::size_t row) const;
    [[nodiscard]] std::size_t place_of(std::size_t row, std::size_t column) const;
    /// What is wrong with a row of a text that has more cells than its header.
    [[nodiscard]] std::optional<std::string> overflow(std::size_t row) const;
    /// What a workbook's format divides the number by to show it.
    [[nodiscard]] double scale(std::size_t row, std::size_t column) const;

    std::string source_;
    std::shared_ptr<const Sheet> sheet_;
    int rating_ = 0;
    std::string titles_;
    std::vector<std::string> header_;
    std::vector<std::size_t> rows_;
    std::vector<Section> sections_;
    std::size_t unread_header_ = 0;  // The number of a row among the titles that heads another table.
};

/// "A" for 0.
[[nodiscard]] std::string column_letters(std::size_t column);
/// Whether two headers or cells differ only in case and in white space.
[[nodiscard]] bool read_alike(std::string_view a, std::string_view b);
/// What tells one content of a file from another: its text however it is encoded, or else its bytes.
[[nodiscard]] std::string content_of(std::string bytes);

/// A cell of a column of numbers in any country's spelling.
struct Number {
    double value = 0;
    /// If the column leaves open whether the mark in "31,200" parts thousands: the value if it does.
    std::optional<double> or_thousands{};
    bool has_mixed_marks = false;  ///< It is open because the column has both decimal marks.
};
struct Digits {
    std::string_view text;
    bool is_number = false;  ///< As in Table.
    double unit = 1;         ///< In tonnes or metres, for `Expected`. The number itself is not converted.
};
/// What settles "31,200" where no cell of the column does.
struct Expected {
    enum class Kind : std::uint8_t { number, load, size };

    Kind kind = Kind::number;
    double typical = 0;  ///< A usual load in tonnes, if one is known.
    char separator = 0;  ///< Of the file.
};
/// Nothing for a cell that is no number.
[[nodiscard]] std::vector<std::optional<Number>> read_numbers(const std::vector<Digits>& column);
/// The same, but only what `expected` cannot settle stays open.
[[nodiscard]] std::vector<std::optional<Number>> read_numbers(const std::vector<Digits>& column,
                                                              const Expected& expected);

}  // namespace hawser::tables
