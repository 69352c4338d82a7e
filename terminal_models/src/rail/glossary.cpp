#include "rail/glossary.hpp"
#include <fmt/format.h>
#include <hawser/terminal_models/scenario/field.hpp>
#include <map>
#include "scenario/wording.hpp"

namespace hawser::rail {

namespace {

using Dictionary = std::map<std::string, std::string>;

/// What a table of vehicles or a section is called, by its key, as "line.3".
Dictionary names_of_tables(const scenario::Document& document) {
    const scenario::Field root{document, 1};
    Dictionary names{{"vehicle", "vehicles"}};
    for (std::size_t number = 0; const scenario::Field& type : root["vehicles"].entries(0, SIZE_MAX))
        names[fmt::format("vehicles.{}", ++number)] = type["name"].or_else("vehicles").text();
    for (std::size_t number = 0; const scenario::Field& section : root["line"].entries(0, SIZE_MAX)) {
        ++number;
        names[fmt::format("line.{}", number)] = section["name"].or_else(fmt::format("section {}", number)).text();
    }
    return names;
}

/// "line.3.dwell" reads "Dwell time at station".
std::string key_in_words(const Dictionary& tables, const std::string& key) {
    static const Dictionary beginnings{{"length", "Length of"},
                                       {"acceleration", "Acceleration of"},
                                       {"braking", "Braking rate of"},
                                       {"max_speed", "Top speed of"},
                                       {"safety_gap", "Safety gap of"},
                                       {"lateral_acceleration", "Lateral acceleration of"},
                                       {"radius", "Radius of"},
                                       {"speed_limit", "Speed limit in"},
                                       {"places", "Places at"},
                                       {"dwell", "Dwell time at"},
                                       {"signalling", "Signalling of"},
                                       {"caution_speed", "Speed on yellow in"},
                                       {"approach", "Length of the approach to"},
                                       {"vehicles_per_hour", "Vehicles an hour from"}};
    const std::size_t dot = key.rfind('.');
    const auto table = tables.find(key.substr(0, dot));
    const auto beginning = beginnings.find(key.substr(dot + 1));
    return table != tables.end() && beginning != beginnings.end() ? beginning->second + " " + table->second : "";
}

Dictionary words_of(const Scenario& lines) {
    Dictionary words{{"vehicles_completed", "Vehicles that arrived"},
                     {"travel_time_mean_s", "Mean travel time"},
                     {"travel_time_min_s", "Shortest travel time"},
                     {"travel_time_max_s", "Longest travel time"},
                     {"gap_min_m", "Smallest gap between two vehicles"},
                     {"entry_wait_mean_s", "Mean wait to enter the line"},
                     {"vehicles_on_line_end", "Vehicles under way at the end"},
                     {"vehicles_waiting_end", "Vehicles waiting to enter at the end"},
                     {"traffic.vehicles_per_hour", "Vehicles an hour"},
                     {"traffic.pattern", "Pattern of departures"},
                     {"traffic.delay", "Delay of departures"},
                     {"traffic.limits_to_tail", "Speed limits that hold to the tail"}};
    for (const Line& line : lines.network.lines) {
        const std::string& name = line.sections.front().name;
        for (const char* const kpi : {"vehicles_completed", "travel_time_mean_s", "entry_wait_mean_s"})
            words[fmt::format("{}.{}", name, kpi)] = fmt::format("{}, from {}", words[kpi], name);
    }
    return words;
}

std::string finding(const Results& results, Time length) {
    const auto seconds = [&](const char* name) {
        const double value = scenario::mean_of(results, name);
        return format_figure(value, "", 10 * value);
    };
    const double arrived = scenario::mean_of(results, "vehicles_completed");
    if (!(arrived > 0)) return "No vehicle reaches the end of its line in this run.";
    std::string text = fmt::format(
        "The number of vehicles that reach the end of their line is {:.3g} an hour. They take {} s on average, and "
        "the slowest of a replication takes about {} s.",
        arrived * 3600 / length, seconds("travel_time_mean_s"), seconds("travel_time_max_s"));
    if (scenario::mean_of(results, "entry_wait_mean_s") >= 1)
        text += fmt::format(" They also wait {} s on average to enter the line.", seconds("entry_wait_mean_s"));
    if (scenario::mean_of(results, "vehicles_waiting_end") >= 1.5)
        text += fmt::format(" At the end, {} still wait.", scenario::whole_mean_of(results, "vehicles_waiting_end"));
    return text;
}

}  // namespace

Glossary glossary_of(const scenario::Document& document, const Scenario& lines) {
    return {.words =
                [words = words_of(lines), tables = names_of_tables(document)](const std::string& name) {
                    const auto found = words.find(name);
                    return found != words.end() ? found->second : key_in_words(tables, name);
                },
            .criteria = {"travel_time_mean_s", "vehicles_completed", "travel_time_max_s"},
            .answer = [length = lines.length](const Results& results) { return finding(results, length); }};
}

}  // namespace hawser::rail
