// Reads a container terminal from a scenario.
#include <fmt/format.h>
#include <cmath>
#include <hawser/engine/text/strings.hpp>
#include "container/port_data.hpp"

namespace hawser::container {

namespace {

using scenario::Dimension;
using scenario::Field;
using scenario::Sign;

constexpr int most_ships = 10'000;
constexpr double most_moves = 2e6;

int count_in(const Field& field, std::size_t most) { return static_cast<int>(field.whole(1, most)); }

Distribution per_hold(const Field& field) {
    constexpr double most = 10'000;
    const Distribution count = field.plain_distribution();
    if (count.least() < 0 || count.most() > most)
        field.refuse("must stay within 0 to 10000; use uniform_int, or a clamped normal");
    return count;
}

Terminal::Ships read_ships(const Field& root) {
    const Field ships = root["ships"].allow(
        {"count",       "interval",      "mooring",  "holds",         "unloads",         "loads",
         "empty_share", "category_size", "schedule", "date_order",    "sheet",           "columns",
         "rows",        "skip_bad_rows", "berths",   "quays",         "cranes_per_ship", "length",
         "draught",     "classes",       "berthing", "waiting_limit", "laytime",         "demurrage_per_day"});
    const bool is_listed = !ships["schedule"].or_else("").text().empty();
    const auto unless_listed = [&](const char* key) { return is_listed ? ships[key].or_else("1") : ships[key]; };
    return {count_in(unless_listed("count"), most_ships),
            (is_listed ? ships["interval"].or_else("0") : ships["interval"]).distribution(Dimension::time),
            ships["mooring"].or_else("0").time(),
            count_in(ships["holds"], 1000),
            per_hold(unless_listed("unloads")),
            per_hold(unless_listed("loads")),
            ships["empty_share"].or_else("0").fraction(),
            count_in(ships["category_size"].or_else("10"), 10'000)};
}

Distribution dwell_in(const Field& field) {
    const Distribution dwell = field.distribution(Dimension::time);
    if (!(dwell.mean() <= longest_dwell)) field.refuse("must be at most 10 years on average; check its unit");
    return dwell;
}

Terminal::Stack read_stack(const Field& root, scenario::Notes& notes) {
    const Field field =
        root["stack"].allow({"lanes", "transfer_points", "rows", "tiers", "export_bays", "import_bays", "bay_length",
                             "crane_speed", "handling", "import_dwell", "export_dwell", "priority"});
    Terminal::Stack stack{count_in(field["lanes"], 200),
                          count_in(field["transfer_points"], 100),
                          count_in(field["rows"], 100),
                          count_in(field["tiers"], 20),
                          count_in(field["export_bays"], 200),
                          count_in(field["import_bays"], 200),
                          field["bay_length"].quantity(Dimension::length),
                          field["crane_speed"].quantity(Dimension::speed, Sign::positive),
                          field["handling"].distribution(Dimension::time)};
    const bool is_drawn = field["import_dwell"].text().find('(') != std::string::npos;
    if (is_drawn) stack.import_dwells = dwell_in(field["import_dwell"]);
    stack.import_dwell =
        is_drawn || root["gate"] ? dwell_in(field["import_dwell"]).mean() : field["import_dwell"].time();
    stack.export_dwell = dwell_in(field["export_dwell"].or_else("2 days"));
    stack.trucks_first = field["priority"].or_else("ships").choice<std::size_t>({"ships", "trucks"}) == 1;
    if (field["export_dwell"] && !root["gate"]) {
        notes.warnings.emplace_back(
            "stack.export_dwell has no effect, since without a [gate] exports appear in the stack when their ship "
            "berths; add a gate");
    }
    if (field["priority"] && !root["gate"])
        notes.warnings.emplace_back("stack.priority has no effect, since without a [gate] no trucks come; add a gate");
    return stack;
}

Time time_of_day_in(const Field& field) {
    const std::string written = field.text();
    const std::optional<tables::Moment> clock = parse_moment("1970-01-01 " + written, tables::DateOrder::day_first);
    const Time time =
        written.find(':') == std::string::npos ? field.time() : (clock && !clock->has_zone ? clock->local : forever);
    if (time > day) field.refuse(R"(must be a time of day from 0 h to 24 h, as "6 h" or "06:30")");
    return time;
}

Terminal::TruckGate read_gate(const Field& field) {
    field.allow({"lanes", "service", "open", "drive"});
    Terminal::TruckGate gate{count_in(field["lanes"], 1000), field["service"].distribution(Dimension::time),
                             field["drive"].or_else("0").time()};
    if (!(gate.service.mean() <= day)) field["service"].refuse("must be at most a day on average; check its unit");
    if (gate.drive > day) field["drive"].refuse("must be at most a day; check its unit");
    if (!field["open"]) return gate;
    const std::vector<Field> hours = field["open"].entries();
    if (hours.size() != 2) field["open"].refuse(R"(needs the opening and the closing time, as in ["6 h", "22 h"])");
    const Time opens = time_of_day_in(hours[0]);
    const Time closes = time_of_day_in(hours[1]);
    gate.opens = std::fmod(opens, day);
    gate.open_for = closes - opens + (closes < opens ? day : 0);
    constexpr Time shortest = 60;
    if (gate.open_for < shortest) {
        field["open"].refuse(
            "leaves the gate closed, so no container could come or go; give two times that lie at least a minute "
            "apart, or leave it out for a gate that is always open");
    }
    return gate;
}

void check_random_ships(const Field& ships, const Terminal& terminal) {
    const double exports = terminal.ships.holds * std::round(terminal.ships.loads.most());
    if (const int room = terminal.stack.lanes * terminal.stack.export_room(); exports > room) {
        ships["loads"].refuse(fmt::format(
            "can give a ship {} load containers, but the export areas hold {}; lower it, or add export_bays", exports,
            room));
    }
    if ((terminal.ships.unloads.mean() + terminal.ships.loads.mean()) * terminal.ships.holds * terminal.ships.count >
        most_moves) {
        ships["count"].refuse(
            "gives more than the limit of 2 million moves in a run; use fewer ships, and more replications");
    }
}

void check_listed_ships(const Field& schedule, const Terminal& terminal, const Terminal::Port& port) {
    const std::vector<bulk::Call>& calls = port.data.sides.inbound.schedule.value();
    double moves = 0;
    for (const bulk::Call& call : calls) moves += port::to_tonnes(call.load);
    if (moves > most_moves || calls.size() > most_ships) {
        schedule.refuse(
            fmt::format("has {} calls with {} moves, but a run may have 10,000 calls and 2 million moves; shorten it",
                        calls.size(), moves));
    }
    const int room = terminal.stack.lanes * terminal.stack.export_room();
    for (const bulk::Call& call : calls) {
        if (const double loads = port::to_tonnes(call.load) - port.unloads_of(call); loads > room) {
            schedule.refuse(
                fmt::format("has a ship{} with {} loads, but the export areas hold {}; add stack.export_bays",
                            call.name.empty() ? "" : " (" + text::excerpt(call.name) + ")", loads, room));
        }
    }
}

void read_port(const scenario::Document& document, Terminal& terminal, scenario::Notes& notes, bulk::RuleNeeds needs) {
    const Field ships = Field{document, 1}["ships"];
    Terminal::Port port{bulk::Reader{document, notes, needs}.read_sea_side(
        static_cast<std::size_t>(terminal.quay.cranes), terminal.ships.count * terminal.ships.interval.mean() / hour)};
    if (ships["cranes_per_ship"]) port.cranes_per_ship = ships["cranes_per_ship"].whole(1, 50);
    if (const double moves = terminal.ships.unloads.mean() + terminal.ships.loads.mean();
        ships["unloads"] && ships["loads"] && moves > 0)
        port.unload_share = terminal.ships.unloads.mean() / moves;
    if (const std::optional<std::vector<bulk::Call>>& calls = port.data.sides.inbound.schedule) {
        check_listed_ships(ships["schedule"], terminal, port);
        terminal.ships.count = static_cast<int>(calls->size());
        const auto has_only_moves = [](const bulk::Call& call) { return !call.unloads; };
        if (!ships["unloads"] != !ships["loads"] && std::ranges::any_of(*calls, has_only_moves)) {
            notes.warnings.emplace_back(
                "the listed moves are divided in half, since only one of ships.unloads and ships.loads is given; give "
                "both for another ratio");
        }
    } else {
        check_random_ships(ships, terminal);
    }
    if (port.data.start) terminal.time_of_day = *port.data.start - (std::floor(*port.data.start / day) * day);
    terminal.port = std::make_shared<const Terminal::Port>(std::move(port));
}

}  // namespace

Terminal read_keys(const scenario::Document& document, scenario::Notes& notes, bulk::RuleNeeds needs) {
    const Field root{document, 1};
    root.allow({"format", "title", "run", "terminal", "ships", "quay", "stack", "transport", "control", "gate",
                "channel", "tide", "breakdowns", "closures", "rules"});
    root["run"].allow({"replications", "seed", "warmup", "start", "length"});
    root["terminal"].allow({"kind", "rules", "cost_per_year"});
    const Field quay = root["quay"].allow({"cranes", "queue", "cycle", "handover"});
    const Field transport = root["transport"].allow({"agvs", "speed", "cell", "turn"});
    const Field control = root["control"].allow({"load_categories", "agvs_per_crane"});

    Terminal terminal{
        read_ships(root),
        {count_in(quay["cranes"], 50), count_in(quay["queue"], 100), quay["cycle"].distribution(Dimension::time),
         quay["handover"].time(Sign::positive)},
        read_stack(root, notes),
        {count_in(transport["agvs"], 1000), transport["speed"].quantity(Dimension::speed, Sign::positive),
         transport["cell"].quantity(Dimension::length, Sign::positive), transport["turn"].quantity(Dimension::length)},
        {control["load_categories"].or_else("false").flag(), count_in(control["agvs_per_crane"].or_else("12"), 1000)}};
    if (root["gate"]) terminal.gate = read_gate(root["gate"]);
    terminal.warmup = root["run"]["warmup"].or_else("0").time();
    read_port(document, terminal, notes, needs);
    return terminal;
}

}  // namespace hawser::container
