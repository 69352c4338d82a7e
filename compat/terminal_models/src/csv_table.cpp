// CsvTable and read_tonnes, on top of pdl/tables.
#include <fmt/ranges.h>
#include <algorithm>
#include <hawser/engine/base/error.hpp>
#include <hawser/engine/text/strings.hpp>
#include <hawser/terminal_models/scenario/csv.hpp>

namespace hawser::scenario {

namespace {

/// "Tonnes (t)" gives "tonnes".
std::string plain_header(std::string_view cell) {
    std::string plain = text::lower(cell.substr(0, cell.find_first_of("([")));
    std::erase_if(plain, [](char c) { return (c < 'a' || c > 'z') && (c < '0' || c > '9'); });
    return plain;
}

/// The positions of the headers that match the column's first alias that any header matches.
std::vector<std::size_t> positions_of(const Column& column, const std::vector<std::string>& header) {
    std::vector<std::size_t> found;
    for (const std::string& alias : column.aliases) {
        for (std::size_t i = 0; i < header.size(); ++i) {
            if (plain_header(header[i]) == alias) found.push_back(i);
        }
        if (!found.empty()) break;
    }
    return found;
}

}  // namespace

CsvTable::CsvTable(std::string_view text, std::string source, const std::vector<Column>& columns)
    : table_(text, std::move(source), [&](const std::vector<std::string>& cells) {
          const auto is_met = [&](const Column& column) {
              return !column.required || !positions_of(column, cells).empty();
          };
          return std::ranges::all_of(columns, is_met) ? tables::Table::complete : 0;
      }) {
    std::vector<std::string> required;
    for (const Column& column : columns) {
        if (column.required) required.push_back(column.name);
        const std::vector<std::size_t> found = positions_of(column, table_.header());
        if (found.size() > 1 && table_.is_complete()) {
            throw InputError(fmt::format("{}: two columns are called \"{}\"; rename or remove one", table_.source(),
                                         table_.header()[found[0]]));
        }
        positions_.push_back(found.empty() ? std::nullopt : std::optional{found[0]});
    }
    if (!table_.is_complete()) {
        throw InputError(
            fmt::format("{}: no header in rows 1 to 50; one of them must name the columns {}, but row 1 is \"{}\"",
                        table_.source(), fmt::join(required, ", "), text::excerpt(text.substr(0, text.find('\n')))));
    }
    for (std::size_t i = 0; i < table_.rows(); ++i) {
        Row row{i, {}};
        for (const std::optional<std::size_t> position : positions_)
            row.cells.emplace_back(position ? table_.cell(i, *position) : "");
        if (std::ranges::any_of(row.cells, [](const std::string& cell) { return !cell.empty(); }))
            rows_.push_back(std::move(row));
    }
}

void CsvTable::refuse(std::size_t row, std::size_t column, std::string_view cause) const {
    throw InputError(fmt::format("{}: {} {}", table_.source(),
                                 table_.describe(rows_[row].in_table, positions_[column].value()), cause));
}

std::vector<double> read_tonnes(const CsvTable& table, std::size_t column, const std::vector<std::size_t>& rows,
                                double typical) {
    std::vector<tables::Digits> cells;
    for (const std::size_t row : rows) {
        std::string_view cell = table.cell(row, column);
        for (const std::string_view unit : {"tonnes", "t"}) {
            if (text::lower(cell).ends_with(unit)) cell.remove_suffix(unit.size());
        }
        cells.push_back({cell});
    }
    std::vector<double> values;
    for (const std::optional<tables::Number>& number :
         tables::read_numbers(cells, {tables::Expected::Kind::load, typical})) {
        const std::size_t row = rows[values.size()];
        if (!number) table.refuse(row, column, "is no number; write the tonnes as in 31200.5");
        if (number->or_thousands)
            table.refuse(row, column, "may have decimals or a thousands separator; write it without the separator");
        values.push_back(number->value);
        if (values.back() < 0.001 || values.back() > 1e9)
            table.refuse(row, column, "is no possible load; give tonnes above 0");
    }
    return values;
}

}  // namespace hawser::scenario
