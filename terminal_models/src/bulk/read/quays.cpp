// Reads a side's berths, sheds or continuous quays, and the metres that its machines reach.
#include "bulk/read/reader.hpp"

namespace hawser::bulk {

void Reader::read_places(Side side) {
    SideData& data = terminal_.sides[side];
    const Field field = root_[terminal_.key_of(side)];
    data.has_quays = static_cast<bool>(field["quays"]);
    if (data.has_quays && !data.by_water()) field["quays"].refuse("is for ships and barges; for trains, give sheds");
    for (const char* const key : {"berths", "patience", "patience_for_smaller"}) {
        if (data.has_quays && field[key])
            field[key].refuse(fmt::format("cannot stand beside {}.quays, which has no berths; keep one of the two",
                                          terminal_.key_of(side)));
    }
    std::vector<std::string> keys{"length"};
    if (!terminal_.handles_containers) keys.insert(keys.begin(), "max_load");
    if (data.by_water()) keys.emplace_back("depth");
    if (data.has_quays) keys.emplace_back("gap");
    for (const Field& place : counted(field[data.place_word() + "s"], keys)) {
        const auto limit = [&](const char* key) {
            return place[key] ? place[key].quantity(Dimension::length, Sign::positive) : forever;
        };
        data.places.push_back(place["max_load"] ? mass(place["max_load"]) : any_load);
        data.rooms.push_back({limit("length"), limit("depth"), place["gap"].or_else("0").quantity(Dimension::length)});
        if (data.has_quays && place["length"].quantity(Dimension::length) < 1)
            place["length"].refuse("must be at least 1 m");
    }
}

void Reader::read_metres(const Field& entry, const SideData& data, Machine& machine) {
    const Field field = entry["reach"];
    if (!field) return;
    if (!data.has_quays) {
        field.refuse(
            fmt::format("gives metres of a continuous quay, but this side has {0}s; name the {0}s that the "
                        "machine reaches{1}",
                        data.words.place, data.by_water() ? ", or give the side quays" : ""));
    }
    if (field.entries().size() != 2) field.refuse(R"(needs the two ends of the reach, as in ["0 m", "300 m"])");
    machine.metres = {field.entries()[0].quantity(Dimension::length), field.entries()[1].quantity(Dimension::length)};
    if (machine.metres.low > machine.metres.high) field.refuse("must give the lower end first");
    std::erase_if(machine.reach, [&](std::size_t quay) { return machine.metres.low >= data.room(quay).length; });
    if (machine.reach.empty() || machine.metres.high == 0)
        field.refuse(
            "lies outside the machine's quays, so it would serve no ship; count metres from 0 to the quay's length");
}

}  // namespace hawser::bulk
