#include <fmt/format.h>
#include <hawser/terminal_models/rail/read.hpp>
#include "rail/line_finder.hpp"

namespace hawser::rail {

namespace {

using scenario::Dimension;
using scenario::Field;
using scenario::Sign;

constexpr std::size_t most_sections = 10'000;

/// The bounds lie far outside any real railway, and far inside what the model's tolerances can tell apart.
double within(const Field& field, Dimension dimension, double least, double most, const char* unit) {
    const double value = field.quantity(dimension, Sign::positive);
    if (value < least || value > most)
        field.refuse(fmt::format("cannot be driven: it must be from {:g} to {:g} {}", least, most, unit));
    return value;
}

double length_in(const Field& field) { return within(field, Dimension::length, 0.1, 1e6, "m"); }
double speed_in(const Field& field) { return within(field, Dimension::speed, 0.1, 200, "m/s"); }
double acceleration_in(const Field& field) { return within(field, Dimension::acceleration, 0.01, 10, "m/s2"); }

/// Missing keys are taken from `usual`.
VehicleType read_vehicle(const Field& field, const Field& usual, bool is_named) {
    std::vector<std::string> keys{"length",    "acceleration", "braking",
                                  "max_speed", "safety_gap",   "lateral_acceleration"};
    if (is_named) keys.emplace_back("name");
    field.allow(keys);
    const auto given = [&](const char* key) { return field[key] || !usual[key] ? field[key] : usual[key]; };
    return {length_in(given("length")),        acceleration_in(given("acceleration")),
            acceleration_in(given("braking")), speed_in(given("max_speed")),
            length_in(given("safety_gap")),    acceleration_in(given("lateral_acceleration").or_else("1 m/s2"))};
}

Track read_track(const Field& field) {
    Track track{length_in(field["length"])};
    if (field["speed_limit"]) track.speed_limit = speed_in(field["speed_limit"]);
    if (field["radius"]) track.radius = within(field["radius"], Dimension::length, 5, 1e6, "m");
    return track;
}

Section read_section(const Field& field) {
    Section section{field["name"].text(),
                    field["kind"].or_else("track").choice<Section::Kind>({"track", "stop", "block", "crossing"})};
    const std::array<std::vector<std::string>, 4> own_keys{
        {{"length", "radius", "tracks"},
         {"places", "dwell"},
         {"length", "radius", "tracks", "places", "dwell", "signalling", "caution_speed"},
         {"length", "approach", "intersection"}}};
    std::vector<std::string> keys = own_keys.at(static_cast<std::size_t>(section.kind));
    keys.insert(keys.end(), {"name", "kind", "next", "speed_limit", "vehicles_per_hour", "vehicle", "route"});
    field.allow(keys);
    if (field["speed_limit"]) section.speed_limit = speed_in(field["speed_limit"]);

    if (section.kind == Section::Kind::crossing) {
        section.intersection = field["intersection"].text();
        section.tracks.push_back({length_in(field["approach"])});
    }
    if (field["tracks"] && (field["length"] || field["radius"]))
        field["tracks"].refuse("stands beside a length or radius; give one or the other");
    for (const Field& track : field["tracks"].entries(field["tracks"] ? 1 : 0, most_sections)) {
        section.tracks.push_back(read_track(track.allow({"length", "speed_limit", "radius"})));
    }
    if (section.kind != Section::Kind::stop && !field["tracks"]) section.tracks.push_back(read_track(field));
    if (section.kind == Section::Kind::stop || field["places"] || field["dwell"]) {
        section.places = static_cast<int>(field["places"].or_else("1").whole(1, 20));
        section.dwell = field["dwell"].distribution(Dimension::time);
    }
    section.signalling =
        field["signalling"].or_else("one_block").choice<Signalling>({"one_block", "multi_block", "stop"});
    if (section.signalling == Signalling::stop && section.places < 2)
        field["signalling"].refuse("needs a stop with 2 or more places in this block");
    if (section.signalling != Signalling::one_block || field["caution_speed"])
        section.caution_speed = speed_in(field["caution_speed"]);
    return section;
}

VehicleType type_named(const Field& name, const std::map<std::string, VehicleType>& types) {
    if (const auto found = types.find(name.text()); found != types.end()) return found->second;
    if (types.empty())
        name.refuse("names a type of vehicle, but there is none; a rail scenario describes them under [[vehicles]]");
    std::vector<std::string> names;
    names.reserve(types.size());
    for (const auto& [known, type] : types) names.push_back(known);
    name.refuse("is none of the [[vehicles]]; " + text::suggestion(name.text(), names));
}

/// `owner` has the keys vehicle, vehicles and line.
Network read_network(const Field& owner, const Field& sources, const Field& limits_to_tail) {
    Network network;
    const Field usual = owner["vehicle"];
    if (usual || !owner["vehicles"]) network.vehicle = read_vehicle(usual, usual, false);
    std::map<std::string, VehicleType> types;
    constexpr std::size_t most_types = 100;
    for (const Field& field : owner["vehicles"].entries(0, most_types)) {
        if (!types.emplace(field["name"].text(), read_vehicle(field, usual, true)).second)
            field["name"].refuse("is taken; give each type of vehicle its own");
    }
    LineFinder finder{owner["line"].entries(1, most_sections), read_section};
    network.lines = finder.lines_from(sources);
    for (Line& line : network.lines) {
        const Field& first = finder.field_of(line.sections.front());
        if (first["vehicles_per_hour"]) line.vehicles_per_hour = first["vehicles_per_hour"].number(Sign::positive);
        if (first["vehicle"]) {
            line.vehicle = type_named(first["vehicle"], types);
        } else if (!usual) {
            first["vehicle"].refuse(
                "is missing; name one of the [[vehicles]], or describe the usual one under [vehicle]");
        }
    }
    if (limits_to_tail) network.limits_to_tail = limits_to_tail.choice<LimitsToTail>({"none", "posted", "all"});
    return network;
}

}  // namespace

Scenario read_scenario(const scenario::Document& document) {
    const Field root{document, 1};
    root.allow({"format", "title", "run", "terminal", "vehicle", "vehicles", "traffic", "line"});
    root["terminal"].allow({"kind"});
    const Field run = root["run"].allow({"warmup", "length", "replications", "seed"});
    const Field traffic = root["traffic"].allow({"sources", "vehicles_per_hour", "pattern", "delay", "limits_to_tail"});
    Scenario scenario{read_network(root, traffic["sources"], traffic["limits_to_tail"]),
                      run["warmup"].or_else("0").time(), run["length"].time(Sign::positive)};
    constexpr double ten_years = 3650 * 86'400.0;
    if (scenario.warmup + scenario.length > ten_years)
        run["length"].refuse("is past the limit of ten years, beyond which the clock is too coarse");
    for (Line& line : scenario.network.lines) {
        if (line.vehicles_per_hour == 0) line.vehicles_per_hour = traffic["vehicles_per_hour"].number();
        line.random = traffic["pattern"].or_else("timetable").choice<int>({"timetable", "random"}) == 1;
        line.delay = traffic["delay"].or_else("0").distribution(Dimension::time);
        constexpr double most = 1e6;
        if (line.vehicles_per_hour * (scenario.warmup + scenario.length) / 3600 > most) {
            traffic["vehicles_per_hour"].refuse(
                "gives more than the limit of a million vehicles in a run; lower it, or shorten the run");
        }
    }
    return scenario;
}

Network read_approach(const Field& field) {
    field.allow({"vehicle", "source", "line", "front_station", "limits_to_tail"});
    static_cast<void>(field["source"].text());
    Network network = read_network(field, field["source"], field["limits_to_tail"]);
    network.time_unit = scenario::seconds_per_hour;
    Line& line = network.lines.front();
    if (line.vehicles_per_hour > 0) field["line"].refuse("takes no vehicles_per_hour: its trains are the terminal's");
    const Field station = field["front_station"].allow({"tracks", "length", "speed_limit"});
    line.sections.push_back({.name = "front_station",
                             .kind = Section::Kind::block,
                             .tracks = {read_track(station)},
                             .signalling = Signalling::station,
                             .room = static_cast<int>(station["tracks"].whole(1, 100))});
    return network;
}

}  // namespace hawser::rail
