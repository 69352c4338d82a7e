// The DEVS atomics of the track. Sensors, signals, merges, the source and the sink are segments of no length.
#pragma once

#include <hawser/devs.hpp>
#include <hawser/terminal_models/rail/message.hpp>

namespace hawser::rail {

class Route;
class Vehicle;
struct Link;

/// Vehicles come and go too fast to be coupled to each segment, so vehicles and segments address each other's inlets.
class Inlet final : public devs::Input<Message> {
public:
    using Input::accept;
    using Input::Input;
};

template <class T>
class Outlet final : public devs::Output<T> {
public:
    using devs::Output<T>::Output;

    [[nodiscard]] bool is_coupled() const { return !this->routes().empty(); }
    /// Sends over a coupling that lasts for this message only.
    void send_to(Inlet& receiver, const T& message) const {
        if (this->traced()) this->trace(to_string(message) + " to " + receiver.path());
        receiver.accept(message);
    }
};

/// The context that all parts of one line share. Only the log changes.
struct Surroundings {
    const VehicleType& vehicle;
    double time_unit;
    LineLog& log;
};

/// A segment's position, measured on the first line that runs over the segment.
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

    Inlet in_forward{*this, "I/F"};
    Inlet in_backward{*this, "I/B"};
    // The couplings of these two ports show how the track lies.
    devs::Output<Message> out_forward{*this, "O/F"};
    devs::Output<Message> out_backward{*this, "O/B"};
    Outlet<Message> out_vehicles{*this, "O/V"};

    const Extent extent;
    Segment* next = nullptr;  ///< Set only on a line that is laid by hand.

    /// A sensor wants to hear of a vehicle's head and tail.
    [[nodiscard]] virtual bool detects() const { return false; }
    /// Whether the segment reacts to a passing head (or, for false, to a passing tail).
    [[nodiscard]] virtual bool heeds(bool /*head*/) const { return detects(); }
    /// The vehicle that must move before the given vehicle may pass, if known.
    [[nodiscard]] virtual Vehicle* blocker(VehicleNumber /*vehicle*/) const { return nullptr; }

    /// Makes this segment the hindmost place of a stop that ends at `end`.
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
    /// Returns null unless the vehicle is under way.
    [[nodiscard]] Vehicle* vehicle_of(VehicleNumber number) const;
    [[nodiscard]] double seconds() const { return now() * around_.time_unit; }

    Surroundings around_;
    std::vector<Feature> features_;

private:
    friend Route;

    Link* link_ = nullptr;
    std::vector<Message> outgoing_;
    std::optional<std::pair<Distribution, Stream>> dwell_;
};

/// Triggers when a head reaches the sensor, and releases when the tail has passed.
class Sensor : public Segment {
public:
    using Segment::Segment;

    Outlet<VehicleNumber> triggered{*this, "O/S triggered"};
    Outlet<VehicleNumber> released{*this, "O/S released"};

    [[nodiscard]] bool detects() const override { return true; }
    [[nodiscard]] bool heeds(bool head) const override { return (head ? triggered : released).is_coupled(); }
    void output() const override;
    void internal() override;

protected:
    void head_passed(VehicleNumber vehicle) override;
    void tail_passed(VehicleNumber vehicle) override;

private:
    VehicleNumber head_ = 0;
    VehicleNumber tail_ = 0;
};

/// A signal shows its aspect to the next vehicle only, and red to all vehicles behind that vehicle.
class Signal final : public Sensor {
public:
    Signal(const Surroundings& around, const Extent& extent, Aspect first, double caution_speed);

    devs::Input<Aspect> command{*this, "I/CU"};

    void set_block_end(double position) { features_.back().until = position; }
    /// Also logs the aspects for another line that runs past the signal.
    void log_to(LineLog& log, double position);
    /// All signals that are given the same variable guard one piece of track, for one vehicle at a time.
    void guard_with(const Signal*& last_active) { last_active_ = &last_active; }

    [[nodiscard]] bool heeds(bool head) const override { return head || Sensor::heeds(head); }
    [[nodiscard]] Vehicle* blocker(VehicleNumber vehicle) const override;

    void external(Time elapsed) override;
    [[nodiscard]] std::string state() const override;

private:
    void head_passed(VehicleNumber vehicle) override;
    [[nodiscard]] Aspect aspect_for(VehicleNumber vehicle) override;
    void show(Aspect aspect);

    Aspect aspect_;
    VehicleNumber last_passed_ = 0;
    VehicleNumber last_asker_ = 0;
    std::vector<SignalLog*> logs_;
    const Signal** last_active_ = nullptr;
};

/// Admits one vehicle at a time, in the order of their calls, each until its tail has passed.
class Merge final : public Segment {
public:
    using Segment::Segment;

    /// Returns true if the vehicle is admitted at once. Otherwise the vehicle gets a message later.
    [[nodiscard]] bool call(Vehicle& vehicle);

    [[nodiscard]] bool heeds(bool head) const override { return !head; }
    [[nodiscard]] Vehicle* blocker(VehicleNumber /*vehicle*/) const override { return calls_.front(); }
    void output() const override;

private:
    void tail_passed(VehicleNumber vehicle) override;

    std::deque<Vehicle*> calls_;  // The first is admitted.
};

/// Puts each due vehicle on the line, at rest, as soon as the vehicle before has made room.
class Source final : public Segment {
public:
    using Segment::Segment;

    devs::Input<VehicleNumber> due{*this, "due"};
    std::shared_ptr<Route> route;  ///< If null, the route follows `next`.

    [[nodiscard]] bool heeds(bool head) const override { return !head; }

    void external(Time elapsed) override;

private:
    void tail_passed(VehicleNumber /*vehicle*/) override { has_room_ = true; }

    std::deque<double> waiting_;
    bool has_room_ = true;
};

}  // namespace hawser::rail
