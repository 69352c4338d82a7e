#include <hawser/terminal_models/parts/dispatcher.hpp>
#include "parts/candidates.hpp"

namespace hawser::parts {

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

Berth* Dispatcher::berth_for(const Quay& quay, const Visit& visit) const {
    const auto open = std::ranges::find_if(
        quay.berths(), [&](const Berth* berth) { return quay.is_open(*berth) && berth->fits(visit); });
    if (open == quay.berths().end()) return nullptr;
    const auto is_worth_waiting_for = [&](const Berth* earlier) {
        const Time patience = std::max(quay.patience, earlier->is_smaller_than(**open) ? quay.patience_for_smaller : 0);
        return patience > 0 && !earlier->is_free() && earlier->fits(visit) && earlier->due_free - now() <= patience;
    };
    return std::any_of(quay.berths().begin(), open, is_worth_waiting_for) ? nullptr : *open;
}

void Dispatcher::call(Vehicle& vehicle) {
    const Quay& quay = vehicle.quay();
    Berth* const berth = berth_for(quay, vehicle.visit);
    const Quay::Line* const line = berth != nullptr ? quay.free_line_at(*berth) : nullptr;
    if (line == nullptr)
        throw std::logic_error(vehicle.name() + " is called, but berth_for() gives it no berth with a free machine");
    crew_.assign(1, line->machine);
    for (const Quay::Line& other : quay.lines()) {
        if (crew_.size() >= quay.machines_per_vehicle) break;
        if (other.machine->is_free() && other.reaches(*berth) && std::ranges::count(crew_, other.machine) == 0)
            crew_.push_back(other.machine);
    }
    Job& job = sim().create<Job>(quay.efficiency);
    job.use(crew_);
    if (line->belt != nullptr) job.use(*line->belt);
    Candidates::strike_off(vehicle);
    vehicle.call(*berth, job, yard.book(vehicle.visit, job));
}

Dispatcher::Dispatcher(Yard& stockyard, std::vector<Quay*> served) : yard(stockyard), quays(std::move(served)) {
    news_.add(yard.news);
    for (Quay* const quay : quays) {
        if (std::exchange(quay->has_dispatcher, true))
            throw ModelError(quay->name() + " has a dispatcher already; give each quay to one");
        news_.add(quay->news);
        candidates_.push_back(std::make_unique<Candidates>(*this, *quay));
    }
    SimElement::start(Site{});
}

Dispatcher::~Dispatcher() = default;

bool Dispatcher::can_ever_serve(const Quay& quay, const Visit& visit) const {
    const auto takes_it = [&](const Berth* berth) {
        return berth->fits(visit) &&
               std::ranges::any_of(quay.lines(), [&](const Quay::Line& line) { return line.reaches(*berth); });
    };
    return yard.can_ever_serve(visit) && std::ranges::any_of(quay.berths(), takes_it) &&
           (quay.channel == nullptr || quay.channel->fairway.floats(visit.hull, visit.arrival));
}

void Dispatcher::list_arrivals() {
    for (const auto& candidates : candidates_) candidates->add_newcomers();
}

void Dispatcher::note_why_they_wait() {
    for (const auto& candidates : candidates_) candidates->look();
}

bool Dispatcher::has_unlisted() const {
    return std::ranges::any_of(candidates_, [](const auto& candidates) { return candidates->has_newcomers(); });
}

Vehicle* Dispatcher::next_vehicle() {
    for (const auto& candidates : candidates_) {
        if (Vehicle* const vehicle = candidates->choose()) return vehicle;
    }
    return nullptr;
}

}  // namespace hawser::parts
