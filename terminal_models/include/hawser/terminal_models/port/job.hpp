// A job: one movement of cargo, by machines and belts that work together.
#pragma once

#include <functional>
#include <hawser/engine/events/callbacks.hpp>
#include <hawser/terminal_models/port/belt.hpp>
#include <hawser/terminal_models/port/berth.hpp>
#include <span>
#include <vector>

namespace hawser {
struct FlowPart;  // Not included, so that names such as `from` cannot clash with those of a program without flows.
}

namespace hawser::port {

class Reassignment;
class Vehicle;

/// Something to wait for, in words that Simulation::waiting can show.
class Signal final : public Watchable {
public:
    explicit Signal(const char* words) : words_(words) {}
    ~Signal() { dismiss_watchers(); }

    void give() const { changed(); }
    [[nodiscard]] std::string watched_name() const override { return words_; }

private:
    const char* words_;
};

/// What happens to a vehicle, in this order. A job reports the steps from `start` to `go_on`. The vehicle's wait ends
/// with `berth`. Only a vehicle that leaves by a channel has `cast_off`.
enum class Step : std::uint8_t { arrive, call, berth, start, halt, go_on, finish, cast_off, depart };

/// A machine's part in a job. The times count the hours that the job has worked. They are a plan until the turn is
/// done, and then what happened.
struct Turn {
    Machine* machine;
    Time from;
    Time until;
    double tonnes = 0;
    bool is_done = false;
    double share = 1;  ///< The machine's planned share of the cargo, where machines work side by side.

    [[nodiscard]] Time setup() const;
    [[nodiscard]] Time transfer() const { return until - from - setup(); }
};

/// Plan a job with `use` and `move`, and then start it. A job is destroyed when it ends, or, if it serves a vehicle,
/// just after the vehicle's Step::finish.
class Job : public SimElement {
    /// As `advance`, but a trace does not count the time as work.
    [[nodiscard]] auto idle(Time hours) const {
        return within(hours, advance_until([hours] { return hours == 0; }, signal()));
    }

public:
    /// A machine, and what it adds to a blend.
    struct Feed {
        Machine* machine;
        double tonnes;
    };

    /// Cargo flows at this share of the lowest rate.
    explicit Job(double efficiency = 1);
    ~Job() override;

    /// Adds equipment for the whole job. Call `use` before `move`.
    void use(Machine& machine) { use(std::array{&machine}); }
    /// The rates of these machines add up.
    void use(std::span<Machine* const> side_by_side);
    void use(Belt& belt);
    /// Adds a part of <hawser/flows.hpp> to the job's flow: `from`, `into`, `through`, `at_most` or a Priority.
    void use(const FlowPart& part);
    template <std::size_t count>
    void use(const std::array<FlowPart, count>& parts) {
        for (const FlowPart& part : parts) use(part);
    }
    /// Adds cargo. Machines that are named here take turns, and the cargo stops while the next one sets up.
    void move(double tonnes, Machine* in_turn = nullptr);
    /// As `move`, for machines that work at once and in fixed proportions. The slowest for its part sets the pace.
    void blend(std::span<const Feed> feeds);
    /// After the last `move`: divides the cargo into stages, in order. The factors of several calls multiply.
    void add_stages(std::span<const Stage> stages);
    /// In place of `move`, for work that was planned elsewhere, set-up included.
    void work_for(Time hours, double tonnes);
    /// In place of `move`, for work that another model does. The job keeps its machines until `is_done` holds.
    void work_until(const Var<bool>& is_done) {
        work_for(0, 0);
        other_work_is_done_ = &is_done;
    }

    /// Set-ups and transfer, without halts. As planned at the present rates, and at the end as it was.
    [[nodiscard]] Time work() const { return work_; }
    [[nodiscard]] Time run_out() const { return run_out_; }
    /// The turns of the machines given to `use` come first. With Quay::reassign, each machine that could join the job
    /// has a turn too, which is empty and done while the machine is away.
    [[nodiscard]] const std::vector<Turn>& turns() const;
    /// With Quay::reassign: the turns of the machines that have left.
    [[nodiscard]] const std::vector<Turn>& past_turns() const;
    /// Null if the job serves none.
    [[nodiscard]] Vehicle* vehicle() const { return vehicle_; }

    /// A breakdown or a repair of any machine of the job calls `halt` or `go_on`.
    void halt();
    void go_on();

    /// With false, the job takes its machines but does not begin.
    void allow(bool may_begin);
    [[nodiscard]] bool has_begun() const { return begun_; }

    std::function<void(Step)> on_step;
    /// If set before `use`, gives a machine's rate in this job, in place of its `current_rate()`. It is asked for the
    /// plan, when the machine begins to set up, and after each `set_rate` of the machine.
    std::function<double(const Machine&)> rate_of;

    // For the process of a machine.

    /// The machine's first turn that is not done.
    [[nodiscard]] const Turn& turn_of(const Machine& machine) const;
    /// For a machine that times its turn with `work`: waits until the turn is planned to begin.
    [[nodiscard]] auto wait_for(const Turn& turn) const {
        keep_own_time(turn);
        return idle(std::max(0.0, turn.from - worked()));
    }
    void done(Machine& machine);

private:
    friend Machine;
    friend Reassignment;
    friend Vehicle;

    Process process() override;
    [[nodiscard]] bool is_equipment_free() const;
    void take_machines();
    [[nodiscard]] bool can_begin() const { return may_begin_ && !halted_; }
    void begin_if_ready();
    void begin();
    void hand_out_turn(std::size_t turn);
    Process follow_cargo();
    Process follow_other_work();
    [[nodiscard]] bool is_done() const;
    void release_machines();
    void check_breakdowns();
    void stop_machines(bool stop);
    [[nodiscard]] Time worked() const { return halted_ ? worked_ : worked_ + (now() - since_); }

    [[nodiscard]] const Signal& signal() const;

    // job_plan.cpp
    void require_no_cargo(const Resource& part) const;
    void add_machine(Machine& machine);
    void add_belt(Belt& belt);
    void require_sound(double tonnes, bool has_machine) const;
    void add_turn(Machine& machine);
    void add_setup(Time setup);
    void add_cargo(double tonnes, std::size_t first_turn, std::size_t turn_count);
    [[nodiscard]] double rate_for(const Machine& machine) const;
    void update_rate(const Machine& machine);
    void revise_plan();

    // timed_turns.cpp
    void keep_own_time(const Turn& turn) const;
    void handle_timed_turns() const;

    // end_of_job.cpp
    [[nodiscard]] Time time_after(Time hours) const;
    bool correct(Time& planned, Time hours) const;
    Process change_stock();

    std::unique_ptr<CargoFlow> cargo_;
    Time first_setup_ = 0;  // The first set-ups end after so many hours.
    Time work_ = 0;
    Time run_out_ = 0;
    mutable Scheduled next_timed_turn_;
    const Var<bool>* other_work_is_done_ = nullptr;

    Vehicle* vehicle_ = nullptr;  // Null for a job without a vehicle, and once the vehicle is gone.

    bool has_machines_ = false;
    bool has_other_equipment_ = false;  // A machine has joined or left, and the claims are yet to follow.
    bool may_begin_ = true;
    bool halted_ = false;
    std::size_t turns_left_ = 0;
    bool begun_ = false;
    bool is_over_ = false;  // The equipment is free again.
    Time worked_ = 0;       // Up to `since_`, when the job began, halted or went on.
    Time since_ = 0;
};

/// Starts a job, and waits for its end: `co_await transfer(tonnes, unloader, belt, stacker, into(pile))`. The job waits
/// until all the machines and belts are free. Their set-ups end together, and cargo then flows at the lowest of their
/// rates.
template <class First, class... Others>
auto transfer(double tonnes, First& machine, Others&&... machines_belts_and_flow_parts) {
    Job& job = machine.sim().template create<Job>();
    job.use(machine);
    (job.use(machines_belts_and_flow_parts), ...);
    job.move(tonnes);
    job.start(Site{});
    return end_of(job);
}

}  // namespace hawser::port
