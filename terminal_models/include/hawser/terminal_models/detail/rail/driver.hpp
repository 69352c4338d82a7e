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
    };

    explicit Driver(const VehicleType& type) : type_(type) { ahead_.reserve(Message::most_features); }

    [[nodiscard]] Message request(VehicleNumber own, const Motion& now) const;
    void hear(const Message& message);
    /// The head is on this segment now.
    void enter(std::uint32_t segment, double limit);
    void has_dwelt(const Feature& stop);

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

    [[nodiscard]] Target tightest(const Motion& now, double leader_bound, Plan& plan) const;
    [[nodiscard]] double seconds_until_stopping_point(const Motion& motion, double point) const;
    void hear_of_leader(const Message& message);
    void note_aspects();
    void follow(Motion& now, const Motion& leader, Plan& plan);

    const VehicleType& type_;
    std::vector<Known> ahead_;
    /// By segment: changes that overtook the reply which tells of their signal.
    std::vector<std::pair<std::uint32_t, Aspect>> early_aspects_;
    std::uint32_t next_unknown_ = 0;
    double known_to_ = 0;
    double limit_ = forever;
    double caution_speed_ = forever;
    double caution_until_ = 0;

    // A leader that is close tells of every change. Of any other, only a bound is known, which is asked again
    // when it is reached: stopping points never move back.
    bool leader_close_ = false;
    bool leader_drew_away_ = false;
    Motion leader_;
    std::uint32_t revision_ = 0;
    double clear_to_ = 0;
    bool matching_ = false;
};

}  // namespace hawser::rail
