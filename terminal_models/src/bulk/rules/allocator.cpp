#include <algorithm>
#include <hawser/terminal_models/detail/bulk/rules/allocator.hpp>
#include <stdexcept>

namespace hawser::bulk {

Allocator::Allocator(const Terminal& terminal, Side side, Stockyard& stockyard, std::vector<MachineState>& machines)
    : terminal_(terminal), side_(side), data_(terminal.sides[side]), stockyard_(stockyard), machines_(machines),
      sizes_(data_.places), loads_(terminal.customers.size()), due_free_(data_.places.size()),
      strip_in_reach_(terminal.yard.strips) {
    std::sort(sizes_.begin(), sizes_.end());
    sizes_.erase(std::unique(sizes_.begin(), sizes_.end()), sizes_.end());
    waiting_.resize(terminal.customers.size() * sizes_.size());
    places_.resize(sizes_.size());
}

std::size_t Allocator::size_class(Kilograms load) const {
    return static_cast<std::size_t>(std::lower_bound(sizes_.begin(), sizes_.end(), load) - sizes_.begin());
}

void Allocator::add(const Visit& visit) {
    waiting_.at(list_of(visit)).add(visit);
    ++count_;
    loads_[visit.customer] += visit.load;
}

const Visit* Allocator::oldest(std::size_t customer) const {
    const Visit* found = nullptr;
    for (std::size_t size = 0; size < sizes_.size(); ++size) {
        found = earlier(found, waiting_[(customer * sizes_.size()) + size].first_up_to(any_load));
    }
    return found;
}

const Visit* Allocator::oldest_servable(std::size_t customer) const {
    const Visit* found = nullptr;
    for (std::size_t size = 0; size < sizes_.size(); ++size) {
        const WaitingList& list = waiting_[(customer * sizes_.size()) + size];
        if (places_[size] && !list.empty()) found = earlier(found, list.first_up_to(yard_limit(customer, true)));
    }
    return found;
}

std::vector<const Visit*> Allocator::all() const {
    std::vector<const Visit*> visits;
    for (const WaitingList& list : waiting_) list.append_to(visits);
    std::sort(visits.begin(), visits.end(), [](const Visit* a, const Visit* b) { return earlier(a, b) != b; });
    return visits;
}

bool Allocator::yard_ready(const Visit& visit) const { return visit.load <= yard_limit(visit.customer, false); }

bool Allocator::servable(const Visit& visit) const {
    return places_[size_class(visit.load)] && visit.load <= yard_limit(visit.customer, true);
}

Kilograms Allocator::yard_limit(std::size_t customer, bool within_reach) const {
    Kilograms total = 0;
    for (const std::size_t strip : terminal_.customers[customer].strips) {
        if (!within_reach || strip_in_reach_[strip] != 0) total += stockyard_.bookable(side_, customer, strip);
    }
    if (side_ == Side::outbound) return total;
    return std::min(total, terminal_.customers[customer].quota - stockyard_.taken(customer));
}

bool Allocator::reaches(std::size_t machine, std::size_t strip) const {
    const std::vector<std::size_t>& reach = terminal_.machines[machine].reach;
    return std::find(reach.begin(), reach.end(), strip) != reach.end();
}

std::optional<std::size_t> Allocator::free_line_at(std::size_t place) const {
    for (std::size_t line = 0; line < data_.machines.size(); ++line) {
        if (machines_[data_.machines[line]].free() && reaches(data_.machines[line], place)) return line;
    }
    return std::nullopt;
}

std::optional<std::size_t> Allocator::place_for(Kilograms load, Time now) const {
    std::size_t place = 0;
    while (place < due_free_.size() && (due_free_[place] || data_.places[place] < load || !free_line_at(place)))
        ++place;
    if (place == due_free_.size()) return std::nullopt;
    for (std::size_t earlier = 0; earlier < place; ++earlier) {
        if (!due_free_[earlier] || data_.places[earlier] < load) continue;
        const Time patience =
            std::max(data_.patience, data_.places[earlier] < data_.places[place] ? data_.patience_for_smaller : 0);
        if (patience > 0 && *due_free_[earlier] - now <= patience) return std::nullopt;
    }
    return place;
}

bool Allocator::survey(Time now) {
    bool any = false;
    for (std::size_t size = 0; size < sizes_.size(); ++size) {
        places_[size] = place_for(sizes_[size], now);
        any = any || places_[size];
    }
    if (!any) return false;
    std::fill(strip_in_reach_.begin(), strip_in_reach_.end(), 0);
    for (const std::size_t machine : data_.yard_machines) {
        if (!machines_[machine].free()) continue;
        for (const std::size_t strip : terminal_.machines[machine].reach) strip_in_reach_[strip] = 1;
    }
    return true;
}

// Stacking follows the allocation policy; reclaiming begins at the largest pile.
void Allocator::rank_strips(const Visit& visit) {
    ranked_strips_.clear();
    for (const std::size_t strip : terminal_.customers[visit.customer].strips) {
        const Kilograms bookable = stockyard_.bookable(side_, visit.customer, strip);
        if (bookable == 0 || strip_in_reach_[strip] == 0) continue;
        const double rank =
            side_ == Side::outbound
                ? -to_tonnes(bookable)
                : terminal_.yard.allocation(visit, {strip, bookable, stockyard_.taken(visit.customer, strip)});
        if (std::isnan(rank)) throw std::logic_error("the yard allocation policy gave a rank that is not a number");
        ranked_strips_.emplace_back(rank, strip);
    }
    std::sort(ranked_strips_.begin(), ranked_strips_.end());
}

std::optional<std::size_t> Allocator::sole_machine(const Visit& visit) const {
    for (const auto& [rank, best_strip] : ranked_strips_) {
        for (const std::size_t machine : data_.yard_machines) {
            if (!machines_[machine].free() || !reaches(machine, best_strip)) continue;
            Kilograms total = 0;
            for (const auto& [other_rank, strip] : ranked_strips_) {
                if (reaches(machine, strip)) total += stockyard_.bookable(side_, visit.customer, strip);
            }
            if (total >= visit.load) return machine;
        }
    }
    return std::nullopt;
}

std::size_t Allocator::machine_for(std::size_t strip, const Job& job) const {
    if (!job.duties.empty() && reaches(job.duties.back().machine, strip)) return job.duties.back().machine;
    return *std::find_if(data_.yard_machines.begin(), data_.yard_machines.end(),
                         [&](std::size_t machine) { return machines_[machine].free() && reaches(machine, strip); });
}

// One yard machine does the job if any can; else several take turns. Set-ups end together, as cargo begins to flow.
void Allocator::plan_work(Job& job) {
    rank_strips(job.visit);
    const std::optional<std::size_t> sole = sole_machine(job.visit);
    const Machine& front = terminal_.machines[data_.machines[job.line]];
    Time front_begins = 0;
    Kilograms left = job.visit.load;
    job.duties.reserve(2);
    for (const auto& [rank, strip] : ranked_strips_) {
        if (left == 0 || (sole && !reaches(*sole, strip))) continue;
        const std::size_t machine = sole ? *sole : machine_for(strip, job);
        const Machine& back = terminal_.machines[machine];
        if (job.duties.empty()) {
            job.work = std::max(front.setup, back.setup);
            front_begins = job.work - front.setup;
            job.duties.push_back({machine, job.work - back.setup, 0});
        } else if (job.duties.back().machine != machine) {
            job.duties.push_back({machine, job.work, 0});
            job.work += back.setup;
        }
        const Lot lot{strip, std::min(left, stockyard_.bookable(side_, job.visit.customer, strip))};
        job.lots.push_back(lot);
        left -= lot.mass;
        job.work += to_tonnes(lot.mass) / (std::min({front.rate, back.rate, data_.belt_rate}) * data_.efficiency);
        job.duties.back().until = job.work;
    }
    job.duties.push_back({data_.machines[job.line], front_begins, job.work});
}

std::shared_ptr<const Job> Allocator::next_job(Time now) {
    if (count_ == 0 || !survey(now)) return nullptr;
    const Visit* const visit = data_.berthing(*this, now);
    if (visit == nullptr) return nullptr;
    if (list_of(*visit) >= waiting_.size() || !waiting_[list_of(*visit)].holds(*visit) || !servable(*visit)) {
        throw std::logic_error("the berthing policy must give one of the waiting vehicles that is servable(), or null");
    }
    auto job = std::make_shared<Job>();
    job->visit = *visit;
    waiting_[list_of(*visit)].remove(*visit);
    --count_;
    loads_[job->visit.customer] -= job->visit.load;

    job->place = *places_[size_class(job->visit.load)];
    job->line = *free_line_at(job->place);
    plan_work(*job);

    due_free_[job->place] =
        now + job->visit.approach + job->visit.preparation + job->work + data_.run_out + job->visit.departure;
    for (const Duty& duty : job->duties) machines_[duty.machine].booked = true;
    for (const Lot lot : job->lots) stockyard_.book(side_, job->visit.customer, lot);
    return job;
}

}  // namespace hawser::bulk
