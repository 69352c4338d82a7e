// Reads a scenario's machines, and the counts and costs of its equipment.
#include "bulk/read/reader.hpp"

namespace hawser::bulk {

std::vector<Field> Reader::counted(const Field& list, std::vector<std::string> keys) {
    keys.insert(keys.end(), {"count", "cost_per_year"});
    std::vector<Field> all;
    for (const Field& entry : list.entries(1, most_of_a_kind)) {
        const std::size_t count = entry.allow(keys)["count"].or_else("1").whole(0, most_of_a_kind);
        terminal_.cost_per_year += static_cast<double>(count) * entry["cost_per_year"].or_else("0").number();
        all.insert(all.end(), count, entry);
    }
    if (all.empty() || all.size() > most_of_a_kind)
        list.refuse(fmt::format("need counts that add up to 1 to {}, but have {}", most_of_a_kind, all.size()));
    return all;
}

// A machine that names no reach serves all, or if there is one for each berth or shed, its own.
std::vector<std::size_t> Reader::read_machines(const Field& list, const std::string& kind, const SideData* side) {
    const std::string what = side != nullptr ? side->place_word() : "strip";
    const std::size_t count = side != nullptr ? side->places.size() : terminal_.yard.strips;
    std::vector<std::string> keys{"rate", "setup", what + "s", "belts"};
    if (side != nullptr) keys.emplace_back("reach");
    std::vector<std::size_t> group;
    std::vector<bool> served(count);
    const std::vector<Field> entries = counted(list, keys);
    for (const Field& entry : entries) {
        const Field reach = entry[what + "s"];
        const std::size_t number = group.size() + 1;
        Machine machine{kind, fmt::format("{}.{}", kind, number),
                        entry["rate"].quantity(Dimension::flow, Sign::positive), entry["setup"].or_else("0").time(),
                        positions_in(reach, fmt::format("{} {} serves", kind, number), what, count)};
        if (!reach && side != nullptr && !side->has_quays && entries.size() == count) machine.reach = {number - 1};
        if (side != nullptr) read_metres(entry, *side, machine);
        machine.belts = belts_in(entry["belts"]);
        for (const std::size_t position : machine.reach) served[position] = true;
        group.push_back(terminal_.machines.size());
        terminal_.machines.push_back(std::move(machine));
    }
    if (const auto left = std::find(served.begin(), served.end(), false); left != served.end()) {
        list.refuse(fmt::format("leave {0} {1} unserved; add it to the {0}s of a {2}{3}", what,
                                left - served.begin() + 1, kind, what == "quay" ? ", within its reach" : ""));
    }
    return group;
}

void Reader::read_equipment(Side side) {
    SideData& data = terminal_.sides[side];
    const Field field = root_[to_string(side)];
    read_places(side);
    data.machines = read_machines(field["machines"], data.words.machine, &data);
    const std::string yard_machine = side == Side::inbound ? "stacker" : "reclaimer";
    data.yard_machines = read_machines(root_["yard"][yard_machine + "s"], yard_machine, nullptr);

    data.machines_per_vehicle = field["machines_per_vehicle"].or_else("1").whole(1, most_of_a_kind);
    std::size_t reaches = 0;
    for (const std::size_t machine : data.machines) reaches += terminal_.machines[machine].reach.size();
    if (data.machines_per_vehicle > 1 && data.machines.size() > 1 && reaches == data.places.size()) {
        warn(
            "{0}.machines_per_vehicle has no effect, since each {1} has a machine of its own; "
            "to share them, give the machines {1}s = \"all\"",
            to_string(side), data.place_word());
    }
}

}  // namespace hawser::bulk
