// The cells of a file that are not empty, kept tightly, and the two readers that fill them.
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

/// As "#N/A" and "#DIV/0!" are, in any language, and the "####" of a column that was too narrow.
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
        std::uint8_t thousands = 0;  ///< As in NumberFormat.
    };
    struct Row {
        std::uint32_t number = 0;
        std::uint32_t first_cell = 0;
        bool is_hidden = false;
    };

    /// Cells of one column, by the numbers of their first and last row.
    struct Merge {
        std::size_t column;
        std::size_t first;
        std::size_t last;
    };

    /// Keeps it trimmed.
    [[nodiscard]] Text keep(std::string_view words) const;
    /// In order of rows, and then of columns. Throws InputError past the limit of rows.
    void add(std::size_t row_number, Cell cell, const std::string& source);

    /// Repeats the first cell of each in those of its other rows that are not empty. Merges that overlap are left out.
    void fill(std::vector<Merge> merges, const std::string& source);

    [[nodiscard]] std::span<const Cell> cells_of(std::size_t row) const;
    /// Null if it is empty.
    [[nodiscard]] const Cell* find(std::size_t row, std::size_t column) const;
    [[nodiscard]] std::string_view view(Text text) const {
        return std::string_view{*texts}.substr(text.begin, text.size);
    }
    /// As a header: with the empty ones in between, and without what merges repeat.
    [[nodiscard]] std::vector<std::string> spelled(std::size_t row) const;

    std::string name;
    char separator = 0;
    bool is_hidden = false;
    bool counts_from_1904 = false;
    std::shared_ptr<std::string> texts = std::make_shared<std::string>();  // A workbook's sheets share theirs.
    std::vector<Cell> cells;
    std::vector<Row> rows;
};

/// `text` is decoded. With `whole` false, it reads only the rows in which a header may stand.
[[nodiscard]] Sheet read_delimited(std::string_view text, char separator, const std::string& source, bool whole);

[[nodiscard]] inline bool is_workbook(std::string_view bytes) { return bytes.starts_with("PK\x03\x04"); }
/// All sheets, or the one that is named.
[[nodiscard]] std::vector<Sheet> read_workbook(std::string_view bytes, const std::string& source,
                                               std::string_view only);

}  // namespace hawser::tables
