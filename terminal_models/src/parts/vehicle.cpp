#include <hawser/terminal_models/parts/vehicle.hpp>

namespace hawser::parts {

Process Vehicle::process() {
    arrive();
    co_await be_called();  // by the dispatcher, who has booked its machines and its cargo
    const Claim place = co_await berth().claim();
    leave_queue();
    co_await advance(visit.approach);
    co_await advance(visit.preparation);
    co_await be_served();
    co_await advance(visit.departure);
    depart();
}

Vehicle::Vehicle(Quay& quay, const Visit& given) : visit(given), quay_(&quay) { visit.side = quay.side; }

// When the whole simulation goes, every process has finished before this, and the yard may be gone.
Vehicle::~Vehicle() {
    if (!job_) return;
    job_->on_step = nullptr;
    if (job_->status() == Status::finished) return;
    berth_->due_free = forever;
    Yard::cancel(visit.side, lots_);
    if (!job_->has_begun()) job_->destroy();
}

void Vehicle::check_can_be_called() const {
    if (!is_in(quay().in_port)) throw std::logic_error("it cannot be called before it has come; call arrive() first");
    if (!quay_->has_dispatcher)
        throw std::logic_error("nobody will call it; give " + quay_->name() + " to a Dispatcher");
}

Quay& Vehicle::quay() const {
    if (quay_ == nullptr)
        throw std::logic_error("it has no quay; give it one when it is created, or a process() of its own");
    return *quay_;
}

Berth& Vehicle::berth() const {
    if (berth_ == nullptr) throw std::logic_error(name() + " has no berth yet; co_await be_called() first");
    return *berth_;
}

void Vehicle::call(Berth& berth, Job& job, std::vector<Yard::Lot> lots) {
    berth.due_free = now() + visit.approach + visit.preparation + job.work() + job.run_out() + visit.departure;
    berth_ = &berth;
    cue_.give();
    lots_ = std::move(lots);
    job_ = job;
    job.allow(false);
    job.on_step = [this](Step step) {
        if (step == Step::halt) this->berth().due_free = forever;
        quay().note(*this, step);
    };
    job.start();
}

void Vehicle::arrive() {
    visit.arrival = now();
    enter(quay().waiting);
    enter(quay_->in_port);
    quay_->note(*this, Step::arrive);
}

void Vehicle::leave_queue() {
    leave(quay().waiting);
    quay_->note(*this, Step::berth);
}

Process Vehicle::be_served() {
    if (berth().in_use() == 0 || is_in(quay_->waiting)) {
        throw std::logic_error(
            "it cannot be served yet; keep the Claim of co_await berth().claim(), and call leave_queue()");
    }
    job().allow(true);
    co_await end_of(job_);
    if (!lots_.empty()) co_await lots_.front().plot->yard.hand_over(visit.side, lots_);
    served_ = true;
    quay_->note(*this, Step::finish);
}

void Vehicle::depart() {
    if (berth_ != nullptr) berth().due_free = forever;
    quay().note(*this, Step::depart);
    destroy();
}

}  // namespace hawser::parts
