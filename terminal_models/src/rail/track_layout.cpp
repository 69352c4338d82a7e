// Finds the sections that lines share, and their junctions.
#include "rail/track_layout.hpp"

namespace hawser::rail {

TrackLayout::TrackLayout(const Network& network) {
    std::map<std::string, BuiltSection*> shared;
    bool is_plain = true;
    for (const Line& line : network.lines) {
        std::vector<BuiltSection*>& own = lines.emplace_back(1, &all.emplace_back());
        for (const Section& section : line.sections) {
            BuiltSection* const fresh = &all.emplace_back();
            BuiltSection* const built = section.shared ? shared.try_emplace(section.name, fresh).first->second : fresh;
            if (built != fresh && std::count(own.begin(), own.end(), built) > 0)
                throw InputError("a line runs through the section " + section.name + " twice; lines cannot loop");
            built->place = std::max(built->place, line.vehicle.value_or(network.vehicle).spacing());
            own.push_back(built);
            is_plain = is_plain && !section.shared && !line.vehicle;
        }
        own.push_back(&all.emplace_back());
        for (std::size_t i = 1; i < own.size(); ++i) {
            own[i]->before.insert(own[i - 1]);
            own[i - 1]->after.insert(own[i]);
        }
    }
    to_tail = network.limits_to_tail.value_or(is_plain ? LimitsToTail::posted : LimitsToTail::all);
}

}  // namespace hawser::rail
