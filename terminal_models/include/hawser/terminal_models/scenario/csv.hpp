// Tables as spreadsheets and people save them.
#pragma once

#include <cstddef>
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
    [[nodiscard]] bool has(std::size_t column) const { return headers_[column].has_value(); }
    /// As the file spells it.
    [[nodiscard]] const std::string& header(std::size_t column) const { return headers_[column]->text; }
    /// Trimmed; empty for a column that the file lacks.
    [[nodiscard]] const std::string& cell(std::size_t row, std::size_t column) const {
        return rows_[row].cells[column];
    }

    /// Throws an InputError with the row and column as a spreadsheet shows them.
    [[noreturn]] void refuse(std::size_t row, std::size_t column, std::string_view cause) const;

private:
    struct Header {
        std::size_t position;
        std::string text;
    };
    struct Row {
        std::size_t number;
        std::vector<std::string> cells;
    };

    bool take_header(const std::vector<std::string>& cells, const std::vector<Column>& columns);
    void take_row(std::size_t number, const std::vector<std::string>& cells, const std::vector<std::string>& header);

    std::string source_;
    std::vector<std::optional<Header>> headers_;
    std::vector<Row> rows_;
};

}  // namespace hawser::scenario
