// A machine that moves cargo. Loaders, unloaders and dumpers differ only in name.
#pragma once

#include <hawser/terminal_models/port/job.hpp>

namespace hawser::port {

/// A machine starts by itself, and does one job at a time.
class Machine : public SimElement {
    /// The resource that a job claims to have the machine. The booking also reports the machine's figures.
    class Booking final : public Resource {
    public:
        Booking(Machine& machine, std::string name) : Resource(machine.sim(), std::move(name)), machine_(machine) {}

    private:
        void report(Figures& figures) const override;

        Machine& machine_;
    };

public:
    Machine(const std::string& name, double tonnes_an_hour, Time setup_time = 0);
    void start(Site /*site*/ = {}) {}

    /// Halts the job until as many calls of `repair`. The halt begins once the instant has settled.
    void break_down(Site site = Site::here());
    void repair(Site site = Site::here());
    [[nodiscard]] bool is_down() const { return outages > 0; }
    [[nodiscard]] bool is_free() const { return booking.available() >= 1 && !is_down(); }

    /// The share of the time at work, set-up included.
    [[nodiscard]] double utilisation() const { return busy_.mean(); }
    /// The share of the time in a turn that stands still.
    [[nodiscard]] double halted() const { return halted_.mean(); }
    [[nodiscard]] double tonnes() const { return lots_.sum(); }

    const double rate;
    const Time setup;  ///< For each turn.
    Booking booking;
    Var<int> outages = 0;  ///< To be watched, not written.

protected:
    Process process() override;

    /// Waits for a job that has begun, and in which the machine has a turn to come.
    auto next_job() { return take(checked_jobs()); }
    /// As `advance`, but the machine counts as at work until its turn is done. Other machines keep their own pace.
    auto work(Time hours) { return advance_to(begin_work(hours)); }
    /// Takes the machine down for `hours`, which halts its whole job.
    Process pause(Time hours);

private:
    friend Job;

    Set<Job>& checked_jobs();
    Time begin_work(Time hours);
    void notify_job();

    Set<Job> jobs_;
    Job* job_ = nullptr;
    bool at_work_ = false;
    bool pausing_ = false;
    TimeWeighted busy_{sim(), {}, 0, Keep::moments};
    TimeWeighted halted_{sim(), {}, 0, Keep::moments};
    Tally lots_{sim(), {}, Keep::moments};
};

struct Loader : Machine {
    using Machine::Machine;
};
struct Unloader : Machine {
    using Machine::Machine;
};
struct Dumper : Machine {
    using Machine::Machine;
};

}  // namespace hawser::port
