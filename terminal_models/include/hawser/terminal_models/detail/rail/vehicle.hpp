// The rail vehicle: a DEVS atomic that moves in pieces of constant acceleration, and looks ahead for its driver.
#pragma once

#include <hawser/terminal_models/detail/rail/driver.hpp>
#include <hawser/terminal_models/detail/rail/segment.hpp>

namespace hawser::rail {

class Vehicle final : public devs::Timed {
public:
    /// `source` must be a Source.
    Vehicle(const Surroundings& around, VehicleNumber number, Segment& source, Trip& trip);

    Inlet in{*this, "I/T"};
    Outlet<Message> out_forward{*this, "O/F"};
    Outlet<Message> out_backward{*this, "O/B"};

    void output() const override;
    void internal() override;
    void external(Time elapsed) override;
    [[nodiscard]] std::string state() const override;

private:
    enum class Phase : std::uint8_t { start, move_to_next_track, follow, stop, dwell, wait, gone };

    /// A vehicle that may be gone by now.
    struct VehicleRef {
        const Route* route;
        VehicleNumber number;

        [[nodiscard]] Vehicle* vehicle() const;
        friend bool operator==(VehicleRef, VehicleRef) = default;
    };
    /// A vehicle that is ahead on some of this vehicle's track.
    struct Leader : VehicleRef {
        const Trip* trip;
        double offset;  // From the leader's positions to the follower's.
        double until;   // In the leader's positions.
        bool is_close = false;
    };
    struct Passage {
        Segment* segment;
        VehicleNumber number;
        bool of_head;
    };

    void catch_up();
    void drive(bool may_move_on);
    [[nodiscard]] bool pass_waypoints();
    void note_acceleration();
    void schedule();
    [[nodiscard]] bool has_output() const { return !passages_.empty() || tells_followers_; }
    [[nodiscard]] Vehicle* blocker() const;
    void note_place_in_queue();
    [[nodiscard]] bool waits_without_end();
    [[nodiscard]] bool is_locked_up() const;
    [[noreturn]] void fail_locked_up() const;

    void book_to_next_merge();
    void note_leader(std::uint32_t stretch);
    void look_ahead();
    void approach_merge(Message& reply);
    void gather_features(Message& reply) const;
    void describe_leader(std::size_t which, Message& message, const Motion& motion) const;
    void hear_leaders();
    void set_close(Leader& leader, bool is_close);
    void hear_aspect(Message message);
    /// Returns the seconds until the next close leader is clear.
    double forget_clear_leaders();

    Route& route_;
    double time_unit_;
    VehicleNumber number_;
    Trip& trip_;
    Driver driver_;
    Phase phase_ = Phase::start;
    Motion motion_;
    Time motion_since_;
    double planned_ = 0;  // Seconds from `motion_since_` to the next change.
    double dwell_ = 0;
    bool ends_at_waypoint_ = false;
    std::uint32_t step_ = 0;
    std::uint32_t waypoint_ = 0;

    std::vector<VehicleNumber> numbers_;  // The vehicle's number on each booked link.
    bool awaits_merge_ = false;
    std::size_t held_behind_ = 0;
    const Feature* held_at_ = nullptr;
    bool suspects_lock_up_ = false;
    Vehicle* queued_behind_ = nullptr;  // The leader, while that alone makes this vehicle stand.
    Vehicle* further_ahead_ = nullptr;  // A shortcut along those links. All vehicles that it skips have one too.
    std::vector<Leader> leaders_;       // In the driver's order.

    std::vector<VehicleRef> followers_;  // Only the close followers.
    bool tells_followers_ = false;
    std::vector<Passage> passages_;
};

}  // namespace hawser::rail
