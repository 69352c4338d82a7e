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

Vehicle::~Vehicle() {
    if (job_) job_->on_step = nullptr;
}

Quay& Vehicle::quay() const {
    if (quay_ == nullptr)
        throw std::logic_error("it has no quay; give it one when it is created, or a process() of its own");
    return *quay_;
}

Berth& Vehicle::berth() const {
    if (berth_.get() == nullptr) throw std::logic_error(name() + " has no berth yet; co_await be_called() first");
    return *berth_.get();
}

void Vehicle::call(Berth& berth, Job& job, std::vector<Yard::Lot> lots) {
    berth.due_free = now() + visit.approach + visit.preparation + job.work() + job.run_out() + visit.departure;
    berth_ = &berth;
    lots_ = std::move(lots);
    job_ = job;
    job.may_begin = false;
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
    job().may_begin = true;
    co_await end_of(job_);
    if (!lots_.empty()) co_await lots_.front().plot->yard.hand_over(visit.side, lots_);
    served_ = true;
    quay_->note(*this, Step::finish);
}

void Vehicle::depart() {
    if (berth_.get() != nullptr) berth().due_free = forever;
    quay().note(*this, Step::depart);
    destroy();
}

}  // namespace hawser::parts
