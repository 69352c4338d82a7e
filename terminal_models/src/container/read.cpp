// Reads a container terminal from a scenario.
#include <fmt/format.h>
#include <cmath>
#include <hawser/terminal_models/container/terminal.hpp>
#include <hawser/terminal_models/scenario/field.hpp>

namespace hawser::container {

namespace {

using scenario::Dimension;
using scenario::Field;
using scenario::Sign;

int count_in(const Field& field, std::size_t most) { return static_cast<int>(field.whole(1, most)); }

Distribution per_hold(const Field& field) {
    constexpr double most = 10'000;
    const Distribution count = field.plain_distribution();
    if (count.least() < 0 || count.most() > most)
        field.refuse("must stay within 0 to 10000; use uniform_int, or a clamped normal");
    return count;
}

}  // namespace

Terminal read_terminal(const scenario::Document& document) {
    const Field root{document, 1};
    root.allow({"format", "title", "run", "terminal", "ships", "quay", "stack", "transport", "control"});
    root["run"].allow({"replications", "seed"});
    root["terminal"].allow({"kind"});
    const Field ships = root["ships"].allow(
        {"count", "interval", "mooring", "holds", "unloads", "loads", "empty_share", "category_size"});
    const Field quay = root["quay"].allow({"cranes", "queue", "cycle", "handover"});
    const Field stack = root["stack"].allow({"lanes", "transfer_points", "rows", "tiers", "export_bays", "import_bays",
                                             "bay_length", "crane_speed", "handling", "import_dwell"});
    const Field transport = root["transport"].allow({"agvs", "speed", "cell", "turn"});
    const Field control = root["control"].allow({"load_categories", "agvs_per_crane"});

    const Terminal terminal{
        {count_in(ships["count"], 10'000), ships["interval"].distribution(Dimension::time),
         ships["mooring"].or_else("0").time(), count_in(ships["holds"], 1000), per_hold(ships["unloads"]),
         per_hold(ships["loads"]), ships["empty_share"].or_else("0").fraction(),
         count_in(ships["category_size"].or_else("10"), 10'000)},
        {count_in(quay["cranes"], 50), count_in(quay["queue"], 100), quay["cycle"].distribution(Dimension::time),
         quay["handover"].time(Sign::positive)},
        {count_in(stack["lanes"], 200), count_in(stack["transfer_points"], 100), count_in(stack["rows"], 100),
         count_in(stack["tiers"], 20), count_in(stack["export_bays"], 200), count_in(stack["import_bays"], 200),
         stack["bay_length"].quantity(Dimension::length),
         stack["crane_speed"].quantity(Dimension::speed, Sign::positive),
         stack["handling"].distribution(Dimension::time), stack["import_dwell"].time()},
        {count_in(transport["agvs"], 1000), transport["speed"].quantity(Dimension::speed, Sign::positive),
         transport["cell"].quantity(Dimension::length, Sign::positive), transport["turn"].quantity(Dimension::length)},
        {control["load_categories"].or_else("false").flag(), count_in(control["agvs_per_crane"].or_else("12"), 1000)}};

    const double exports = terminal.ships.holds * std::round(terminal.ships.loads.most());
    if (const int room = terminal.stack.lanes * terminal.stack.export_room(); exports > room) {
        ships["loads"].refuse(fmt::format(
            "can give a ship {} load containers, but the export areas hold {}; lower it, or add export_bays", exports,
            room));
    }
    constexpr double most_moves = 2e6;
    if ((terminal.ships.unloads.mean() + terminal.ships.loads.mean()) * terminal.ships.holds * terminal.ships.count >
        most_moves) {
        ships["count"].refuse(
            "gives more than the limit of 2 million moves in a run; use fewer ships, and more replications");
    }
    return terminal;
}

Terminal read_terminal(const ScenarioText& scenario) {
    std::vector<Setting> settings;
    settings.reserve(scenario.keys.size());
    for (std::size_t i = 0; i < scenario.keys.size(); ++i)
        settings.push_back({scenario.keys[i], scenario.values.at(i)});
    return read_terminal(scenario::Document::parse(scenario.text, scenario.file, settings));
}

}  // namespace hawser::container
