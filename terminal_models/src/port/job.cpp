// The process of a job, the turns of its machines, and its halts.
#include <fmt/format.h>
#include <hawser/terminal_models/port/vehicle.hpp>
#include "port/reassignment.hpp"

namespace hawser::port {

namespace {

[[noreturn, gnu::noinline]] void fail_early_done(const Machine& machine, double left) {
    throw std::logic_error(
        fmt::format("{} is done with {} t of its turn left; let it handle those before it ends the job", machine.name(),
                    format_number(left)));
}

}  // namespace

Job::Job(double efficiency) : cargo_(std::make_unique<CargoFlow>(efficiency)) {}

Job::~Job() {
    if (vehicle_ != nullptr) vehicle_->job_ = nullptr;
}

Process Job::process() {
    if (cargo_->portions.empty()) throw std::logic_error("a job needs its cargo before it is started; call move()");
    {
        Few<Claim> claims;
        if (is_equipment_free()) {  // As after a dispatcher's call. Separate claims then do the same, and cost less.
            for (Resource* const part : cargo_->equipment) claims.push_back(co_await part->claim());
        } else {
            std::vector<Claim> all = co_await when_all(cargo_->equipment, [](Resource* part) { return part->claim(); });
            std::move(all.begin(), all.end(), std::back_inserter(claims));
        }
        const std::unique_ptr<Job, void (*)(Job*)> release_at_exit{this, [](Job* job) { job->release_machines(); }};
        take_machines();
        // The machines need the job's process only to begin, at each mark of the cargo, and when all are done.
        const auto needs_attention = [&] {
            return has_other_equipment_ || (begun_ ? turns_left_ == 0 || cargo_->mark() != forever : can_begin());
        };
        while (!is_done() || has_other_equipment_) {
            co_await advance_until(needs_attention, cargo_->news);
            if (has_other_equipment_) {
                co_await Reassignment::update_claims(*this, claims);
            } else if (!begun_) {
                begin();
            } else if (!is_done()) {
                co_await follow_cargo();
            }
        }
        correct(work_, worked());
        if (time_after(0) > now()) co_await advance_to(time_after(0));  // after a halt just before the planned end
        if (other_work_is_done_ != nullptr) co_await follow_other_work();
        if (run_out_ > 0) co_await advance(run_out_);
        if (halted_) stop_machines(false);
    }
    // A vehicle destroys its job itself, once it has reported its finish.
    if (vehicle_ == nullptr) {
        destroy();
    } else if (vehicle_->reservation) {
        co_await change_stock();
    }
}

// Waits until the cargo has reached its next mark, or something else has changed.
Process Job::follow_cargo() {
    const double mark = cargo_->mark();
    const auto has_changed = [&] { return is_done() || has_other_equipment_ || cargo_->mark() != mark; };
    const auto [is_at_mark, changed] =
        co_await when_any(cargo_->reaches_mark(), advance_until(has_changed, cargo_->news, cargo_->watched()));
    if (is_at_mark) cargo_->update();
}

Process Job::follow_other_work() {
    co_await advance_until([this] { return other_work_is_done_->get(); }, *other_work_is_done_);
}

// Machines that keep their own time may be done before the cargo, which matters only to levels and conduits.
bool Job::is_done() const {
    return begun_ && turns_left_ == 0 && ((cargo_->parts.empty() && cargo_->pool == 0) || cargo_->has_passed());
}

const std::vector<Turn>& Job::turns() const { return cargo_->turns; }
const std::vector<Turn>& Job::past_turns() const { return cargo_->past_turns; }

const Signal& Job::signal() const { return cargo_->news; }

void Job::allow(bool may_begin) {
    may_begin_ = may_begin;
    cargo_->news.give();
}

// As `allow(true)`, but spares the job's process a step.
void Job::begin_if_ready() {
    may_begin_ = true;
    if (has_machines_ && !begun_ && can_begin()) begin();
}

bool Job::is_equipment_free() const {
    return std::ranges::all_of(cargo_->equipment,
                               [](const Resource* part) { return part->available() >= 1 && part->waiting() == 0; });
}

void Job::take_machines() {
    has_machines_ = true;
    bool is_any_down = false;
    for (const Turn& turn : turns()) {
        if (turn.is_done) continue;
        turn.machine->job_ = this;
        is_any_down = is_any_down || turn.machine->is_down();
    }
    if (is_any_down) check_breakdowns();
}

void Job::begin() {
    begun_ = true;
    since_ = now();
    cargo_->planned_end = now() + work_;
    cargo_->begin();
    for (std::size_t turn = 0; turn < turns().size(); ++turn) {
        if (!turns()[turn].is_done) hand_out_turn(turn);
    }
    if (on_step) on_step(Step::start);
}

// A machine with several turns gets its next one when it is done.
void Job::hand_out_turn(std::size_t turn) {
    Machine& machine = *turns()[turn].machine;
    if (machine.status() == Status::finished)
        throw std::logic_error("the process of " + machine.name() + " has ended; let it take its jobs in a loop");
    ++turns_left_;
    if (machine.turn_ != Machine::no_turn) return;
    machine.turn_ = turn;
    enter(machine.jobs_);
}

void Job::release_machines() {
    is_over_ = true;
    next_timed_turn_.cancel();
    cargo_->stop();
    for (const Turn& turn : turns()) {
        if (turn.machine->job_ != this) continue;
        turn.machine->job_ = nullptr;
        turn.machine->turn_ = Machine::no_turn;
    }
}

const Turn& Job::turn_of(const Machine& machine) const {
    for (const Turn& turn : turns()) {
        if (turn.machine == &machine && !turn.is_done) return turn;
    }
    throw std::logic_error(machine.name() +
                           " has no turn left in this job; call done() once for each job that is taken");
}

void Job::done(Machine& machine) {
    std::vector<Turn>& all = cargo_->turns;
    const auto position = static_cast<std::size_t>(&turn_of(machine) - all.data());
    Turn& own = all[position];
    CargoFlow::Progress& progress = cargo_->progress[position];
    if (!cargo_->is_cut(position)) {
        if (!progress.has_handled) keep_own_time(own);
        if (const double left = cargo_->left_after(position, 0); left > 0 && !progress.is_timed)
            fail_early_done(machine, left);
    }
    if (position < cargo_->pool) {
        own.tonnes = cargo_->passed(position);
        if (progress.began == forever) own.from = worked();
        if (!cargo_->is_cut(position)) progress.membership = CargoFlow::Membership::leaving;
        has_other_equipment_ = has_other_equipment_ || !progress.is_member();
        machine.booking.changed();  // Another vehicle can no longer take the machine.
    }
    if (progress.began != forever) correct(own.from, progress.began);
    correct(own.until, worked());
    own.is_done = true;
    machine.at_work_ = false;
    machine.busy_.set(0);
    machine.lots_.add(own.tonnes);
    machine.turn_ = Machine::no_turn;
    for (std::size_t later = position + 1; later < all.size(); ++later) {
        if (all[later].machine != &machine) continue;
        machine.turn_ = later;
        enter(machine.jobs_);
        break;
    }
    if (--turns_left_ == 0 || has_other_equipment_) cargo_->news.give();
}

void Job::check_breakdowns() {
    const CargoFlow& cargo = *cargo_;
    Reassignment::dismiss_machines_that_are_down(*this);
    bool must_halt = cargo.pool > 0 && cargo.members() == 0 && !cargo.has_passed();
    for (std::size_t turn = 0; turn < turns().size(); ++turn)
        must_halt = must_halt || (cargo.progress[turn].is_member() && turns()[turn].machine->is_down());
    must_halt ? halt() : go_on();
}

void Job::halt() {
    if (halted_ || is_over_) return;
    if (begun_) worked_ = worked();
    since_ = now();
    halted_ = cargo_->is_halted = true;
    if (begun_) {
        next_timed_turn_.cancel();
        cargo_->update();
        revise_plan();
        stop_machines(true);
    }
    if (on_step) on_step(Step::halt);
}

void Job::go_on() {
    if (!halted_ || is_over_) return;
    if (now() != since_) cargo_->planned_end = now() + (cargo_->planned_end - since_);
    since_ = now();
    if (begun_) stop_machines(false);
    halted_ = cargo_->is_halted = false;
    cargo_->news.give();
    if (begun_) {
        cargo_->update();
        handle_timed_turns();
    }
    if (on_step) on_step(Step::go_on);
}

void Job::stop_machines(bool stop) {
    for (std::size_t position = 0; const Turn& turn : turns()) {
        if (!cargo_->progress[position++].is_member()) continue;
        Machine& machine = *turn.machine;
        if (!machine.pausing_) stop ? machine.interrupt() : machine.proceed();
        machine.busy_.set(machine.at_work_ && !stop ? 1 : 0);
        const bool is_late = machine.at_work_ && &turn == &turn_of(machine) && worked_ > turn.until + (1e-12 * now());
        if (!stop || is_late || (turn.from <= worked_ && worked_ < turn.until)) machine.halted_.set(stop ? 1 : 0);
    }
}

}  // namespace hawser::port
