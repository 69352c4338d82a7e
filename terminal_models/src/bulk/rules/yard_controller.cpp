#include <algorithm>
#include <hawser/terminal_models/detail/bulk/rules/yard_controller.hpp>

namespace hawser::bulk {

YardController::YardController(Simulation& sim, const Terminal& terminal)
    : terminal_(terminal), stockyard_(terminal), machines_(terminal.machines.size()),
      allocators_{{terminal, Side::inbound, stockyard_, machines_}, {terminal, Side::outbound, stockyard_, machines_}},
      called_side_(terminal.mode == Mode::yard_demand ? Side::inbound : Side::outbound),
      expected_(terminal.customers.size()) {
    const bool yard_driven = terminal.mode == Mode::yard_demand || terminal.mode == Mode::yard_supply;
    if (!yard_driven || terminal.comes_by_itself(called_side_)) return;
    maker_.emplace(sim, terminal, called_side_);
    const double share = called_side_ == Side::inbound ? terminal.yard.refill_to : terminal.yard.draw_down_to;
    for (std::size_t customer = 0; customer < expected_.size(); ++customer) {
        levels_.push_back(from_tonnes(to_tonnes(terminal.largest_pile(customer)) * share));
    }
}

void YardController::ripen(const Job& job) {
    for (const Lot lot : job.lots) stockyard_.ripen(lot.customer, lot);
}

void YardController::finish(const Visit& visit) {
    const auto running = std::ranges::find_if(running_, [&](const Running& candidate) {
        return candidate.job->visit.side == visit.side && candidate.job->visit.number == visit.number;
    });
    if (running == running_.end()) throw std::logic_error("the yard has no job for " + to_string(visit));
    const Job& job = *running->job;
    for (const Duty& duty : job.duties) machines_[duty.machine].booked = false;
    if (visit.side == Side::outbound) {
        for (const Lot lot : job.lots) stockyard_.clear(lot.customer, lot);
    } else if (terminal_.yard.storage_period > 0) {
        decisions_.stacked.push_back(running->job);
    } else {
        ripen(job);
    }
    running_.erase(running);
}

// A job stands still as long as any of its machines does.
void YardController::halt_or_release() {
    for (Running& running : running_) {
        const bool down = std::ranges::any_of(running.job->duties,
                                              [&](const Duty& duty) { return machines_[duty.machine].outages > 0; });
        if (std::exchange(running.halted, down) == down) continue;
        allocators_[running.job->visit.side].delay(running.job->place);
        decisions_.orders.push_back({down ? Order::Kind::halt : Order::Kind::go_on, running.job});
    }
}

void YardController::send_for_vehicles(Time now) {
    for (std::size_t customer = 0; customer < expected_.size(); ++customer) {
        const Kilograms spare = called_side_ == Side::inbound ? levels_[customer] - stockyard_.taken(customer)
                                                              : stockyard_.ripe(customer) - levels_[customer];
        while (expected_[customer] + maker_->next_load(customer, now) <= spare) {
            expected_[customer] += decisions_.sent_for.emplace_back(maker_->send_for(customer, now)).load;
        }
    }
}

void YardController::send_for_neediest(Time now) {
    const YardData& yard = terminal_.yard;
    Kilograms room = static_cast<Kilograms>(yard.strips) * yard.grids_per_strip * yard.grid;
    for (std::size_t customer = 0; customer < expected_.size(); ++customer)
        room -= stockyard_.taken(customer) + expected_[customer];
    while (true) {
        std::size_t neediest = 0;
        Kilograms greatest = 0;
        for (std::size_t customer = 0; customer < expected_.size(); ++customer) {
            const Kilograms level = std::min(terminal_.largest_pile(customer),
                                             levels_[customer] + allocators_.outbound.waiting_load(customer));
            const Kilograms need = level - stockyard_.taken(customer) - expected_[customer];
            if (need < maker_->next_load(customer, now) || need <= greatest) continue;
            neediest = customer;
            greatest = need;
        }
        if (greatest == 0 || maker_->next_load(neediest, now) > room) return;
        const Kilograms load = decisions_.sent_for.emplace_back(maker_->send_for(neediest, now)).load;
        expected_[neediest] += load;
        room -= load;
    }
}

const Decisions& YardController::decide(Time now) {
    decisions_.orders.clear();
    decisions_.sent_for.clear();
    decisions_.stacked.clear();
    if (news_.size() > 1) std::sort(news_.begin(), news_.end(), comes_before);
    for (const Event& event : news_) {
        if (event.kind == Event::Kind::arrive) allocators_[event.visit.side].add(event.visit);
        if (event.kind == Event::Kind::finish) finish(event.visit);
        if (event.kind == Event::Kind::depart) allocators_[event.visit.side].vacate(event.place);
    }
    news_.clear();

    if (!terminal_.breakdowns.empty() || !terminal_.closures.empty()) halt_or_release();
    for (const Side side : both_sides) {
        while (std::shared_ptr<const Job> job = allocators_[side].next_job(now)) {
            if (maker_ && side == called_side_) expected_[job->visit.customer] -= job->visit.load;
            decisions_.orders.push_back({Order::Kind::serve, job});
            running_.push_back({std::move(job)});
        }
    }
    for (const Side side : both_sides) allocators_[side].note_lacks(now);
    const bool by_need = called_side_ == Side::inbound && terminal_.yard.refill_for_waiting;
    if (maker_) by_need ? send_for_neediest(now) : send_for_vehicles(now);
    return decisions_;
}

}  // namespace hawser::bulk
