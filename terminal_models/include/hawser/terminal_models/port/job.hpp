// A job: one movement of cargo, by machines and belts that work together.
#pragma once

#include <functional>
#include <hawser/terminal_models/port/berth.hpp>
#include <span>
#include <vector>

namespace hawser::port {

class Machine;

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

/// Carries the cargo of one job at a time.
class Belt : public Resource {
public:
    Belt(Simulation& sim, std::string name, double tonnes_an_hour = forever, Time runs_out_in = 0);

    const double rate;
    const Time run_out;  ///< From the last cargo put on it until it is empty.
};

/// A machine's part in a job. The times count the hours that the job has worked.
struct Turn {
    Machine* machine;
    Time from;
    Time until;
    double tonnes = 0;
    bool is_done = false;
    double share = 1;  ///< The machine's share of the cargo, where machines work side by side.

    [[nodiscard]] Time setup() const;
    [[nodiscard]] Time transfer() const { return until - from - setup(); }
};

/// Plan a job with `use` and `move`, and then start it. A job is destroyed when it ends.
class Job : public SimElement {
public:
    /// Cargo flows at this share of the lowest rate.
    explicit Job(double efficiency = 1) : efficiency_(efficiency) {
        equipment_.reserve(3);
        turns_.reserve(2);
    }

    /// Adds equipment for the whole job. Call `use` before `move`.
    void use(Machine& machine) { use(std::array{&machine}); }
    /// The rates of these machines add up.
    void use(std::span<Machine* const> side_by_side);
    void use(Belt& belt);
    /// Adds cargo. Machines that are named here take turns, and the cargo stops while the next one sets up.
    void move(double tonnes, Machine* in_turn = nullptr);
    /// In place of `move`, for work that was planned elsewhere, set-up included.
    void work_for(Time hours, double tonnes);

    /// Set-ups and transfer, without stoppages.
    [[nodiscard]] Time work() const { return work_; }
    [[nodiscard]] Time run_out() const { return run_out_; }
    /// The turns of the machines given to `use` come first.
    [[nodiscard]] const std::vector<Turn>& turns() const { return turns_; }

    /// A breakdown or a repair of any machine of the job calls `halt` or `go_on`.
    void halt();
    void go_on();

    /// With false, the job takes its machines but does not begin.
    void allow(bool may_begin);
    [[nodiscard]] bool has_begun() const { return begun_; }

    std::function<void(Step)> on_step;

    // For the process of a machine.

    /// The machine's first turn that is not done.
    [[nodiscard]] const Turn& turn_of(const Machine& machine) const;
    [[nodiscard]] auto wait_for(const Turn& turn) const {
        const Time left = std::max(0.0, turn.from - worked());
        return within(left, advance_until([left] { return left == 0; }, signal_));
    }
    void done(Machine& machine);

private:
    friend Machine;

    Process process() override;
    void add_equipment(Resource& part);
    void begin();
    void release_machines();
    void check_breakdowns();
    void stop_machines(bool stop);
    [[nodiscard]] Time worked() const { return halted_ ? worked_ : worked_ + (now() - since_); }
    [[nodiscard]] Time time_after(Time hours) const;

    double efficiency_;
    std::vector<Resource*> equipment_;
    std::vector<Turn> turns_;
    std::size_t throughout_ = 0;  // So many of the turns last the whole job.
    double rate_ = forever;       // The lowest rate of those turns and of the belts.
    Time work_ = 0;
    Time run_out_ = 0;
    bool has_cargo_ = false;

    Signal signal_{"its vehicle, a repair, or done() of its machines"};
    bool may_begin_ = true;
    bool halted_ = false;
    std::size_t turns_left_ = 0;
    bool begun_ = false;
    Time worked_ = 0;  // Up to `since_`, when the job began, halted or went on.
    Time since_ = 0;
    Time ends_at_ = forever;
};

/// Starts a job, and waits for its end: `co_await transfer(tonnes, unloader, belt, loader)`. The job waits until all
/// the machines and belts are free. Their set-ups end together, and cargo then flows at the lowest of their rates.
template <class First, class... Others>
auto transfer(double tonnes, First& machine, Others&... machines_and_belts) {
    Job& job = machine.sim().template create<Job>();
    job.use(machine);
    (job.use(machines_and_belts), ...);
    job.move(tonnes);
    job.start(Site{});
    return end_of(job);
}

}  // namespace hawser::port
