// Reads a column of masses, lengths or counts, and finds its unit.
#include <fmt/format.h>
#include <cmath>
#include <hawser/pdl/tables/reader.hpp>
#include "tables/cell_errors.hpp"
#include "tables/column_profile.hpp"
#include "tables/unit_words.hpp"

namespace hawser::tables {

namespace {

Dimension dimension_of(const Column& spec) {
    return spec.kind == Column::Kind::mass ? Dimension::mass : Dimension::length;
}

bool is_left_open(std::string_view cell) {
    const Words words{cell};
    return words.all().empty() || words.spell("na tba tbc");
}

}  // namespace

std::optional<std::size_t> Reader::column_of_units(std::size_t role) const {
    const Dimension dimension = dimension_of(specs_[role]);
    std::optional<std::size_t> found;
    for (std::size_t column = 0; column < headers_.size() && !rows_.empty(); ++column) {
        const auto names_a_unit = [&](std::size_t row) { return is_unit(Words{table_.cell(row, column)}, dimension); };
        const auto names_a_length = [&](std::size_t row) {
            return Words{table_.cell(row, column)}.unit(Dimension::length).has_value();
        };
        const Words& words = headers_[column].words;
        const bool says_so = words.any_in("unit units uom") &&
                             (words.spell("unit units uom unitofmeasure") || words.any_in(specs_[role].words));
        // "LT" and "US" are masses only under a header that says "unit". A list's one unit column is the cargo's.
        if (dimension == Dimension::mass ? says_so && std::ranges::any_of(rows_, names_a_unit)
                                         : (specs_[role].is_required || column == *column_of_[role] + 1) &&
                                               (says_so ? std::ranges::any_of(rows_, names_a_length)
                                                        : std::ranges::all_of(rows_, names_a_length)))
            found = column;
    }
    return found;
}

void Reader::find_unit(std::size_t role) {
    const Column& wanted = specs_[role];
    if (!column_of_[role] || (wanted.kind != Column::Kind::mass && wanted.kind != Column::Kind::length)) return;
    const bool of_mass = wanted.kind == Column::Kind::mass;
    const std::size_t column = *column_of_[role];
    const std::string own = quoted({column});
    const HeaderUnit named = unit_of(headers_[column], dimension_of(wanted), wanted.words,
                                     is_chosen(role) || (wanted.is_required && !of_mass));
    Unit& unit = units_[role];
    const bool is_given = wanted.is_required && choices_.unit;
    unit.size = is_given ? choices_.unit : named.size;
    if (!is_given || !of_mass) unit.column = column_of_units(role);
    if (is_given && !of_mass && !named.is_unknown && named.size && named.size != unit.size)
        warnings_.push_back(fmt::format("{}: {} names another unit than {}.unit, which goes first", table_.source(),
                                        own, choices_.key));
    if (is_given) return;
    if (named.is_unknown && (of_mass || !unit.column)) {
        add_ambiguity(
            role, {column},
            fmt::format("the unit of {} is not known ({})", own,
                        of_mass ? "give the mass of one"
                                : (wanted.is_required ? "give it, as m or ft" : "end its header with (m) or (ft)")));
        if (wanted.is_required) unit_proposal_ = of_mass ? "? t" : "?";
        return;
    }
    const bool is_silent =
        of_mass ? named.size.value_or(1) == 1 && !is_unit(headers_[column].remark, Dimension::mass) : !named.size;
    const std::optional<double> noted =
        is_silent && !unit.column ? unit_in_notes(notes_, dimension_of(wanted), wanted.words) : std::nullopt;
    if (!noted) return;
    if (wanted.is_required && !of_mass) {
        unit.size = noted;
    } else if (of_mass && unit_in_notes(table_.titles(), Dimension::mass, wanted.words)) {
        add_ambiguity(role, {column},
                      fmt::format("the title names another unit than tonnes, which may be that of {}", own));
        unit_proposal_ = fmt::format("{} t", *noted);
    } else if (noted != 1) {
        warnings_.push_back(
            fmt::format("{}: {} is read in {}, though a title or a note names another unit; put its unit in its header",
                        table_.source(), own, of_mass ? "tonnes" : "metres"));
    }
}

// Returns nothing for a rejected cell, and 0 if no unit is named anywhere.
std::optional<double> Reader::unit_in_row(std::size_t role, std::size_t row) {
    const bool of_mass = specs_[role].kind == Column::Kind::mass;
    const Unit& usual = units_[role];
    std::size_t column = column_of_[role].value();
    const double scale = table_.scale(row, column);
    std::string_view own = number_and_unit(table_.cell(row, column)).second;
    if (scale > 1 && !Words{own}.unit(dimension_of(specs_[role]))) own = {};
    // A format that shows a number in thousands goes with its own unit, or with a header that says so.
    if (own.empty() && scale > 1 && usual.size >= scale) return *usual.size / scale;
    const double divisor = own.empty() ? 1 : scale;
    if (own.empty() && usual.column) own = table_.cell(row, column = *usual.column);
    if (own.empty()) return usual.size.value_or(0);
    if (const std::optional<double> size = Words{own}.unit(dimension_of(specs_[role])))
        return (scale == 1e6 && own.find("Mt") != std::string_view::npos ? 1e6 : *size) / divisor;
    errors_->add(row, column,
                 {of_mass ? "has no known unit of mass" : "has no known unit of length",
                  of_mass ? "give tonnes" : "give metres"});
    return std::nullopt;
}

// "400 750" is one number only where the others are written so too.
void Reader::warn_of_gaps(std::size_t column, const std::vector<Digits>& cells,
                          const std::vector<std::optional<double>>& values) {
    std::optional<std::size_t> first;
    std::ptrdiff_t more_without = 0;
    for (std::size_t i = 0; i < cells.size(); ++i) {
        if (!values[i]) continue;
        const bool has_gap = cells[i].text.find(' ') != std::string_view::npos;
        if (has_gap && !first) first = i;
        if (has_gap || *values[i] >= 10'000) more_without += has_gap ? -1 : 1;
    }
    if (!first || more_without < 0) return;
    warnings_.push_back(
        fmt::format("{}: {} is read as one number, though others have no space; if it is two, give each its row",
                    table_.source(), table_.describe(rows_[*first], column)));
}

// A count has no decimals, so "1,250" and "1.250" are both 1250.
std::vector<std::optional<double>> Reader::counts(std::size_t role) {
    constexpr double most = 1e9;
    const std::size_t column = column_of_[role].value();
    const std::vector<std::optional<Number>> numbers = read_numbers(digits_of(table_, column, rows_));
    std::vector<std::optional<double>> values(rows_.size());
    for (std::size_t i = 0; i < rows_.size(); ++i) {
        const std::string_view cell = table_.cell(rows_[i], column);
        const Words unit{number_and_unit(cell).second};
        const double value = numbers[i] ? numbers[i]->or_thousands.value_or(numbers[i]->value) : -1;
        if (table_.is_merged(rows_[i], column)) {
            errors_->add(rows_[i], column, {"is merged with the row above", "give each row its own number"});
        } else if (value >= 0 && value <= most && value == std::floor(value) &&
                   (unit.all().empty() || unit.all_in(specs_[role].words))) {
            values[i] = value;
        } else if (specs_[role].is_required || !(cell.empty() || cell == "-" || cell == "–")) {
            errors_->add(rows_[i], column, {"is no count", "write a whole number of 0 or more, without a unit"});
        }
    }
    return values;
}

std::vector<std::optional<double>> Reader::amounts(std::size_t role, double typical) {
    std::vector<std::optional<double>> values(rows_.size());
    if (!column_of_[role]) return values;
    const Column& wanted = specs_[role];
    if (wanted.kind == Column::Kind::count) return counts(role);
    const bool of_mass = wanted.kind == Column::Kind::mass;
    const std::size_t column = *column_of_[role];
    const CellError no_number{
        "is no number",
        of_mass ? "write the tonnes as in 31200.5"
                : (wanted.is_required ? "write it as in 1.5" : "write metres as in 14.5, or leave it empty")};

    std::vector<Digits> cells = digits_of(table_, column, rows_);
    bool lacks_unit = false;
    for (std::size_t i = 0; i < rows_.size(); ++i) {
        if (!has_digit(cells[i].text)) continue;
        const std::optional<double> unit = unit_in_row(role, rows_[i]);
        lacks_unit = lacks_unit || unit == 0;
        cells[i].unit = unit == 0 ? 1 : unit.value_or(0);
    }
    const std::vector<std::optional<Number>> numbers =
        read_numbers(cells, {of_mass ? Expected::Kind::load : Expected::Kind::size, typical});
    for (std::size_t i = 0; i < rows_.size(); ++i) {
        const std::string_view cell = table_.cell(rows_[i], column);
        const std::optional<Number>& number = numbers[i];
        if (cells[i].unit == 0) continue;
        if (!number && (wanted.is_required || !is_left_open(cell))) errors_->add(rows_[i], column, no_number);
        if (of_mass && table_.is_merged(rows_[i], column))
            errors_->add(rows_[i], column, {"is merged with the row above", "give each row its own tonnes"});
        if (!number) continue;
        if (number->or_thousands)
            errors_->add(rows_[i], column,
                         {"may have decimals or a thousands separator", "write it without the separator", false});
        // "Mt" can mean metric tons, but no load is under one ton, so a value below 1 is in megatonnes.
        const auto says_mt = [&](std::string_view words) { return words.find("Mt") != std::string_view::npos; };
        const bool is_megatonnes = of_mass && cells[i].unit == 1 && number->value < 1 &&
                                   (says_mt(cell) || says_mt(table_.header()[column]) ||
                                    (units_[role].column && says_mt(table_.cell(rows_[i], *units_[role].column))));
        values[i] = number->value * (is_megatonnes ? 1e6 : cells[i].unit);
    }
    if (of_mass) warn_of_gaps(column, cells, values);
    if (lacks_unit && wanted.is_required && !of_mass) {
        warnings_.push_back(
            fmt::format("{}: {} has no unit, and is read in metres; set {}.unit to \"m\", \"cm\" or \"ft\"",
                        table_.source(), quoted({column}), choices_.key));
    }
    return values;
}

}  // namespace hawser::tables
