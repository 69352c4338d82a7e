// The released reader of CSV columns, which pdl/tables has replaced.
#pragma once

#include <cstddef>
#include <hawser/pdl/tables/table.hpp>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace hawser::scenario {

struct Column {
    std::string name;
    std::vector<std::string> aliases;  ///< In lower case, letters and digits only.
    bool required = true;
};

/// The wanted columns of a CSV file. The separator is a comma, semicolon, tab or bar; the header is the first row
/// that names the required columns, in any case and order; other columns and empty rows are passed over.
class CsvTable {
public:
    /// `text` is decoded. Throws InputError.
    CsvTable(std::string_view text, std::string source, const std::vector<Column>& columns);

    [[nodiscard]] std::size_t rows() const { return rows_.size(); }
    [[nodiscard]] bool has(std::size_t column) const { return positions_[column].has_value(); }
    /// As the file spells it.
    [[nodiscard]] const std::string& header(std::size_t column) const {
        return table_.header()[positions_[column].value()];
    }
    /// Trimmed; empty for a column that the file lacks.
    [[nodiscard]] const std::string& cell(std::size_t row, std::size_t column) const {
        return rows_[row].cells[column];
    }

    /// Throws an InputError with the row and column as a spreadsheet shows them.
    [[noreturn]] void refuse(std::size_t row, std::size_t column, std::string_view cause) const;

private:
    struct Row {
        std::size_t in_table;
        std::vector<std::string> cells;
    };

    tables::Table table_;
    std::vector<std::optional<std::size_t>> positions_;
    std::vector<Row> rows_;
};

/// Tonnes above 0, for the given rows. Whether "31,200" has decimals is settled by the column's other cells, or else
/// by `typical`, as in a list of calls. What stays open is refused.
[[nodiscard]] std::vector<double> read_tonnes(const CsvTable& table, std::size_t column,
                                              const std::vector<std::size_t>& rows, double typical);

}  // namespace hawser::scenario
