// The rail vehicle. It moves in pieces of constant acceleration, and is re-coupled to each segment that it enters.
#pragma once

#include <hawser/terminal_models/detail/rail/driver.hpp>
#include <hawser/terminal_models/detail/rail/segment.hpp>

namespace hawser::rail {

class Vehicle final : public devs::Timed {
public:
    Vehicle(const Surroundings& around, VehicleNumber number, Segment& source, Trip& trip);

    devs::Input<Message> in{*this, "I/T"};
    devs::Output<Message> out_forward{*this, "O/F"};
    devs::Output<Message> out_backward{*this, "O/B"};

    void output() const override;
    void internal() override;
    void external(Time elapsed) override;
    [[nodiscard]] std::string state() const override;

private:
    enum class Phase : std::uint8_t { start, idle, move_to_next_track, follow, stop, dwell, wait, gone };

    /// Where the head is when the tail passes a sensor.
    struct Mark {
        double position;
        std::uint32_t segment;
    };

    void catch_up();
    void drive(bool may_move_on);
    void pass_marks();
    void move_to(Segment& next);
    void couple();
    void note_acceleration();
    void answer(Message request);
    void schedule();

    Surroundings around_;
    VehicleNumber number_;
    Trip& trip_;
    Driver driver_;
    Segment* segment_;
    Phase phase_ = Phase::start;
    Motion motion_;
    Time motion_since_;
    double planned_ = 0;  // Seconds from then to the next change.
    double dwell_ = 0;
    std::vector<Mark> marks_;
    bool follower_close_ = false;
    std::uint32_t revision_ = 0;
    std::vector<Message> outgoing_;
};

}  // namespace hawser::rail
