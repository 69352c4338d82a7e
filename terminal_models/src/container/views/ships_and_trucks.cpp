// Draws the ships and trucks of a container terminal's replay, and their queues.
#include <fmt/format.h>
#include <map>
#include "bulk/views/result_tables.hpp"
#include "container/views/layout.hpp"

namespace hawser::container {

namespace {

Scene::Row& add_row(Scene& scene, std::string label) {
    constexpr double height = 24;
    scene.height += height + 2;
    return scene.rows.emplace_back(Scene::Row{{0, scene.height - height, scene.width, height}, std::move(label)});
}

/// The left end and the length. Continuous quays are drawn to scale, and berths all alike.
std::pair<double, double> extent_of(const bulk::VisitHistory& call, const bulk::SideData& ships) {
    constexpr double left = 0.2 * Layout::width;
    constexpr double span = 0.74 * Layout::width;
    double before = 0;
    double whole = 0;
    for (std::size_t place = 0; place < ships.places.size(); ++place) {
        const double size = ships.has_quays ? ships.room(place).length : 1;
        whole += size;
        before += place < call.job->place ? size : 0;
    }
    const double length = ships.has_quays ? call.visit.hull.length : (ships.places.size() > 1 ? 0.95 : 1);
    return {left + (span * (before + call.job->position.value_or(0)) / whole), span * length / whole};
}

void draw_ships(const RunHistory& run, Recording& recording) {
    using enum bulk::Event::Kind;
    Scene& scene = recording.scene;
    const bulk::SideData& ships = run.port.sides.inbound;
    Scene::Row& queue = add_row(scene, "Ships waiting");
    std::vector<Recording::Lane> berths;
    for (std::size_t place = 1; !ships.has_quays && place <= ships.places.size(); ++place)
        berths.push_back({fmt::format("Berth {}", place)});
    for (const bulk::VisitHistory& call : run.calls) {
        const auto is_shown = [&](Time from, Time until) {
            return run.seconds(from) <= scene.until && run.seconds(until) >= scene.from;
        };
        if (is_shown(call.visit.arrival, call.end_of_wait())) {
            queue.tokens.push_back({run.seconds(call.visit.arrival), std::min(run.seconds(call.end_of_wait()), run.end),
                                    call.visit.number, Activity::waiting, call.label, remark_on(run.port, call)});
        }
        if (!call.job || call.job->place >= ships.places.size()) continue;
        const auto [left, length] = extent_of(call, ships);
        Scene::Sprite ship{Scene::Look::ship, length, 40, call.label};
        ship.remark = remark_on(run.port, call);
        for (const Recording::Span& span : call.stay((run.end - run.lead_in) / hour)) {
            if (!berths.empty())
                berths[call.job->place].spans.push_back(
                    {run.seconds(span.from), run.seconds(span.until), span.activity, span.label});
            if (span.from < call.at(berth) + call.transit) continue;
            for (const Time hours : {span.from, span.until})
                ship.poses.push_back({run.seconds(hours), left + (length / 2), 38, span.activity});
        }
        // Under the cranes, which are drawn last.
        if (is_shown(call.at(berth), call.at(depart)) && !ship.poses.empty())
            scene.sprites.insert(scene.sprites.begin(), std::move(ship));
    }
    for (Recording::Lane& lane : berths) std::ranges::sort(lane.spans, {}, &Recording::Span::from);
    recording.lanes.insert(recording.lanes.begin(), berths.begin(), berths.end());
}

void draw_trucks(const RunHistory& run, Scene& scene) {
    struct Trip {
        Time arrives = forever;
        Time passes = forever;
        Time at_lane = forever;
        Time leaves = forever;
        int lane = 0;
    };
    std::map<int, Trip> by_container;
    for (const auto& [time, step] : run.steps) {
        if (step.kind == Step::Kind::truck_arrives && time <= scene.until) by_container[step.who].arrives = time;
        const auto found = step.kind > Step::Kind::truck_arrives ? by_container.find(step.who) : by_container.end();
        if (found == by_container.end()) continue;
        Trip& trip = found->second;
        if (step.kind == Step::Kind::truck_passes_gate) trip.passes = time;
        if (step.kind == Step::Kind::truck_at_lane) std::tie(trip.at_lane, trip.lane) = std::pair{time, step.where};
        if (step.kind == Step::Kind::truck_leaves) trip.leaves = time;
        if (trip.leaves < scene.from) by_container.erase(found);
    }
    std::vector<std::pair<int, Trip>> trips{by_container.begin(), by_container.end()};
    std::ranges::stable_sort(trips, {}, [](const auto& trip) { return trip.second.arrives; });

    const Layout layout{run.terminal};
    add_row(scene, "Trucks at the gate");
    add_row(scene, "Trucks inside");
    for (std::size_t order = 0; const auto& [container, trip] : trips) {
        const std::string name = fmt::format("Truck.{}", container + 1);
        const Time passes = std::min(trip.passes, run.end);
        const Time leaves = std::min(trip.leaves, run.end);
        scene.rows.end()[-2].tokens.push_back({trip.arrives, passes, ++order, Activity::waiting, name, "at the gate"});
        scene.rows.back().tokens.push_back(
            {passes, leaves, order, Activity::preparing, name, "at the stack, or driving"});
        if (trip.at_lane == forever) continue;
        const double x = layout.stack_x(trip.lane) + (layout.cell * 0.25 * ((container % 3) - 1));
        const double y = layout.stack_top + Layout::stack_depth + 16;
        scene.sprites.push_back(
            {Scene::Look::vehicle,
             layout.cell * 0.22,
             14,
             fmt::format("Truck {}", container + 1),
             {{trip.at_lane, x, y, Activity::preparing},
              {std::max(trip.at_lane, leaves - run.terminal.gate.value().drive), x, y, Activity::preparing}}});
    }
    std::ranges::stable_sort(scene.rows.back().tokens, {}, &Scene::Row::Token::from);
}

}  // namespace

void add_ships_and_trucks(const RunHistory& run, Recording& recording) {
    draw_ships(run, recording);
    if (run.terminal.gate) draw_trucks(run, recording.scene);
}

}  // namespace hawser::container
