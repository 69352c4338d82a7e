#include "rail/layout.hpp"

namespace hawser::rail {

Layout::Layout(const Network& network) {
    std::map<std::string, Laid*> shared;
    bool is_plain = true;
    for (const Line& line : network.lines) {
        std::vector<Laid*>& own = lines.emplace_back(1, &all.emplace_back());
        for (const Section& section : line.sections) {
            Laid* const fresh = &all.emplace_back();
            Laid* const laid = section.shared ? shared.try_emplace(section.name, fresh).first->second : fresh;
            if (laid != fresh && std::count(own.begin(), own.end(), laid) > 0)
                throw InputError("a line runs through the section " + section.name + " twice; lines cannot loop");
            laid->place = std::max(laid->place, line.vehicle.value_or(network.vehicle).spacing());
            own.push_back(laid);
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
