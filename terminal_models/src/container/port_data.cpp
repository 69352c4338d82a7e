#include "container/port_data.hpp"
#include <fmt/format.h>
#include <numeric>

namespace hawser::container {

namespace {

/// How many ships of the usual length the quays take at once.
double ships_at_quays(const bulk::SideData& ships) {
    double lengths = 0;
    double count = 0;
    const auto add = [&](double length, double weight) {
        lengths += length * weight;
        count += length > 0 ? weight : 0;
    };
    if (ships.schedule) {
        for (const bulk::Call& call : *ships.schedule) add(call.length.value_or(0), 1);
    }
    if (count == 0) {
        for (const bulk::ShipClass& own : ships.classes) add(own.hulls.length.mean(), own.share);
    }
    if (count == 0 && ships.hulls) add(ships.hulls->length.mean(), 1);
    double places = 0;
    for (const bulk::Room& quay : ships.rooms)
        places += std::floor((quay.length + quay.gap) / ((lengths / count) + quay.gap));
    return places >= 1 ? places : 1;
}

// Rule 3 of docs/container.md.
void add_cranes(bulk::Terminal& port, const Terminal::Quay& quay, std::optional<std::size_t> per_ship) {
    bulk::SideData& ships = port.sides.inbound;
    const auto cranes = static_cast<std::size_t>(quay.cranes);
    const std::size_t places = ships.places.size();
    const bool are_shared = per_ship || ships.has_quays || places > cranes;
    std::vector<std::size_t> everywhere(places);
    std::iota(everywhere.begin(), everywhere.end(), std::size_t{0});
    port.machines.clear();
    for (std::size_t crane = 0; crane < cranes; ++crane) {
        ships.machines.push_back(crane);
        port.machines.push_back({ships.words.machine, fmt::format("{}.{}", ships.words.machine, crane + 1),
                                 hour / (std::max(0.0, quay.cycle.mean()) + quay.handover), 0,
                                 are_shared ? everywhere : std::vector{crane * places / cranes}});
    }
    const double at_once = ships.has_quays ? ships_at_quays(ships) : static_cast<double>(places);
    ships.machines_per_vehicle = per_ship.value_or(static_cast<std::size_t>(std::ceil(quay.cranes / at_once)));
}

}  // namespace

bulk::Terminal describe_port(const Terminal& terminal) {
    bulk::Terminal port = terminal.port ? terminal.port->data : bulk::bare_sea_side();
    bulk::SideData& ships = port.sides.inbound;
    port.warmup = terminal.warmup / hour;
    ships.approach = ships.departure = Distribution::constant(terminal.ships.mooring / hour);
    // The terminal draws the arrivals and moves of random ships itself.
    ships.interval = Distribution::constant(0);
    add_cranes(port, terminal.quay, terminal.port ? terminal.port->cranes_per_ship : std::nullopt);
    return port;
}

bulk::VisitHistory CallEntry::history(const bulk::Terminal& port) const {
    const bulk::SideData& ships = port.sides.inbound;
    bulk::VisitHistory made;
    made.visit = {.number = static_cast<std::uint32_t>(ship + 1),
                  .load = port::from_tonnes(unloads + loads),
                  .arrival = arrival,
                  .approach = ships.approach.mean(),
                  .departure = departure,
                  .hull = hull,
                  .ship_class = ship_class};
    if (ships.schedule) {
        const bulk::Call& listed = ships.schedule->at(static_cast<std::size_t>(ship));
        made.label = listed.name;
        made.measured = listed.measured;
    }
    if (made.label.empty()) made.label = fmt::format("Ship {}", ship + 1);
    made.unloads = unloads;
    made.called = called;
    made.transit = port.channel ? port.channel->transit : 0;
    made.times = times;
    if (cranes == 0) return made;
    bulk::Job job{made.visit, static_cast<std::size_t>(place)};
    job.duties.resize(static_cast<std::size_t>(cranes));
    job.waits = waits;
    if (ships.has_quays) job.position = position;
    made.job = std::make_shared<const bulk::Job>(std::move(job));
    return made;
}

std::string to_string(const CallEntry& call) { return fmt::format("the call of ship {}", call.ship + 1); }

std::vector<bulk::VisitHistory> calls_in(const std::vector<LogEntry>& log, const bulk::Terminal& port) {
    std::vector<bulk::VisitHistory> calls;
    for (const LogEntry& entry : log) {
        // A user's member may log other entries too.
        if (entry.bytes.size() == sizeof(CallEntry) && entry.text == to_string(entry.as<CallEntry>()))
            calls.push_back(entry.as<CallEntry>().history(port));
    }
    return calls;
}

}  // namespace hawser::container
