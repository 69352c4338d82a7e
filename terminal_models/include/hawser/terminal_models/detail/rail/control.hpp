// Control units, which listen to sensors and clear signals. An aspect is never taken back from a vehicle.
#pragma once

#include <hawser/devs.hpp>
#include <hawser/terminal_models/rail/message.hpp>

namespace hawser::rail {

/// Shows red while `room` vehicles are between the signal and a sensor, else yellow while any is before a second.
class BlockControl final : public devs::Timed {
public:
    explicit BlockControl(int room, bool has_yellow) : room_(room), has_yellow_(has_yellow) {}

    devs::Input<VehicleNumber> entered{*this, "I/S entered"};
    devs::Input<VehicleNumber> cleared{*this, "I/S cleared"};
    devs::Input<VehicleNumber> cleared_beyond{*this, "I/S cleared beyond"};
    devs::Output<Aspect> aspect{*this, "O/LS"};

    void output() const override { aspect.send(shown_); }
    void internal() override { passivate(); }
    void external(Time elapsed) override;

private:
    int room_;
    bool has_yellow_;
    std::ptrdiff_t inside_ = 0;
    std::ptrdiff_t near_ = 0;
    Aspect shown_ = Aspect::green;
};

/// Lets one vehicle across at a time, in the order in which they called.
class IntersectionControl final : public devs::Timed {
public:
    struct Arm {
        devs::Input<VehicleNumber> called;
        devs::Input<VehicleNumber> cleared;
        devs::Output<Aspect> aspect;

        Arm(IntersectionControl& unit, const std::string& line)
            : called(unit, "I/S called " + line), cleared(unit, "I/S cleared " + line), aspect(unit, "O/LS " + line) {}
    };

    Arm& add_arm(const std::string& line) { return arms_.emplace_back(*this, line); }

    void output() const override { calls_.front()->aspect.send(Aspect::green); }
    void internal() override { passivate(); }
    void external(Time elapsed) override;

private:
    std::deque<Arm> arms_;
    std::deque<const Arm*> calls_;  // The first has the right of way.
};

}  // namespace hawser::rail
