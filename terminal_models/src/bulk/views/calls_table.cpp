#include <algorithm>
#include <hawser/terminal_models/scenario/dates.hpp>
#include <hawser/terminal_models/scenario/units.hpp>
#include "bulk/views/stories.hpp"
#include "bulk/views/views.hpp"

namespace hawser::bulk {

namespace {

using Cell = std::variant<std::monostate, double, std::string>;
using enum Event::Kind;

const char* state_of(const Story& story, Time departure) {
    if (story.at(arrive) == forever) return "turned away";
    if (story.at(berth) == forever) return "waiting";
    return departure == forever ? "in port" : "left";
}

std::vector<std::pair<std::string, Cell>> cells_of(const Terminal& terminal, const Story& story,
                                                   std::size_t replication) {
    const Visit& visit = story.visit;
    const auto number = [](std::size_t from_zero) { return static_cast<double>(from_zero + 1); };
    const auto known = [](double value) { return value > 0 ? Cell{value} : Cell{}; };
    const auto since_arrival = [&](Time time) { return time != forever ? Cell{time - visit.arrival} : Cell{}; };
    const auto when = [&](Time time) -> Cell {
        if (time == forever) return {};
        if (!terminal.start) return time;
        return scenario::format_moment(*terminal.start + (time * scenario::seconds_per_hour));
    };
    std::string customers;
    for_each_parcel(visit, [&](const Visit& parcel) {
        customers += (customers.empty() ? "" : " + ") + terminal.customers[parcel.customer].name;
    });
    const Time departure = story.at(terminal.uses_channel(visit.side) ? clear : depart);
    const bool has_berthed = story.at(berth) != forever;
    std::vector<std::pair<std::string, Cell>> cells{
        {"replication", number(replication)},
        {"side", to_string(visit.side)},
        {"number", static_cast<double>(visit.number)},
        {"name", story.label},
        {"customer", customers},
        {"class", visit.ship_class > 0 ? Cell{terminal.sides[visit.side].classes[visit.ship_class - 1].name} : Cell{}},
        {"tonnes", to_tonnes(visit.load)},
        {"length_m", known(visit.hull.length)},
        {"draught_m", known(visit.hull.draught)},
        {"state", state_of(story, departure)},
        {"berth", story.job ? Cell{number(story.job->place)} : Cell{}},
        {"arrival", when(visit.arrival)},
        {"end_of_wait", when(story.at(berth))},
        {"start", when(story.at(start))},
        {"finish", when(story.at(finish))},
        {"departure", when(departure)},
        {"turnaround_h", since_arrival(departure)},
        {"wait_h", since_arrival(story.at(berth))}};
    for (const Lack lack : all_lacks)
        cells.emplace_back(std::string{"wait_"} + to_string(lack) + "_h",
                           has_berthed ? Cell{story.job->waits[lack]} : Cell{});
    cells.emplace_back("wait_to_leave_h", story.at(depart) != forever
                                              ? Cell{story.at(depart) - (story.at(finish) + visit.departure)}
                                              : Cell{});
    cells.emplace_back("wait_counts", has_berthed && story.at(berth) >= terminal.warmup ? "yes" : "no");
    return cells;
}

}  // namespace

void list_calls(const Terminal& terminal, const Log& log, std::size_t replication, bool with_header,
                const AddRow& add_row) {
    std::vector<Cell> row;
    if (with_header) {
        for (const auto& [name, cell] : cells_of(terminal, {}, replication)) row.emplace_back(name);
        add_row(row);
    }
    std::vector<Story> stories = stories_of(terminal, log);
    for (const Event& event : log.events) {
        if (event.kind != turned_away || event.visit.arrival > log.end.value_or(terminal.warmup + terminal.length))
            continue;
        Story& story = stories.emplace_back();
        story.visit = event.visit;
        story.label = label_of(terminal, event.visit);
    }
    std::ranges::sort(stories, {}, [](const Story& story) { return std::pair{story.visit.side, story.visit.number}; });
    for (const Story& story : stories) {
        row.clear();
        for (auto& [name, cell] : cells_of(terminal, story, replication)) row.push_back(std::move(cell));
        add_row(row);
    }
}

}  // namespace hawser::bulk
