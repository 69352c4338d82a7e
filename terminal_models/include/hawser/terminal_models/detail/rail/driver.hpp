// How a vehicle drives, as a pure rule over what its driver knows. docs/rail.md states the rule in words.
#pragma once

#include <hawser/terminal_models/rail/message.hpp>

namespace hawser::rail {

/// Positions closer than this are equal. The tolerance absorbs the rounding of a clock that has run for years.
inline constexpr double tolerance = 1e-5;

class Driver {
public:
    /// The next stretch at one acceleration.
    struct Plan {
        double seconds = forever;
        double reach = forever;  ///< The vehicle will stop here unless the driver hears more.
        bool must_ask = false;   ///< The driver knows too little to go on.
        bool following = false;
        const Feature* at_stop = nullptr;  ///< The stop in which the vehicle stands and has yet to dwell.
        const Feature* held_at = nullptr;  ///< The feature that sets the reach, if any.
        std::size_t held_behind = 0;       ///< Otherwise, the leader that sets the reach.
    };

    explicit Driver(const VehicleType& type) : type_(type) { ahead_.reserve(Message::most_features); }

    [[nodiscard]] Message request(VehicleNumber own, const Motion& now) const;
    void hear(const Message& message);
    void enter(std::uint32_t segment, double limit);
    void has_dwelt(const Feature& stop);
    /// Later leaders move up by one index.
    void forget_leader(std::size_t which);

    /// Sets the acceleration of `now`, and may round a speed that has almost reached the limit or 0.
    [[nodiscard]] Plan plan(Motion& now);

private:
    struct Known {
        const Feature* feature;
        Aspect aspect;
    };
    /// The speed not to exceed at a position. Braking must begin when the stopping point reaches `key`.
    struct Target {
        double key = forever;
        double position = forever;
        double speed = 0;
    };

    // A close leader reports every change. For any other leader the driver knows only a bound, and asks again on
    // reaching the bound, which is safe because stopping points never move back.
    struct Leader {
        Motion told;
        double spacing = 0;
        double braking = 0;  // At least the follower's braking, or the two could meet before either stands.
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
    std::vector<const Feature*> cautions_;  // The signals that the vehicle has passed on yellow.
};

}  // namespace hawser::rail
