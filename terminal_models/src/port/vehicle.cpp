#include <hawser/terminal_models/port/vehicle.hpp>

namespace hawser::port {

namespace {

void check_parcels(const Visit& visit) {
    Kilograms sum = 0;
    bool is_sound = visit.parcels.front().customer == visit.customer;
    for (const Parcel& parcel : visit.parcels) {
        sum += parcel.load;
        is_sound =
            is_sound && parcel.load > 0 && std::ranges::count(visit.parcels, parcel.customer, &Parcel::customer) == 1;
    }
    if (!is_sound || sum != visit.load)
        throw std::logic_error(
            "its parcels must add up to its load, one for each customer, and its own customer's first");
}

}  // namespace

Process Vehicle::process() {
    arrive();
    co_await be_called();  // by the dispatcher, who has booked its machines and its cargo
    Claim place = co_await berth().claim();
    co_await sail_in();  // when tide, channel and tug allow; that ends its wait
    co_await advance(visit.approach);
    co_await advance(visit.preparation);
    co_await be_served();
    co_await advance(visit.departure);
    co_await sail_out(place);  // likewise; that frees its berth
    depart();
}

Process Vehicle::sail_in() {
    if (quay().channel == nullptr) {
        leave_queue();
        co_return;
    }
    Passage passage{*quay_->channel, Passage::Way::in, visit};
    co_await passage.set_out();
    waited_ += passage.waited();
    transits_ = 1;
    leave_queue();
    co_await advance(quay_->channel->fairway.transit);
}

Process Vehicle::sail_out(Claim& place) {
    if (quay().channel == nullptr) co_return;
    Passage passage{*quay_->channel, Passage::Way::out, visit};
    const Time ready = now();
    co_await passage.set_out();
    quay_->waits_to_leave.add(now() - ready);
    transits_ = 2;
    berth().due_free = forever;
    place.release();
    quay_->note(*this, Step::cast_off);
    co_await advance(quay_->channel->fairway.transit);
}

Vehicle::Vehicle(Quay* quay, const Visit& given) : visit(given), quay_(quay) {
    if (quay != nullptr) visit.side = quay->side;
}

// When the whole simulation goes, every process has finished before this, and the storage may be gone.
Vehicle::~Vehicle() {
    if (job_ == nullptr) return;
    job_->on_step = nullptr;
    job_->vehicle_ = nullptr;
    if (job_->is_over_ || job_->status() == Status::finished) {
        job_->destroy();
        return;
    }
    if (transits_ < 2) berth_->due_free = forever;
    if (reservation) reservation->cancel();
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

Job& Vehicle::job() const {
    if (job_ == nullptr) throw ModelError(name() + " has no job; a vehicle has one only from its call to its finish");
    return *job_;
}

void Vehicle::call(Berth& berth, Job& job) {
    const Time transit = quay().channel != nullptr ? quay_->channel->fairway.transit : 0;
    due_to_begin_ = now() + transit + visit.approach + visit.preparation;
    berth_ = &berth;
    signal_.give();
    job_ = &job;
    job.allow(false);
    job.vehicle_ = this;
    job.on_step = [this](Step step) {
        if (step == Step::halt) berth_->due_free = due_to_begin_ = forever;
        quay().note(*this, step);
    };
    update_due_free();
    job.start();
    quay_->note(*this, Step::call);
}

void Vehicle::update_due_free() { berth_->due_free = due_to_begin_ + job_->work() + job_->run_out() + visit.departure; }

void Vehicle::arrive() {
    if (!visit.parcels.empty()) check_parcels(visit);
    visit.arrival = now();
    quay().waiting.add(*this);
    quay_->in_port.add(*this);
    quay_->note(*this, Step::arrive);
}

void Vehicle::leave_queue() {
    if (quay().channel != nullptr && transits_ == 0)
        throw std::logic_error("it must pass " + quay_->channel->name() + "; co_await sail_in() in place of this");
    leave(quay_->waiting);
    waited_.complete(now() - visit.arrival);
    quay_->note(*this, Step::berth);
}

Process Vehicle::be_served() {
    if (berth().in_use() == 0 || is_in(quay_->waiting)) {
        throw std::logic_error(
            "it cannot be served yet; keep the Claim of co_await berth().claim(), and co_await sail_in()");
    }
    job().begin_if_ready();
    co_await end_of(*job_);
    served_ = true;
    quay_->note(*this, Step::finish);
    if (job_ != nullptr) job_->destroy();
}

void Vehicle::depart() {
    if (transits_ == 1)
        throw std::logic_error("it must pass " + quay_->channel->name() + " again; co_await sail_out(place) first");
    if (berth_ != nullptr && transits_ == 0) berth().due_free = forever;
    quay().note(*this, Step::depart);
    destroy();
}

}  // namespace hawser::port
