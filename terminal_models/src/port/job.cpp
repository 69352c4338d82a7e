// The planning of a job, its process, and its halts.
#include <fmt/format.h>
#include <hawser/terminal_models/port/machine.hpp>

namespace hawser::port {

Belt::Belt(Simulation& sim, std::string name, double tonnes_an_hour, Time runs_out_in)
    : Resource(sim, std::move(name)), rate(tonnes_an_hour), run_out(runs_out_in) {
    if (!(rate > 0 && run_out >= 0)) {
        throw ModelError(fmt::format("{} needs a rate above 0 t/h and a run-out of 0 h or more, not {} and {}",
                                     Belt::watched_name(), rate, run_out));
    }
}

Time Turn::setup() const { return std::min(machine->setup, until - from); }

void Job::add_equipment(Resource& part) {
    if (has_cargo_) throw std::logic_error("a job must use() " + part.name() + " before it is given its cargo");
    if (std::ranges::count(equipment_, &part) > 0)
        throw std::logic_error(part.name() + " is named twice for one job; name it once");
    equipment_.push_back(&part);
}

void Job::use(std::span<Machine* const> side_by_side) {
    if (side_by_side.empty()) throw std::logic_error("a job cannot use() an empty list of machines");
    double together = 0;
    for (const Machine* const machine : side_by_side) together += machine->rate;
    for (Machine* const machine : side_by_side) {
        add_equipment(machine->booking);
        turns_.push_back({.machine = machine, .from = 0, .until = 0});
        if (together < forever) turns_.back().share = machine->rate / together;
        ++throughout_;
        work_ = std::max(work_, machine->setup);
    }
    rate_ = std::min(rate_, together);
}

void Job::use(Belt& belt) {
    add_equipment(belt);
    rate_ = std::min(rate_, belt.rate);
    run_out_ = std::max(run_out_, belt.run_out);
}

void Job::move(double tonnes, Machine* in_turn) {
    constexpr double surely_a_percentage = 2;
    if (!(efficiency_ > 0 && efficiency_ < surely_a_percentage)) {
        throw std::logic_error(fmt::format("an efficiency is a share above 0, as 0.7, and not {}", efficiency_));
    }
    if (!(tonnes >= 0 && tonnes < forever) || (turns_.empty() && in_turn == nullptr)) {
        throw std::logic_error(fmt::format("a job needs a machine and 0 t or more, but has {} t", tonnes));
    }
    const bool is_first = !std::exchange(has_cargo_, true);
    if (in_turn != nullptr && (turns_.size() == throughout_ || turns_.back().machine != in_turn)) {
        if (std::ranges::count(equipment_, &in_turn->booking) == 0) equipment_.push_back(&in_turn->booking);
        turns_.push_back({in_turn, work_, 0});
        work_ = is_first ? std::max(work_, in_turn->setup) : work_ + in_turn->setup;
    }
    // The first set-ups end together, as cargo begins to flow.
    for (Turn& turn : turns_) turn.from = is_first ? work_ - turn.machine->setup : turn.from;
    work_ += tonnes / (std::min(rate_, in_turn != nullptr ? in_turn->rate : forever) * efficiency_);
    for (std::size_t i = 0; i < turns_.size(); ++i) {
        if (i >= throughout_ && (in_turn == nullptr || i + 1 < turns_.size())) continue;
        turns_[i].until = work_;
        turns_[i].tonnes += tonnes * turns_[i].share;
    }
}

void Job::work_for(Time hours, double tonnes) {
    has_cargo_ = true;
    work_ = hours;
    for (Turn& turn : turns_) turn = {turn.machine, 0, hours, tonnes};
}

Process Job::process() {
    if (!has_cargo_) throw std::logic_error("a job needs its cargo before it is started; call move()");
    const std::vector<Claim> claims = co_await when_all(equipment_, [](Resource* part) { return part->claim(); });
    const std::unique_ptr<Job, void (*)(Job*)> release_at_exit{this, [](Job* job) { job->release_machines(); }};
    for (const Turn& turn : turns_) {
        turn.machine->job_ = this;
        if (turn.machine->is_down()) halt();
    }
    co_await advance_until([&] { return may_begin_ && !halted_; }, signal_);
    begin();
    co_await advance_until([&] { return turns_left_ == 0; }, signal_);
    if (run_out_ > 0) co_await advance(run_out_);
    if (halted_) stop_machines(false);
    destroy();
}

void Job::allow(bool may_begin) {
    may_begin_ = may_begin;
    signal_.give();
}

void Job::begin() {
    begun_ = true;
    since_ = now();
    ends_at_ = now() + work_;
    turns_left_ = turns_.size();
    for (const Turn& turn : turns_) {
        if (turn.machine->status() == Status::finished) {
            throw std::logic_error("the process of " + turn.machine->name() +
                                   " has ended; let it take its jobs in a loop");
        }
        if (!is_in(turn.machine->jobs_)) enter(turn.machine->jobs_);
    }
    if (on_step) on_step(Step::start);
}

void Job::release_machines() {
    for (const Turn& turn : turns_) turn.machine->job_ = nullptr;
}

const Turn& Job::turn_of(const Machine& machine) const {
    for (const Turn& turn : turns_) {
        if (turn.machine == &machine && !turn.is_done) return turn;
    }
    throw std::logic_error(machine.name() +
                           " has no turn left in this job; call done() once for each job that is taken");
}

void Job::done(Machine& machine) {
    const auto own = turns_.begin() + (&turn_of(machine) - turns_.data());
    own->is_done = true;
    machine.at_work_ = false;
    machine.busy_.set(0);
    machine.lots_.add(own->tonnes);
    if (std::any_of(own + 1, turns_.end(), [&](const Turn& turn) { return turn.machine == &machine; }))
        enter(machine.jobs_);
    if (--turns_left_ == 0) signal_.give();
}

// Machines add up their times in different ways. Machines that keep to the plan must still end at the same moment.
Time Job::time_after(Time hours) const {
    const Time time = now() + hours;
    return std::abs(time - ends_at_) <= 1e-12 * ends_at_ ? std::max(ends_at_, now()) : time;
}

void Job::check_breakdowns() {
    std::ranges::any_of(turns_, [](const Turn& turn) { return turn.machine->is_down(); }) ? halt() : go_on();
}

void Job::halt() {
    if (halted_) return;
    if (begun_) worked_ = worked();
    since_ = now();
    halted_ = true;
    if (begun_) stop_machines(true);
    if (on_step) on_step(Step::halt);
}

void Job::go_on() {
    if (!halted_) return;
    if (now() != since_) ends_at_ = now() + (ends_at_ - since_);
    since_ = now();
    halted_ = false;
    signal_.give();
    if (begun_) stop_machines(false);
    if (on_step) on_step(Step::go_on);
}

void Job::stop_machines(bool stop) {
    for (const Turn& turn : turns_) {
        Machine& machine = *turn.machine;
        if (!machine.pausing_) stop ? machine.interrupt() : machine.proceed();
        machine.busy_.set(machine.at_work_ && !stop ? 1 : 0);
        const bool is_late = machine.at_work_ && &turn == &turn_of(machine) && worked_ > turn.until + (1e-12 * now());
        if (!stop || is_late || (turn.from <= worked_ && worked_ < turn.until)) machine.halted_.set(stop ? 1 : 0);
    }
}

}  // namespace hawser::port
