// Compact storage for the filled cells of a sheet, and the CSV and workbook readers that produce a sheet.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <vector>

namespace hawser::tables {

inline constexpr std::size_t most_rows = 1'000'000;
inline constexpr std::size_t most_columns = 16'384;
inline constexpr std::size_t most_cells = 10'000'000;
inline constexpr std::size_t rows_above_header = 50;

inline constexpr std::string_view stands_under_no_header =
    "stands under no header; put quotes around a name or number that contains the separator, or give the column a "
    "header";
inline constexpr std::string_view never_computed = "(a formula that was never computed)";
inline constexpr std::string_view cure_for_never_computed = "open the workbook in a spreadsheet, and save it";

/// Matches "#N/A" and "#DIV/0!" in any language, and the "####" of a column that was too narrow.
[[nodiscard]] bool is_spreadsheet_error(std::string_view cell);

struct Sheet {
    struct Text {
        std::uint32_t begin = 0;
        std::uint32_t size = 0;
    };
    struct Cell {
        Text text;
        std::uint16_t column = 0;
        bool is_number : 1 = false;
        bool is_merged : 1 = false;
        std::uint8_t thousands = 0;  ///< See NumberFormat.
    };
    struct Row {
        std::uint32_t number = 0;
        std::uint32_t first_cell = 0;
        bool is_hidden = false;
    };

    /// Merged cells of one column, by the numbers of their first and last row.
    struct Merge {
        std::size_t column;
        std::size_t first;
        std::size_t last;
    };

    /// Stores the trimmed text.
    [[nodiscard]] Text keep(std::string_view words) const;
    /// Cells must come by row, and then by column. Throws InputError past the limit of rows.
    void add(std::size_t row_number, Cell cell, const std::string& source);

    /// Copies the top cell of each merge to the merge's other rows, unless a row is empty. Skips overlapping merges.
    void fill(std::vector<Merge> merges, const std::string& source);

    [[nodiscard]] std::span<const Cell> cells_of(std::size_t row) const;
    /// An empty cell has a text of size 0.
    [[nodiscard]] Cell at(std::size_t row, std::size_t column) const;
    [[nodiscard]] std::string_view view(Text text) const {
        return std::string_view{*texts}.substr(text.begin, text.size);
    }
    /// The row as a header: with its empty cells, and without the copies of merged cells.
    [[nodiscard]] std::vector<std::string> spelled(std::size_t row) const;

    std::string name;
    char separator = 0;
    bool is_hidden = false;
    bool counts_from_1904 = false;
    std::shared_ptr<std::string> texts = std::make_shared<std::string>();  // Shared by a workbook's sheets.
    std::vector<Cell> cells;
    std::vector<Row> rows;
};

/// `text` must be decoded. Unless `whole`, only the rows that may hold a header are read.
[[nodiscard]] Sheet read_delimited(std::string_view text, char separator, const std::string& source, bool whole);

[[nodiscard]] inline bool is_workbook(std::string_view bytes) { return bytes.starts_with("PK\x03\x04"); }
[[nodiscard]] std::vector<Sheet> read_workbook(std::string_view bytes, const std::string& source,
                                               std::string_view only);

}  // namespace hawser::tables
