// An import terminal with room to spare and no trains, whose ships are given as a list.
#pragma once

#include "bulk.hpp"

namespace support {

struct Arrival {
    double time;
    double tonnes;
    double length = 100;
    std::size_t customer = 0;
};

/// `inbound` has the keys of that side, and `more` any further tables. The yard has four fast stackers.
inline hawser::bulk::Terminal import_port(const std::string& inbound, const std::vector<Arrival>& ships,
                                          const std::string& more = "",
                                          const std::vector<hawser::Setting>& settings = {}) {
    const std::string text = R"(format = 1
run = { length = "2000 h" }
terminal = { kind = "import", driven_by = "yard_supply" }
customers = [{ name = "A" }, { name = "B" }]
[yard]
strips = 1
grids_per_strip = 10000
grid = "1000 t"
initial_fill = 0
storage_period = "1 year"
stackers = [{ rate = "1000000 t/h", count = 4 }]
reclaimers = [{ rate = "1000 t/h" }]
[outbound]
load = "1000 t"
sheds = [{}]
machines = [{ rate = "1000 t/h" }]
[inbound]
load = "1000 t"
length = "100 m"
interval = "1000 h"
)" + inbound + "\n" + more;
    hawser::bulk::Terminal terminal =
        hawser::bulk::read_terminal(hawser::scenario::Document::parse(text, "port.toml", settings));
    std::vector<hawser::bulk::Call>& calls = terminal.sides.inbound.schedule.emplace();
    for (const Arrival& ship : ships)
        calls.push_back({"", ship.time, ship.customer, hawser::bulk::from_tonnes(ship.tonnes), ship.length});
    return terminal;
}

/// A run, told ship by ship.
struct PortRun : BulkRun {
    using Kind = hawser::bulk::Event::Kind;
    using Side = hawser::bulk::Side;

    explicit PortRun(const hawser::bulk::Terminal& terminal, Side of_side = Side::inbound, std::uint64_t seed = 1)
        : BulkRun(terminal, {}, seed), side(of_side) {}

    /// Ships count from 1. -1 if the event did not happen.
    [[nodiscard]] double time_of(std::uint32_t ship, Kind kind) const {
        for (const auto& event : log.events) {
            if (event.visit.side == side && event.visit.number == ship && event.kind == kind) return event.time;
        }
        return -1;
    }
    [[nodiscard]] double berths(std::uint32_t ship) const { return time_of(ship, Kind::berth); }
    [[nodiscard]] double finishes(std::uint32_t ship) const { return time_of(ship, Kind::finish); }
    [[nodiscard]] const hawser::bulk::Job& job_of(std::uint32_t ship) const {
        const auto found = std::ranges::find_if(log.orders.rbegin(), log.orders.rend(), [&](const auto& entry) {
            const hawser::bulk::Order& order = entry.second;
            return order.job->visit.side == side && order.job->visit.number == ship &&
                   (order.kind == hawser::bulk::Order::Kind::serve || order.kind == hawser::bulk::Order::Kind::set_out);
        });
        REQUIRE(found != log.orders.rend());
        return *found->second.job;
    }
    [[nodiscard]] double operator[](const std::string& kpi) const { return figures.at(kpi); }

    Side side;
};

}  // namespace support
