#include <fmt/format.h>
#include <hawser/events.hpp>
#include <hawser/pdl/flows/with_notice.hpp>
#include "port/cargo_flow.hpp"

namespace hawser::port {

Process Machine::process() {
    while (true) {
        Job& job = co_await next_job();  // when the vehicle has finished its approach and preparation
        // A breakdown of any machine of the job halts the next two steps (rule 8).
        co_await set_up();  // so as to be ready with the others (rule 6), or when its turn has come (rule 7)
        co_await handle(job.turn_of(*this).tonnes);  // at the lowest rate of machines and belt, times the efficiency
        job.done(*this);
    }
}

Process Machine::set_up() {
    if (turn_ == no_turn || job_->cargo_->progress[turn_].is_timed) fail_out_of_turn("set_up()");
    const CargoFlow& cargo = *job_->cargo_;
    if (turn_ < cargo.pool) co_return co_await set_up_unless_cut();
    const bool is_first = cargo.is_first(turn_);
    if (!is_first) co_await cargo.comes_to(turn_);
    if (const Time early = (is_first ? cargo.turns[turn_].from : job_->first_setup_) - job_->worked(); early > 0) {
        if (sim().trace_sink() != nullptr) {
            co_await job_->idle(early);
        } else {
            co_await advance(early);  // The same wait, at less cost.
        }
    }
    begin_turn();
    co_await advance_to(job_->time_after(std::max(cargo.turns[turn_].setup(), job_->first_setup_ - job_->worked())));
}

// A machine that changes jobs may be called away meanwhile, or the others may finish the job without it.
Process Machine::set_up_unless_cut() {
    const CargoFlow& cargo = *job_->cargo_;
    if (const Time early = cargo.turns[turn_].from - job_->worked(); early > 0)
        static_cast<void>(co_await within(early, cargo.becomes_cut(turn_)));
    if (cargo.is_cut(turn_)) co_return;
    begin_turn();
    static_cast<void>(co_await within(std::max(setup, job_->first_setup_ - job_->worked()), cargo.becomes_cut(turn_)));
}

Process Machine::handle(double tonnes, double at_most) {
    if (turn_ == no_turn || job_->cargo_->progress[turn_].is_timed) fail_out_of_turn("handle()");
    CargoFlow& cargo = *job_->cargo_;
    if (cargo.is_cut(turn_)) co_return;
    if (!(tonnes >= 0 && at_most > 0 && cargo.left_after(turn_, tonnes) >= 0)) fail_to_handle(tonnes, at_most);
    if (!at_work_) {
        co_await cargo.comes_to(turn_);
        begin_turn();
    }
    const auto hold_if_interrupted = [this](bool waits) {
        if (turn_ != no_turn) job_->cargo_->hold(turn_, !waits);
    };
    cargo.handle(turn_, tonnes, at_most);
    co_await with_notice(cargo.end_of_handling(turn_), hold_if_interrupted);
    if (turn_ != no_turn) cargo.stop_handling(turn_);
}

void Machine::begin_turn() {
    if (std::exchange(at_work_, true)) return;
    busy_.set(1);
    if (turn_ == no_turn) return;  // A `work` after `done`, while the job still holds the machine.
    CargoFlow::Progress& progress = job_->cargo_->progress[turn_];
    progress.began = job_->worked();
    if (job_->rate_of || current_rate_ != progress.rate) job_->update_rate(*this);
}

Time Turn::setup() const { return std::min(machine->setup, until - from); }

Machine::Machine(const std::string& name, double tonnes_an_hour, Time setup_time)
    : rate(tonnes_an_hour), setup(setup_time), booking(*this, name), current_rate_(rate), jobs_(sim(), name + ".jobs") {
    if (!(rate > 0 && setup >= 0 && setup < forever)) {
        throw ModelError(
            fmt::format("{} needs a rate above 0 t/h and a set-up of 0 h or more, not {} and {}", name, rate, setup));
    }
    set_name(name);
    SimElement::start(Site{});
}

bool Machine::are_belts_free() const {
    return std::ranges::all_of(belts_, [](const Belt* belt) { return belt->available() >= 1; });
}

void Machine::set_rate(double tonnes_an_hour) {
    if (!(tonnes_an_hour >= 0)) {
        throw ModelError(fmt::format("the rate of {} cannot be {}; give 0 t/h or more", name(), tonnes_an_hour));
    }
    current_rate_ = tonnes_an_hour;
    if (job_ == nullptr) return;
    job_->update_rate(*this);
    booking.changed();  // A dispatcher may have counted on the end of the job.
}

void Machine::fail_out_of_turn(const char* call) const {
    if (turn_ == no_turn) throw std::logic_error(fmt::format("{} needs a job; co_await next_job() first", call));
    throw std::logic_error(
        fmt::format("{} cannot follow a work() or wait_for() that began the turn; begin the turn with set_up()", call));
}

void Machine::fail_to_handle(double tonnes, double at_most) const {
    if (!(tonnes >= 0 && at_most > 0)) {
        throw std::logic_error(
            fmt::format("it must handle 0 t or more, at a rate above 0 t/h, and not {} t at {} t/h", tonnes, at_most));
    }
    throw std::logic_error(fmt::format(
        "it cannot handle {} t, since its turn has {} t left; let the amounts add up to the tonnes of its turn",
        format_number(tonnes), format_number(job_->cargo_->left_after(turn_, 0))));
}

Set<Job>& Machine::checked_jobs() {
    if (at_work_) throw std::logic_error("it asks for its next job while it works on one; call job.done(*this) first");
    return jobs_;
}

Process Machine::pause(Time hours) {
    if (turn_ != no_turn && job_->cargo_->is_cut(turn_)) co_return;
    pausing_ = true;
    ++outages;
    if (job_ != nullptr) job_->halt();
    co_await advance(hours);
    --outages;
    if (job_ != nullptr) job_->check_breakdowns();
    co_await advance_while([this] { return job_ != nullptr && job_->begun_ && job_->halted_; });
    pausing_ = false;
}

Time Machine::begin_work(Time hours) {
    if (job_ == nullptr || !(hours >= 0)) {
        throw std::logic_error(fmt::format(
            "work({}) needs a time of 0 or more, and a job that was taken and is not done; else use advance()", hours));
    }
    if (!at_work_ && turn_ != no_turn) job_->keep_own_time(job_->turns()[turn_]);
    begin_turn();
    return job_->time_after(hours);
}

void Machine::break_down(Site site) {
    if (status() == Status::current)
        throw std::logic_error("a machine cannot repair itself; in its own process, co_await pause(hours)");
    trace_note("it is down", site);
    ++outages;
    notify_job();
}

void Machine::repair(Site site) {
    if (!is_down())
        throw ModelError(fmt::format("{}: repair() of {} needs a break_down() to undo", site.text(), name()));
    trace_note("it is repaired", site);
    --outages;
    notify_job();
}

// The job learns of the change after all work that ends at this instant, and just before any dispatcher decides.
void Machine::notify_job() {
    if (job_ == nullptr) return;
    const auto check = [machine = ElementRef<Machine>{*this}] {
        if (machine && machine->job_ != nullptr) machine->job_->check_breakdowns();
    };
    schedule_at(sim(), now(), check, {"news of " + name(), Priority{once_settled.value - 1}});
}

void Machine::Booking::report(Figures& figures) const {
    figures.add(name() + ".utilisation", machine_.utilisation(), "fraction");
    figures.add(name() + ".booked", utilisation(), "fraction");
    figures.add(name() + ".halted", machine_.halted(), "fraction");
    figures.add(name() + ".tonnes", machine_.tonnes(), "t");
}

}  // namespace hawser::port
