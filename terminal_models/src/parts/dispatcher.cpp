#include <hawser/terminal_models/parts/dispatcher.hpp>
#include "parts/candidates.hpp"

namespace hawser::parts {

Process Dispatcher::process() {
    while (true) {
        co_await advance(0, once_settled);  // so that the order of this instant's events cannot matter
        take_stock();
        for (const Quay* quay : quays) {
            while (Vehicle* vehicle = next_at(*quay)) {
                call(*quay, *vehicle);
                co_await advance(0);  // while it takes what it was given
            }
        }
        ++rounds;
        co_await news();
    }
}

Berth* Dispatcher::berth_for(const Quay& quay, const Visit& visit) const {
    for (Berth* berth : quay.berths()) {
        if (!berth->fits(visit)) continue;
        if (berth->is_free() && quay.free_line_at(*berth) != nullptr) return berth;
        if (!berth->is_free() && quay.patience > 0 && berth->due_free - now() <= quay.patience) return nullptr;
    }
    return nullptr;
}

void Dispatcher::call(const Quay& quay, Vehicle& vehicle) {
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
        news_.add(quay->news);
        candidates_.push_back(std::make_unique<Candidates>(*this, *quay));
    }
    start(Site{});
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

void Dispatcher::take_stock() {
    known_ = news_.changes();
    for (const auto& candidates : candidates_) candidates->add_newcomers();
}

Vehicle* Dispatcher::next_at(const Quay& quay) {
    const auto is_open = [&](const Berth* berth) { return berth->is_free() && quay.free_line_at(*berth) != nullptr; };
    if (quay.waiting.empty() || std::ranges::none_of(quay.berths(), is_open)) return nullptr;
    return candidates_.at(static_cast<std::size_t>(std::ranges::find(quays, &quay) - quays.begin()))->choose();
}

}  // namespace hawser::parts
