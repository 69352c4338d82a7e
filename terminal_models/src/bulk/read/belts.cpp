// Reads a scenario's belts, and which machines use them.
#include <hawser/engine/text/strings.hpp>
#include "bulk/read/reader.hpp"

namespace hawser::bulk {

void Reader::read_belts() {
    for (const Field& entry : root_["belts"].entries(0, most_of_a_kind)) {
        entry.allow({"name", "rate", "shared", "cost_per_year"});
        const std::string name{text::trim(entry["name"].text())};
        if (name.empty() || belt_named(name)) entry["name"].refuse("is empty or taken; give each belt its own");
        terminal_.belts.push_back(
            {name, entry["rate"].quantity(Dimension::flow, Sign::positive), entry["shared"].or_else("false").flag()});
        terminal_.cost_per_year += entry["cost_per_year"].or_else("0").number();
    }
}

std::optional<std::size_t> Reader::belt_named(std::string_view name) const {
    for (std::size_t belt = 0; belt < terminal_.belts.size(); ++belt) {
        if (text::lower(terminal_.belts[belt].name) == text::lower(text::trim(name))) return belt;
    }
    return std::nullopt;
}

std::vector<std::size_t> Reader::belts_in(const Field& list) const {
    std::vector<std::size_t> belts;
    for (const Field& entry : list.entries(0, most_of_a_kind)) {
        if (const std::optional<std::size_t> belt = belt_named(entry.text())) {
            belts.push_back(*belt);
            continue;
        }
        std::vector<std::string> names;
        names.reserve(terminal_.belts.size());
        for (const BeltData& belt : terminal_.belts) names.push_back(belt.name);
        entry.refuse(fmt::format(
            "names no belt: \"{}\"; {}", text::excerpt(entry.text()),
            names.empty() ? "add [[belts]] with its name and rate" : text::suggestion(entry.text(), names)));
    }
    return belts;
}

bool Reader::is_used(std::size_t belt) const {
    return std::ranges::any_of(terminal_.machines,
                               [&](const Machine& machine) { return std::ranges::count(machine.belts, belt) > 0; });
}

// Breakdowns and closures name belts and machines alike.
void Reader::check_belts() {
    for (std::size_t belt = 0; const Field& entry : root_["belts"].entries()) {
        const std::string name = text::lower(terminal_.belts[belt].name);
        const auto has_its_name = [&](const Machine& machine) { return name == machine.kind || name == machine.name; };
        if (name == "all" || name == "channel" || name == "inbound" || name == "outbound" ||
            std::ranges::any_of(terminal_.machines, has_its_name))
            entry["name"].refuse("means something else in breakdowns and closures; choose another");
        if (!is_used(belt))
            warn("no machine uses the belt {0}; give a machine belts = [\"{0}\"]",
                 text::excerpt(terminal_.belts[belt].name));
        ++belt;
    }
}

}  // namespace hawser::bulk
