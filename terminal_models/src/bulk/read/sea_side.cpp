// Reads the port in front of a container terminal: `[ships]` as one side without a yard, the channel and the tide.
#include <hawser/engine/text/strings.hpp>
#include "bulk/read/reader.hpp"

namespace hawser::bulk {

Terminal bare_sea_side() {
    Terminal terminal;
    terminal.kind = Kind::import_terminal;
    terminal.mode = Mode::demand_supply;
    terminal.handles_containers = true;
    terminal.ends_with_lists = true;
    terminal.yard.strips = 0;
    terminal.customers.emplace_back();
    SideData& ships = terminal.sides.inbound;
    ships.words = {{}, "ship", "anchorage", "berth", "quay_crane"};
    ships.places = {any_load};
    return terminal;
}

Terminal Reader::read_sea_side(std::size_t cranes, Time usual_length) {
    terminal_ = bare_sea_side();
    const Field run = root_["run"];
    if (run["start"]) terminal_.start = date(run["start"]).local;
    terminal_.warmup = run["warmup"].or_else("0").time();
    terminal_.length = std::max(1.0, usual_length - terminal_.warmup);
    if (text::lower(text::trim(run["length"].or_else("list").text())) != "list")
        run["length"].refuse("cannot be set, since a container run ends when its last ship is done; leave it out");
    read_about();

    SideData& data = terminal_.sides.inbound;
    const Field ships = root_["ships"];
    if (ships["berths"] || ships["quays"]) {
        data.places.clear();
        read_places(Side::inbound);
    }
    for (std::size_t crane = 1; crane <= cranes; ++crane)
        terminal_.machines.push_back({data.words.machine, fmt::format("{}.{}", data.words.machine, crane), 0, 0, {}});
    read_classes(Side::inbound);
    read_terms(ships, data);
    read_schedules();
    read_channel();
    read_stoppages();
    check_hulls(Side::inbound);
    return std::move(terminal_);
}

}  // namespace hawser::bulk
