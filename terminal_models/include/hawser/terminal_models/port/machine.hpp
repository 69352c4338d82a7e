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
        using Resource::changed;

    private:
        void report(Figures& figures) const override;

        Machine& machine_;
    };

    /// The jobs may be outside the adapter that the machine is behind.
    struct Jobs final : Set<Job> {
        Jobs(Simulation& sim, std::string name) : Set(sim, std::move(name)) { admit_across_adapters(); }
    };

public:
    Machine(const std::string& name, double tonnes_an_hour, Time setup_time = 0);
    void start(Site /*site*/ = {}) {}

    /// Halts the job until as many calls of `repair`. The halt begins once the instant has settled.
    void break_down(Site site = Site::here());
    void repair(Site site = Site::here());
    [[nodiscard]] bool is_down() const { return outages > 0; }
    /// Whether a job could have the machine and its belts now.
    [[nodiscard]] bool is_free() const {
        return booking.available() >= 1 && !is_down() && (belts_.empty() || are_belts_free());
    }
    /// The job that has booked the machine, or null.
    [[nodiscard]] const Job* current_job() const { return job_; }

    /// Each job of the machine then needs the belt, which carries all that the machine handles.
    void add_belt(Belt& belt);
    [[nodiscard]] const std::vector<Belt*>& belts() const { return belts_; }
    [[nodiscard]] bool has_belt(const Belt& belt) const { return std::ranges::count(belts_, &belt) > 0; }

    [[nodiscard]] double current_rate() const { return current_rate_; }
    /// Takes effect at once, also during a job. With 0, no cargo passes the machine until the rate is raised.
    void set_rate(double tonnes_an_hour);

    /// The share of the time at work, set-up included.
    [[nodiscard]] double utilisation() const { return busy_.mean(); }
    /// The share of the time in a turn that stands still.
    [[nodiscard]] double halted() const { return halted_.mean(); }
    [[nodiscard]] double tonnes() const { return lots_.sum(); }

    const double rate;  ///< The rate that the machine was made with.
    const Time setup;   ///< For each turn.
    Booking booking;
    Var<int> outages = 0;  ///< To be watched, not written.
    WatchList belt_news{"its belts"};

protected:
    Process process() override;

    /// Waits for a job that has begun, and in which the machine has a turn to come.
    auto next_job() { return take(checked_jobs()); }
    /// Waits for the machine's turn, and then takes its set-up time. The machine is at work from then until `done`.
    Process set_up();
    /// Waits until so many tonnes have passed the machine, whose rate counts as no more than `at_most` meanwhile.
    /// Cargo passes a machine only during `handle`. With Quay::reassign, the turn's last `handle` goes on to the end of
    /// the job, and once the machine is to leave the job, `set_up` and `handle` end at once.
    Process handle(double tonnes, double at_most = forever);
    /// As `advance`, but the machine counts as at work until its turn is done. A machine that begins its turn with
    /// `work` times the turn itself, and cannot `handle`. Other machines then keep their own pace.
    auto work(Time hours) { return advance_to(begin_work(hours)); }
    /// Takes the machine down for `hours`, which halts its whole job.
    Process pause(Time hours);

private:
    friend Job;
    friend Reassignment;
    static constexpr std::size_t no_turn = SIZE_MAX;

    [[nodiscard]] bool are_belts_free() const;
    Process set_up_unless_cut();
    Set<Job>& checked_jobs();
    Time begin_work(Time hours);
    void begin_turn();
    [[noreturn]] void fail_out_of_turn(const char* call) const;
    [[noreturn]] void fail_to_handle(double tonnes, double at_most) const;
    void notify_job();

    std::vector<Belt*> belts_;
    double current_rate_;
    Jobs jobs_;
    Job* job_ = nullptr;
    std::size_t turn_ = no_turn;  // The position of its next turn in a job that has begun.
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
