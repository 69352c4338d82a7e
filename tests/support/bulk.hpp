// A small bulk terminal whose runs can be followed by hand.
#pragma once

#include <algorithm>
#include <hawser/terminal_models/bulk/model.hpp>
#include <hawser/terminal_models/bulk/read.hpp>
#include "checks.hpp"

namespace support {

// A train of 1,000 t takes 1 h, and a ship of 2,000 t takes 2 h. The yard holds 10,000 t.
inline constexpr std::string_view small_terminal = R"(format = 1
run = { length = "100 h" }
terminal = { kind = "export", driven_by = "demand_supply" }
customers = [{}]
[yard]
strips = 1
grids_per_strip = 100
grid = "100 t"
initial_fill = 0
stackers = [{ rate = "1000 t/h" }]
reclaimers = [{ rate = "1000 t/h" }]
[inbound]
interval = "1000 h"
load = "1000 t"
lead_time = "5 h"
sheds = [{}]
machines = [{ rate = "1000 t/h" }]
[outbound]
interval = "1000 h"
load = "2000 t"
lead_time = "5 h"
berths = [{}]
machines = [{ rate = "1000 t/h" }]
)";

inline hawser::bulk::Terminal small_with(const std::vector<hawser::Setting>& settings) {
    return hawser::bulk::read_terminal(hawser::scenario::Document::parse(small_terminal, "small.toml", settings));
}

struct BulkRun {
    hawser::bulk::Log log;
    hawser::Figures figures;

    explicit BulkRun(const hawser::bulk::Terminal& terminal, hawser::bulk::Formulation formulation = {},
                     std::uint64_t seed = 1) {
        hawser::Simulation sim{seed};
        figures = simulate(sim, terminal, formulation, &log).figures;
    }

    /// The first `most` times of one kind of event.
    [[nodiscard]] std::vector<double> times(hawser::bulk::Side side, hawser::bulk::Event::Kind kind,
                                            std::size_t most = 100) const {
        std::vector<double> found;
        for (const auto& event : log.events) {
            if (event.visit.side == side && event.kind == kind && found.size() < most) found.push_back(event.time);
        }
        return found;
    }
};

}  // namespace support
