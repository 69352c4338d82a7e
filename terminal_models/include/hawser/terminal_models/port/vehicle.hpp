// A vehicle that calls at a quay. Ships, barges and trains differ only in name.
#pragma once

#include <hawser/terminal_models/port/quay.hpp>
#include <hawser/terminal_models/port/storage.hpp>

namespace hawser::bulk {
struct PileLot;  // Only for two released members of Vehicle.
}

namespace hawser::port {

class NeedsIndex;
class VehicleSearchTree;

/// `start(t)` lets a vehicle arrive at t. A vehicle is destroyed when it has left.
class Vehicle : public SimElement {
public:
    Vehicle(Quay& quay, double tonnes, std::size_t customer = 0) : Vehicle(quay, quay.next_visit(tonnes, customer)) {}
    Vehicle(Quay& quay, const Visit& given) : Vehicle(&quay, given) {}
    /// For a vehicle with a process of its own, which needs no quay.
    explicit Vehicle(double tonnes = 0) : visit{.load = from_tonnes(tonnes)} {}

    /// For a dispatcher: gives the vehicle a berth, and a job that is planned but not started.
    void call(Berth& berth, Job& job);
    void call(const Place& place, Job& job) {
        position_ = place.position;
        call(*place.berth, job);
    }
    // Released forms of `call` and `reservation` for a bulk yard, defined in compat/.
    void call(Berth& berth, Job& job, std::vector<bulk::PileLot> lots);
    [[nodiscard]] const std::vector<bulk::PileLot>& lots() const;

    [[nodiscard]] Quay& quay() const;
    [[nodiscard]] double tonnes() const { return to_tonnes(visit.load); }
    [[nodiscard]] bool is_called() const { return berth_ != nullptr; }
    [[nodiscard]] bool is_served() const { return served_; }
    /// A vehicle has a berth from its call on, and a job from its call to its finish.
    [[nodiscard]] Berth& berth() const;
    [[nodiscard]] Job& job() const;
    /// On a continuous berth: the metre at which the vehicle's place begins.
    [[nodiscard]] double position() const { return position_; }
    /// Complete once the vehicle has left the queue.
    [[nodiscard]] const Waits& waited() const { return waited_; }

    Visit visit;
    std::unique_ptr<Reservation> reservation;  ///< A dispatcher sets it before `call`, if there is a storage.

protected:
    /// The quay may be null.
    Vehicle(Quay* quay, const Visit& given);
    ~Vehicle() override;

    Process process() override;

    // The steps of `process`.

    void arrive();
    auto be_called() {
        check_can_be_called();
        return advance_until([this] { return berth_ != nullptr; }, signal_);
    }
    /// Waits for tide, channel and tug, leaves the queue, and makes the transit. Without a channel: `leave_queue`.
    Process sail_in();
    void leave_queue();
    /// Lets the job begin, and waits until all cargo has moved.
    Process be_served();
    /// Waits likewise, releases the berth, and makes the transit. Does nothing without a channel.
    Process sail_out(Claim& place);
    /// A vehicle may depart at any point. A job that has not begun is then cancelled.
    void depart();

private:
    friend class WaitingVehicleIndex;
    friend class NeedsIndex;
    friend class BerthingQueue;
    friend Job;

    void check_can_be_called() const;
    void update_due_free();

    Quay* quay_ = nullptr;
    Berth* berth_ = nullptr;
    double position_ = 0;
    Signal signal_{"its call to a berth"};
    Job* job_ = nullptr;
    Time due_to_begin_ = forever;  // When the job is expected to begin; `forever` once it has halted.
    Waits waited_;
    bool served_ = false;
    std::uint8_t transits_ = 0;
    bool is_listed_ = false;  // The dispatcher knows of the vehicle.
    std::uint32_t slot_ = 0;
    // One of these three times the wait.
    VehicleSearchTree* index_ = nullptr;
    NeedsIndex* needs_index_ = nullptr;
    WaitTimer timer_;
};

struct Ship : Vehicle {
    using Vehicle::Vehicle;
};
struct Barge : Vehicle {
    using Vehicle::Vehicle;
};
struct Train : Vehicle {
    using Vehicle::Vehicle;
};

}  // namespace hawser::port
