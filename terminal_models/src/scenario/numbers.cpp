#include <algorithm>
#include <hawser/engine/text/words.hpp>
#include <hawser/terminal_models/scenario/numbers.hpp>

namespace hawser::scenario {

namespace {

/// Without a unit of tonnes, and with spaces and apostrophes between digits as '_'.
std::string tidy(std::string_view cell) {
    std::string text = text::lower(cell);
    for (const std::string_view unit : {"tonnes", "t"}) {
        if (text.ends_with(unit)) text.resize(text.size() - unit.size());
    }
    text = text::trim(text);
    if (text.starts_with('\'')) text.erase(0, 1);  // A spreadsheet's mark for text.
    for (const std::string_view gap : {" ", "'", "\u00A0", "\u202F", "\u2009", "\u2019"}) {
        for (std::size_t at = 0; (at = text.find(gap, at)) != std::string::npos;) text.replace(at, gap.size(), "_");
    }
    return text;
}

/// The value if `decimal` is the decimal mark and every other mark parts thousands.
std::optional<double> read_with(const std::string& text, char decimal) {
    const std::size_t point = text.find(decimal);
    std::string whole = text.substr(0, point);
    std::replace(whole.begin(), whole.end(), decimal == '.' ? ',' : '.', '_');
    const std::vector<std::string> groups = text::split(whole, '_');
    std::string digits;
    for (std::size_t i = 0; i < groups.size(); ++i) {
        const std::size_t size = groups[i].size();
        const bool indian = i + 1 < groups.size() && size == 2 && decimal == '.';  // 1,50,000
        if (groups.size() > 1 && (i == 0 ? size == 0 || size > 3 || groups[0][0] == '0' : size != 3 && !indian))
            return {};
        digits += groups[i];
    }
    return text::to_number(point == std::string::npos ? digits : digits + "." + text.substr(point + 1));
}

struct Readings {
    std::optional<double> with_point;
    std::optional<double> with_comma;
};

}  // namespace

std::vector<double> read_tonnes(const CsvTable& table, std::size_t column, const std::vector<std::size_t>& rows,
                                double typical) {
    constexpr std::size_t longest = 64;
    std::vector<Readings> all;
    bool points = false;
    bool commas = false;
    for (const std::size_t row : rows) {
        const std::string text = table.cell(row, column).size() > longest ? "" : tidy(table.cell(row, column));
        const Readings& cell = all.emplace_back(Readings{read_with(text, '.'), read_with(text, ',')});
        if (!cell.with_point && !cell.with_comma)
            table.refuse(row, column, "is no number; write the tonnes as in 31200.5");
        points = points || !cell.with_comma;
        commas = commas || !cell.with_point;
    }
    std::vector<double> values;
    for (std::size_t i = 0; i < rows.size(); ++i) {
        const auto& [with_point, with_comma] = all[i];
        double value = (points && with_point) || !with_comma ? *with_point : *with_comma;
        if (with_point && with_comma && with_point != with_comma && points == commas) {
            if (points || std::min(*with_point, *with_comma) * 100 > typical) {
                table.refuse(rows[i], column,
                             "may have decimals or a thousands separator; write it without the separator");
            }
            value = std::max(*with_point, *with_comma);
        }
        constexpr double least = 0.001;
        constexpr double most = 1e9;
        if (value < least || value > most) table.refuse(rows[i], column, "is no possible load; give tonnes above 0");
        values.push_back(value);
    }
    return values;
}

}  // namespace hawser::scenario
