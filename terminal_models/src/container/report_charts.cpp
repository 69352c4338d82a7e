// Turns the log of a container terminal into the report's charts and replay. The ship lies at the top and the stack
// below; AGVs drive to the right along the quay and back along the stack.
#include <fmt/format.h>
#include <algorithm>
#include <cmath>
#include <hawser/terminal_models/container/messages.hpp>
#include <hawser/terminal_models/container/terminal.hpp>

namespace hawser::container {

namespace {

using Look = Scene::Look;
using Kind = Step::Kind;

constexpr double width = 1000;
constexpr double margin = 70;
constexpr double shore = 64;
constexpr double stack_depth = 190;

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

class RecordingBuilder {
public:
    RecordingBuilder(const Terminal& terminal, Time end)
        : terminal_(terminal), cell_((width - 2 * margin) / terminal.cells()),
          traffic_lanes_(terminal.quay.cranes + 1 + terminal.stack_traffic_lanes()),
          stack_top_(lane_y(traffic_lanes_) + 26) {
        recording_.time_unit = "s";
        recording_.end = end;
        recording_.headline = {"utilisation.quay_crane", "quay_crane_moves_per_hour", "containers_moved",
                               "time_in_port_mean_h", "stack_response_outbound_s"};
        recording_.series = {{"AGVs idle", "AGVs", {{0, static_cast<double>(terminal.transport.agvs)}}},
                             {"AGVs queueing or held at a gate", "AGVs", {{0, 0}}}};
        recording_.samples = {{"Quay cranes' waits for an AGV", "s"}, {"AGV stays at a transfer point", "s"}};
        draw_ground();
    }

    void follow(Time time, const Step& step) {
        const auto activity = static_cast<Activity>(step.index);
        const Scene::Pose alongside{time, width * 0.57, 38, Activity::working};
        if (step.kind == Kind::ship_berths)
            ship_ = {Look::ship, width * 0.74, 40, fmt::format("Ship {}", step.who + 1), {alongside}};
        if (step.kind == Kind::ship_leaves) {
            ship_.poses.push_back({time, alongside.x, alongside.y, Activity::moving});
            ship_.poses.push_back({time + terminal_.ships.mooring, width * 1.4, 24, Activity::moving});
            recording_.scene.sprites.push_back(ship_);
        }
        if (step.kind == Kind::stock) {
            const bool limited = step.who < terminal_.stack.lanes;
            const double scale = limited ? 1 : 0.25;
            at(recording_.scene.gauges, 2 * step.who)
                .shares.push_back({time, scale * step.where / terminal_.stack.export_room()});
            at(recording_.scene.gauges, (2 * step.who) + 1)
                .shares.push_back({time, scale * step.index / terminal_.stack.import_room()});
        }
        if (step.kind == Kind::quay_crane) {
            std::vector<Scene::Pose>& poses = at(quay_cranes_, step.who).poses;
            if (poses.back().activity == Activity::waiting)
                recording_.samples[0].values.push_back(time - poses.back().time);
            add_pose(poses, {time, poses.back().x, poses.back().y, activity});
            add_span(at(recording_.lanes, step.who), time, activity);
        }
        if (step.kind == Kind::stacking_crane) {
            const double depth = stack_depth * step.where / (terminal_.stack.export_bays + terminal_.stack.import_bays);
            add_pose(at(stacking_cranes_, step.who).poses,
                     {time, stack_x(step.who), stack_top_ + depth,
                      activity == Activity::moving ? Activity::working : activity});
        }
        if (step.kind >= Kind::agv_state) follow_agv(time, step);
    }

    Recording finish() {
        for (Recording::Lane& lane : recording_.lanes) add_span(lane, recording_.end, Activity::idle);
        for (Scene::Gauge& gauge : recording_.scene.gauges) {  // Only the last share of an instant shows.
            const auto kept = std::unique(gauge.shares.rbegin(), gauge.shares.rend(),
                                          [](Observation a, Observation b) { return a.time == b.time; });
            gauge.shares.erase(gauge.shares.begin(), kept.base());
        }
        for (Agv& agv : agvs_) {
            if (!agv.sprite.poses.empty()) stacking_cranes_.push_back(std::move(agv.sprite));
        }
        // Perhaps no member logs the AGVs.
        if (recording_.series[0].steps.size() == 1 && recording_.series[1].steps.size() == 1) {
            recording_.series.clear();
            recording_.samples.pop_back();
            recording_.lanes.resize(quay_cranes_.size());
            recording_.remark.clear();
        }
        for (auto* const group : {&stacking_cranes_, &quay_cranes_}) {
            for (Scene::Sprite& sprite : *group) {
                const Scene::Pose last = sprite.poses.back();
                sprite.poses.push_back({std::max(last.time, recording_.end), last.x, last.y, last.activity});
                recording_.scene.sprites.push_back(std::move(sprite));
            }
        }
        return std::move(recording_);
    }

private:
    struct Agv {
        Scene::Sprite sprite;
        AgvState state = AgvState::idle;
        Time since = 0;
        std::optional<Scene::Pose> heading{};  // Where the AGV will be at the end of its present drive.
    };

    [[nodiscard]] double lane_y(int lane) const {
        return shore + 22 + (11.0 * lane) + (lane > terminal_.quay.cranes ? 12 : 0);
    }
    [[nodiscard]] double quay_x(int cell) const { return margin + (cell_ * (cell + 0.5)); }
    [[nodiscard]] double stack_x(int cell) const { return width - quay_x(cell); }

    void draw_ground() {
        Scene& scene = recording_.scene;
        scene.width = width;
        scene.height = stack_top_ + stack_depth + 28;
        scene.pace = 30;
        scene.shapes = {{Look::ground, {0, 0, width, scene.height}},
                        {Look::water, {0, 0, width, shore}},
                        {Look::label, {2, stack_top_ + 10, margin, 20}, "Export"},
                        {Look::label, {2, stack_top_ + stack_depth - 30, margin, 20}, "Import"},
                        {Look::label, {margin - 6, stack_top_ + stack_depth + 6, 100, 18}, "Empties"}};
        for (int lane = 0; lane < traffic_lanes_; ++lane)
            scene.shapes.push_back({Look::track, {margin, lane_y(lane) - 0.5, width - (2 * margin), 1}});
        const double export_depth =
            stack_depth * terminal_.stack.export_bays / (terminal_.stack.export_bays + terminal_.stack.import_bays);
        for (int lane = 0; lane < terminal_.cells(); ++lane) {
            const std::string name =
                lane < terminal_.stack.lanes ? fmt::format("Stacking lane {}", lane + 1) : "Stack for empties";
            const double left = stack_x(lane) - (cell_ * 0.38);
            scene.gauges.push_back({{left, stack_top_ + 6, cell_ * 0.76, export_depth - 8}, name + ", export area"});
            scene.gauges.push_back({{left, stack_top_ + export_depth + 2, cell_ * 0.76, stack_depth - export_depth},
                                    name + ", import area"});
            stacking_cranes_.push_back(
                {Look::machine, cell_ * 0.92, 6, name, {{0, stack_x(lane), stack_top_, Activity::idle}}});
        }
        for (int crane = 0; crane < terminal_.quay.cranes; ++crane) {
            const std::string name = fmt::format("Quay crane {}", crane + 1);
            const double reach = lane_y(crane) - 6 - 30;
            const Scene::Pose pose{0, quay_x(terminal_.cell_of_crane(crane)), 30 + (reach / 2), Activity::idle};
            quay_cranes_.push_back({Look::machine, 8, reach, name, {pose}});
            recording_.lanes.push_back({name});
        }
        constexpr int agvs_in_timeline = 8;
        for (int agv = 0; agv < terminal_.transport.agvs; ++agv) {
            agvs_.push_back({{Look::vehicle, std::min(15.0, cell_ * 0.7), 7, fmt::format("AGV {}", agv + 1)}});
            if (agv < agvs_in_timeline) recording_.lanes.push_back({agvs_.back().sprite.label});
        }
        recording_.remark =
            "An AGV is moving when empty, working when loaded, stopped behind another, and preparing at a crane.";
    }

    [[nodiscard]] Scene::Pose goal_of(Time time, const Step& step) const {
        const Terminal::Transport& transport = terminal_.transport;
        if (step.kind == Kind::agv_at_point)
            return {time, stack_x(step.where), stack_top_ - 10 - (step.who % 3 * 5), {}};
        if (step.kind == Kind::agv_in_cell) {
            const double x = step.where > terminal_.quay.cranes ? stack_x(step.index) : quay_x(step.index);
            return {time + (transport.cell / transport.speed), x, lane_y(step.where), {}};
        }
        const double x = 12 + (step.who % 3 * 18);
        const int row = step.who / 3 % 17;
        const Time arrival = time > 0 ? time + (transport.turn / transport.speed) : 0;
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
            if (which == AgvState::idle) recording_.series[0].change(time, change);
            if (which == AgvState::queueing || which == AgvState::at_gate) recording_.series[1].change(time, change);
        }
        if (agv.state == AgvState::at_stack) recording_.samples[1].values.push_back(time - agv.since);
        agv.state = state;
        agv.since = time;
        const int lane = terminal_.quay.cranes + number;
        if (std::cmp_less(lane, recording_.lanes.size()))
            add_span(at(recording_.lanes, lane), time, activity_of(state));
    }

    const Terminal& terminal_;
    double cell_;
    int traffic_lanes_;
    double stack_top_;
    Recording recording_;
    Scene::Sprite ship_{};
    std::vector<Scene::Sprite> quay_cranes_;
    std::vector<Scene::Sprite> stacking_cranes_;
    std::vector<Agv> agvs_;
};

/// A user's member may log other entries too.
bool is_step(const LogEntry& entry) {
    if (entry.bytes.size() != sizeof(Step)) return false;
    const auto step = entry.as<Step>();
    return step.kind >= Kind::ship_arrives && step.kind <= Kind::agv_at_gate && entry.text == to_string(step);
}

}  // namespace

Recording picture(const Terminal& terminal, const Federation::Outcome& outcome) {
    RecordingBuilder builder{terminal, outcome.end};
    for (const LogEntry& entry : outcome.log) {
        if (is_step(entry)) builder.follow(entry.time, entry.as<Step>());
    }
    Recording recording = builder.finish();
    recording.tables.push_back({"Messages between the members", outcome.messages.rows()});
    return recording;
}

}  // namespace hawser::container
