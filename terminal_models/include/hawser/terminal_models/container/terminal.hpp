// The automated container terminal of Duinkerken, Ottjes and Lodewijks, as data and as member models.
// Times are in seconds, lengths in metres, and numbers count from 0.
#pragma once

#include <hawser/engine/random/distribution.hpp>
#include <hawser/studies/experiment/recording.hpp>
#include <hawser/studies/members/federation.hpp>
#include <hawser/terminal_models/scenario/document.hpp>

namespace hawser::container {

struct Terminal {
    struct Ships {
        int count = 1;
        Distribution interval;
        Time mooring = 0;  ///< Unmooring takes as long.
        int holds = 1;     ///< Holds are assigned to the cranes in turn.
        Distribution unloads;
        Distribution loads;
        double empty_share = 0;
        int category_size = 1;
    } ships;

    struct Quay {
        int cranes = 1;
        int queue = 1;  ///< AGVs in a crane's lane, up to and under the crane.
        Distribution cycle;
        Time handover = 0;
    } quay;

    struct Stack {
        int lanes = 1;  ///< The stack for empties is one more lane.
        int transfer_points = 1;
        int rows = 1;
        int tiers = 1;
        int export_bays = 1;  ///< Nearest to the quay.
        int import_bays = 1;
        double bay_length = 0;
        double crane_speed = 1;
        Distribution handling;  ///< To pick up or set down.
        Time import_dwell = 0;
        std::optional<Distribution> import_dwells{};                     ///< If set, in place of `import_dwell`.
        Distribution export_dwell = Distribution::constant(2 * 86'400);  ///< Only with a gate.
        bool trucks_first = false;  ///< A stacking crane serves trucks before AGVs.

        [[nodiscard]] int export_room() const { return rows * tiers * export_bays; }
        [[nodiscard]] int import_room() const { return rows * tiers * import_bays; }
    } stack;

    struct Transport {
        int agvs = 1;
        double speed = 1;
        double cell = 1;  ///< The width of a stacking lane, and the room that one AGV takes.
        double turn = 0;  ///< Between the quay and the stack, at either end.
    } transport;

    struct Control {
        bool load_categories = false;
        int agvs_per_crane = 1;  ///< The most AGVs that work for one crane at a time.
    } control;

    struct TruckGate {
        int lanes = 1;
        Distribution service;
        Time drive = 0;  ///< From the gate to the stack, and again back.
        Time opens = 0;  ///< A time of day.
        Time open_for = 86'400;
    };
    std::optional<TruckGate> gate{};

    Time warmup = 0;       ///< From `lead_in`.
    Time time_of_day = 0;  ///< At time 0.

    /// The berths or quays, call list, channel and rules, which only a scenario can give. Null is one berth.
    struct Port;
    std::shared_ptr<const Port> port{};

    /// What a run that keeps a log has in it.
    struct Logging {
        /// The steps of single cranes, AGVs and containers are logged only between these times.
        Time from = 0;
        Time until = forever;
        bool calls =
            false;  ///< Adds an entry for each ship that is no Step, and that `picture` needs to draw the port.
    } logging{};

    /// The whole days before the ships' time 0, in which only the first exports come. 0 without a gate.
    [[nodiscard]] Time lead_in() const;
    [[nodiscard]] Time measured_from() const { return lead_in() + warmup; }
    /// The time itself if the gate is open then. The closed hours are spread evenly over the opening hours before or
    /// after them.
    enum class Shift : std::uint8_t { earlier, later };
    [[nodiscard]] Time in_opening_hours(Time time, Shift shift) const;

    /// Each traffic lane has a cell beside every stacking lane and the empties.
    [[nodiscard]] int cells() const { return stack.lanes + 1; }
    /// A crane's cell on its quay lane. Cranes are spread over the last three quarters, leaving room to queue.
    [[nodiscard]] int cell_of_crane(int crane) const {
        return cells() * ((3 * crane) + quay.cranes + 1) / (4 * quay.cranes);
    }
    [[nodiscard]] int stack_traffic_lanes() const { return (quay.cranes + 1) / 2; }
};

/// Throws InputError. docs/scenarios.md lists the keys.
[[nodiscard]] Terminal read_terminal(const scenario::Document& document);

/// The members quay, containers, stack, transport and control, and gate if the terminal has one. A run ends when the
/// last ship has left, its containers are stacked, and any trucks have fetched all imports.
[[nodiscard]] Federation federation_of(const Terminal& terminal);

/// The briefing that the command sends to a program that plays a member: the scenario, and its settings.
struct ScenarioText {
    std::string file;
    std::string text;
    std::vector<std::string> keys;
    std::vector<std::string> values;

    auto fields() { return std::tie(file, text, keys, values); }
};
[[nodiscard]] Terminal read_terminal(const ScenarioText& scenario);

/// Plays a member beside `hawser run --distributed`, as hawser::play_member does. `Kind` is made from the Terminal.
template <class Kind>
void play_beside_command(std::string_view member) {
    play_briefed_member<ScenarioText>(
        member, [](const ScenarioText& scenario) { return std::make_unique<Kind>(read_terminal(scenario)); });
}

/// The recording for the report. The run must have kept a log.
[[nodiscard]] Recording picture(const Terminal& terminal, const Federation::Outcome& outcome);

}  // namespace hawser::container
