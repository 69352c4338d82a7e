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

/// A header and its rows, without empty rows and repeats of the header. Rows and columns count from 0.
class Table {
public:
    /// A header that has all the wanted columns is rated this, or more.
    static constexpr int complete = 1000;
    /// Scores a row. The header is the first of the best-scoring rows among the first 50.
    using Rating = std::function<int(const std::vector<std::string>& cells)>;

    /// Takes a workbook's named `sheet`, else the only sheet with a complete header, else the best-rated sheet. Without
    /// `rate` there is no header, and a workbook must have one sheet that is not empty. Throws InputError.
    Table(std::string_view bytes, std::string source, const Rating& rate, std::string_view sheet = {});

    /// The file, and for a workbook the sheet.
    [[nodiscard]] const std::string& source() const { return source_; }
    [[nodiscard]] bool is_complete() const { return rating_ >= complete; }
    [[nodiscard]] const std::vector<std::string>& header() const { return header_; }
    /// The text above the header.
    [[nodiscard]] const std::string& titles() const { return titles_; }
    [[nodiscard]] std::size_t rows() const { return rows_.size(); }
    /// The trimmed text. A workbook's dates and times read "2025-03-01 04:30:00", or the date or the time alone.
    [[nodiscard]] std::string_view cell(std::size_t row, std::size_t column) const;
    /// Whether a workbook stores the cell as a number, in which case a point is a decimal point.
    [[nodiscard]] bool is_number(std::size_t row, std::size_t column) const;
    /// Whether the cell is merged with the cell above, and so repeats it.
    [[nodiscard]] bool is_merged(std::size_t row, std::size_t column) const;
    /// Zero for a workbook.
    [[nodiscard]] char separator() const;
    /// Whether a plain number that stands for a date counts days from 1904, not from 1900.
    [[nodiscard]] bool counts_from_1904() const;
    /// Whether a filter or the user has hidden the row. Hidden rows are still read.
    [[nodiscard]] bool is_hidden(std::size_t row) const;

    /// The number that a spreadsheet shows for the row.
    [[nodiscard]] std::size_t row_number(std::size_t row) const;
    /// `row 3, column B (ETA): "TBA"`
    [[nodiscard]] std::string describe(std::size_t row, std::size_t column) const;

private:
    friend class Reader;

    /// The rows under one header.
    struct Section {
        std::size_t first_row = 0;
        std::size_t width = 0;
        std::vector<std::size_t> sheet_columns{};  // By column of the table. Empty in the first section.
    };

    Table() = default;
    /// Recognises a further header. Cells under that header are matched by column name, and a new name adds a column.
    using IsHeader = std::function<bool(const std::vector<std::string>& cells, bool follows_gap)>;
    void read(std::string_view bytes, std::string source, const Rating& rate, std::string_view sheet,
              const IsHeader& is_header);
    [[nodiscard]] std::size_t first_header(std::size_t best, const Rating& rate);
    void take_rows(std::size_t from, const IsHeader& is_header);
    void add_section(const std::vector<std::string>& header);
    [[nodiscard]] const Section& section_of(std::size_t row) const;
    [[nodiscard]] std::size_t sheet_column(std::size_t row, std::size_t column) const;
    /// Describes the extra cell of a CSV row that is longer than its header.
    [[nodiscard]] std::optional<std::string> overflow(std::size_t row) const;
    /// The divisor that a workbook's number format applies for display.
    [[nodiscard]] double scale(std::size_t row, std::size_t column) const;

    std::string source_;
    std::shared_ptr<const Sheet> sheet_;
    int rating_ = 0;
    std::string titles_;
    std::vector<std::string> header_;
    std::vector<std::size_t> rows_;
    std::vector<Section> sections_;
    std::size_t unread_header_ = 0;  // The row number of another table's header among the titles, or 0.
};

/// "A" for 0.
[[nodiscard]] std::string column_letters(std::size_t column);
/// Whether two headers or cells differ only in case and in white space.
[[nodiscard]] bool read_alike(std::string_view a, std::string_view b);
/// The content to fingerprint: the decoded text, or the bytes if they are not text.
[[nodiscard]] std::string content_of(std::string bytes);

/// A cell of a column of numbers in any country's spelling.
struct Number {
    double value = 0;
    /// The larger value, if the mark in "31,200" may be a thousands separator.
    std::optional<double> or_thousands{};
    bool has_mixed_marks = false;  ///< The number is ambiguous because the column has both decimal marks.
};
struct Digits {
    std::string_view text;
    bool is_number = false;  ///< See Table::is_number.
    double unit = 1;         ///< In tonnes or metres, for `Expected`. The number itself is not converted.
};
/// Hints that resolve "31,200" when no other cell of the column does.
struct Expected {
    enum class Kind : std::uint8_t { number, load, size };

    Kind kind = Kind::number;
    double typical = 0;  ///< A usual load in tonnes, if one is known.
    char separator = 0;  ///< The file's cell separator.
};
/// A cell that is not a number gives nothing.
[[nodiscard]] std::vector<std::optional<Number>> read_numbers(const std::vector<Digits>& column);
/// Also uses `expected` to resolve ambiguous numbers.
[[nodiscard]] std::vector<std::optional<Number>> read_numbers(const std::vector<Digits>& column,
                                                              const Expected& expected);

}  // namespace hawser::tables
