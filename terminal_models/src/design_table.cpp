// Reads a table of named designs: a row for each design, and a column for each key.
#include <fmt/format.h>
#include <algorithm>
#include <hawser/engine/text/strings.hpp>
#include <hawser/pdl/tables/table.hpp>
#include <hawser/terminal_models/open.hpp>
#include <set>

namespace hawser::scenario {

namespace {

bool is_among(std::string_view header, std::initializer_list<std::string_view> words) {
    return std::ranges::any_of(words, [&](std::string_view word) { return tables::read_alike(header, word); });
}
bool is_name_header(std::string_view header) { return is_among(header, {"name", "design"}); }
bool is_remark_header(std::string_view header) {
    return is_among(header, {"note", "notes", "remark", "remarks", "comment", "comments", "description"});
}

bool is_letter(char c) { return std::isalpha(static_cast<unsigned char>(c)) != 0; }

int rate_header(const std::vector<std::string>& cells) {
    const auto may_be_key = [](const std::string& cell) {
        return !cell.empty() && is_letter(cell.front()) && cell.find(' ') == std::string::npos;
    };
    const auto keys = static_cast<int>(std::min<std::ptrdiff_t>(std::ranges::count_if(cells, may_be_key), 999));
    return keys + (std::ranges::any_of(cells, is_name_header) ? tables::Table::complete : 0);
}

/// "2.200,5 t/h" is "2.200,5" and "t/h". A cell that is no number with a plain unit has no digits.
std::pair<std::string_view, std::string_view> digits_and_unit(std::string_view cell) {
    const auto unit = static_cast<std::size_t>(
        std::ranges::find_if(cell, [](char c) { return is_letter(c) || c == '%'; }) - cell.begin());
    const auto is_of_unit = [](char c) { return is_letter(c) || c == '%' || c == '/'; };
    if (!std::ranges::all_of(cell.substr(unit), is_of_unit)) return {};
    return {text::trim(cell.substr(0, unit)), cell.substr(unit)};
}

/// Whether the first row has no name and no digit, but something in it.
bool has_row_of_units(const tables::Table& table, std::size_t names) {
    std::string all;
    for (std::size_t column = 0; column < table.header().size(); ++column) all += table.cell(0, column);
    return names < table.header().size() && table.cell(0, names).empty() && !all.empty() &&
           all.find_first_of("0123456789") == std::string::npos;
}

/// A scenario's keys have no capitals, and a Parameter may have any.
std::string key_in(const std::string& header) {
    return std::ranges::none_of(header, [](char c) { return c >= 'a' && c <= 'z'; }) ? text::lower(header) : header;
}

/// The cells of a column as `--set` takes them, whatever country's spelling their numbers have.
std::vector<std::string> values_in(const tables::Table& table, std::size_t column) {
    std::vector<tables::Digits> digits;
    digits.reserve(table.rows());
    for (std::size_t row = 0; row < table.rows(); ++row)
        digits.push_back({digits_and_unit(table.cell(row, column)).first, table.is_number(row, column)});
    const auto numbers = tables::read_numbers(digits, {.separator = table.separator()});
    std::vector<std::string> values;
    for (std::size_t row = 0; const std::optional<tables::Number>& number : numbers) {
        const std::string_view cell = table.cell(row, column);
        const std::string_view unit = digits_and_unit(cell).second;
        if (number && number->or_thousands) {
            throw InputError(
                fmt::format("{}: {} may have decimals or a thousands separator; write it without the separator",
                            table.source(), table.describe(row, column)));
        }
        const bool is_plain = !number || text::to_number(digits[row].text) == number->value;
        values.push_back(is_plain ? std::string{cell}
                                  : fmt::format("{}{}{}", number->value, unit.empty() || unit == "%" ? "" : " ", unit));
        ++row;
    }
    return values;
}

}  // namespace

std::vector<Design> read_designs(const std::filesystem::path& path, const text::Files& files) {
    constexpr std::size_t largest_file = std::size_t{32} << 20U;
    constexpr std::size_t most_designs = 10'000;
    const tables::Table table{files.bytes(path, largest_file), path.string(), rate_header};
    const auto refuse = [&](const std::string& cause) { return InputError(table.source() + ": " + cause); };
    if (table.rows() == 0)
        throw refuse("there are no designs; write a header such as name,inbound.machines.1.count, and a row for each");
    if (table.rows() > most_designs) throw refuse("there are more than the limit of 10,000 designs; split the table");

    std::vector<Design> designs;
    designs.reserve(table.rows());
    for (std::size_t row = 0; row < table.rows(); ++row)
        designs.push_back(
            {std::to_string(row + 1), {}, fmt::format("{}, row {}", table.source(), table.row_number(row))});
    const std::vector<std::string>& header = table.header();
    const auto names = static_cast<std::size_t>(std::ranges::find_if(header, is_name_header) - header.begin());
    const std::size_t first = has_row_of_units(table, names) ? 1 : 0;
    std::set<std::string_view> keys;
    for (std::size_t column = 0; column < header.size(); ++column) {
        if (column == names || is_remark_header(header[column])) continue;
        if (!header[column].empty() && !keys.insert(header[column]).second)
            throw refuse(fmt::format("two columns are called {}; keep one", text::excerpt(header[column])));
        for (std::size_t row = 0; std::string & value : values_in(table, column)) {
            if (!value.empty() && header[column].empty())
                throw refuse(table.describe(row, column) + " stands under no key; give its column a header");
            std::string_view unit = first == 1 && text::to_number(value) ? table.cell(0, column) : "";
            if (unit.size() > 2 && (unit.front() == '(' || unit.front() == '[')) unit = unit.substr(1, unit.size() - 2);
            if (!unit.empty() && unit != "-") value += fmt::format("{}{}", unit == "%" ? "" : " ", unit);
            if (!value.empty()) designs[row].settings.push_back({key_in(header[column]), std::move(value)});
            ++row;
        }
    }
    if (keys.empty())
        throw refuse(
            "no column is a key; add a column for each key that a design changes, such as inbound.machines.1.count");
    // Below an empty line, rows that change nothing are remarks, if a design above changes nothing already.
    const auto is_empty = [](const Design& design) { return design.settings.empty(); };
    for (std::size_t row = designs.size() - 1; row > first && is_empty(designs[row]); --row) {
        const auto above = std::span{designs}.first(row).subspan(first);
        if (table.row_number(row) > table.row_number(row - 1) + 1 && std::ranges::any_of(above, is_empty))
            designs.resize(row);
    }
    std::set<std::string> taken;
    for (std::size_t row = first; row < designs.size() && names < header.size(); ++row) {
        designs[row].name = table.cell(row, names);
        if (designs[row].name.empty() || !taken.insert(text::lower(designs[row].name)).second)
            throw refuse(table.describe(row, names) +
                         " is empty, or the name of an earlier design; give each design its own");
    }
    designs.erase(designs.begin(), designs.begin() + static_cast<std::ptrdiff_t>(first));
    if (designs.empty()) throw refuse("there are no designs; add a row for each");
    return designs;
}

}  // namespace hawser::scenario
