// One movement of cargo, by machines and belts that work together.
#pragma once

#include <functional>
#include <hawser/terminal_models/parts/places.hpp>
#include <span>
#include <vector>

namespace hawser::parts {

class Machine;

/// Something to wait for, in words that Simulation::waiting can show.
class Cue final : public Watchable {
public:
    explicit Cue(const char* words) : words_(words) {}
    ~Cue() { dismiss_watchers(); }

    void give() const { changed(); }
    [[nodiscard]] std::string watched_name() const override { return words_; }

private:
    const char* words_;
};

/// What happens to a vehicle, in this order. A job tells of those from `start` to `go_on`. Its wait ends
/// with `berth`, and `cast_off` comes only where it leaves by a channel.
enum class Step : std::uint8_t { arrive, call, berth, start, halt, go_on, finish, cast_off, depart };

/// A machine's part in a job. Its times count the hours that the job has worked.
struct Turn {
    Machine* machine;
    Time from;
    Time until;
    double tonnes = 0;
    bool is_done = false;
    double share = 1;  ///< Of the cargo, where machines work side by side.

    [[nodiscard]] Time setup() const;
    [[nodiscard]] Time transfer() const { return until - from - setup(); }
};

/// Plan it with `use` and `move`, and then start it. It is destroyed when it ends.
class Job : public SimElement {
public:
    /// Cargo flows at this share of the lowest rate.
    explicit Job(double efficiency = 1) : efficiency_(efficiency) {
        equipment_.reserve(3);
        turns_.reserve(2);
    }

    /// For the whole job. These come first.
    void use(Machine& machine) { use(std::array{&machine}); }
    /// Their rates add up.
    void use(std::span<Machine* const> side_by_side);
    void use(Belt& belt);
    /// Adds cargo. Machines that are named here take turns, and the cargo stops while the next one sets up.
    void move(double tonnes, Machine* in_turn = nullptr);
    /// In place of `move`, for work that was planned elsewhere, set-up included.
    void work_for(Time hours, double tonnes);

    /// Set-ups and transfer, without stoppages.
    [[nodiscard]] Time work() const { return work_; }
    [[nodiscard]] Time run_out() const { return run_out_; }
    /// Those of the machines of `use` come first.
    [[nodiscard]] const std::vector<Turn>& turns() const { return turns_; }

    /// Breakdowns of its machines call these.
    void halt();
    void go_on();

    /// With false, it takes its machines but does not begin.
    void allow(bool may_begin);
    [[nodiscard]] bool has_begun() const { return begun_; }

    std::function<void(Step)> on_step;

    // For the process of a machine.

    /// Its first that is not done.
    [[nodiscard]] const Turn& turn_of(const Machine& machine) const;
    [[nodiscard]] auto wait_for(const Turn& turn) const {
        const Time left = std::max(0.0, turn.from - worked());
        return within(left, advance_until([left] { return left == 0; }, cue_));
    }
    void done(Machine& machine);

private:
    friend Machine;

    Process process() override;
    void add_equipment(Resource& part);
    void begin();
    void let_machines_go();
    void heed_breakdowns();
    void stop_machines(bool stop);
    [[nodiscard]] Time worked() const { return halted_ ? worked_ : worked_ + (now() - since_); }
    [[nodiscard]] Time time_after(Time hours) const;

    double efficiency_;
    std::vector<Resource*> equipment_;
    std::vector<Turn> turns_;
    std::size_t throughout_ = 0;  // So many of the turns last the whole job.
    double rate_ = forever;       // Of those, and of the belts.
    Time work_ = 0;
    Time run_out_ = 0;
    bool has_cargo_ = false;

    Cue cue_{"its vehicle, a repair, or done() of its machines"};
    bool may_begin_ = true;
    bool halted_ = false;
    std::size_t turns_left_ = 0;
    bool begun_ = false;
    Time worked_ = 0;  // Up to `since_`, when it began, halted or went on.
    Time since_ = 0;
    Time ends_at_ = forever;
};

/// Starts a job, and waits for its end: `co_await transfer(tonnes, unloader, belt, loader)`. It waits until all those
/// machines and belts are free. Their set-ups end together, and cargo then flows at the lowest of their rates.
template <class First, class... Others>
auto transfer(double tonnes, First& machine, Others&... machines_and_belts) {
    Job& job = machine.sim().template create<Job>();
    job.use(machine);
    (job.use(machines_and_belts), ...);
    job.move(tonnes);
    job.start(Site{});
    return end_of(job);
}

}  // namespace hawser::parts
