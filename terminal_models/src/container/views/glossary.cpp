// A container terminal's KPIs and keys in plain words, its short table, and what a run shows in a few sentences.
#include <fmt/format.h>
#include <hawser/engine/text/strings.hpp>
#include <map>
#include "bulk/views/result_tables.hpp"
#include "container/views/views.hpp"
#include "scenario/wording.hpp"

namespace hawser::container {

namespace {

using scenario::mean_of;

std::string own_words(const std::string& name) {
    static const std::map<std::string, std::string> words{
        {"quay_crane_moves_per_hour", "Moves of a quay crane in an hour"},
        {"containers_moved", "Containers moved"},
        {"time_in_port_mean_h", "Mean time of ships in port"},
        {"time_at_berth_mean_h", "Mean time of ships at the berth"},
        {"stack_response_inbound_s", "Response of the stack, inbound"},
        {"stack_response_outbound_s", "Response of the stack, outbound"},
        {"utilisation.quay_crane", "Quay cranes at work"},
        {"utilisation.stacking_crane", "Stacking cranes at work"},
        {"utilisation.empty_handler", "Handler of empties at work"},
        {"utilisation.gate_lane", "Gate lanes at work"},
        {"agv_time.idle", "AGVs idle"},
        {"agv_time.driving_empty", "AGVs driving empty"},
        {"agv_time.driving_loaded", "AGVs driving loaded"},
        {"agv_time.queueing", "AGVs queueing"},
        {"agv_time.at_gate", "AGVs held in a waiting area"},
        {"agv_time.at_quay_crane", "AGVs at a quay crane"},
        {"agv_time.at_stack", "AGVs at the stack"},
        {"stack_occupancy_mean", "Stack full, on average"},
        {"stack_occupancy_max", "Stack full, at its peak"},
        {"import_occupancy_mean", "Import areas full, on average"},
        {"import_occupancy_max", "Import areas full, at their peak"},
        {"export_occupancy_mean", "Export areas full, on average"},
        {"export_occupancy_max", "Export areas full, at their peak"},
        {"rehandles", "Rehandles"},
        {"rehandles_per_import", "Rehandles for an import"},
        {"trucks_served", "Trucks served"},
        {"truck_turn_mean_min", "Mean turn time of trucks"},
        {"truck_turn_p95_min", "95th percentile of the turn time of trucks"},
        {"truck_turn_max_min", "Longest turn time of trucks"},
        {"truck_time.queue_min", "Trucks queueing for the gate"},
        {"truck_time.lane_min", "Trucks in a gate lane"},
        {"truck_time.stack_min", "Trucks inside the terminal"},
        // Keys:
        {"ships.count", "Ships"},
        {"ships.interval", "Time between ships"},
        {"ships.mooring", "Mooring time"},
        {"ships.holds", "Holds of a ship"},
        {"ships.unloads", "Unloads from a hold"},
        {"ships.loads", "Loads into a hold"},
        {"ships.empty_share", "Share of empty containers"},
        {"ships.category_size", "Containers in a load category"},
        {"ships.cranes_per_ship", "Quay cranes on one ship"},
        {"quay.cranes", "Quay cranes"},
        {"quay.queue", "AGVs in a quay crane's queue"},
        {"quay.cycle", "Cycle time of a quay crane"},
        {"quay.handover", "Handover time at a quay crane"},
        {"stack.lanes", "Stacking lanes"},
        {"stack.transfer_points", "Transfer points of a stacking lane"},
        {"stack.rows", "Rows of a stacking lane"},
        {"stack.tiers", "Tiers of the stack"},
        {"stack.export_bays", "Export bays"},
        {"stack.import_bays", "Import bays"},
        {"stack.bay_length", "Length of a bay"},
        {"stack.crane_speed", "Speed of stacking cranes"},
        {"stack.handling", "Handling time of stacking cranes"},
        {"stack.import_dwell", "Dwell time of imports"},
        {"stack.export_dwell", "Dwell time of exports"},
        {"stack.priority", "Priority at the stacking cranes"},
        {"transport.agvs", "AGVs"},
        {"transport.speed", "Speed of AGVs"},
        {"transport.cell", "Room that an AGV takes"},
        {"transport.turn", "Distance between quay and stack"},
        {"control.load_categories", "Loading by category"},
        {"control.agvs_per_crane", "Most AGVs for one quay crane"},
        {"gate.lanes", "Gate lanes"},
        {"gate.service", "Service time at the gate"},
        {"gate.drive", "Drive from the gate to the stack"},
        {"gate.open", "Opening hours of the gate"},
        {"gate.open.1", "Opening time of the gate"},
        {"gate.open.2", "Closing time of the gate"}};
    constexpr std::string_view one_crane = "utilisation.quay_crane.";
    if (name.starts_with(one_crane)) return "Quay crane " + name.substr(one_crane.size()) + " at work";
    const auto found = words.find(name);
    return found != words.end() ? found->second : "";
}

std::string stack_in_words(const Results& results) {
    const auto percent = [&](const std::string& name) { return std::lround(100 * mean_of(results, name)); };
    if (!std::isfinite(mean_of(results, "stack_occupancy_max")) || mean_of(results, "stack_occupancy_max") == 0)
        return {};
    const std::string fuller =
        mean_of(results, "export_occupancy_max") > mean_of(results, "import_occupancy_max") ? "export" : "import";
    return fmt::format(" The stack is {}% full on average, and {}% at its peak; its {} areas reach {}%{}.",
                       percent("stack_occupancy_mean"), percent("stack_occupancy_max"), fuller,
                       percent(fuller + "_occupancy_max"),
                       percent("import_occupancy_max") >= 100 ? ", and a full import area holds up the ships" : "");
}

std::string trucks_in_words(const Terminal& terminal, const Results& results) {
    const double turn = mean_of(results, "truck_turn_mean_min");
    if (!(turn > 0)) return {};
    const double at_gate = mean_of(results, "truck_time.queue_min") + mean_of(results, "truck_time.lane_min");
    std::string text =
        fmt::format(" Trucks take {} min on average, {:.0f}% of it at the gate, and one in twenty over {} min.",
                    format_figure(turn, "", 10 * turn), 100 * at_gate / turn,
                    format_figure(mean_of(results, "truck_turn_p95_min"), "", 10 * turn));
    if (terminal.stack.export_dwell.least() == terminal.stack.export_dwell.most() &&
        mean_of(results, "export_occupancy_max") > 0)
        text += " All exports of a ship come at once, since stack.export_dwell is no distribution.";
    return text;
}

std::vector<Glossary::Line> summary_of(const Glossary& port) {
    std::vector<Glossary::Line> lines{
        {"quay_crane_moves_per_hour"}, {"containers_moved"}, {"time_in_port_mean_h"}, {"time_at_berth_mean_h"}};
    for (Glossary::Line line : port.summary) {
        const bool says_the_same = line.kpi == "ships_turnaround_mean_h" && !line.measured.empty();
        if (says_the_same) lines[2].measured = line.measured;
        if (line.kpi.starts_with("ships_") && line.kpi != "ships_served" && !says_the_same)
            lines.push_back(std::move(line));
    }
    lines.insert(lines.end(), {{"stack_occupancy_mean"},
                               {"stack_occupancy_max"},
                               {"import_occupancy_max"},
                               {"export_occupancy_max"},
                               {"trucks_served"},
                               {"truck_turn_mean_min",
                                false,
                                {"truck_time.queue_min", "truck_time.lane_min", "truck_time.stack_min"},
                                "A truck's turn time"},
                               {"truck_turn_p95_min"},
                               {"rehandles"},
                               {"utilisation.gate_lane"},
                               {"stack_response_inbound_s"},
                               {"stack_response_outbound_s"},
                               {"utilisation.quay_crane"},
                               {"utilisation.stacking_crane"},
                               {"agv_time.idle"},
                               {"agv_time.driving_empty"},
                               {"agv_time.driving_loaded"},
                               {"agv_time.queueing"},
                               port.summary.back()});
    return lines;
}

}  // namespace

Glossary glossary_of(const Terminal& terminal) {
    const auto port = std::make_shared<const bulk::Terminal>(describe_port(terminal));
    Glossary glossary = bulk::glossary_of(port, true);
    glossary.summary = summary_of(glossary);
    glossary.words = [of_port = glossary.words](const std::string& name) {
        const std::string own = own_words(name);
        return own.empty() ? of_port(name) : own;
    };
    glossary.answer = [terminal, of_port = glossary.answer](const Results& results) {
        const double stay = mean_of(results, "time_in_port_mean_h");
        return fmt::format("The terminal moves {} containers, and a ship stays {} h in port on average. {}{}{}",
                           scenario::whole_mean_of(results, "containers_moved"), format_figure(stay, "", 10 * stay),
                           text::trim(of_port(results)), stack_in_words(results), trucks_in_words(terminal, results));
    };
    glossary.criteria = {"time_in_port_mean_h", "quay_crane_moves_per_hour", "utilisation.quay_crane"};
    if (terminal.gate)
        glossary.criteria = {"time_in_port_mean_h", "truck_turn_mean_min", "truck_turn_p95_min", "stack_occupancy_max"};
    if (port->cost_per_year > 0 || port->sides.inbound.demurrage_per_day > 0) {
        glossary.criteria.insert(glossary.criteria.begin(), "cost_per_year");
    } else {
        glossary.price.clear();
    }
    return glossary;
}

}  // namespace hawser::container
