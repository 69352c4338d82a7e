// The channel and the tide.
#include <fmt/format.h>
#include <hawser/engine/base/error.hpp>
#include <hawser/engine/text/words.hpp>
#include <numeric>
#include "bulk/lists/cells.hpp"
#include "bulk/read/reader.hpp"

namespace hawser::bulk {

namespace {

/// A height may lie below 0, which no other quantity of a scenario does. Without a unit it is in metres, as in a file.
double height_in(const Field& field) {
    const std::string written = field.text();
    if (const std::optional<double> metres = text::to_number(written)) return *metres;
    try {
        return parse_quantity(written, Dimension::length);
    } catch (const InputError& error) {
        field.refuse(fmt::format("cannot be read: {}", error.what()));
    }
}

bool names_height(const lists::Header& header) {
    return header.words.any_in("height heights level pred prediction") || header.words.spell("m ht");
}
bool names_moment(const lists::Header& header) {
    return header.words.any_in("date datetime time hour hours") && !names_height(header);
}

int rate_tide_header(const std::vector<std::string>& cells) {
    const std::vector<lists::Header> headers{cells.begin(), cells.end()};
    return std::ranges::any_of(headers, names_height) && std::ranges::any_of(headers, names_moment)
               ? tables::Table::complete
               : 0;
}

struct TideColumns {
    std::vector<std::size_t> dates;
    std::vector<std::size_t> times;
    std::vector<std::size_t> heights;
    std::optional<double> unit;
};

TideColumns tide_columns(const tables::Table& table, const lists::Rows& rows) {
    TideColumns columns;
    for (std::size_t column = 0; column < table.header().size(); ++column) {
        const lists::Header header{table.header()[column]};
        const lists::Content content{table, column, rows};
        if (names_height(header)) {
            columns.heights.push_back(column);
            columns.unit = unit_of(header, lists::Role::length, true);
        } else if (2 * content.dates > content.filled && names_moment(header)) {
            columns.dates.push_back(column);
        } else if (names_moment(header) || content.is_of_clocks(false)) {
            columns.times.push_back(column);
        }
    }
    if (!table.is_complete() || columns.heights.size() != 1 || columns.dates.size() > 1 || columns.times.size() > 1 ||
        !columns.unit) {
        throw InputError(table.source() +
                         ": a tide table needs a row for each high and low water, under one header "
                         "\"time\" (or \"date\" and \"time\"), and one \"height\" in (m) or (ft)");
    }
    return columns;
}

std::vector<double> plain_numbers(const tables::Table& table, std::size_t column, std::string_view unit,
                                  lists::Faults& faults) {
    std::vector<tables::Digits> cells;
    for (std::size_t row = 0; row < table.rows(); ++row) {
        std::string_view cell = table.cell(row, column);
        if (cell.ends_with(unit)) cell.remove_suffix(unit.size());
        cells.push_back({cell, table.is_number(row, column) && cell == table.cell(row, column)});
    }
    std::vector<double> values;
    for (const std::optional<tables::Number>& number : tables::read_numbers(cells)) {
        if (!number) faults.add(values.size(), column, fmt::format("is no number of {}; write it as in 1.5", unit));
        values.push_back(number.value_or(tables::Number{}).value);
    }
    return values;
}

}  // namespace

std::vector<Tide::Turn> Reader::read_tide_file(const Field& tide) {
    const tables::Table table{read_data_file(tide["table"]), tide["table"].path().string(), rate_tide_header,
                              tide["sheet"].or_else("").text()};
    lists::Rows rows(table.rows());
    std::iota(rows.begin(), rows.end(), std::size_t{0});
    const TideColumns columns = tide_columns(table, rows);
    lists::Faults faults{table};
    std::vector<Time> times;
    if (columns.dates.empty()) {
        times = plain_numbers(table, columns.times.at(0), "h", faults);
    } else {
        const std::optional<std::size_t> clock = columns.times.empty() ? std::nullopt : std::optional{columns.times[0]};
        for (const scenario::Moment moment :
             read_moments(table, rows, {columns.dates[0], clock, date_order(tide), "tide.date_order"}, faults))
            times.push_back(time_of(moment, tide["table"]));
    }
    std::vector<Tide::Turn> turns;
    for (const double height : plain_numbers(table, columns.heights[0], "m", faults))
        turns.push_back({times[turns.size()], height * columns.unit.value_or(1)});
    faults.throw_if_any();
    return turns;
}

Tide Reader::read_tide() {
    using Node = scenario::Node;
    const Field tide = root_["tide"].allow({"period", "range", "high_at", "table", "sheet", "date_order"});
    const Field table = tide["table"];
    if (!tide) return {};
    if (!table) {
        const Time period = tide["period"].time(Sign::positive);
        check_count(tide["period"], period);
        return {period, tide["range"].quantity(Dimension::length), time_or_date(tide["high_at"].or_else("0"))};
    }
    for (const char* const key : {"period", "range", "high_at"}) {
        if (tide[key]) tide[key].refuse("cannot stand beside tide.table; keep one of the two");
    }
    std::vector<Tide::Turn> turns;
    if (table.is(Node::Kind::value)) turns = read_tide_file(tide);
    for (const Field& entry : table.is(Node::Kind::value) ? std::vector<Field>{} : table.entries(2, 100'000)) {
        const std::vector<Field> pair = entry.is(Node::Kind::table)
                                            ? std::vector{entry.allow({"time", "height"})["time"], entry["height"]}
                                            : entry.entries(2, 2);
        turns.push_back({time_or_date(pair[0]), height_in(pair[1])});
    }
    std::ranges::sort(turns, {}, &Tide::Turn::time);
    if (turns.size() < 2) table.refuse("needs two or more high and low waters");
    constexpr Time shortest_tide = 0.01;
    const auto twice =
        std::ranges::adjacent_find(turns, [](Tide::Turn a, Tide::Turn b) { return b.time - a.time < shortest_tide; });
    if (twice != turns.end())
        table.refuse(fmt::format("has two heights for hour {:.6g} of the run; keep one, or add their times of day",
                                 twice->time));

    check_tide_table(table, turns);
    return Tide{std::move(turns)};
}

void Reader::check_tide_table(const Field& table, const std::vector<Tide::Turn>& turns) {
    constexpr double greatest_range = 25;
    constexpr Time longest_half = 20;
    constexpr Time one_tide = 13;
    const auto [lowest, highest] = std::ranges::minmax(turns, {}, &Tide::Turn::height);
    if (highest.height - lowest.height > greatest_range)
        table.refuse(fmt::format("has a range of {:.4g} m; check its unit, and put it in the header, as (cm)",
                                 highest.height - lowest.height));
    notes_.reading += fmt::format(
        "tide.table: {} high and low waters from {:.4g} m to {:.4g} m, in hours {:.6g} to {:.6g} of the run.\n\n",
        turns.size(), lowest.height, highest.height, turns.front().time, turns.back().time);
    const Time end = terminal_.warmup + terminal_.length;
    if (turns.front().time > one_tide || turns.back().time < end - one_tide) {
        notes_.warnings.push_back(
            fmt::format("tide.table covers hours {:.6g} to {:.6g} of a run of {:.6g}; outside those, its first and "
                        "last tide repeat",
                        turns.front().time, turns.back().time, end));
    }
    if (lowest.height >= 0)
        notes_.warnings.emplace_back(
            "tide.table has no height below 0; see that it has the low waters, and that channel.depth counts from the "
            "same level");
    for (std::size_t i = 1; i < turns.size(); ++i) {
        const bool goes_on =
            i > 1 && (turns[i].height - turns[i - 1].height) * (turns[i - 1].height - turns[i - 2].height) > 0;
        if (!goes_on && turns[i].time - turns[i - 1].time <= longest_half) continue;
        notes_.warnings.push_back(fmt::format(
            "tide.table seems to lack a high or low water before hour {:.6g}; they should take turns", turns[i].time));
        break;
    }
}

void Reader::read_channel() {
    const Field field = root_["channel"].allow({"transit", "depth", "clearance", "one_way", "tugs"});
    if (!field && !root_["tide"]) return;
    Fairway& fairway = terminal_.channel.emplace();
    fairway.transit = field["transit"].or_else("0").time();
    if (field["depth"]) fairway.depth = field["depth"].quantity(Dimension::length);
    fairway.clearance = field["clearance"].or_else("0").quantity(Dimension::length);
    fairway.one_way = field["one_way"].or_else("false").flag();
    if (field["tugs"]) fairway.tugs = static_cast<double>(field["tugs"].whole(1, most_of_a_kind));
    fairway.tide = read_tide();
    if (root_["tide"] && !field["depth"])
        notes_.warnings.emplace_back("the tide has no effect, since channel.depth is not given");
}

}  // namespace hawser::bulk
