#include <hawser/engine/text/words.hpp>
#include <hawser/terminal_models/scenario/numbers.hpp>

namespace hawser::scenario {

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
