// How a vehicle drives, as a pure rule over what it knows. docs/rail.md states the rule in words.
#pragma once

#include <hawser/terminal_models/rail/message.hpp>

namespace hawser::rail {

/// Positions closer than this count as one. It absorbs the rounding of a clock that has run for years.
inline constexpr double tolerance = 1e-5;

class Driver {
public:
    /// The next stretch at one acceleration.
    struct Plan {
        double seconds = forever;
        double reach = forever;  ///< It will stand here unless it hears more.
        bool must_ask = false;   ///< It knows too little to go on.
        bool following = false;
        const Feature* at_stop = nullptr;  ///< It stands in this stop, and has yet to dwell.
        const Feature* held_at = nullptr;  ///< What sets the reach: this ...
        std::size_t held_behind = 0;       ///< ... or else this leader.
    };

    explicit Driver(const VehicleType& type) : type_(type) { ahead_.reserve(Message::most_features); }

    [[nodiscard]] Message request(VehicleNumber own, const Motion& now) const;
    void hear(const Message& message);
    /// The head is on this segment now.
    void enter(std::uint32_t segment, double limit);
    void has_dwelt(const Feature& stop);
    /// Those behind it in the count move up.
    void forget_leader(std::size_t which);

    /// Sets the acceleration of `now`, and may round its speed to the limit or standstill that it has all but reached.
    [[nodiscard]] Plan plan(Motion& now);

private:
    struct Known {
        const Feature* feature;
        Aspect aspect;
    };
    /// The speed not to exceed at a position. `key` is the stopping point at which braking for it must begin.
    struct Target {
        double key = forever;
        double position = forever;
        double speed = 0;
    };

    // One that is close tells of every change. Of any other, only a bound is known, which is asked again when it is
    // reached: stopping points never move back.
    struct Leader {
        Motion told;
        double spacing = 0;
        double braking = 0;  // No weaker than the own, or the two could meet before either stands.
        double clear_to = 0;
        std::uint32_t revision = 0;
        bool close = false;
        bool drew_away = false;
        bool matching = false;
        // For the present plan:
        bool moves_on = false;
        Motion now;
        double slack = 0;
    };

    [[nodiscard]] Target tightest(const Motion& now, Plan& plan) const;
    [[nodiscard]] double seconds_until_stopping_point(const Motion& motion, double point) const;
    void hear_of_leader(const Message& message);
    [[nodiscard]] double look_at_leaders(const Motion& now, Plan& plan);
    [[nodiscard]] static bool lags(const Motion& now, const Leader& leader, double braking);
    [[nodiscard]] double most_acceleration(const Motion& now, Leader& leader) const;
    [[nodiscard]] double seconds_behind(const Motion& now, const Leader& leader) const;
    void follow(Motion& now, Plan& plan);

    const VehicleType& type_;
    std::vector<Known> ahead_;
    std::vector<Leader> leaders_;
    std::uint32_t next_unknown_ = 0;
    double known_to_ = 0;
    double limit_ = forever;
    std::vector<const Feature*> cautions_;  // The signals that it has passed on yellow.
};

}  // namespace hawser::rail
