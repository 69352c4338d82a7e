#include <fmt/format.h>
#include <algorithm>
#include <hawser/engine/base/error.hpp>
#include <hawser/engine/text/words.hpp>
#include <hawser/terminal_models/bulk/schedule.hpp>
#include <hawser/terminal_models/scenario/numbers.hpp>
#include <hawser/terminal_models/scenario/units.hpp>
#include <tuple>

namespace hawser::bulk {

namespace {

using scenario::CsvTable;
using scenario::DateOrder;
using scenario::Moment;

enum Columns : std::uint8_t { name, arrival, clock, customer, tonnes };

std::vector<scenario::Column> columns(bool one_customer) {
    return {{"name", {"name", "ship", "shipname", "vessel", "vesselname", "train", "barge"}, false},
            {"arrival", {"arrival", "arrivaldate", "date", "eta", "ata", "arrived", "datetime", "arrivaltime"}},
            {"time", {"time", "arrivaltime"}, false},
            {"customer", {"customer", "customerid", "customerno", "client"}, !one_customer},
            {"tonnes", {"tonnes", "tons", "tonnage", "load", "cargo", "quantity"}}};
}

/// Leaves out the sums and remarks that people put under a table.
std::vector<std::size_t> rows_with_calls(const CsvTable& table) {
    const auto is_total = [&](std::size_t row, Columns column) {
        const std::string cell = text::lower(table.cell(row, column));
        return cell.starts_with("total") || cell == "sum" || cell.starts_with("grand total");
    };
    std::vector<std::size_t> rows;
    for (std::size_t row = 0; row < table.rows(); ++row) {
        const bool undated = table.cell(row, arrival).empty();
        if (is_total(row, arrival) || (undated && (is_total(row, name) || is_total(row, customer)))) continue;
        const bool remark = table.cell(row, tonnes).empty() && table.cell(row, customer).empty() && undated;
        if (!remark) rows.push_back(row);
    }
    return rows;
}

std::vector<Moment> read_arrivals(const CsvTable& table, const std::vector<std::size_t>& rows, Side side,
                                  std::optional<DateOrder> order) {
    const bool has_clock = table.has(clock) && table.header(clock) != table.header(arrival);
    std::vector<std::pair<std::optional<Moment>, std::optional<Moment>>> readings;
    for (const std::size_t row : rows) {
        const std::string text = table.cell(row, arrival) + (has_clock ? " " + table.cell(row, clock) : "");
        const auto& [day_first, month_first] =
            readings.emplace_back(parse_moment(text, DateOrder::day_first), parse_moment(text, DateOrder::month_first));
        if (!day_first && !month_first)
            table.refuse(row, arrival, "is no date and time; write it as in 2025-03-01 04:30");
        if (!order && !(day_first && month_first)) order = day_first ? DateOrder::day_first : DateOrder::month_first;
    }
    std::vector<Moment> arrivals;
    for (std::size_t i = 0; i < rows.size(); ++i) {
        const auto& [day_first, month_first] = readings[i];
        if (!order && day_first != month_first) {
            table.refuse(rows[i], arrival,
                         fmt::format("may have the day or the month first, and no row settles it; write dates as in "
                                     "2025-03-01, or set {}.date_order to day_first or month_first",
                                     to_string(side)));
        }
        const std::optional<Moment>& moment = order == DateOrder::month_first ? month_first : day_first;
        if (!moment)
            table.refuse(rows[i], arrival, "has day and month the other way round than the rest; write all alike");
        arrivals.push_back(*moment);
    }
    return arrivals;
}

std::size_t customer_in(const CsvTable& table, std::size_t row, const std::vector<Customer>& customers) {
    if (!table.has(customer)) return 0;
    std::string cell = text::lower(table.cell(row, customer));
    std::vector<std::string> names;
    for (const Customer& known : customers) {
        if (text::lower(known.name) == cell) return names.size();
        names.push_back(known.name);
    }
    // A spreadsheet may have made 3.0 or 03 of customer 3.
    std::replace(cell.begin(), cell.end(), ',', '.');
    if (const std::optional<double> number = text::to_number(cell.starts_with('\'') ? cell.substr(1) : cell)) {
        for (std::size_t i = 0; i < names.size(); ++i) {
            if (text::to_number(names[i]) == number) return i;
        }
    }
    table.refuse(row, customer, "is no customer of the scenario; " + text::suggestion(cell, names));
}

double utc(const DatedCall& dated) { return dated.arrival.local - dated.arrival.offset; }

}  // namespace

std::vector<DatedCall> read_calls(std::string_view text, const std::string& source,
                                  const std::vector<Customer>& customers, Side side, std::optional<DateOrder> order) {
    const CsvTable table{text, source, columns(customers.size() == 1)};
    const std::vector<std::size_t> rows = rows_with_calls(table);
    if (rows.empty()) throw InputError(source + ": there are no rows under the header; add one for each arrival");
    const std::string unit = text::lower(table.header(tonnes));
    for (const char* const other : {"kt", "kg", "000"}) {
        if (unit.find(other) != std::string::npos)
            table.refuse(rows[0], tonnes, "seems not to be in tonnes; convert the column");
    }
    const std::vector<Moment> arrivals = read_arrivals(table, rows, side, order);
    const std::vector<double> loads = read_tonnes(table, tonnes, rows, customers.front().loads[side].mean());
    std::vector<DatedCall> calls;
    calls.reserve(rows.size());
    for (std::size_t i = 0; i < rows.size(); ++i) {
        calls.push_back(
            {arrivals[i],
             {table.cell(rows[i], name), 0, customer_in(table, rows[i], customers), from_tonnes(loads[i])}});
    }
    // Ties too are put in an order of their own, so that the order of the rows never matters.
    std::sort(calls.begin(), calls.end(), [](const DatedCall& a, const DatedCall& b) {
        if (utc(a) != utc(b)) return utc(a) < utc(b);
        return std::tie(a.call.customer, a.call.load, a.call.name) <
               std::tie(b.call.customer, b.call.load, b.call.name);
    });
    return calls;
}

void set_schedules(Terminal& terminal, PerSide<std::optional<std::vector<DatedCall>>> lists) {
    constexpr double day = 24 * scenario::seconds_per_hour;
    double origin = forever;
    for (const Side side : both_sides) {
        if (!lists[side] || lists[side]->empty()) continue;
        const Moment first = lists[side]->front().arrival;
        origin = std::min(origin, (std::floor(first.local / day) * day) - first.offset);
    }
    for (const Side side : both_sides) {
        if (!lists[side]) continue;
        std::vector<Call>& schedule = terminal.sides[side].schedule.emplace();
        for (DatedCall& dated : *lists[side]) {
            dated.call.arrival = (utc(dated) - origin) / scenario::seconds_per_hour;
            schedule.push_back(std::move(dated.call));
        }
    }
}

}  // namespace hawser::bulk
