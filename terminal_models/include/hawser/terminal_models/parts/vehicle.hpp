// Ships, barges and trains. They differ only in name.
#pragma once

#include <hawser/terminal_models/parts/quay.hpp>

namespace hawser::bulk {
class Lineup;
}

namespace hawser::parts {

/// `start(t)` lets it arrive at t. It is destroyed when it has left.
class Vehicle : public SimElement {
public:
    Vehicle(Quay& quay, double tonnes, std::size_t customer = 0) : Vehicle(quay, quay.next_visit(tonnes, customer)) {}
    Vehicle(Quay& quay, const Visit& given);
    /// For one with a process of its own, which needs no quay.
    explicit Vehicle(double tonnes = 0) : visit{.load = from_tonnes(tonnes)} {}

    /// Gives it a berth, and a job that is planned but not started. A dispatcher does that.
    void call(Berth& berth, Job& job, std::vector<Yard::Lot> lots = {});

    [[nodiscard]] Quay& quay() const;
    [[nodiscard]] double tonnes() const { return to_tonnes(visit.load); }
    [[nodiscard]] bool is_called() const { return berth_ != nullptr; }
    [[nodiscard]] bool is_served() const { return served_; }
    /// These three once it is called; the job up to the finish.
    [[nodiscard]] Berth& berth() const;
    [[nodiscard]] Job& job() const { return *job_; }
    [[nodiscard]] const std::vector<Yard::Lot>& lots() const { return lots_; }
    /// Complete once it has left the queue.
    [[nodiscard]] const Waits& waited() const { return waited_; }

    Visit visit;

protected:
    ~Vehicle() override;

    Process process() override;

    // The steps of that process.

    void arrive();
    auto be_called() {
        check_can_be_called();
        return advance_until([this] { return berth_ != nullptr; }, cue_);
    }
    /// Waits for tide, channel and tug, leaves the queue, and makes its transit. Without a channel it only leaves.
    Process sail_in();
    void leave_queue();
    /// Lets the job begin, and waits until all cargo has moved.
    Process be_served();
    /// Waits likewise, gives up its berth, and makes its transit. Without a channel it does nothing.
    Process sail_out(Claim& place);
    /// It may do so at any point. A job that has not begun is then cancelled.
    void depart();

private:
    friend class Candidates;

    void check_can_be_called() const;

    Quay* quay_ = nullptr;
    Berth* berth_ = nullptr;
    Cue cue_{"its call to a berth"};
    ElementRef<Job> job_;
    std::vector<Yard::Lot> lots_;
    Waits waited_;
    bool served_ = false;
    std::uint8_t transits_ = 0;
    bool is_candidate_ = false;
    bulk::Lineup* lineup_ = nullptr;  // Where it is listed as a candidate.
    std::uint32_t slot_ = 0;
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

}  // namespace hawser::parts
