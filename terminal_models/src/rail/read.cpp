#include <fmt/format.h>
#include <hawser/engine/text/words.hpp>
#include <hawser/terminal_models/rail/read.hpp>
#include <map>

namespace hawser::rail {

namespace {

using scenario::Dimension;
using scenario::Field;
using scenario::Sign;

constexpr std::size_t most_sections = 10'000;

/// Far outside what any railway has, and far inside what the model's tolerances can tell apart.
double within(const Field& field, Dimension dimension, double least, double most, const char* unit) {
    const double value = field.quantity(dimension, Sign::positive);
    if (value < least || value > most)
        field.refuse(fmt::format("cannot be driven: it must be from {:g} to {:g} {}", least, most, unit));
    return value;
}

double length_in(const Field& field) { return within(field, Dimension::length, 0.1, 1e6, "m"); }
double speed_in(const Field& field) { return within(field, Dimension::speed, 0.1, 200, "m/s"); }
double acceleration_in(const Field& field) { return within(field, Dimension::acceleration, 0.01, 10, "m/s2"); }

VehicleType read_vehicle(const Field& field) {
    field.allow({"length", "acceleration", "braking", "max_speed", "safety_gap", "lateral_acceleration"});
    return {length_in(field["length"]),        acceleration_in(field["acceleration"]),
            acceleration_in(field["braking"]), speed_in(field["max_speed"]),
            length_in(field["safety_gap"]),    acceleration_in(field["lateral_acceleration"].or_else("1 m/s2"))};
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
    keys.insert(keys.end(), {"name", "kind", "next", "speed_limit", "vehicles_per_hour"});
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

/// Follows `next` from each first section to the sink.
class Router {
public:
    explicit Router(const Field& sections) : fields_(sections.entries(1, most_sections)), reached_(fields_.size()) {
        for (const Field& field : fields_) {
            sections_.push_back(read_section(field));
            if (sections_.back().name == "sink" ||
                !positions_.emplace(sections_.back().name, sections_.size() - 1).second) {
                field["name"].refuse("is taken; give each section its own, other than sink");
            }
        }
    }

    std::vector<Line> lines_from(const Field& sources) {
        std::vector<Line> lines;
        for (const Field& source : sources.entries(1, 100)) {
            Line& line = lines.emplace_back();
            for (Field link = source; line.sections.empty() || link.text() != "sink";) {
                const std::size_t position = position_of(link);
                if (reached_[position])
                    link.refuse(
                        fmt::format("leads to {} a second time; lines can cross, but not merge or loop", link.text()));
                reached_[position] = true;
                const Field& field = fields_[position];
                if (field["vehicles_per_hour"] && !line.sections.empty())
                    field["vehicles_per_hour"].refuse("belongs to the first section of a line");
                if (field["vehicles_per_hour"])
                    line.vehicles_per_hour = field["vehicles_per_hour"].number(Sign::positive);
                line.sections.push_back(sections_[position]);
                link = field["next"];
                if (!link)
                    link.refuse(
                        fmt::format("is missing, so the line is disconnected after {}; name a section, or \"sink\"",
                                    sections_[position].name));
            }
        }
        for (std::size_t position = 0; position < fields_.size(); ++position) {
            if (!reached_[position])
                fields_[position]["name"].refuse(fmt::format(
                    "is disconnected: nothing leads to {}; name it as a next or a source", sections_[position].name));
        }
        check_intersections(lines);
        return lines;
    }

private:
    [[nodiscard]] std::size_t position_of(const Field& link) const {
        if (const auto found = positions_.find(link.text()); found != positions_.end()) return found->second;
        std::vector<std::string> names{"sink"};
        for (const Section& section : sections_) names.push_back(section.name);
        link.refuse(fmt::format("leaves the line disconnected: there is no section {}; {}", text::excerpt(link.text()),
                                text::suggestion(link.text(), names)));
    }

    // A vehicle may stand on one intersection while it waits for the next, so they must have a common order.
    void check_intersections(const std::vector<Line>& lines) const {
        std::vector<std::vector<const Section*>> ahead;
        for (const Line& line : lines) {
            auto& crossings = ahead.emplace_back();
            for (auto section = line.sections.rbegin(); section != line.sections.rend(); ++section) {
                if (section->kind == Section::Kind::crossing) crossings.push_back(&*section);
            }
        }
        std::map<std::string, int> still_behind_another;
        for (const auto& crossings : ahead) {
            for (std::size_t i = 0; i + 1 < crossings.size(); ++i) ++still_behind_another[crossings[i]->intersection];
        }
        for (bool progress = true; std::exchange(progress, false);) {
            for (auto& crossings : ahead) {
                for (; !crossings.empty() && still_behind_another[crossings.back()->intersection] == 0;
                     progress = true) {
                    crossings.pop_back();
                    if (!crossings.empty()) --still_behind_another[crossings.back()->intersection];
                }
            }
        }
        for (const auto& crossings : ahead) {
            if (crossings.empty()) continue;
            fields_[positions_.at(crossings.back()->name)]["intersection"].refuse(
                "can lock up: lines reach the same intersections twice or in opposite orders; make one crossing a "
                "bridge");
        }
    }

    std::vector<Field> fields_;
    std::vector<Section> sections_;
    std::map<std::string, std::size_t> positions_;
    std::vector<bool> reached_;
};

}  // namespace

Scenario read_scenario(const scenario::Document& document) {
    const Field root{document, 1};
    root.allow({"format", "title", "run", "terminal", "vehicle", "traffic", "line"});
    root["terminal"].allow({"kind"});
    const Field run = root["run"].allow({"warmup", "length", "replications", "seed"});
    const Field traffic = root["traffic"].allow({"sources", "vehicles_per_hour", "pattern", "delay"});
    Scenario scenario{{read_vehicle(root["vehicle"]), Router{root["line"]}.lines_from(traffic["sources"])},
                      run["warmup"].or_else("0").time(),
                      run["length"].time(Sign::positive)};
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
    field.allow({"vehicle", "source", "line", "front_station"});
    static_cast<void>(field["source"].text());
    Network network{read_vehicle(field["vehicle"]), Router{field["line"]}.lines_from(field["source"]),
                    scenario::seconds_per_hour};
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
