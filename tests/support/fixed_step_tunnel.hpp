// The tram tunnel in fixed time steps: an independent model to check and to race the DEVS one.
// It shares the scenario's numbers and the random streams with that, and no code.
#pragma once

#include <algorithm>
#include <cmath>
#include <deque>
#include <hawser/engine/simulation/simulation.hpp>
#include <hawser/terminal_models/rail/model.hpp>
#include <vector>

namespace support {

class FixedStepTunnel {
public:
    FixedStepTunnel(hawser::Simulation& sim, const hawser::rail::Scenario& scenario, double step)
        : line_(scenario.network.lines.at(0)), type_(scenario.network.vehicle), step_(step), end_(scenario.length),
          delays_(sim.stream("traffic.entrance")), dwells_(sim.stream("dwell.station")),
          limit_(line_.sections.at(0).speed_limit.value()), signal_(line_.sections.at(0).tracks.at(0).length),
          second_place_(signal_ + line_.sections.at(1).tracks.at(0).length),
          first_place_(second_place_ + type_.spacing()), stop_end_(first_place_ + type_.spacing()),
          line_end_(stop_end_ + line_.sections.at(2).tracks.at(0).length) {}

    /// When each tram reaches the end of the line.
    std::vector<double> run() {
        double due = next_due();
        for (long tick = 0; static_cast<double>(tick) * step_ < end_; ++tick) {
            now_ = static_cast<double>(tick) * step_;
            if (due <= now_ && (trams_.empty() || trams_.back().position >= type_.spacing())) {
                trams_.push_back({now_});
                due = next_due();
            }
            const Tram* leader = nullptr;
            for (Tram& tram : trams_) {
                move(tram, leader);
                if (leader != nullptr) least_gap = std::min(least_gap, leader->position - type_.length - tram.position);
                leader = &tram;
            }
            if (!trams_.empty() && trams_.front().position >= line_end_ + type_.length) trams_.pop_front();
        }
        return arrivals_;
    }

    double least_gap = HUGE_VAL;
    double travel_time = 0;  ///< Summed over those that have arrived.

private:
    static constexpr double hair = 1e-6;

    struct Tram {
        double entered = 0;
        double position = 0;
        double speed = 0;
        bool braking = false;
        bool matching = false;
        bool cautious = false;
        bool has_dwelt = false;
        double dwell = -1;
        double leaves_at = 0;
    };

    double next_due() {
        last_due_ = std::max(last_due_, (count_++ * 3600 / line_.vehicles_per_hour) + line_.delay.sample(delays_));
        return last_due_;
    }

    /// The highest speed at the end of this step from which it can still be down to `speed` at `position`.
    [[nodiscard]] double allowed(const Tram& tram, double position, double speed) const {
        const double half = type_.braking * step_ / 2;
        const double room = position - tram.position - (tram.speed * step_ / 2);
        return std::max(speed,
                        std::sqrt(std::max(0.0, (half * half) + (speed * speed) + (2 * type_.braking * room))) - half);
    }

    void move(Tram& tram, const Tram* leader) {
        if (now_ < tram.leaves_at) return;
        const double caution = line_.sections[1].caution_speed;
        double top =
            std::min(tram.speed + (type_.acceleration * step_),
                     tram.cautious && tram.position > signal_ && tram.position < stop_end_ - hair ? caution : limit_);
        double furthest = tram.has_dwelt ? HUGE_VAL : stop_end_;
        if (tram.position <= signal_ + hair) {
            const double tail_ahead = leader != nullptr ? leader->position - type_.length : HUGE_VAL;
            tram.cautious = tail_ahead < stop_end_;
            if (tail_ahead < first_place_) furthest = signal_;
            if (tram.cautious) top = std::min(top, allowed(tram, signal_, caution));
        }
        const bool moves_on = leader != nullptr && leader->speed > 0 && !leader->braking;
        const double bound =
            leader != nullptr
                ? leader->position + (leader->speed * leader->speed / (2 * type_.braking)) - type_.spacing()
                : HUGE_VAL;
        if (!moves_on) furthest = std::min(furthest, bound);
        if (furthest < HUGE_VAL) top = std::min(top, allowed(tram, furthest, 0));
        tram.matching =
            moves_on && (tram.matching ? top >= leader->speed - hair : allowed(tram, bound, 0) < top + hair);
        if (tram.matching) top = std::min(top, std::max(leader->speed, tram.speed - (type_.braking * step_)));

        const double before = tram.position;
        tram.position = std::min(furthest, before + ((tram.speed + top) * step_ / 2));
        tram.braking = top < tram.speed - hair;
        tram.speed = tram.position < furthest - hair ? top : 0;

        if (tram.dwell < 0 && tram.position > second_place_) tram.dwell = line_.sections[1].dwell.sample(dwells_);
        if (!tram.has_dwelt && tram.speed == 0 && tram.position >= first_place_ - (2 * hair)) {
            tram.has_dwelt = true;
            tram.leaves_at = now_ + step_ + tram.dwell;
        }
        if (before >= line_end_ || tram.position < line_end_) return;
        arrivals_.push_back(now_ + step_);
        travel_time += now_ + step_ - tram.entered;
    }

    const hawser::rail::Line& line_;
    const hawser::rail::VehicleType& type_;
    double step_;
    double end_;
    hawser::Stream delays_;
    hawser::Stream dwells_;
    double limit_;
    double signal_;
    double second_place_;
    double first_place_;
    double stop_end_;
    double line_end_;

    double now_ = 0;
    double count_ = 0;
    double last_due_ = 0;
    std::deque<Tram> trams_;
    std::vector<double> arrivals_;
};

}  // namespace support
