// The table of `hawser run --calls`, with a row for each vehicle.
#include <fmt/format.h>
#include <algorithm>
#include <hawser/pdl/tables/dates.hpp>
#include <hawser/pdl/tables/units.hpp>
#include "bulk/views/result_tables.hpp"
#include "bulk/views/visit_history.hpp"

namespace hawser::bulk {

namespace {

using Cell = Recording::Cell;
using enum Event::Kind;

const char* state_of(const VisitHistory& history, Time departure) {
    if (history.at(arrive) == forever) return "turned away";
    if (history.at(finish) == forever && departure != forever) return "gave up";
    if (history.at(berth) == forever) return "waiting";
    return departure == forever ? "in port" : "left";
}

/// The first limit that the vehicle cannot meet, in the order of Terminal::can_ever_serve.
std::string why_turned_away(const Terminal& terminal, const Visit& visit) {
    const SideData& data = terminal.sides[visit.side];
    const Hull& hull = visit.hull;
    if (terminal.uses_channel(visit.side) && !terminal.channel->floats(hull, visit.arrival))
        return fmt::format("no tide floats its draught of {:.4g} m in the channel", hull.deepest());
    const auto fits_somewhere = [&](const Hull& part) {
        for (std::size_t place = 0; place < data.places.size(); ++place) {
            if (data.fits(place, 0, part)) return true;
        }
        return false;
    };
    const std::string place = data.place_word();
    if (!fits_somewhere({hull.length})) return fmt::format("no {} is long enough for {:.4g} m", place, hull.length);
    if (!fits_somewhere(hull))
        return fmt::format("no {} that is long enough takes a draught of {:.4g} m", place, hull.deepest());
    const Kilograms largest = terminal.largest_place(visit.side, hull, visit.arrival);
    if (largest == 0) return "no machine reaches a place where it fits";
    if (visit.load > largest)
        return fmt::format("no {} that it fits takes more than {:.0f} t", place, to_tonnes(largest));
    if (terminal.has_yard() && !terminal.can_ever_serve(visit))
        return "its load is more than its customer's part of the yard holds";
    return "the model's own parts cannot serve it";
}

std::vector<std::pair<std::string, Cell>> cells_of(const Terminal& terminal, const VisitHistory& history,
                                                   bool with_measured) {
    const Visit& visit = history.visit;
    const auto number = [](std::size_t from_zero) { return static_cast<double>(from_zero + 1); };
    const auto known = [](double value) { return value > 0 ? Cell{value} : Cell{}; };
    const auto since_arrival = [&](Time time) { return time != forever ? Cell{time - visit.arrival} : Cell{}; };
    const auto when = [&](Time time) -> Cell {
        if (time == forever) return {};
        if (!terminal.start) return time;
        return tables::format_moment(*terminal.start + (time * tables::seconds_per_hour));
    };
    const Time departure = history.at(terminal.uses_channel(visit.side) ? clear : depart);
    const bool has_berthed = history.at(berth) != forever && history.job;
    std::vector<std::pair<std::string, Cell>> cells{
        {"side", to_string(visit.side)},
        {"number", static_cast<double>(visit.number)},
        {"name", history.label},
        {"customer", customers_of(terminal, visit)},
        {"class", visit.ship_class > 0 ? Cell{terminal.sides[visit.side].classes[visit.ship_class - 1].name} : Cell{}},
        {"tonnes", to_tonnes(visit.load)},
        {"length_m", known(visit.hull.length)},
        {"draught_m", known(visit.hull.draught)},
        {"state", state_of(history, departure)},
        {"berth", history.job ? Cell{number(history.job->place)} : Cell{}},
        {"arrival", when(visit.arrival)},
        {"end_of_wait", when(history.at(berth))},
        {"start", when(history.at(start))},
        {"finish", when(history.at(finish))},
        {"departure", when(departure)},
        {"turnaround_h", since_arrival(departure)},
        {"wait_h", since_arrival(history.at(berth))}};
    for (const Lack lack : all_lacks)
        cells.emplace_back(std::string{"wait_"} + to_string(lack) + "_h",
                           has_berthed ? Cell{history.job->waits[lack]} : Cell{});
    cells.emplace_back(
        "wait_to_leave_h",
        history.at(depart) != forever && history.at(finish) != forever
            ? Cell{terminal.uses_channel(visit.side) ? history.at(depart) - (history.at(finish) + visit.departure) : 0}
            : Cell{});
    cells.emplace_back("wait_counts", has_berthed && history.at(berth) >= terminal.warmup ? "yes" : "no");
    const auto if_known = [](std::optional<double> value) { return value ? Cell{*value} : Cell{}; };
    if (terminal.sides.inbound.has_quays || terminal.sides.outbound.has_quays)
        cells.emplace_back("position_m", history.job ? if_known(history.job->position) : Cell{});
    if (terminal.handles_containers) {
        std::erase_if(cells, [](const auto& cell) { return cell.first == "side" || cell.first == "customer"; });
        const auto moves = std::ranges::find(cells, "tonnes", &std::pair<std::string, Cell>::first);
        moves->first = "moves";
        cells.insert(moves + 1,
                     {{"unloads", history.unloads},
                      {"loads", to_tonnes(visit.load) - history.unloads},
                      {"cranes", history.job ? known(static_cast<double>(history.job->duties.size())) : Cell{}}});
    }
    if (with_measured) {
        cells.emplace_back("measured_wait_h", if_known(history.measured.wait));
        cells.emplace_back("measured_turnaround_h", if_known(history.measured.turnaround));
    }
    cells.emplace_back("why_turned_away",
                       history.at(turned_away) != forever ? Cell{why_turned_away(terminal, visit)} : Cell{});
    return cells;
}

// All replications must have the same columns, however far they come through a list.
bool has_measured_times(const Terminal& terminal, const Log& log) {
    const auto is_measured = [](const Call& call) { return call.measured.wait || call.measured.turnaround; };
    return std::ranges::any_of(both_sides, [&](Side side) {
        const std::optional<std::vector<Call>>& calls = terminal.sides[side].schedule;
        return !log.measured[side].empty() || (calls && std::ranges::any_of(*calls, is_measured));
    });
}

}  // namespace

Recording::Calls calls_of(const Terminal& terminal, const Log& log, std::vector<VisitHistory> histories) {
    const bool with_measured = has_measured_times(terminal, log);
    Recording::Calls calls;
    for (const auto& [name, cell] : cells_of(terminal, {}, with_measured)) calls.header.emplace_back(name);
    // A vehicle is turned away when it is announced, which may be long before it would have come.
    const Time end = log.end.value_or(terminal.warmup + terminal.length);
    std::erase_if(histories,
                  [&](const VisitHistory& one) { return one.at(turned_away) != forever && one.visit.arrival > end; });
    std::ranges::sort(histories, {},
                      [](const VisitHistory& history) { return std::pair{history.visit.side, history.visit.number}; });
    for (const VisitHistory& history : histories) {
        std::vector<Cell> row;
        for (auto& [name, cell] : cells_of(terminal, history, with_measured)) row.push_back(std::move(cell));
        calls.rows.emplace_back(history.visit.arrival, std::move(row));
    }
    return calls;
}

void list_calls(Recording::Calls calls, std::size_t replication, bool with_header, const AddRow& add_row) {
    calls.header.emplace(calls.header.begin(), "replication");
    if (with_header) add_row(calls.header);
    for (auto& [arrival, row] : calls.rows) {
        row.emplace(row.begin(), static_cast<double>(replication + 1));
        add_row(row);
    }
}

void list_calls(const Terminal& terminal, const Log& log, std::size_t replication, bool with_header,
                const AddRow& add_row) {
    list_calls(calls_of(terminal, log, histories_of(terminal, log)), replication, with_header, add_row);
}

}  // namespace hawser::bulk
