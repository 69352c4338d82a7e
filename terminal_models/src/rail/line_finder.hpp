// Finds the lines among a scenario's sections: follows `next` from each first section, by its `route`, to the sink.
#pragma once

#include <fmt/ranges.h>
#include <hawser/engine/text/strings.hpp>
#include <hawser/terminal_models/rail/network.hpp>
#include <hawser/terminal_models/scenario/field.hpp>
#include <map>
#include <set>

namespace hawser::rail {

class LineFinder {
public:
    using Field = scenario::Field;

    LineFinder(std::vector<Field> fields, Section (*read_section)(const Field&)) : fields_(std::move(fields)) {
        for (const Field& field : fields_) sections_.push_back(read_section(field));
        for (std::size_t position = 0; position < sections_.size(); ++position) {
            if (sections_[position].name == "sink" || !positions_.emplace(sections_[position].name, position).second)
                fields_[position]["name"].refuse("is taken; give each section its own, other than sink");
        }
    }

    [[nodiscard]] const Field& field_of(const Section& section) const { return fields_[positions_.at(section.name)]; }

    [[nodiscard]] std::vector<Line> lines_from(const Field& sources) {
        const std::vector<Field> firsts = sources.entries(1, most_lines);
        check_connected(firsts);
        std::vector<std::vector<std::size_t>> ways;
        std::vector<bool> used(sections_.size());
        bool any_shared = false;
        for (const Field& source : firsts) {
            for (const std::size_t position : ways.emplace_back(follow(source))) {
                if (used[position]) any_shared = sections_[position].shared = true;
                used[position] = true;
            }
        }
        std::vector<Line> lines(ways.size());
        for (std::size_t i = 0; i < ways.size(); ++i) {
            for (const std::size_t position : ways[i]) lines[i].sections.push_back(sections_[position]);
        }
        // A double track between two junctions has opposite orders too, yet works until it fills up.
        if (!any_shared) check_intersections(lines);
        for (const Line& line : lines) check_intersections({line});
        return lines;
    }

private:
    static constexpr std::size_t most_lines = 100;

    [[nodiscard]] std::size_t position_of(const Field& link) const {
        if (const auto found = positions_.find(link.text()); found != positions_.end()) return found->second;
        std::vector<std::string> names{"sink"};
        for (const Section& section : sections_) names.push_back(section.name);
        link.refuse(fmt::format("leaves the line disconnected: there is no section {}; {}", text::excerpt(link.text()),
                                text::suggestion(link.text(), names)));
    }

    [[nodiscard]] std::vector<Field> links_of(std::size_t position) const {
        const Field next = fields_[position]["next"];
        std::vector<Field> links = next.entries(0, most_lines);
        if (links.empty()) {
            next.refuse(fmt::format("is missing, so the line is disconnected after {}; name a section, or \"sink\"",
                                    sections_[position].name));
        }
        return links;
    }

    // A route may also name the sections between its branches.
    [[nodiscard]] std::vector<std::size_t> follow(const Field& source) const {
        std::vector<std::size_t> way{position_of(source)};
        std::set<std::size_t> passed{way.front()};
        const Field route = fields_[way.front()]["route"];
        const std::vector<Field> choices = route.entries(0, fields_.size() + 1);
        auto wanted = choices.begin();
        if (wanted != choices.end() && wanted->text() == source.text()) ++wanted;
        while (true) {
            const std::vector<Field> links = links_of(way.back());
            const auto chosen = std::find_if(links.begin(), links.end(), [&](const Field& link) {
                return wanted != choices.end() && link.text() == wanted->text();
            });
            if (chosen == links.end() && links.size() > 1) {
                std::vector<std::string> branches;
                branches.reserve(links.size());
                for (const Field& link : links) branches.push_back(link.text());
                const std::string choice = fmt::format("the switch after {}, which leads to {}",
                                                       sections_[way.back()].name, fmt::join(branches, " or "));
                if (wanted != choices.end())
                    wanted->refuse(fmt::format(
                        "is no branch of {}; list the branches in the order in which the line comes to them", choice));
                route.refuse(
                    fmt::format("names no branch for {}; add one, as in route = [\"{}\"]", choice, branches.front()));
            }
            const Field& link = chosen != links.end() ? *chosen : links.front();
            if (chosen != links.end()) ++wanted;
            if (link.text() == "sink") break;
            if (!passed.insert(way.emplace_back(position_of(link))).second)
                link.refuse(fmt::format("leads the line from {} to {} a second time; lines cannot loop", source.text(),
                                        link.text()));
        }
        if (wanted != choices.end())
            wanted->refuse(fmt::format(
                "is not ahead on the line from {}; take it out, or add a switch that leads there", source.text()));
        return way;
    }

    void check_connected(const std::vector<Field>& sources) const {
        std::vector<bool> reached(fields_.size());
        std::vector<bool> is_first(fields_.size());
        std::vector<std::size_t> ahead;
        for (const Field& source : sources) {
            const std::size_t first = ahead.emplace_back(position_of(source));
            if (is_first[first])
                source.refuse("begins a second line; give each line a first section of its own, and let those merge");
            is_first[first] = reached[first] = true;
        }
        while (!ahead.empty()) {
            const std::size_t position = ahead.back();
            ahead.pop_back();
            std::set<std::string> branches;
            for (const Field& link : links_of(position)) {
                if (!branches.insert(link.text()).second)
                    link.refuse("is named twice; a switch needs different branches");
                if (link.text() == "sink" || reached[position_of(link)]) continue;
                reached[ahead.emplace_back(position_of(link))] = true;
            }
        }
        for (std::size_t position = 0; position < fields_.size(); ++position) {
            const Field& field = fields_[position];
            if (!reached[position])
                field["name"].refuse(fmt::format("is disconnected: nothing leads to {}; name it as a next or a source",
                                                 sections_[position].name));
            for (const char* const key : {"vehicles_per_hour", "vehicle", "route"}) {
                if (field[key] && !is_first[position]) field[key].refuse("belongs to the first section of a line");
            }
        }
    }

    // A vehicle may stand on one intersection while it waits for the next, so all lines need a common order.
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
            field_of(*crossings.back())["intersection"].refuse(
                "can lock up: lines reach the same intersections twice or in opposite orders; make one crossing a "
                "bridge");
        }
    }

    std::vector<Field> fields_;
    std::vector<Section> sections_;
    std::map<std::string, std::size_t> positions_;
};

}  // namespace hawser::rail
