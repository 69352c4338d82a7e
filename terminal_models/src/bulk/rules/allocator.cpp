#include <algorithm>
#include <hawser/terminal_models/detail/bulk/rules/allocator.hpp>
#include <stdexcept>

namespace hawser::bulk {

Allocator::Allocator(const Terminal& terminal, Side side, Stockyard& stockyard, std::vector<MachineState>& machines)
    : terminal_(terminal), side_(side), data_(terminal.sides[side]), stockyard_(stockyard), machines_(machines),
      groups_(terminal.customers.size()), loads_(terminal.customers.size()), due_free_(data_.places.size()),
      strip_in_reach_(terminal.yard.strips) {}

std::size_t Allocator::fit_group_of(const Visit& visit) const {
    fitting_.clear();
    for (std::size_t place = 0; place < data_.places.size(); ++place) {
        if (data_.fits(place, visit.load, visit.hull)) fitting_.push_back(place);
    }
    return static_cast<std::size_t>(std::ranges::find(fit_groups_, fitting_, &BerthFitGroup::fitting) -
                                    fit_groups_.begin());
}

void Allocator::add(const Visit& visit) {
    const std::size_t fit_group = fit_group_of(visit);
    if (fit_group == fit_groups_.size()) fit_groups_.push_back({fitting_});
    std::vector<Group>& groups = groups_.at(visit.customer);
    auto group =
        std::ranges::find_if(groups, [&](const Group& one) { return one.fit_group == fit_group && !one.has_parcels; });
    if (group == groups.end() || !visit.parcels.empty())
        group = groups.insert(groups.end(), {fit_group, !visit.parcels.empty()});
    group->list.add(visit);
    group->lacks.add({visit.load, visit.number}, visit.arrival);
    ++count_;
    for_each_parcel(visit, [&](const Visit& parcel) { loads_[parcel.customer] += parcel.load; });
}

const Visit* Allocator::oldest(std::size_t customer) const {
    const Visit* found = nullptr;
    for (const Group& group : groups_[customer]) found = earlier(found, group.list.first_up_to(any_load));
    return found;
}

const Visit* Allocator::oldest_servable(std::size_t customer) const {
    const Visit* found = nullptr;
    for (const Group& group : groups_[customer]) {
        if (fit_groups_[group.fit_group].place && !group.list.empty())
            found = earlier(found, group.list.first_up_to(yard_limit(group, customer, true)));
    }
    return found;
}

std::vector<const Visit*> Allocator::all() const {
    std::vector<const Visit*> visits;
    for (const std::vector<Group>& groups : groups_) {
        for (const Group& group : groups) group.list.append_to(visits);
    }
    std::sort(visits.begin(), visits.end(), [](const Visit* a, const Visit* b) { return earlier(a, b) != b; });
    return visits;
}

bool Allocator::servable(const Visit& visit) const {
    const std::size_t fit_group = fit_group_of(visit);
    return fit_group < fit_groups_.size() && fit_groups_[fit_group].place && yard_has(visit, true);
}

bool Allocator::yard_has(const Visit& visit, bool within_reach) const {
    if (visit.parcels.empty()) return visit.load <= yard_limit(visit.customer, within_reach);
    return std::ranges::all_of(visit.parcels, [&](const Parcel& parcel) {
        return parcel.load <=
               yard_limit(parcel.customer, within_reach, terminal_.room_ahead_of(parcel.customer, visit));
    });
}

Kilograms Allocator::yard_limit(const Group& group, std::size_t customer, bool within_reach) const {
    if (!group.has_parcels) return yard_limit(customer, within_reach);
    return yard_has(*group.list.first_up_to(any_load), within_reach) ? any_load : 0;
}

Kilograms Allocator::yard_limit(std::size_t customer, bool within_reach, Kilograms set_aside) const {
    Kilograms total = 0;
    for (const std::size_t strip : terminal_.customers[customer].strips) {
        if (!within_reach || strip_in_reach_[strip] != 0) total += stockyard_.bookable(side_, customer, strip);
    }
    if (side_ == Side::outbound) return total;
    return std::min(total - set_aside, terminal_.customers[customer].quota - stockyard_.taken(customer));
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

std::optional<std::size_t> Allocator::place_for(const BerthFitGroup& fit_group, Time now) const {
    const auto open = std::ranges::find_if(fit_group.fitting,
                                           [&](std::size_t place) { return !due_free_[place] && free_line_at(place); });
    if (open == fit_group.fitting.end()) return std::nullopt;
    const std::size_t place = *open;
    for (const std::size_t earlier : fit_group.fitting) {
        if (earlier >= place || !due_free_[earlier]) continue;
        const Time patience =
            std::max(data_.patience, data_.places[earlier] < data_.places[place] ? data_.patience_for_smaller : 0);
        if (patience > 0 && *due_free_[earlier] - now <= patience) return std::nullopt;
    }
    return place;
}

bool Allocator::survey(Time now) {
    bool any = false;
    for (BerthFitGroup& fit_group : fit_groups_) {
        fit_group.place = place_for(fit_group, now);
        any = any || fit_group.place;
    }
    if (any) survey_strips();
    return any;
}

void Allocator::survey_strips() {
    std::fill(strip_in_reach_.begin(), strip_in_reach_.end(), 0);
    for (const std::size_t machine : data_.yard_machines) {
        if (!machines_[machine].free()) continue;
        for (const std::size_t strip : terminal_.machines[machine].reach) strip_in_reach_[strip] = 1;
    }
}

void Allocator::note_lacks(Time now) {
    if (count_ == 0) return;
    for (BerthFitGroup& fit_group : fit_groups_) {
        fit_group.lack = Lack::berth;
        for (const std::size_t place : fit_group.fitting) {
            if (!due_free_[place])
                fit_group.lack = std::max(fit_group.lack, free_line_at(place) ? Lack::turn : Lack::machine);
        }
    }
    if (std::ranges::count(fit_groups_, Lack::turn, &BerthFitGroup::lack) > 0) survey_strips();
    for (std::size_t customer = 0; customer < groups_.size(); ++customer) {
        for (Group& group : groups_[customer]) {
            if (group.list.empty()) continue;
            VehicleSearchTree::Availability availability{yard_limit(group, customer, false),
                                                         fit_groups_[group.fit_group].lack};
            if (availability.in_storage < group.lacks.lightest()) availability = {};
            if (availability.at_quay == Lack::turn) availability.within_reach = yard_limit(group, customer, true);
            group.lacks.set_availability(availability, now);
        }
    }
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
    return *std::ranges::find_if(
        data_.yard_machines, [&](std::size_t machine) { return machines_[machine].free() && reaches(machine, strip); });
}

// One yard machine does the job if any can; else several take turns. The first set-ups end together.
void Allocator::plan_parcel(const Visit& parcel, double quay_rate, Time quay_setup, Job& job) {
    rank_strips(parcel);
    const std::optional<std::size_t> sole = sole_machine(parcel);
    Kilograms left = parcel.load;
    for (const auto& [rank, strip] : ranked_strips_) {
        if (left == 0 || (sole && !reaches(*sole, strip))) continue;
        const std::size_t machine = sole ? *sole : machine_for(strip, job);
        const Machine& back = terminal_.machines[machine];
        if (job.duties.empty()) {
            job.work = std::max(quay_setup, back.setup);
            job.duties.push_back({machine, job.work - back.setup, 0});
        } else if (job.duties.back().machine != machine) {
            job.duties.push_back({machine, job.work, 0});
            job.work += back.setup;
        }
        const Lot lot{strip, std::min(left, stockyard_.bookable(side_, parcel.customer, strip)), parcel.customer};
        job.lots.push_back(lot);
        stockyard_.book(side_, parcel.customer, lot);
        left -= lot.mass;
        job.work += to_tonnes(lot.mass) / (std::min({quay_rate, back.rate, data_.belt_rate}) * data_.efficiency);
        job.duties.back().until = job.work;
    }
}

void Allocator::plan_work(Job& job) {
    quay_machines_.clear();
    double rate = 0;
    Time setup = 0;
    for (const std::size_t machine : data_.machines) {
        if (quay_machines_.size() == data_.machines_per_vehicle || !machines_[machine].free() ||
            !reaches(machine, job.place))
            continue;
        quay_machines_.push_back(machine);
        rate += terminal_.machines[machine].rate;
        setup = std::max(setup, terminal_.machines[machine].setup);
    }
    job.duties.reserve(2);
    for_each_parcel(job.visit, [&](const Visit& parcel) { plan_parcel(parcel, rate, setup, job); });
    const Time flows_from = std::max(setup, terminal_.machines[job.duties.front().machine].setup);
    for (const std::size_t machine : quay_machines_)
        job.duties.push_back({machine, flows_from - terminal_.machines[machine].setup, job.work});
}

Job Allocator::dequeue(const Visit& visit, Time now) {
    std::vector<Group>& groups = groups_.at(visit.customer);
    const auto group = std::ranges::find_if(groups, [&](const Group& one) { return one.list.holds(visit); });
    if (group == groups.end() || !servable(visit))
        throw std::logic_error("the berthing policy must give one of the waiting vehicles that is servable(), or null");
    Job job{visit, *fit_groups_[group->fit_group].place};
    job.waits = group->lacks.remove(VehicleSearchTree::Key{visit.load, visit.number}, now);
    --count_;
    for_each_parcel(visit, [&](const Visit& parcel) { loads_[parcel.customer] -= parcel.load; });
    group->has_parcels ? static_cast<void>(groups.erase(group)) : group->list.remove(visit);
    return job;
}

std::shared_ptr<const Job> Allocator::next_job(Time now) {
    if (count_ == 0 || !survey(now)) return nullptr;
    const Visit* const visit = data_.berthing(*this, now);
    if (visit == nullptr) return nullptr;
    auto job = std::make_shared<Job>(dequeue(*visit, now));
    job->line = *free_line_at(job->place);
    plan_work(*job);

    const bool sails = terminal_.uses_channel(side_);
    if (!sails) job->waits.complete(now - job->visit.arrival);
    due_free_[job->place] = now + (sails ? terminal_.channel->transit : 0) + job->visit.approach +
                            job->visit.preparation + job->work + data_.run_out + job->visit.departure;
    for (const Duty& duty : job->duties) machines_[duty.machine].booked = true;
    return job;
}

}  // namespace hawser::bulk
