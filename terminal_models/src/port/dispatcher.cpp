// The dispatcher's process and its steps: rule 2 of docs/bulk.md.
#include <fmt/format.h>
#include "port/berthing_queue.hpp"
#include "port/rule_watcher.hpp"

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

Berth* Dispatcher::allowed_berth(const Vehicle& vehicle) const {
    if (!rules.may_berth) return berth_for(vehicle.quay(), vehicle.visit);
    const auto is_allowed = [&](const Berth& berth) {
        if (rules.may_berth_is_constant) return rules.may_berth(vehicle, berth);
        return watcher_->ask([this, &berth, asking = ElementRef<const Vehicle>{vehicle}] {
            return asking && rules.may_berth(*asking, berth);
        });
    };
    if (!has_own_rules()) return choose_berth(vehicle.quay(), vehicle.visit, now(), is_allowed);
    Berth* const berth = berth_for(vehicle.quay(), vehicle.visit);
    return berth != nullptr && is_allowed(*berth) ? berth : nullptr;
}

void Dispatcher::apply_rate_rule(Job& job, Vehicle& vehicle) {
    job.rate_of = [this, served = ElementRef<Vehicle>{vehicle}](const Machine& machine) {
        if (!served || std::ranges::count(served->quay().lines(), &machine, &Quay::Line::machine) == 0)
            return machine.current_rate();
        const double rate = rules.rate_of(machine, *served);
        // A machine that was stopped gives a rule of the usual form nothing but 0.
        if (rate > 0 || (rate == 0 && machine.current_rate() == 0)) return rate;
        throw std::logic_error(fmt::format("the rule for the rate of {} on {} gives {}; give a rate above 0 t/h",
                                           machine.name(), served->name(), format_number(rate)));
    };
}

bool Dispatcher::can_ever_serve(const Quay& quay, const Visit& visit) const {
    return can_ever_be_served(quay, storage, visit);
}

void Dispatcher::call(Vehicle& vehicle) {
    const Quay& quay = vehicle.quay();
    Berth* const berth = allowed_berth(vehicle);
    const auto place_with = [&](auto is_usable) {
        return berth != nullptr ? lowest_place(quay, *berth, vehicle.visit.hull, is_usable) : std::nullopt;
    };
    if (const std::optional<Place> place = place_with(is_free_line)) {
        BerthingQueue::stop_timing(vehicle);
        vehicle.call(*place, plan_job(vehicle, *place));
    } else if (const std::optional<Place> other = place_with(Reassignment::can_be_taken); other && quay.reassign) {
        Reassignment::take_machine_for(quay, *other);
    } else {
        throw std::logic_error(vehicle.name() + " is called, but berth_for() gives it no berth with a free machine");
    }
}

// The factors on the rate are those of rules 6 and 19.
Job& Dispatcher::plan_job(Vehicle& vehicle, const Place& place) {
    const Quay& quay = vehicle.quay();
    const Visit& visit = vehicle.visit;
    const double of_customer = visit.parcels.empty() ? storage.efficiency_of(visit.customer) : 1;
    Job& job = sim().create<Job>(quay.efficiency * visit.efficiency * of_customer);
    if (rules.rate_of) apply_rate_rule(job, vehicle);
    Belt* const belt = choose_machines(quay, place, quay_machines_).belt;
    job.use(quay_machines_);
    if (quay.reassign) {
        if (!reassignment_) reassignment_ = std::make_unique<Reassignment>();
        reassignment_->open(job, quay, place);
    }
    if (belt != nullptr) job.use(*belt);
    vehicle.reservation = storage.reserve(visit, job);
    if (!quay.stages.empty()) job.add_stages(quay.stages);
    std::vector<Stage> parcels;
    parcels.reserve(visit.parcels.size());
    for (const Parcel& parcel : visit.parcels)
        parcels.push_back({to_tonnes(parcel.load) / vehicle.tonnes(), storage.efficiency_of(parcel.customer)});
    if (!parcels.empty()) job.add_stages(parcels);
    return job;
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

void Dispatcher::end_round() {
    if (reassignment_) reassignment_->place_free_machine();
    for (const auto& queue : queues_) queue->update_wait_causes();
    if (watcher_ != nullptr) watcher_->watch();
    ++rounds;
}

bool Dispatcher::has_unlisted() const {
    return std::ranges::any_of(queues_, [](const auto& queue) { return queue->has_arrivals(); });
}

Vehicle* Dispatcher::next_vehicle() {
    if (rules.may_berth && !rules.may_berth_is_constant) {
        if (watcher_ == nullptr) {
            watcher_ = &sim().create<RuleWatcher>(rule_news_);
            news_.add(rule_news_);
        }
        watcher_->forget();
    }
    if (reassignment_ && reassignment_->help_halted_job()) return nullptr;  // The job's claim begins another round.
    for (const auto& queue : queues_) {
        if (Vehicle* const vehicle = queue->choose()) return vehicle;
    }
    return nullptr;
}

}  // namespace hawser::port
