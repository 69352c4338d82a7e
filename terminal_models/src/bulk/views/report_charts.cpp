// The report's time series, histograms and Gantt chart of a bulk terminal.
#include <fmt/format.h>
#include <hawser/terminal_models/bulk/picture.hpp>
#include <hawser/terminal_models/rail/model.hpp>
#include <set>
#include "bulk/views/result_tables.hpp"

namespace hawser::bulk {

using enum Event::Kind;

namespace {

void add_series(const Terminal& terminal, const Log& log, Recording& recording) {
    Recording::Series stock{"Stock in the yard", "t"};
    Kilograms initial = 0;
    for (const Lot& pile : first_piles(terminal, log)) initial += pile.mass;
    stock.change(0, to_tonnes(initial));
    std::set<std::pair<Side, std::uint32_t>> queue;
    PerSide<Recording::Series> waiting;
    for (const Side side : both_sides) {
        const Vocabulary& words = terminal.sides[side].words;
        waiting[side] = {
            fmt::format("{}s waiting ({})", heading(words.vehicle), to_string(side)), words.vehicle + "s", {{0, 0}}};
    }
    for (const Event& event : log.events) {
        const Side side = event.visit.side;
        const std::pair key{side, event.visit.number};
        if (event.kind == arrive ? queue.insert(key).second : queue.erase(key) > 0)
            waiting[side].change(event.time, event.kind == arrive ? 1 : -1);
        if (event.kind == finish)
            stock.change(event.time, to_tonnes(side == Side::inbound ? event.visit.load : -event.visit.load));
    }
    if (terminal.has_yard()) recording.series = {stock};
    for (const Side side : {sea_side(terminal), opposite(sea_side(terminal))}) {
        if (!terminal.sides[side].places.empty()) recording.series.push_back(waiting[side]);
    }
}

void add_samples(const Terminal& terminal, const std::vector<VisitHistory>& histories, Recording& recording) {
    for (const Side side : {sea_side(terminal), opposite(sea_side(terminal))}) {
        for (const auto& [what, until] :
             {std::pair{"Waiting time", berth}, {"Turnaround time", terminal.uses_channel(side) ? clear : depart}}) {
            Recording::Sample sample{fmt::format("{} of {}s", what, terminal.sides[side].words.vehicle), "h"};
            Recording::Scatter scatter{sample.name + ", one by one", sample.unit};
            for (const VisitHistory& history : histories) {
                const Time time = history.at(until);
                if (history.visit.side != side || time < terminal.warmup || time == forever) continue;
                sample.values.push_back(time - history.visit.arrival);
                const std::optional<Time> measured =
                    until == berth ? history.measured.wait : history.measured.turnaround;
                if (!measured) continue;
                sample.measured.push_back(*measured);
                scatter.points.push_back({*measured, sample.values.back(), history.label});
            }
            if (!scatter.points.empty()) recording.scatters.push_back(std::move(scatter));
            if (!sample.values.empty()) recording.samples.push_back(std::move(sample));
        }
    }
}

/// The berth plan of each continuous quay, from the ship's call on.
void add_berth_plans(const Terminal& terminal, const std::vector<VisitHistory>& histories, Recording& recording) {
    for (const Side side : both_sides) {
        const SideData& data = terminal.sides[side];
        for (std::size_t place = 0; place < data.places.size(); ++place) {
            Recording::PlaceChart plan{
                fmt::format("{} quay {}, in metres: the berth plan", data.words.vehicle, place + 1)};
            for (const VisitHistory& history : histories) {
                if (history.visit.side != side || !history.job || history.job->place != place || !history.job->position)
                    continue;
                plan.pieces.push_back({history.called, std::min(history.at(depart), recording.end),
                                       *history.job->position, *history.job->position + history.visit.hull.length,
                                       history.label});
            }
            std::ranges::sort(plan.pieces, {}, &Recording::PlaceChart::Piece::from);
            if (!plan.pieces.empty()) recording.place_charts.push_back(std::move(plan));
        }
    }
}

void add_lanes(const Terminal& terminal, const std::vector<VisitHistory>& histories, Recording& recording) {
    PerSide<std::vector<Recording::Lane>> places;
    for (const Side side : both_sides) {
        const Vocabulary& words = terminal.sides[side].words;
        for (std::size_t place = 1; place <= terminal.sides[side].places.size(); ++place) {
            places[side].push_back({fmt::format("{} {} {}", heading(words.vehicle), words.place, place)});
        }
    }
    std::vector<Recording::Lane> machines;
    machines.reserve(terminal.machines.size());
    for (const Machine& machine : terminal.machines) machines.push_back({heading(machine.name)});
    const auto append = [](Recording::Lane& lane, const std::vector<Recording::Span>& spans) {
        lane.spans.insert(lane.spans.end(), spans.begin(), spans.end());
    };
    for (const VisitHistory& history : histories) {
        if (!history.job) continue;
        if (!history.job->position) append(places[history.visit.side][history.job->place], history.stay(recording.end));
        for (const Duty& duty : history.job->duties)
            append(machines[duty.machine], history.work_between(duty.from, duty.until, recording.end));
    }
    for (const Side side : both_sides) {  // The ships at a continuous quay are in its berth plan.
        if (terminal.sides[side].has_quays)
            std::erase_if(places[side], [](const Recording::Lane& lane) { return lane.spans.empty(); });
    }
    // From the water to the land, as in the replay.
    const auto& [in, out] = terminal.sides;
    recording.lanes = places.outbound;
    for (const auto* const group : {&out.machines, &out.yard_machines, &in.yard_machines, &in.machines}) {
        for (const std::size_t machine : *group) recording.lanes.push_back(machines[machine]);
    }
    recording.lanes.insert(recording.lanes.end(), places.inbound.begin(), places.inbound.end());
    for (Recording::Lane& lane : recording.lanes) {
        std::sort(lane.spans.begin(), lane.spans.end(), [](const auto& a, const auto& b) { return a.from < b.from; });
    }
}

}  // namespace

void add_charts_of_calls(const Terminal& terminal, const std::vector<VisitHistory>& histories, Recording& recording) {
    add_samples(terminal, histories, recording);
    add_berth_plans(terminal, histories, recording);
}

Recording picture(const Terminal& terminal, const Log& log) {
    Recording recording;
    recording.time_unit = "h";
    recording.start = terminal.start;
    recording.warmup = terminal.warmup;
    recording.end = log.end.value_or(terminal.warmup + terminal.length);
    const std::string side = to_string(sea_side(terminal));
    recording.headline = {cargo_kpi(sea_side(terminal)), side + "_served", side + "_wait_mean_h",
                          side + "_turnaround_mean_h",
                          "utilisation." + terminal.sides[sea_side(terminal)].words.machine};
    if (terminal.cost_per_year > 0) recording.headline.emplace_back("cost_per_year");
    std::vector<VisitHistory> histories = histories_of(terminal, log);
    recording.calls = calls_of(terminal, log, histories);
    // The sea side comes first.
    std::ranges::stable_sort(recording.calls.rows, {},
                             [&](const auto& row) { return row.second.front() != Recording::Cell{side}; });
    std::erase_if(histories, [](const VisitHistory& history) { return history.at(turned_away) != forever; });
    add_series(terminal, log, recording);
    add_charts_of_calls(terminal, histories, recording);
    add_lanes(terminal, histories, recording);
    if (terminal.approach) rail::draw(log.approach, terminal.approach->time_unit, recording);
    recording.scene = scene_of(terminal, log, histories, recording.end);
    return recording;
}

}  // namespace hawser::bulk
