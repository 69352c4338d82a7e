#include <fmt/format.h>
#include <cctype>
#include <hawser/terminal_models/bulk/picture.hpp>
#include <hawser/terminal_models/detail/bulk/rules/stockyard.hpp>
#include <hawser/terminal_models/rail/model.hpp>
#include <map>
#include "bulk/stories.hpp"

namespace hawser::bulk {

using enum Event::Kind;

std::string heading(std::string name) {
    std::replace_if(name.begin(), name.end(), [](char c) { return c == '_' || c == '.'; }, ' ');
    name[0] = static_cast<char>(std::toupper(static_cast<unsigned char>(name[0])));
    return name;
}

std::vector<Recording::Span> Story::work_between(Time from, Time until, Time end) const {
    end = std::min(end, at(finish));  // A halt while the belt runs out is never lifted.
    std::vector<Recording::Span> spans;
    const auto add = [&](Time begin, Time stop, Activity activity) {
        if (begin < std::min(stop, end)) spans.push_back({begin, std::min(stop, end), activity, label});
    };
    Time clock = at(start);
    Time done = 0;
    for (std::size_t i = 0; i <= halts.size() && clock < end && done < until; ++i) {
        const auto [halt, go_on] = i < halts.size() ? halts[i] : std::pair{forever, forever};
        if (halt < at(start)) continue;
        add(clock + std::max(0.0, from - done), std::min(halt, clock + (until - done)), Activity::working);
        done += halt - clock;
        if (done >= from && done < until) add(halt, go_on, Activity::stopped);
        clock = go_on;
    }
    return spans;
}

std::vector<Recording::Span> Story::stay(Time end) const {
    std::vector<Recording::Span> spans;
    const auto add = [&](Time from, Time until, Activity activity) {
        if (from + 1e-9 < std::min(until, end)) spans.push_back({from, std::min(until, end), activity, {}});
    };
    const Time alongside = at(berth) + visit.approach;
    add(at(berth), alongside, Activity::moving);
    add(alongside, alongside + visit.preparation, Activity::preparing);
    add(alongside + visit.preparation, at(start), Activity::stopped);
    const std::vector<Recording::Span> work = work_between(0, forever, end);
    spans.insert(spans.end(), work.begin(), work.end());
    add(at(finish), at(depart), Activity::moving);
    return spans;
}

std::vector<Story> stories_of(const Terminal& terminal, const Log& log) {
    std::vector<Story> stories;
    std::map<std::pair<Side, std::uint32_t>, std::size_t> positions;
    for (const Event& event : log.events) {
        const Visit& visit = event.visit;
        if (event.kind == turned_away) continue;
        if (positions.try_emplace({visit.side, visit.number}, stories.size()).second) {
            const SideData& data = terminal.sides[visit.side];
            const std::string name = data.schedule ? (*data.schedule)[visit.number - 1].name : "";
            Story& story = stories.emplace_back();
            story.visit = visit;
            story.label = name.empty() ? fmt::format("{} {}", heading(data.words.vehicle), visit.number) : name;
        }
        stories[positions.at({visit.side, visit.number})].times.at(static_cast<std::size_t>(event.kind)) = event.time;
    }
    for (const auto& [time, order] : log.orders) {
        Story& story = stories[positions.at({order.job->visit.side, order.job->visit.number})];
        story.job = order.job;
        if (order.kind == Order::Kind::halt) story.halts.emplace_back(time, forever);
        if (order.kind == Order::Kind::go_on) story.halts.back().second = time;
    }
    return stories;
}

namespace {

void add_series(const Terminal& terminal, const Log& log, Recording& recording) {
    Recording::Series stock{"Stock in the yard", "t"};
    const Stockyard initial{terminal};
    for (std::size_t customer = 0; customer < terminal.customers.size(); ++customer)
        stock.change(0, to_tonnes(initial.taken(customer)));
    PerSide<Recording::Series> waiting;
    for (const Side side : both_sides) {
        const Vocabulary& words = terminal.sides[side].words;
        waiting[side] = {
            fmt::format("{}s waiting ({})", heading(words.vehicle), to_string(side)), words.vehicle + "s", {{0, 0}}};
    }
    for (const Event& event : log.events) {
        const Side side = event.visit.side;
        if (event.kind == arrive || event.kind == berth)
            waiting[side].change(event.time, event.kind == arrive ? 1 : -1);
        if (event.kind == finish)
            stock.change(event.time, to_tonnes(side == Side::inbound ? event.visit.load : -event.visit.load));
    }
    recording.series = {stock, waiting.outbound, waiting.inbound};
}

void add_samples(const Terminal& terminal, const std::vector<Story>& stories, Recording& recording) {
    for (const Side side : {Side::outbound, Side::inbound}) {
        for (const auto& [what, until] : {std::pair{"Waiting time", berth}, {"Turnaround time", depart}}) {
            Recording::Sample sample{fmt::format("{} of {}s", what, terminal.sides[side].words.vehicle), "h"};
            for (const Story& story : stories) {
                const Time time = story.at(until);
                if (story.visit.side == side && time >= terminal.warmup && time != forever)
                    sample.values.push_back(time - story.visit.arrival);
            }
            if (!sample.values.empty()) recording.samples.push_back(std::move(sample));
        }
    }
}

void add_lanes(const Terminal& terminal, const std::vector<Story>& stories, Recording& recording) {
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
    for (const Story& story : stories) {
        if (!story.job) continue;
        append(places[story.visit.side][story.job->place], story.stay(recording.end));
        for (const Duty& duty : story.job->duties)
            append(machines[duty.machine], story.work_between(duty.from, duty.until, recording.end));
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

Recording picture(const Terminal& terminal, const Log& log) {
    Recording recording;
    recording.time_unit = "h";
    recording.warmup = terminal.warmup;
    recording.end = terminal.warmup + terminal.length;
    const Side by_water = terminal.kind == Kind::export_terminal ? Side::outbound : Side::inbound;
    const std::string side = to_string(by_water);
    recording.headline = {"throughput_t", side + "_served", side + "_wait_mean_h", side + "_turnaround_mean_h",
                          "utilisation." + terminal.sides[by_water].words.machine};
    const std::vector<Story> stories = stories_of(terminal, log);
    add_series(terminal, log, recording);
    add_samples(terminal, stories, recording);
    add_lanes(terminal, stories, recording);
    if (terminal.approach) rail::draw(log.approach, terminal.approach->time_unit, recording);
    recording.scene = scene_of(terminal, stories);
    return recording;
}

}  // namespace hawser::bulk
