// The port in front of a container terminal, as data. It is described as one side of a bulk terminal without a yard,
// and so has that terminal's keys, parts and figures. Its clock counts hours from Terminal::lead_in.
#pragma once

#include <hawser/terminal_models/container/terminal.hpp>
#include "bulk/process/terminal_parts.hpp"
#include "bulk/read/reader.hpp"
#include "bulk/views/visit_history.hpp"
#include "container/member_support.hpp"

namespace hawser::container {

struct Terminal::Port {
    bulk::Terminal data;
    std::optional<std::size_t> cranes_per_ship{};
    double unload_share = 0.5;  ///< Of a listed call that gives only the sum of its moves.
    /// Set if the scenario has rules.
    std::function<bulk::StartedTerminal(Simulation&, const bulk::Terminal&, port::Storage&)> start_with_rules{};

    [[nodiscard]] int unloads_of(const bulk::Call& call) const {
        return static_cast<int>(std::lround(call.unloads.value_or(unload_share * port::to_tonnes(call.load))));
    }
};

/// The port with the terminal's present cranes and times.
[[nodiscard]] bulk::Terminal describe_port(const Terminal& terminal);

[[nodiscard]] inline bool takes_several_ships(const bulk::Terminal& port) {
    return port.sides.inbound.has_quays || port.sides.inbound.places.size() > 1;
}

/// Reads all keys, but leaves the rules themselves to the caller.
[[nodiscard]] Terminal read_keys(const scenario::Document& document, scenario::Notes& notes, bulk::RuleNeeds needs);

/// An entry of the joint log, with what happened to one ship. Times are on the port's clock.
struct CallEntry {
    int ship = 0;
    int unloads = 0;
    int loads = 0;
    int cranes = 0;  ///< 0 if the ship was never called.
    int place = 0;
    std::uint32_t ship_class = 0;
    double position = 0;
    port::Hull hull{};
    Time arrival = 0;
    Time called = forever;
    Time departure = 0;                                                                        ///< As in a Visit.
    std::array<Time, 7> times{forever, forever, forever, forever, forever, forever, forever};  ///< By Event::Kind.
    port::Waits waits{};

    Time& at(bulk::Event::Kind kind) { return times.at(static_cast<std::size_t>(kind)); }
    [[nodiscard]] Time at(bulk::Event::Kind kind) const { return times.at(static_cast<std::size_t>(kind)); }
    [[nodiscard]] bulk::VisitHistory history(const bulk::Terminal& port) const;
};
[[nodiscard]] std::string to_string(const CallEntry& call);
/// The calls of a run with Terminal::Logging::calls.
[[nodiscard]] std::vector<bulk::VisitHistory> calls_in(const std::vector<LogEntry>& log, const bulk::Terminal& port);

}  // namespace hawser::container
