#include <fmt/ranges.h>
#include <cmath>
#include <hawser/engine/base/error.hpp>
#include <hawser/engine/text/strings.hpp>
#include <hawser/pdl/tables/units.hpp>
#include "tables/spreadsheet_dates.hpp"
#include "tables/unit_words.hpp"

namespace hawser::tables {

namespace {

using enum Dimension;

struct Unit {
    Dimension dimension;
    double size;
    std::string_view spellings;    // In a scenario, with the usual one first.
    std::string_view in_tables{};  // Words that multiply, as in "short tons". Ports write "MT" for tonnes.
};

constexpr std::array<Unit, 26> units{{
    {time, 1, "s sec secs second seconds", "s sec secs second seconds"},
    {time, 60, "min mins minute minutes", "min mins minute minutes"},
    {time, seconds_per_hour, "h hr hrs hour hours", "h hr hrs hour hours"},
    {time, seconds_per_day, "days d day", "days d day"},
    {time, 7 * seconds_per_day, "weeks week"},
    {time, 365 * seconds_per_day, "years year"},
    {mass, 1e-3, "kg", "kg kgs kilogram kilograms kilos"},
    {mass, 1, "t tonne tonnes dwt", "t mt mts tonne tonnes ton tons mton mtons wmt te"},
    {mass, 1e3, "kt", "kt kmt k ktonnes kilotonnes thousand thousands 000 1000"},
    {mass, 1e6, "Mt", "million millions mmt megatonnes"},
    {mass, 0.90718474, "", "short st us"},
    {mass, 1.0160469088, "", "long lt"},
    {mass, 0.00045359237, "", "lb lbs pounds"},
    {flow, 1 / seconds_per_hour, "t/h tph t/hr t/hour"},
    {flow, 1 / 60.0, "t/min"},
    {flow, 1 / seconds_per_day, "t/day t/d"},
    {length, 1, "m metre metres meter meters", "m metre metres meter meters mtr mtrs"},
    {length, 1e3, "km"},
    {length, 0.3048, "ft foot feet", "ft foot feet"},
    {length, 0.1, "dm", "dm decimetres decimeters"},
    {length, 0.01, "cm", "cm centimetres centimeters"},
    {length, 0.001, "mm", "mm millimetres millimeters"},
    {length, 0.0254, "inches inch", "inch inches"},
    {speed, 1, "m/s"},
    {speed, 1e3 / seconds_per_hour, "km/h kph"},
    {acceleration, 1, "m/s2 m/s^2 m/s²"},
}};

double size_of(std::string_view name, Dimension dimension) {
    if (dimension == mass && (name == "mt" || name == "MT")) {
        throw InputError(fmt::format("\"{}\" may mean metric tons or megatonnes; write t or Mt", name));
    }
    std::vector<std::string> usual;
    for (const Unit& unit : units) {
        if (unit.dimension != dimension || unit.spellings.empty()) continue;
        if (name.find(' ') == std::string_view::npos && is_in(text::lower(name), text::lower(unit.spellings)))
            return unit.size;
        usual.push_back(text::split(unit.spellings, ' ').front());
    }
    if (name.empty())
        throw InputError(fmt::format("the unit is missing; write it as in \"{}\"", example_of(dimension)));
    throw InputError(
        fmt::format("\"{}\" is no unit for this; choose from {}", text::excerpt(name), fmt::join(usual, ", ")));
}

/// Takes the number off the front. Spaces and underscores may group its digits.
double take_number(std::string_view& rest, Dimension dimension) {
    const std::string_view whole = rest;
    std::string digits;
    while (!rest.empty()) {
        const char c = rest.front();
        const bool exponent =
            (c == 'e' || c == 'E') && rest.size() > 1 && (is_digit(rest[1]) || rest[1] == '-' || rest[1] == '+');
        if (is_digit(c) || c == '.' || c == '-' || c == '+' || exponent) {
            digits += c;
            rest.remove_prefix(1);
            continue;
        }
        const std::string_view next = c == '_' ? rest.substr(1) : text::trim(rest);
        const bool group =
            next.size() < rest.size() && next.size() >= 3 && std::all_of(next.begin(), next.begin() + 3, is_digit);
        if (!group) break;
        rest = next;
    }
    if (rest.starts_with(',')) {
        throw InputError(fmt::format("the comma in \"{}\" is ambiguous; use a decimal point and no thousands separator",
                                     text::excerpt(whole)));
    }
    const std::optional<double> value = text::to_number(digits);
    if (!value) {
        throw InputError(fmt::format("\"{}\" does not begin with a number; write it as in \"{}\"", text::excerpt(whole),
                                     example_of(dimension)));
    }
    return *value;
}

}  // namespace

std::optional<double> factor_of(std::string_view word, Dimension dimension) {
    const auto found = std::ranges::find_if(
        units, [&](const Unit& unit) { return unit.dimension == dimension && is_in(word, unit.in_tables); });
    return found != units.end() ? std::optional{found->size} : std::nullopt;
}

std::string_view example_of(Dimension dimension) {
    constexpr std::array<std::string_view, 6> examples{"30 min", "16320 t", "4800 t/h", "250 m", "45 km/h", "1.2 m/s2"};
    return examples.at(static_cast<std::size_t>(dimension));
}

double parse_quantity(std::string_view text, Dimension dimension) {
    std::string_view rest = text::trim(text);
    const double value = take_number(rest, dimension);
    rest = text::trim(rest);
    if (value == 0 && rest.empty()) return 0;
    const double quantity = value * size_of(rest, dimension);
    if (!std::isfinite(quantity)) throw InputError(fmt::format("\"{}\" is too large", text::excerpt(text)));
    return quantity;
}

Distribution parse_distribution(std::string_view text, Dimension dimension, double time_unit) {
    const std::size_t end = std::min(text.rfind(')'), text.size() - 1) + 1;
    const Distribution plain = Distribution::parse(text.substr(0, end));
    const double size = size_of(text::trim(text.substr(end)), dimension);
    return dimension == time ? plain.scaled(size / time_unit, size / time_unit)
                             : plain.scaled(size, seconds_per_day / time_unit);
}

}  // namespace hawser::tables
