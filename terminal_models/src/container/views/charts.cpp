// Turns the log of a container terminal into the report's charts of ships, stock and trucks, and the table of calls.
#include <fmt/format.h>
#include <unordered_map>
#include "bulk/views/result_tables.hpp"
#include "container/views/views.hpp"

namespace hawser::container {

namespace {

using bulk::Event;

/// A user's member may log other entries too.
bool is_step(const LogEntry& entry) {
    if (entry.bytes.size() != sizeof(Step)) return false;
    const auto step = entry.as<Step>();
    return step.kind >= Step::Kind::ship_arrives && step.kind <= Step::Kind::onto_truck &&
           entry.text == to_string(step);
}

/// For a log without calls, as from a member that replaces `containers`.
std::vector<bulk::VisitHistory> calls_from_steps(const RunHistory& run) {
    std::map<int, CallEntry> ships;
    const Time mooring = run.terminal.ships.mooring / hour;
    for (const auto& [time, step] : run.steps) {
        if (step.kind > Step::Kind::ship_leaves) continue;
        CallEntry& call = ships[step.who];
        const Time hours = (time - run.lead_in) / hour;
        call.ship = step.who;
        if (step.kind == Step::Kind::ship_arrives) call.arrival = call.at(Event::Kind::arrive) = hours;
        if (step.kind == Step::Kind::ship_berths) {
            call.called = call.at(Event::Kind::berth) = std::max(call.arrival, hours - mooring);
            call.at(Event::Kind::start) = hours;
            call.cranes = 1;
            call.place = step.where;
        }
        if (step.kind == Step::Kind::ship_leaves) {
            call.at(Event::Kind::finish) = hours;
            call.at(Event::Kind::depart) = call.at(Event::Kind::clear) = hours + (call.departure = mooring);
        }
    }
    std::vector<bulk::VisitHistory> calls;
    calls.reserve(ships.size());
    for (const auto& [number, call] : ships) calls.push_back(call.history(run.port));
    return calls;
}

void add_ships(const RunHistory& run, Recording& recording) {
    std::vector<std::pair<Time, int>> changes;
    for (const bulk::VisitHistory& call : run.calls) {
        if (call.end_of_wait() <= call.visit.arrival + 1e-9) continue;
        changes.emplace_back(run.seconds(call.visit.arrival), 1);
        if (call.end_of_wait() != forever) changes.emplace_back(run.seconds(call.end_of_wait()), -1);
    }
    std::ranges::sort(changes);
    Recording::Series& waiting = recording.series.emplace_back(Recording::Series{"Ships waiting", "ships", {{0, 0}}});
    for (const auto& [time, change] : changes) waiting.change(time, change);

    Recording in_hours;
    in_hours.end = (run.end - run.lead_in) / hour;
    add_charts_of_calls(run.port, run.calls, in_hours);
    recording.samples = std::move(in_hours.samples);
    recording.scatters = std::move(in_hours.scatters);
    recording.place_charts = std::move(in_hours.place_charts);
    for (Recording::PlaceChart& chart : recording.place_charts) {
        for (Recording::PlaceChart::Piece& piece : chart.pieces) {
            piece.from = run.seconds(piece.from);
            piece.until = run.seconds(piece.until);
        }
    }
}

/// The share of one area of one stacking lane that is taken, from the warm-up until the last ship is done.
struct AreaUse {
    void set(Time time, int now_held, Time from, Time until) {
        const Time within = std::clamp(time, from, until);
        integral += held * (within - std::max(since, from));
        if (time >= from) most = std::max({most, held, now_held});
        since = within;
        held = now_held;
    }

    int held = 0;
    int most = 0;
    Time since = 0;
    double integral = 0;
};

void add_stock(const RunHistory& run, Recording& recording) {
    const Terminal::Stack& stack = run.terminal.stack;
    const Time from = run.terminal.measured_from();
    const Time until = std::max(from, std::min(run.end, recording.active_until));
    const std::array rooms{stack.export_room(), stack.import_room()};
    std::array series{Recording::Series{"Export areas full", "%", {{0, 0}}},
                      Recording::Series{"Import areas full", "%", {{0, 0}}}};
    std::vector<std::array<AreaUse, 2>> lanes(static_cast<std::size_t>(stack.lanes));
    for (const auto& [time, step] : run.steps) {
        if (step.kind != Step::Kind::stock || step.who == stack.lanes) continue;
        for (const std::size_t area : {0U, 1U}) {
            AreaUse& use = at(lanes, step.who).at(area);
            const int held = area == 0 ? step.where : step.index;
            if (held != use.held)
                series.at(area).change(time, 100.0 * (held - use.held) / rooms.at(area) / stack.lanes);
            use.set(time, held, from, until);
        }
    }
    recording.series.insert(recording.series.end(), series.rbegin(), series.rend());

    Recording::Table& table = recording.tables.emplace_back(
        Recording::Table{"How full each block is, with the slots that are booked",
                         {{"Stacking lane", "Imports, mean", "Imports, peak", "Exports, mean", "Exports, peak"}}});
    for (std::array<AreaUse, 2>& lane : lanes) {
        table.rows.push_back({std::to_string(table.rows.size())});
        for (const std::size_t area : {1U, 0U}) {
            AreaUse& use = lane.at(area);
            use.set(until, use.held, from, until);
            for (const double held : {until > from ? use.integral / (until - from) : 0, static_cast<double>(use.most)})
                table.rows.back().push_back(fmt::format("{:.0f}%", 100 * held / rooms.at(area)));
        }
    }
}

void add_trucks(const RunHistory& run, Recording& recording) {
    Recording::Series at_gate{"Trucks at the gate", "trucks", {{0, 0}}};
    Recording::Series inside{"Trucks inside the terminal", "trucks", {{0, 0}}};
    Recording::Sample turns{"Turn time of trucks", "min"};
    std::unordered_map<int, Time> arrivals;
    for (const auto& [time, step] : run.steps) {
        if (step.kind == Step::Kind::truck_arrives) {
            arrivals[step.who] = time;
            at_gate.change(time, 1);
        } else if (step.kind == Step::Kind::truck_passes_gate) {
            at_gate.change(time, -1);
            inside.change(time, 1);
        } else if (step.kind == Step::Kind::truck_leaves) {
            inside.change(time, -1);
            if (run.terminal.warmup == 0 || arrivals[step.who] >= recording.warmup)
                turns.values.push_back((time - arrivals[step.who]) / 60);
        }
    }
    if (turns.values.empty()) return;
    recording.series.insert(recording.series.end(), {at_gate, inside});
    recording.samples.insert(recording.samples.begin(), turns);
}

Recording::Calls table_of_calls(const bulk::Terminal& port, const Federation::Outcome& outcome) {
    bulk::Log log;
    log.end = forever;
    return bulk::calls_of(port, log, calls_in(outcome.log, port));
}

}  // namespace

RunHistory::RunHistory(const Terminal& of_terminal, const Federation::Outcome& outcome)
    : terminal(of_terminal), port(describe_port(terminal)), lead_in(terminal.lead_in()), end(outcome.end),
      calls(calls_in(outcome.log, port)) {
    for (const LogEntry& entry : outcome.log) {
        if (is_step(entry)) steps.push_back({entry.time, entry.as<Step>()});
    }
    if (calls.empty()) calls = calls_from_steps(*this);
    std::erase_if(calls, [](const bulk::VisitHistory& call) { return call.at(Event::Kind::turned_away) != forever; });
}

Recording picture(const Terminal& terminal, const Federation::Outcome& outcome) {
    const RunHistory run{terminal, outcome};
    Recording recording;
    recording.time_unit = "s";
    recording.warmup = std::min(terminal.measured_from(), run.end);
    recording.end = run.end;
    recording.active_from = run.lead_in;
    for (const auto& [time, step] : run.steps) {
        if (terminal.gate && step.kind == Step::Kind::ship_leaves) recording.active_until = time;
    }
    if (run.port.start) recording.start = *run.port.start - run.lead_in;
    recording.headline = {"containers_moved", "time_in_port_mean_h", "quay_crane_moves_per_hour", "stack_occupancy_max",
                          terminal.gate ? "truck_turn_mean_min" : "utilisation.quay_crane"};
    recording.calls = table_of_calls(run.port, outcome);
    for (auto& [arrival, row] : recording.calls.rows) arrival = run.seconds(arrival);
    add_ships(run, recording);
    add_stock(run, recording);
    add_trucks(run, recording);
    add_replay(run, recording);
    recording.tables.push_back({"Messages between the members", outcome.messages.rows()});
    return recording;
}

void list_calls(const Terminal& terminal, const Federation::Outcome& outcome, std::size_t replication, bool with_header,
                const AddRow& add_row) {
    const bulk::Terminal port = describe_port(terminal);
    bulk::list_calls(table_of_calls(port, outcome), replication, with_header, add_row);
}

}  // namespace hawser::container
