// Draws the ground, the stack, the cranes and the AGVs of a container terminal's replay, and their timeline.
#include <fmt/format.h>
#include <algorithm>
#include <cmath>
#include "container/views/layout.hpp"

namespace hawser::container {

namespace {

using Look = Scene::Look;
using Kind = Step::Kind;

constexpr double width = Layout::width;
constexpr double margin = Layout::margin;
constexpr double shore = Layout::shore;
constexpr double stack_depth = Layout::stack_depth;

Activity activity_of(AgvState state) {
    constexpr std::array activities{Activity::idle,    Activity::moving,    Activity::working,  Activity::stopped,
                                    Activity::waiting, Activity::preparing, Activity::preparing};
    return activities.at(static_cast<std::size_t>(state));
}

/// Leaves out a pose that lies on the way to the next.
void add_pose(std::vector<Scene::Pose>& poses, const Scene::Pose& next) {
    if (!poses.empty() && poses.back().time == next.time && poses.back().x == next.x && poses.back().y == next.y)
        poses.pop_back();
    if (poses.size() >= 2) {
        const Scene::Pose& from = poses[poses.size() - 2];
        const Scene::Pose& middle = poses.back();
        const double share = next.time > from.time ? (middle.time - from.time) / (next.time - from.time) : 0;
        const double off =
            std::hypot(std::lerp(from.x, next.x, share) - middle.x, std::lerp(from.y, next.y, share) - middle.y);
        if (from.activity == middle.activity && off < 0.01) poses.pop_back();
    }
    poses.push_back(next);
}

void add_span(Recording::Lane& lane, Time time, Activity activity) {
    std::vector<Recording::Span>& spans = lane.spans;
    if (!spans.empty() && spans.back().until == forever) spans.back().until = time;
    if (!spans.empty() && spans.back().from == time) spans.pop_back();
    if (!spans.empty() && spans.back().until == time && spans.back().activity == activity) {
        spans.back().until = forever;
    } else if (activity != Activity::idle) {
        spans.push_back({time, forever, activity});
    }
}

class ReplayBuilder {
public:
    ReplayBuilder(const RunHistory& run, Recording& recording)
        : terminal_(run.terminal), layout_(terminal_), recording_(recording), scene_(recording.scene) {
        scene_.from = std::min(terminal_.logging.from, run.end);
        scene_.until = std::min(terminal_.logging.until, run.end);
        idle_.steps = {{scene_.from, static_cast<double>(terminal_.transport.agvs)}};
        held_.steps = {{scene_.from, 0}};
        draw_ground();
    }

    void follow(Time time, const Step& step) {
        const auto activity = static_cast<Activity>(step.index);
        if (time > scene_.until) return;
        if (step.kind == Kind::stock) {
            const double scale = step.who < terminal_.stack.lanes ? 1 : 0.25;
            fill(at(scene_.gauges, 2 * step.who), time, scale * step.where / terminal_.stack.export_room());
            fill(at(scene_.gauges, (2 * step.who) + 1), time, scale * step.index / terminal_.stack.import_room());
        }
        if (step.kind == Kind::quay_crane) {
            std::vector<Scene::Pose>& poses = at(quay_cranes_, step.who).poses;
            if (poses.back().activity == Activity::waiting) crane_waits_.push_back(time - poses.back().time);
            add_pose(poses, {time, poses.back().x, poses.back().y, activity});
            add_span(at(recording_.lanes, step.who), time, activity);
        }
        if (step.kind == Kind::stacking_crane) {
            const double depth = stack_depth * step.where / (terminal_.stack.export_bays + terminal_.stack.import_bays);
            add_pose(at(stacking_cranes_, step.who).poses,
                     {time, layout_.stack_x(step.who), layout_.stack_top + depth,
                      activity == Activity::moving ? Activity::working : activity});
        }
        if (step.kind >= Kind::agv_state && step.kind <= Kind::agv_at_gate) follow_agv(time, step);
    }

    void finish() {
        for (Recording::Lane& lane : recording_.lanes) add_span(lane, scene_.until, Activity::idle);
        for (Agv& agv : agvs_) {
            if (!agv.sprite.poses.empty()) stacking_cranes_.push_back(std::move(agv.sprite));
        }
        const bool is_whole = scene_.from == 0 && scene_.until == recording_.end;
        const std::string when = is_whole ? "" : ", in the replay";
        recording_.samples.push_back({"Quay cranes' waits for an AGV" + when, "s", std::move(crane_waits_)});
        if (idle_.steps.size() > 1 || held_.steps.size() > 1) {
            if (is_whole) recording_.series.insert(recording_.series.end(), {idle_, held_});
            recording_.samples.push_back({"AGV stays at a transfer point" + when, "s", std::move(stays_)});
            recording_.remark =
                "An AGV is moving when empty, working when loaded, stopped behind another, and preparing at a crane.";
        } else {
            recording_.lanes.resize(quay_cranes_.size());  // No member logs the AGVs.
        }
        if (!is_whole) recording_.remark += " Cranes and AGVs are shown only for the days of the replay.";
        for (auto* const group : {&stacking_cranes_, &quay_cranes_}) {
            for (Scene::Sprite& sprite : *group) {
                const Scene::Pose last = sprite.poses.back();
                sprite.poses.push_back({std::max(last.time, scene_.until), last.x, last.y, last.activity});
                scene_.sprites.push_back(std::move(sprite));
            }
        }
    }

private:
    struct Agv {
        Scene::Sprite sprite;
        AgvState state = AgvState::idle;
        Time since = 0;
        std::optional<Scene::Pose> heading{};  // Where the AGV will be at the end of its present drive.
    };

    /// Only the last share of an instant shows, and of those before the replay.
    void fill(Scene::Gauge& gauge, Time time, double share) const {
        time = std::max(time, scene_.from);
        if (!gauge.shares.empty() && gauge.shares.back().time == time) gauge.shares.pop_back();
        if (gauge.shares.empty() || gauge.shares.back().value != share) gauge.shares.push_back({time, share});
    }

    void draw_ground() {
        Scene& scene = scene_;
        scene.width = width;
        scene.height = layout_.stack_top + stack_depth + 48;
        scene.pace = 30;
        scene.shapes = {{Look::ground, {0, 0, width, scene.height}},
                        {Look::water, {0, 0, width, shore}},
                        {Look::label, {2, layout_.stack_top + 10, margin, 20}, "Export"},
                        {Look::label, {2, layout_.stack_top + stack_depth - 30, margin, 20}, "Import"},
                        {Look::label, {margin - 6, layout_.stack_top + stack_depth + 26, 100, 18}, "Empties"}};
        for (int lane = 0; lane < layout_.traffic_lanes; ++lane)
            scene.shapes.push_back({Look::track, {margin, layout_.lane_y(lane) - 0.5, width - (2 * margin), 1}});
        const double export_depth =
            stack_depth * terminal_.stack.export_bays / (terminal_.stack.export_bays + terminal_.stack.import_bays);
        for (int lane = 0; lane < terminal_.cells(); ++lane) {
            const std::string name =
                lane < terminal_.stack.lanes ? fmt::format("Stacking lane {}", lane + 1) : "Stack for empties";
            const double left = layout_.stack_x(lane) - (layout_.cell * 0.38);
            scene.gauges.push_back(
                {{left, layout_.stack_top + 6, layout_.cell * 0.76, export_depth - 8}, name + ", export area"});
            scene.gauges.push_back(
                {{left, layout_.stack_top + export_depth + 2, layout_.cell * 0.76, stack_depth - export_depth},
                 name + ", import area"});
            stacking_cranes_.push_back({Look::machine,
                                        layout_.cell * 0.92,
                                        6,
                                        name,
                                        {{0, layout_.stack_x(lane), layout_.stack_top, Activity::idle}}});
        }
        for (int crane = 0; crane < terminal_.quay.cranes; ++crane) {
            const std::string name = fmt::format("Quay crane {}", crane + 1);
            const double reach = layout_.lane_y(crane) - 6 - 30;
            const Scene::Pose pose{0, layout_.quay_x(terminal_.cell_of_crane(crane)), 30 + (reach / 2), Activity::idle};
            quay_cranes_.push_back({Look::machine, 8, reach, name, {pose}});
            recording_.lanes.push_back({name});
        }
        constexpr int agvs_in_timeline = 8;
        for (int agv = 0; agv < terminal_.transport.agvs; ++agv) {
            agvs_.push_back({{Look::vehicle, std::min(15.0, layout_.cell * 0.7), 7, fmt::format("AGV {}", agv + 1)}});
            if (agv < agvs_in_timeline) recording_.lanes.push_back({agvs_.back().sprite.label});
        }
    }

    [[nodiscard]] Scene::Pose goal_of(Time time, const Step& step) const {
        const Terminal::Transport& transport = terminal_.transport;
        if (step.kind == Kind::agv_at_point)
            return {time, layout_.stack_x(step.where), layout_.stack_top - 10 - (step.who % 3 * 5), {}};
        if (step.kind == Kind::agv_in_cell) {
            const double x =
                step.where > terminal_.quay.cranes ? layout_.stack_x(step.index) : layout_.quay_x(step.index);
            return {time + (transport.cell / transport.speed), x, layout_.lane_y(step.where), {}};
        }
        const double x = 12 + (step.who % 3 * 18);
        const int row = step.who / 3 % 17;
        const Time arrival = time > scene_.from ? time + (transport.turn / transport.speed) : 0;
        return {arrival, static_cast<Gate>(step.where) == Gate::quay ? x : width - x, shore + 14 + (row * 9), {}};
    }

    void follow_agv(Time time, const Step& step) {
        Agv& agv = at(agvs_, step.who);
        std::vector<Scene::Pose>& poses = agv.sprite.poses;
        if (agv.heading && agv.heading->time <= time + 1e-6) {
            agv.heading->time = std::min(agv.heading->time, time);
            add_pose(poses, {agv.heading->time, agv.heading->x, agv.heading->y, activity_of(agv.state)});
            agv.heading.reset();
        }
        if (step.kind == Kind::agv_state) change_state(agv, step.who, time, static_cast<AgvState>(step.index));
        if (!poses.empty()) add_pose(poses, {time, poses.back().x, poses.back().y, activity_of(agv.state)});
        if (step.kind == Kind::agv_state) return;
        agv.heading = goal_of(time, step);
        if (poses.empty()) poses.push_back({time, agv.heading->x, agv.heading->y, Activity::idle});
    }

    void change_state(Agv& agv, int number, Time time, AgvState state) {
        for (const auto& [which, change] : {std::pair{agv.state, -1}, {state, 1}}) {
            if (which == AgvState::idle) idle_.change(time, change);
            if (which == AgvState::queueing || which == AgvState::at_gate) held_.change(time, change);
        }
        if (agv.state == AgvState::at_stack) stays_.push_back(time - agv.since);
        agv.state = state;
        agv.since = time;
        const int lane = terminal_.quay.cranes + number;
        if (std::cmp_less(lane, recording_.lanes.size()))
            add_span(at(recording_.lanes, lane), time, activity_of(state));
    }

    const Terminal& terminal_;
    Layout layout_;
    Recording& recording_;
    Scene& scene_;
    Recording::Series idle_{"AGVs idle", "AGVs"};
    Recording::Series held_{"AGVs queueing or held in a waiting area", "AGVs"};
    std::vector<double> crane_waits_;
    std::vector<double> stays_;
    std::vector<Scene::Sprite> quay_cranes_;
    std::vector<Scene::Sprite> stacking_cranes_;
    std::vector<Agv> agvs_;
};

}  // namespace

void add_replay(const RunHistory& run, Recording& recording) {
    ReplayBuilder builder{run, recording};
    for (const auto& [time, step] : run.steps) builder.follow(time, step);
    builder.finish();
    add_ships_and_trucks(run, recording);
}

}  // namespace hawser::container
