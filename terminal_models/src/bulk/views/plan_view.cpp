// The replay's plan view: the outbound side at the top, the strips in the middle, the inbound side below.
#include <hawser/engine/text/strings.hpp>
#include <map>
#include "bulk/views/lanes.hpp"
#include "bulk/views/result_tables.hpp"

namespace hawser::bulk {

namespace {

using enum Event::Kind;
using Look = Scene::Look;

constexpr double width = 1000;
constexpr double band = 130;
constexpr double margin = 120;
constexpr double lane_width = 14;
constexpr double mooring_room = 10;  // Between the last lane and a ship at its berth.
constexpr double used_width = 0.92;  // Of the width that a berth or a quay is given.
constexpr double usual_berth = 300;  // In metres, for a berth without a length beside a continuous quay.

struct Point {
    double x;
    double y;
};

class Painter {
public:
    Painter(const Terminal& terminal, const Log& log, const std::vector<VisitHistory>& histories, Time end)
        : terminal_(terminal), log_(log), histories_(histories), end_(end),
          pitch_(std::min(42.0, 260.0 / std::max(1.0, static_cast<double>(terminal.yard.strips)))) {
        scene_.width = width;
        scene_.pace = 4;
        for (const Side side : both_sides) {
            lanes_[side] = lanes_of(terminal, histories, side, end);
            double left = margin;
            for (std::size_t place = 0; place < terminal.sides[side].places.size(); ++place) {
                middles_[side].push_back(left + (place_width(side, place) / 2));
                left += place_width(side, place);
            }
        }
        scene_.height = band_of(Side::inbound) + band_of(Side::outbound) + 30 +
                        (pitch_ * static_cast<double>(terminal.yard.strips));
    }

    Scene paint() {
        scene_.shapes.push_back({Look::ground, {0, 0, width, scene_.height}});
        paint_yard();
        for (const Side side : both_sides) {
            if (terminal_.sides[side].places.empty()) continue;
            paint_side(side);
            paint_vehicles(side);
            for (const std::size_t machine : terminal_.sides[side].machines) paint_machine(side, machine, false);
            for (const std::size_t machine : terminal_.sides[side].yard_machines) paint_machine(side, machine, true);
        }
        if (terminal_.channel) paint_tide(terminal_.channel->tide);
        return std::move(scene_);
    }

private:
    [[nodiscard]] bool by_water(Side side) const { return terminal_.sides[side].by_water(); }
    /// `depth` counts from the side's outer edge.
    [[nodiscard]] double y_at(Side side, double depth) const {
        return side == Side::outbound ? depth : scene_.height - depth;
    }
    [[nodiscard]] double lane_depth(Side side, std::size_t lane) const {
        return (by_water(side) ? 68 : 52) + (lane_width * static_cast<double>(lane));
    }
    /// How much deeper the quay lies for the lanes before it.
    [[nodiscard]] double room_for_lanes(Side side) const { return lane_depth(side, lanes_[side].count) - 68; }
    [[nodiscard]] double band_of(Side side) const { return band + room_for_lanes(side); }
    [[nodiscard]] double quay_y(Side side, double depth) const { return y_at(side, depth + room_for_lanes(side)); }
    /// Continuous quays are drawn to scale, and berths all alike.
    [[nodiscard]] double place_width(Side side, std::size_t place) const {
        const SideData& data = terminal_.sides[side];
        const auto size_of = [&](std::size_t one) {
            return data.has_quays && data.room(one).length < forever ? data.room(one).length : usual_berth;
        };
        double all = 0;
        for (std::size_t other = 0; other < data.places.size(); ++other) all += size_of(other);
        return (width - 2 * margin) * size_of(place) / all;
    }
    [[nodiscard]] double place_x(Side side, std::size_t place) const { return middles_[side][place]; }
    [[nodiscard]] double per_metre(Side side, std::size_t place) const {
        return place_width(side, place) * used_width / terminal_.sides[side].room(place).length;
    }
    [[nodiscard]] double quay_x(Side side, std::size_t place, double metre) const {
        return place_x(side, place) +
               (per_metre(side, place) * (metre - (terminal_.sides[side].room(place).length / 2)));
    }
    [[nodiscard]] double vehicle_x(const VisitHistory& history) const {
        const Job& job = *history.job;
        return job.position ? quay_x(history.visit.side, job.place, *job.position + (history.visit.hull.length / 2))
                            : place_x(history.visit.side, job.place);
    }
    [[nodiscard]] double strip_y(std::size_t strip) const {
        return band_of(Side::outbound) + 15 + (pitch_ * (static_cast<double>(strip) + 0.5));
    }

    void add_band(Look look, Side side, double from, double to, double x, double length, std::string label = {}) {
        scene_.shapes.push_back(
            {look, {x, std::min(y_at(side, from), y_at(side, to)), length, to - from}, std::move(label)});
    }

    void paint_side(Side side) {
        const SideData& data = terminal_.sides[side];
        const double shore = 102 + room_for_lanes(side);
        if (by_water(side)) {
            add_band(Look::water, side, 0, shore, 0, width);
        } else {
            std::vector<double> depths{14, 32, shore - 16};
            for (std::size_t lane = 0; lane < lanes_[side].count; ++lane) depths.push_back(lane_depth(side, lane));
            for (const double depth : depths) add_band(Look::track, side, depth - 1, depth + 1, margin, width);
        }
        add_band(Look::label, side, 4, 24, 6, margin, heading(data.words.holding));
        for (std::size_t place = 0; place < data.places.size(); ++place) {
            const double length = place_width(side, place) * used_width;
            add_band(Look::track, side, shore, shore + 20, place_x(side, place) - (length / 2), length,
                     heading(data.place_word()) + " " + std::to_string(place + 1));
        }
    }

    void paint_tide(const Tide& tide) {
        if (tide.lowest() == tide.highest()) return;
        const Side side = sea_side(terminal_);
        Scene::Wave wave{{6, std::min(y_at(side, 30), y_at(side, 98)), margin - 12, 68}, "Tide", "m"};
        constexpr Time beyond = 24;
        for (const Tide::Turn turn : tide.turns(-beyond, end_ + beyond)) wave.turns.push_back({turn.time, turn.height});
        scene_.waves.push_back(std::move(wave));
    }

    void paint_yard() {
        std::map<std::pair<std::size_t, std::size_t>, Kilograms> initial;
        for (const Lot& pile : first_piles(terminal_, log_)) initial[{pile.strip, pile.customer}] = pile.mass;
        std::map<std::pair<std::size_t, std::size_t>, std::vector<std::pair<Time, Kilograms>>> changes;
        for (const VisitHistory& history : histories_) {
            if (history.at(finish) == forever) continue;
            for (const Lot lot : history.job->lots) {
                changes[{lot.strip, lot.customer}].emplace_back(
                    history.at(finish), history.visit.side == Side::inbound ? lot.mass : -lot.mass);
            }
        }
        for (std::size_t strip = 0; strip < terminal_.yard.strips; ++strip) {
            const double top = strip_y(strip) - (pitch_ * 0.36);
            scene_.shapes.push_back(
                {Look::label, {6, top, margin, pitch_ * 0.72}, "Strip " + std::to_string(strip + 1)});
            std::vector<std::size_t> users;
            for (std::size_t customer = 0; customer < terminal_.customers.size(); ++customer) {
                if (std::ranges::count(terminal_.customers[customer].strips, strip) > 0) users.push_back(customer);
            }
            scene_.shapes.push_back({Look::strip, {margin, top, width - (2 * margin), pitch_ * 0.72}});
            const double length = (width - 2 * margin) / static_cast<double>(std::max<std::size_t>(1, users.size()));
            for (std::size_t i = 0; i < users.size(); ++i) {
                const double left = margin + (length * static_cast<double>(i));
                piles_[{strip, users[i]}] = {left + (length / 2), strip_y(strip)};
                const std::string& name = terminal_.customers[users[i]].name;
                Scene::Gauge gauge{{left + 4, top + 3, length - 8, (pitch_ * 0.72) - 6},
                                   (users.size() <= 6 && text::to_number(name) ? "Customer " : "") + name};
                // Where many share a strip, a pile seldom gets more than three even shares of it.
                const double strip_tonnes = to_tonnes(terminal_.yard.grid * terminal_.yard.grids_per_strip);
                const double full = std::min({to_tonnes(terminal_.customers[users[i]].quota), strip_tonnes,
                                              3 * strip_tonnes / static_cast<double>(users.size())});
                Kilograms mass = initial[{strip, users[i]}];
                gauge.shares.push_back({0, std::min(1.0, to_tonnes(mass) / full)});
                auto& steps = changes[{strip, users[i]}];
                std::sort(steps.begin(), steps.end());
                for (const auto& [time, change] : steps)
                    gauge.shares.push_back({time, std::min(1.0, to_tonnes(mass += change) / full)});
                scene_.gauges.push_back(std::move(gauge));
            }
        }
    }

    /// Each waiting vehicle takes the first free spot; in a long queue they lie on top of each other.
    Point waiting_spot(const VisitHistory& history, std::vector<Time>& free_from) const {
        const auto free = std::find_if(free_from.begin(), free_from.end() - 1,
                                       [&](Time time) { return time <= history.visit.arrival; });
        *free = history.end_of_wait();
        const auto spot = static_cast<std::size_t>(free - free_from.begin());
        const std::size_t row = spot / 16;
        return {margin + 28 + (54 * static_cast<double>(spot % 16)),
                y_at(history.visit.side, 14 + (18 * static_cast<double>(row)))};
    }

    /// A small sprite, for the anchorage and the lanes.
    void add_marker(const VisitHistory& history, Scene::Pose from, Scene::Pose to) {
        const bool floats = by_water(history.visit.side);
        if (to.time <= from.time) return;
        Scene::Sprite& sprite = scene_.sprites.emplace_back(
            Scene::Sprite{floats ? Look::ship : Look::train, 48, floats ? 12.0 : 8.0, history.label, {from, to}});
        sprite.remark = remark_on(terminal_, history);
    }

    void paint_at_place(const VisitHistory& history, Kilograms largest) {
        const Side side = history.visit.side;
        const double size = 0.5 + (0.5 * to_tonnes(history.visit.load) / to_tonnes(largest));
        const double length = history.job->position
                                  ? history.visit.hull.length * per_metre(side, history.job->place)
                                  : std::min(200.0, place_width(side, history.job->place) * 0.8) * size;
        Scene::Sprite sprite{by_water(side) ? Look::ship : Look::train, length, by_water(side) ? 26.0 : 14.0,
                             history.label};
        sprite.remark = remark_on(terminal_, history);
        const Voyage voyage = voyage_of(terminal_, history, end_);
        const double x = vehicle_x(history);
        const double y = quay_y(side, 86);
        for (const Recording::Span& span : history.stay(voyage.out.from)) {
            if (span.until <= voyage.in.until) continue;
            const bool moors = span.from < voyage.in.until;
            sprite.poses.push_back(
                {std::max(span.from, voyage.in.until), x, moors ? quay_y(side, 86 - mooring_room) : y, span.activity});
        }
        if (sprite.poses.empty()) return;
        sprite.poses.push_back({voyage.out.from, x, y, Activity::moving});
        scene_.sprites.push_back(std::move(sprite));
    }

    void paint_vehicles(Side side) {
        std::vector<Time> free_from(by_water(side) ? 48 : 32);
        Kilograms largest = 1;
        for (const VisitHistory& history : histories_)
            largest = std::max(largest, history.visit.side == side ? history.visit.load : 0);
        for (const VisitHistory& history : histories_) {
            if (history.visit.side != side) continue;
            const Point spot = waiting_spot(history, free_from);
            add_marker(history, {history.visit.arrival, spot.x, spot.y, Activity::waiting},
                       {std::min(history.end_of_wait(), end_), spot.x, spot.y, Activity::waiting});
            if (history.at(berth) != forever && history.job) paint_at_place(history, largest);
        }
        for (const Passage& passage : lanes_[side].passages) {
            const double at_place = vehicle_x(*passage.history);
            const double y = y_at(side, lane_depth(side, passage.lane));
            add_marker(*passage.history,
                       {passage.from, passage.is_inward ? margin + 28 : at_place, y, Activity::moving},
                       {passage.until, passage.is_inward ? at_place : width - 26, y, Activity::moving});
        }
    }

    /// The machines that reach a place each have their own spot around `x`.
    [[nodiscard]] Point at_quay(Side side, std::size_t place, std::size_t machine, double x) const {
        double before = 0;
        double all = 0;
        for (const std::size_t other : terminal_.sides[side].machines) {
            if (std::ranges::count(terminal_.machines[other].reach, place) == 0) continue;
            before += other < machine ? 1 : 0;
            ++all;
        }
        return {x + (std::min(28.0, 0.5 * place_width(side, place) / std::max(1.0, all)) * (before - (all - 1) / 2)),
                quay_y(side, 108)};
    }

    [[nodiscard]] Point post_of(const VisitHistory& history, std::size_t machine, bool in_yard) const {
        const Side side = history.visit.side;
        if (!in_yard) return at_quay(side, history.job->place, machine, vehicle_x(history));
        const std::vector<std::size_t>& reach = terminal_.machines[machine].reach;
        const auto lot = std::ranges::find_first_of(history.job->lots, reach, {}, &Lot::strip);
        if (lot == history.job->lots.end()) return at_quay(side, history.job->place, machine, vehicle_x(history));
        const Point pile = piles_.at({lot->strip, lot->customer});
        return {pile.x + (side == Side::inbound ? 12 : 42), pile.y + (pitch_ * (side == Side::inbound ? 0.36 : -0.36))};
    }

    [[nodiscard]] double first_x(Side side, std::size_t place, Reach metres) const {
        const double length = terminal_.sides[side].room(place).length;
        if (!terminal_.sides[side].has_quays || length == forever) return place_x(side, place);
        return quay_x(side, place, (std::min(metres.low, length) + std::min(metres.high, length)) / 2);
    }

    void paint_machine(Side side, std::size_t machine, bool in_yard) {
        const std::size_t first = terminal_.machines[machine].reach.front();
        Point at = in_yard ? Point{width - margin + (side == Side::inbound ? 50 : 20), strip_y(first)}
                           : at_quay(side, first, machine, first_x(side, first, terminal_.machines[machine].metres));
        Scene::Sprite sprite{Look::machine,
                             in_yard ? 24.0 : 16.0,
                             in_yard ? 14.0 : 24.0,
                             heading(terminal_.machines[machine].name),
                             {{0, at.x, at.y, Activity::idle}}};
        std::vector<std::pair<Recording::Span, Point>> spells;
        for (const VisitHistory& history : histories_) {
            if (!history.job) continue;
            for (const Duty& duty : history.job->duties) {
                if (duty.machine != machine) continue;
                for (const Recording::Span& span : history.work_between(duty.from, duty.until, end_))
                    spells.emplace_back(span, post_of(history, machine, in_yard));
            }
        }
        std::sort(spells.begin(), spells.end(),
                  [](const auto& a, const auto& b) { return a.first.from < b.first.from; });
        for (const auto& [span, post] : spells) {
            constexpr Time travel = 0.5;
            if (post.x != at.x || post.y != at.y)
                sprite.poses.push_back(
                    {std::max(sprite.poses.back().time, span.from - travel), at.x, at.y, Activity::moving});
            at = post;
            sprite.poses.push_back({span.from, at.x, at.y, span.activity});
            sprite.poses.push_back({span.until, at.x, at.y, Activity::idle});
        }
        sprite.poses.push_back({end_, at.x, at.y, Activity::idle});
        scene_.sprites.push_back(std::move(sprite));
    }

    const Terminal& terminal_;
    const Log& log_;
    const std::vector<VisitHistory>& histories_;
    Time end_;
    double pitch_;
    Scene scene_;
    PerSide<Lanes> lanes_;
    PerSide<std::vector<double>> middles_;                        // By place.
    std::map<std::pair<std::size_t, std::size_t>, Point> piles_;  // By strip and customer.
};

}  // namespace

Scene scene_of(const Terminal& terminal, const Log& log, const std::vector<VisitHistory>& histories, Time end) {
    return Painter{terminal, log, histories, end}.paint();
}

}  // namespace hawser::bulk
