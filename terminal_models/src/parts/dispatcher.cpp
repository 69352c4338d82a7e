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
    const auto is_open = [&](const Berth* berth) {
        return berth->is_free() && berth->fits(visit) && quay.free_line_at(*berth) != nullptr;
    };
    const auto open = std::ranges::find_if(quay.berths(), is_open);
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
    Job& job = sim().create<Job>(quay.efficiency);
    job.use(*line->machine);
    if (line->belt != nullptr) job.use(*line->belt);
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
    return visit.customer < yard.customers().size() && visit.load <= yard.largest_load(quay.side, visit.customer) &&
           std::ranges::any_of(quay.berths(), takes_it);
}

void Dispatcher::list_arrivals() {
    for (const auto& candidates : candidates_) candidates->add_newcomers();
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
