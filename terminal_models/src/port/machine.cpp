#include <fmt/format.h>
#include <hawser/events.hpp>
#include <hawser/terminal_models/port/machine.hpp>

namespace hawser::port {

Process Machine::process() {
    while (true) {
        Job& job = co_await next_job();
        const Turn& turn = job.turn_of(*this);
        co_await job.wait_for(turn);  // for a longer set-up of another machine, or for its turn to end
        co_await work(turn.setup());
        co_await work(turn.transfer());  // a breakdown of any machine of the job interrupts these
        job.done(*this);
    }
}

Machine::Machine(const std::string& name, double tonnes_an_hour, Time setup_time)
    : rate(tonnes_an_hour), setup(setup_time), booking(*this, name), jobs_(sim(), name + ".jobs") {
    if (!(rate > 0 && setup >= 0 && setup < forever)) {
        throw ModelError(
            fmt::format("{} needs a rate above 0 t/h and a set-up of 0 h or more, not {} and {}", name, rate, setup));
    }
    set_name(name);
    SimElement::start(Site{});
}

Set<Job>& Machine::checked_jobs() {
    if (at_work_) throw std::logic_error("it asks for its next job while it works on one; call job.done(*this) first");
    return jobs_;
}

Process Machine::pause(Time hours) {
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
    if (!std::exchange(at_work_, true)) busy_.set(1);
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
