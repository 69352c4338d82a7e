// The infrastructure's atomics. A segment passes requests forward and replies backward. Sensors, signals, the source
// and the sink are segments too, the first three of no length.
#pragma once

#include <hawser/devs.hpp>
#include <hawser/terminal_models/rail/message.hpp>

namespace hawser::rail {

/// What all parts of one line share, and nobody changes but for the log.
struct Surroundings {
    const VehicleType& vehicle;
    double time_unit;
    LineLog& log;
};

struct Extent {
    std::uint32_t index = 0;
    double start = 0;
    double length = 0;
    double limit = forever;
    bool limit_falls = false;
};

class Segment : public devs::Timed {
public:
    Segment(const Surroundings& around, const Extent& extent);

    devs::Input<Message> in_forward{*this, "I/F"};
    devs::Input<Message> in_backward{*this, "I/B"};
    devs::Output<Message> out_forward{*this, "O/F"};
    devs::Output<Message> out_backward{*this, "O/B"};
    devs::Output<Message> out_vehicles{*this, "O/V"};

    const Extent extent;
    Segment* next = nullptr;

    /// Part of re-coupling a vehicle. Vehicles come and go in the order of their numbers.
    void link(VehicleNumber vehicle) { last_in_ = vehicle; }
    void unlink(VehicleNumber vehicle) { last_out_ = vehicle; }
    /// A sensor wants to hear of a vehicle's head and tail.
    [[nodiscard]] virtual bool detects() const { return false; }

    /// Makes it the hindmost place of a stop that ends at `end`.
    void begin_stop(double end, const Distribution& dwell, Stream stream);
    /// The dwell time of the vehicle that has just entered, if a stop begins here.
    [[nodiscard]] std::optional<double> draw_dwell();

    void output() const override;
    void internal() override;
    void external(Time elapsed) override;

protected:
    virtual void head_passed(VehicleNumber /*vehicle*/) {}
    virtual void tail_passed(VehicleNumber /*vehicle*/) {}
    [[nodiscard]] virtual Aspect aspect_for(VehicleNumber /*vehicle*/) { return Aspect::green; }
    void send_back(const Message& message);
    [[nodiscard]] double seconds() const { return now() * around_.time_unit; }

    Surroundings around_;
    std::vector<Feature> features_;

private:
    [[nodiscard]] bool carries(VehicleNumber vehicle) const { return vehicle > last_out_ && vehicle <= last_in_; }
    void pass_on(const Message& request);
    Message& queue(const devs::Output<Message>& port, const Message& message);

    VehicleNumber last_in_ = 0;
    VehicleNumber last_out_ = 0;
    std::vector<std::pair<const devs::Output<Message>*, Message>> outgoing_;
    std::optional<std::pair<Distribution, Stream>> dwell_;
};

/// Triggers when a head reaches it, and releases when the tail has passed.
class Sensor : public Segment {
public:
    using Segment::Segment;

    devs::Output<VehicleNumber> triggered{*this, "O/S triggered"};
    devs::Output<VehicleNumber> released{*this, "O/S released"};

    [[nodiscard]] bool detects() const override { return true; }
    void output() const override;
    void internal() override;

protected:
    void head_passed(VehicleNumber vehicle) override;
    void tail_passed(VehicleNumber vehicle) override;

private:
    VehicleNumber head_ = 0;
    VehicleNumber tail_ = 0;
};

/// Its aspect is for the next vehicle only; to those behind that, it is red.
class Signal final : public Sensor {
public:
    Signal(const Surroundings& around, const Extent& extent, Aspect first, double caution_speed);

    devs::Input<Aspect> command{*this, "I/CU"};

    void set_block_end(double position) { features_.back().until = position; }

    void external(Time elapsed) override;
    [[nodiscard]] std::string state() const override;

private:
    void head_passed(VehicleNumber vehicle) override;
    [[nodiscard]] Aspect aspect_for(VehicleNumber vehicle) override;
    void show(Aspect aspect);

    Aspect aspect_;
    VehicleNumber last_passed_ = 0;
    VehicleNumber last_asker_ = 0;
    SignalLog& log_;
};

/// Puts a vehicle on the line, at rest, for each that is due, as soon as the one before has made room.
class Source final : public Segment {
public:
    using Segment::Segment;

    devs::Input<VehicleNumber> due{*this, "due"};

    void external(Time elapsed) override;

private:
    void tail_passed(VehicleNumber /*vehicle*/) override { has_room_ = true; }

    std::deque<double> waiting_;
    bool has_room_ = true;
};

}  // namespace hawser::rail
