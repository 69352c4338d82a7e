// An import terminal with room to spare, whose ships come from a list and whose trains take no part.
#pragma once

#include "bulk.hpp"
#include "scratch.hpp"

namespace support {

inline constexpr std::string_view small_port = R"(format = 1
run = { length = "30 days" }
terminal = { kind = "import", driven_by = "yard_supply" }
customers = [{ name = "A" }]
[yard]
strips = 1
grids_per_strip = 1000
grid = "1000 t"
initial_fill = 0
storage_period = "100 days"
stackers = [{ rate = "9000 t/h", count = 2 }]
reclaimers = [{ rate = "1000 t/h" }]
[outbound]
load = "1000 t"
sheds = [{}]
machines = [{ rate = "1000 t/h" }]
[inbound]
berths = [{}]
machines = [{ rate = "1000 t/h" }]
)";

struct ListedPort {
    hawser::scenario::Notes notes;
    hawser::bulk::Terminal terminal;

    explicit ListedPort(const std::string& list, std::vector<hawser::Setting> settings = {}) {
        const Scratch scratch;
        settings.push_back({"inbound.schedule", scratch.write("calls", list)});
        terminal =
            hawser::bulk::read_terminal(hawser::scenario::Document::parse(small_port, "port.toml", settings), &notes);
    }

    [[nodiscard]] std::string warnings() const {
        std::string all;
        for (const std::string& warning : notes.warnings) all += warning + "\n";
        return all;
    }
};

}  // namespace support
