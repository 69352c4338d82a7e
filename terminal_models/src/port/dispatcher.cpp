// The dispatcher's process and its steps: rule 2 of docs/bulk.md.
#include "port/berthing_queue.hpp"

namespace hawser::port {

Process Dispatcher::process() {
    while (true) {
        co_await advance(0, once_settled);  // so that the order of this instant's events cannot matter
        list_arrivals();
        while (Vehicle* vehicle = next_vehicle()) {
            call(*vehicle);
            co_await advance(0);  // while it takes what it was given
        }
        co_await news();
    }
}

Berth* Dispatcher::berth_for(const Quay& quay, const Visit& visit) const { return choose_berth(quay, visit, now()); }

bool Dispatcher::can_ever_serve(const Quay& quay, const Visit& visit) const {
    return can_ever_be_served(quay, storage, visit);
}

void Dispatcher::call(Vehicle& vehicle) {
    const Quay& quay = vehicle.quay();
    Berth* const berth = berth_for(quay, vehicle.visit);
    const Quay::Line* const line = berth != nullptr ? quay.free_line_at(*berth) : nullptr;
    if (line == nullptr)
        throw std::logic_error(vehicle.name() + " is called, but berth_for() gives it no berth with a free machine");
    choose_machines(quay, *berth, *line, quay_machines_);
    Job& job = sim().create<Job>(quay.efficiency);
    job.use(quay_machines_);
    if (line->belt != nullptr) job.use(*line->belt);
    BerthingQueue::stop_timing(vehicle);
    vehicle.reservation = storage.reserve(vehicle.visit, job);
    vehicle.call(*berth, job);
}

Dispatcher::Dispatcher(Storage& store, std::vector<Quay*> served) : storage(store), quays(std::move(served)) {
    news_.add(storage.news);
    for (Quay* const quay : quays) {
        if (std::exchange(quay->has_dispatcher, true))
            throw ModelError(quay->name() + " has a dispatcher already; give each quay to one");
        news_.add(quay->news);
        queues_.push_back(std::make_unique<BerthingQueue>(*this, *quay));
    }
    SimElement::start(Site{});
}

Dispatcher::~Dispatcher() = default;

void Dispatcher::list_arrivals() {
    for (const auto& queue : queues_) {
        if (queue->has_arrivals()) queue->list_arrivals();
    }
}

void Dispatcher::update_wait_causes() {
    for (const auto& queue : queues_) queue->update_wait_causes();
}

bool Dispatcher::has_unlisted() const {
    return std::ranges::any_of(queues_, [](const auto& queue) { return queue->has_arrivals(); });
}

Vehicle* Dispatcher::next_vehicle() {
    for (const auto& queue : queues_) {
        if (Vehicle* const vehicle = queue->choose()) return vehicle;
    }
    return nullptr;
}

}  // namespace hawser::port
