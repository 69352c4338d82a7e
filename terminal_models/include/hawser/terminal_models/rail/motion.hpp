// Movement at a constant acceleration, in closed form.
#pragma once

#include <algorithm>
#include <cmath>
#include <hawser/engine/base/time.hpp>

namespace hawser::rail {

/// The motion of a vehicle's head, from a time in seconds.
struct Motion {
    double time = 0;
    double position = 0;
    double speed = 0;
    double acceleration = 0;

    /// Braking ends at a standstill.
    [[nodiscard]] Motion after(double seconds) const {
        const double moving = acceleration < 0 ? std::min(seconds, -speed / acceleration) : seconds;
        return {time + seconds, position + (moving * (speed + (acceleration * moving / 2))),
                std::max(0.0, speed + (acceleration * moving)), acceleration};
    }
    [[nodiscard]] Motion at(double later) const { return after(later - time); }

    /// Where the vehicle would come to rest if it braked now. This point never moves back.
    [[nodiscard]] double stopping_point(double braking) const { return position + (speed * speed / (2 * braking)); }
};

/// When speed * t + acceleration * t^2 / 2 first reaches `distance`, or `forever`.
inline double time_to_cover(double distance, double speed, double acceleration) {
    if (distance <= 0) return 0;
    const double square = (speed * speed) + (2 * acceleration * distance);
    if (distance == forever || square < 0) return forever;
    const double root = std::sqrt(square);
    if (speed < 0) return acceleration > 0 ? (root - speed) / acceleration : forever;
    return speed + root > 0 ? 2 * distance / (speed + root) : forever;  // This form avoids cancellation.
}

}  // namespace hawser::rail
