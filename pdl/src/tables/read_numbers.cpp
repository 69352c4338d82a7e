// Parses a column of numbers in any country's spelling.
#include <algorithm>
#include <cmath>
#include <hawser/engine/text/strings.hpp>
#include <hawser/pdl/tables/table.hpp>

namespace hawser::tables {

namespace {

/// Replaces spaces and apostrophes by '_'.
std::string with_plain_gaps(std::string_view cell) {
    std::string text{text::trim(cell)};
    if (text.starts_with('\'')) text.erase(0, 1);  // A spreadsheet's mark for text.
    if (text.starts_with("\u2212")) text.replace(0, sizeof "\u2212" - 1, "-");
    for (const std::string_view gap : {" ", "'", "\u00A0", "\u202F", "\u2009", "\u2019"}) {
        for (std::size_t at = 0; (at = text.find(gap, at)) != std::string::npos;) text.replace(at, gap.size(), "_");
    }
    return text;
}

/// The value if `decimal` is the decimal mark and every other mark separates thousands.
std::optional<double> read_with(const std::string& text, char decimal) {
    const std::size_t point = text.find(decimal);
    std::string whole = text.substr(0, point);
    const char other = decimal == '.' ? ',' : '.';
    if (whole.find(other) != std::string::npos && whole.find('_') != std::string::npos) return {};  // "1,200 750"
    std::replace(whole.begin(), whole.end(), other, '_');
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

/// Whether the mark separates thousands, or nothing if unknown. A reading is the value with decimals and in thousands.
std::optional<bool> parts_thousands(const std::vector<std::pair<double, double>>& readings, const Expected& expected) {
    constexpr double least_usual_load = 250;
    constexpr double most_of_any_ship = 1e6;
    constexpr double least_usual_size = 0.02;
    const auto largest = std::ranges::max(readings);
    if (expected.kind == Expected::Kind::size) return largest.first < least_usual_size;  // As in millimetres.
    if (expected.kind == Expected::Kind::number) return std::nullopt;
    const double typical = expected.typical;
    const auto is_too_small = [&](std::pair<double, double> reading) {
        const double small = reading.first;
        return small * 100 <= typical || (small <= least_usual_load && (typical == 0 || small * 4 <= typical));
    };
    if (largest.first * 100 <= typical) return true;
    if (largest.second >= most_of_any_ship) return false;
    if (largest.second < most_of_any_ship / 2 && std::ranges::any_of(readings, is_too_small)) return true;
    return std::nullopt;
}

}  // namespace

std::vector<std::optional<Number>> read_numbers(const std::vector<Digits>& column) {
    constexpr std::size_t longest = 64;
    std::vector<std::pair<std::optional<double>, std::optional<double>>> readings;
    readings.reserve(column.size());
    bool points = false;
    bool commas = false;
    for (const Digits& cell : column) {
        if (cell.is_number) {
            readings.emplace_back(text::to_number(cell.text), text::to_number(cell.text));
            continue;
        }
        const std::string text = cell.text.size() > longest ? "" : with_plain_gaps(cell.text);
        const auto& [with_point, with_comma] = readings.emplace_back(read_with(text, '.'), read_with(text, ','));
        points = points || (with_point && !with_comma);
        commas = commas || (with_comma && !with_point);
    }
    std::vector<std::optional<Number>> numbers;
    numbers.reserve(column.size());
    for (const auto& [with_point, with_comma] : readings) {
        if (with_point && with_comma && with_point != with_comma && points == commas) {
            const auto [less, more] = std::minmax(*with_point, *with_comma);
            numbers.emplace_back(less < 0 ? Number{more, less, points} : Number{less, more, points});
        } else if (const std::optional<double> value =
                       (points && with_point) || !with_comma ? with_point : with_comma) {
            numbers.emplace_back(Number{*value});
        } else {
            numbers.emplace_back();
        }
    }
    return numbers;
}

std::vector<std::optional<Number>> read_numbers(const std::vector<Digits>& column, const Expected& expected) {
    std::vector<std::optional<Number>> numbers = read_numbers(column);
    std::vector<std::pair<double, double>> open;
    for (std::size_t i = 0; i < numbers.size(); ++i) {
        if (numbers[i] && numbers[i]->or_thousands)
            open.emplace_back(std::abs(numbers[i]->value) * column[i].unit,
                              std::abs(*numbers[i]->or_thousands) * column[i].unit);
    }
    if (open.empty()) return numbers;
    const std::optional<bool> of_column = parts_thousands(open, expected);
    for (std::size_t i = 0; i < numbers.size(); ++i) {
        std::optional<Number>& number = numbers[i];
        if (!number || !number->or_thousands || (number->has_mixed_marks && expected.kind != Expected::Kind::size))
            continue;
        // In a file with semicolons, a point may separate thousands.
        const bool has_decimal_point = expected.kind == Expected::Kind::number && expected.separator != ';' &&
                                       column[i].text.find('.') != std::string_view::npos;
        if (of_column || has_decimal_point) number = Number{of_column == true ? *number->or_thousands : number->value};
    }
    return numbers;
}

}  // namespace hawser::tables
