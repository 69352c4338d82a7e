// Two lines of one track each that merge into a third, in fixed time steps, written from docs/rail.md. It shares the
// scenario's numbers and the random streams with the DEVS model, and no code.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <deque>
#include <hawser/engine/simulation/simulation.hpp>
#include <hawser/terminal_models/rail/model.hpp>
#include <vector>

namespace support {

class FixedStepMerge {
public:
    FixedStepMerge(hawser::Simulation& sim, const hawser::rail::Scenario& scenario, double step)
        : step_(step), end_(scenario.length), trunk_(scenario.network.lines[0].sections.at(1).tracks[0].length) {
        for (const hawser::rail::Line& line : scenario.network.lines) {
            arms_.push_back({line.vehicle.value_or(scenario.network.vehicle), line.sections[0].tracks[0].length,
                             3600 / line.vehicles_per_hour, sim.stream("traffic." + line.sections[0].name)});
            arms_.back().due = arms_.back().gaps.exponential(arms_.back().headway);
        }
    }

    /// When each tram of each line reaches the end.
    std::array<std::vector<double>, 2> run() {
        std::array<std::vector<double>, 2> arrivals;
        for (long tick = 0; static_cast<double>(tick) * step_ < end_; ++tick) {
            const double now = static_cast<double>(tick) * step_;
            for (Arm& arm : arms_) set_out(arm, now);
            while (passed_ < order_.size() && order_[passed_]->position >= order_[passed_]->type.length) ++passed_;
            for (std::size_t i = gone_; i < order_.size() && i <= passed_; ++i) {
                Tram& tram = *order_[i];
                const double before = tram.position;
                move(tram, i > gone_ ? order_[i - 1] : nullptr, HUGE_VAL);
                if (before < trunk_ && tram.position >= trunk_) arrivals.at(tram.arm).push_back(now + step_);
                tram.moved_in = tick;
            }
            for (Arm& arm : arms_) move_on_arm(arm, tick);
            if (gone_ < order_.size() && order_[gone_]->position >= trunk_ + order_[gone_]->type.length) ++gone_;
        }
        return arrivals;
    }

private:
    static constexpr double hair = 1e-7;

    /// Positions count from the merge.
    struct Tram {
        hawser::rail::VehicleType type;
        std::size_t arm;
        double position;
        double speed = 0;
        double acceleration = 0;
        bool has_called = false;
        const Tram* keeps_pace_with = nullptr;
        long moved_in = -1;

        [[nodiscard]] double stops_at(double braking) const { return position + (speed * speed / (2 * braking)); }
    };
    struct Arm {
        hawser::rail::VehicleType type;
        double length;
        double headway;
        hawser::Stream gaps;
        double due = 0;
        std::deque<Tram> trams{};
    };

    void set_out(Arm& arm, double now) {
        if (arm.due > now || (!arm.trams.empty() && arm.trams.back().position < arm.type.spacing() - arm.length))
            return;
        arm.trams.push_back({arm.type, static_cast<std::size_t>(&arm - arms_.data()), -arm.length});
        arm.due += arm.gaps.exponential(arm.headway);
    }

    void move_on_arm(Arm& arm, long tick) {
        const Tram* leader = nullptr;
        for (Tram& tram : arm.trams) {
            if (tram.position < 0 && tram.moved_in != tick) {
                const double hold = -tram.type.safety_gap;
                const bool would_brake =
                    allowed(tram, hold) < std::min(tram.speed + (tram.type.acceleration * step_), tram.type.max_speed);
                if (would_brake && (leader == nullptr || bound_of(tram, *leader) > hold) &&
                    !std::exchange(tram.has_called, true))
                    order_.push_back(&tram);
                const bool admitted = tram.has_called && order_[passed_] == &tram;
                move(tram, admitted ? (passed_ > gone_ ? order_[passed_ - 1] : nullptr) : leader,
                     admitted ? HUGE_VAL : hold);
            }
            leader = tram.position < trunk_ ? &tram : nullptr;
        }
    }

    [[nodiscard]] static double bound_of(const Tram& tram, const Tram& leader) {
        return leader.stops_at(std::max(tram.type.braking, leader.type.braking)) - leader.type.length -
               tram.type.safety_gap;
    }

    /// The highest speed at the end of this step from which it can still stop at `position`.
    [[nodiscard]] double allowed(const Tram& tram, double position) const {
        const double half = tram.type.braking * step_ / 2;
        const double room = position - tram.position - (tram.speed * step_ / 2);
        return std::max(0.0, std::sqrt(std::max(0.0, (half * half) + (2 * tram.type.braking * room))) - half);
    }

    /// The speed that keeping pace with a moving leader leaves it, of `top`.
    [[nodiscard]] double behind(Tram& tram, const Tram& leader, double top) const {
        const double braking = tram.type.braking;
        const double bound = bound_of(tram, leader);
        if (allowed(tram, bound) < top + hair) tram.keeps_pace_with = &leader;
        if (tram.keeps_pace_with != &leader) return top;
        double pace = std::max(leader.speed, tram.speed - (braking * step_));
        const double leader_before = leader.speed - (leader.acceleration * step_);
        const bool lags =
            tram.speed < leader_before - hair || (leader.acceleration > hair && tram.speed <= leader.speed);
        if (leader.type.braking > braking && lags) {
            pace = tram.speed + (leader.acceleration * step_ * braking / leader.type.braking);
            if (bound - tram.stops_at(braking) >= 5) pace = HUGE_VAL;
        }
        if (pace > top + hair) tram.keeps_pace_with = nullptr;
        return std::min({top, pace, allowed(tram, bound)});
    }

    void move(Tram& tram, const Tram* leader, double furthest) const {
        const bool moves_on = leader != nullptr && leader->speed > 0 &&
                              leader->acceleration > -std::max(tram.type.braking, leader->type.braking) + 1e-3;
        if (leader != nullptr && !moves_on) furthest = std::min(furthest, bound_of(tram, *leader));
        double top = std::min(tram.speed + (tram.type.acceleration * step_), tram.type.max_speed);
        if (furthest < HUGE_VAL) top = std::min(top, allowed(tram, furthest));
        if (moves_on) {
            top = behind(tram, *leader, top);
        } else {
            tram.keeps_pace_with = nullptr;
        }
        tram.position = std::min(furthest, tram.position + ((tram.speed + top) * step_ / 2));
        tram.acceleration = (top - tram.speed) / step_;
        tram.speed = tram.position < furthest - hair ? top : 0;
    }

    double step_;
    double end_;
    double trunk_;
    std::vector<Arm> arms_;
    std::vector<Tram*> order_;  // Of their calls.
    std::size_t passed_ = 0;
    std::size_t gone_ = 0;
};

}  // namespace support
