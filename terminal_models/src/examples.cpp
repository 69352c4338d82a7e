// The files that `hawser new` prints.
#include <fmt/format.h>
#include <array>
#include <hawser/engine/text/strings.hpp>
#include <hawser/terminal_models/open.hpp>
#include <map>
#include <span>
#include "example_scenarios.hpp"

namespace hawser::scenario {

namespace {

using Example = std::pair<std::string_view, std::string_view>;

constexpr auto scenario_examples = std::to_array<Example>({
    {"coal_export", embedded::coal_export_toml},
    {"ore_import", embedded::ore_import_toml},
    {"tidal_import", embedded::tidal_import_toml},
    {"coal_transshipment", embedded::coal_transshipment_toml},
    {"coal_export_rail", embedded::coal_export_rail_toml},
    {"shared_tunnel", embedded::shared_tunnel_toml},
    {"tram_tunnel", embedded::tram_tunnel_toml},
    {"automated_terminal", embedded::automated_terminal_toml},
    {"gate_and_stack", embedded::gate_and_stack_toml},
});

constexpr auto examples_with_files = std::to_array<Example>({
    {"port_with_rules", embedded::bay_toml},
    {"river_quay", embedded::river_quay_toml},
    {"feeder_port", embedded::feeder_port_toml},
});

constexpr auto pdl_examples = std::to_array<Example>({
    {"single_server", embedded::single_server_pdl},
    {"bank", embedded::bank_pdl},
    {"job_shop", embedded::job_shop_pdl},
    {"breakdowns", embedded::breakdowns_pdl},
    {"inventory", embedded::inventory_pdl},
    {"machine_repair", embedded::machine_repair_pdl},
    {"tidal_harbour", embedded::tidal_harbour_pdl},
    {"agvs", embedded::agvs_pdl},
    {"oil_terminal", embedded::oil_terminal_pdl},
    {"terminal", embedded::terminal_pdl},
    {"terminal_from_parts", embedded::whole_terminal_pdl},
    {"harbour_from_parts", embedded::harbour_pdl},
    {"port_events", embedded::events_pdl},
    {"port_activities", embedded::activities_pdl},
    {"port_servers", embedded::servers_pdl},
    {"port_customers", embedded::customers_pdl},
    {"port_devs", embedded::devs_pdl},
    {"port_mixed", embedded::mixed_pdl},
    {"unloader_process", embedded::unloader_process_pdl},
    {"unloader_adapted", embedded::unloader_adapted_pdl},
    {"unloader_atomic", embedded::unloader_atomic_pdl},
    {"unloader_exercise", embedded::unloader_exercise_pdl},
});

std::vector<std::string> kinds_of(std::span<const Example> examples) {
    std::vector<std::string> kinds;
    for (const auto& [kind, text] : examples) kinds.emplace_back(kind);
    return kinds;
}

/// An example must run as one file, so the definitions that the ports share take the place of their `Use`.
std::string standing_alone(std::string_view example) {
    std::string text{example};
    for (const auto& [use, shared] : {Example{"Use \"small_port.pdl\"\n", embedded::small_port_pdl},
                                      Example{"Use \"unloader_terminal.pdl\"\n", embedded::unloader_terminal_pdl}}) {
        if (const std::size_t at = text.find(use); at != std::string::npos)
            text.replace(at, use.size(), shared.substr(0, shared.find("\nMain")));
    }
    return text;
}

}  // namespace

std::vector<std::string> example_kinds() { return kinds_of(scenario_examples); }
std::vector<std::string> pdl_example_kinds() { return kinds_of(pdl_examples); }

std::vector<std::string> example_kinds_with_files() { return kinds_of(examples_with_files); }

std::vector<ExampleFile> example_files(std::string_view kind) {
    if (kind == "port_with_rules")
        return {{"bay_rules.pdl", embedded::bay_rules_pdl}, {"bay_calls.csv", embedded::bay_calls_csv}};
    if (kind == "feeder_port")
        return {{"feeder_calls.csv", embedded::feeder_calls_csv}, {"feeder_rules.pdl", embedded::feeder_rules_pdl}};
    if (kind != "river_quay") return {};
    return {{"river_calls.csv", embedded::river_calls_csv},
            {"river_rules.pdl", embedded::river_rules_pdl},
            {"river_designs.csv", embedded::river_designs_csv}};
}

std::string_view example(std::string_view kind) {
    std::vector<Example> all{scenario_examples.begin(), scenario_examples.end()};
    all.insert(all.end(), examples_with_files.begin(), examples_with_files.end());
    all.insert(all.end(), pdl_examples.begin(), pdl_examples.end());
    static const std::map<std::string_view, std::string> texts = [&] {
        std::map<std::string_view, std::string> made;
        for (const auto& [name, text] : all) made[name] = standing_alone(text);
        return made;
    }();
    if (const auto found = texts.find(kind); found != texts.end()) return found->second;
    throw InputError(
        fmt::format("there is no kind \"{}\"; {}", text::excerpt(kind), text::suggestion(kind, kinds_of(all))));
}

}  // namespace hawser::scenario
