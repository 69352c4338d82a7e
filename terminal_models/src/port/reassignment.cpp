#include "port/reassignment.hpp"

namespace hawser::port {

namespace {

using Membership = CargoFlow::Membership;

/// Whether the job needs the resource for itself, or for a machine that has not left, other than `except`.
bool is_needed(const Resource& part, const CargoFlow& cargo, const Machine* except = nullptr) {
    for (std::size_t turn = 0; turn < cargo.turns.size(); ++turn) {
        const Machine& machine = *cargo.turns[turn].machine;
        if (cargo.progress[turn].membership != Membership::away && &machine != except &&
            (&machine.booking == &part || std::ranges::count(machine.belts(), &part) > 0))
            return true;
    }
    return std::ranges::count(cargo.belts_of_job, &part) > 0;
}

}  // namespace

std::size_t Reassignment::turn_in_pool(const Machine& machine) {
    const CargoFlow* const cargo = machine.job_ != nullptr ? machine.job_->cargo_.get() : nullptr;
    for (std::size_t turn = 0; cargo != nullptr && turn < cargo->pool; ++turn) {
        if (cargo->turns[turn].machine == &machine) return turn;
    }
    return CargoFlow::no_turn;
}

bool Reassignment::is_changing_jobs(const Quay::Line& line) {
    const std::size_t turn = turn_in_pool(*line.machine);
    return turn != CargoFlow::no_turn && !line.machine->is_down() &&
           line.machine->job_->cargo_->progress[turn].membership == Membership::leaving;
}

bool Reassignment::can_be_spared(const Machine& machine) {
    const std::size_t turn = turn_in_pool(machine);
    if (turn == CargoFlow::no_turn || machine.is_down() || machine.booking.waiting() > 0) return false;
    const CargoFlow& cargo = *machine.job_->cargo_;
    return !cargo.is_cut(turn) && cargo.members() > 1 && std::ranges::all_of(machine.belts(), [&](const Belt* belt) {
        return belt->is_shared() || !is_needed(*belt, cargo, &machine);
    });
}

// From the job that has most, and in a tie from the youngest; there, the last machine.
Machine* Reassignment::first_to_go(Machine* earlier, Machine* later) {
    const auto rank = [](const Machine* machine) {
        return std::pair{machine->job_->cargo_->members(), machine->job_->serial_number()};
    };
    return earlier != nullptr && rank(earlier) > rank(later) ? earlier : later;
}

void Reassignment::take_machine_for(const Quay& quay, const Place& place) {
    Machine* chosen = nullptr;
    for (const Quay::Line& line : quay.lines()) {
        if (line.reaches(place) && can_be_taken(line)) chosen = first_to_go(chosen, line.machine);
    }
    if (chosen != nullptr) dismiss(*chosen->job_, turn_in_pool(*chosen));
}

void Reassignment::open(Job& job, const Quay& quay, const Place& place) {
    CargoFlow& cargo = *job.cargo_;
    for (const Quay::Line& line : quay.lines()) {
        if (!line.reaches(place) || std::ranges::count(cargo.turns, line.machine, &Turn::machine) > 0) continue;
        cargo.turns.push_back({line.machine, 0, 0, 0, true, 0});
        cargo.progress.push_back({.rate = 0, .group_end = 0, .membership = Membership::away});
        if (!line.machine->belts().empty()) cargo.add_belts_of(*line.machine);
    }
    cargo.pool = cargo.throughout = cargo.turns.size();
    for (CargoFlow::Progress& progress : cargo.progress) progress.group_end = cargo.pool;
    jobs_.push_back({job, &quay});
}

void Reassignment::forget_ended_jobs() {
    std::erase_if(
        jobs_, [](const OpenJob& open) { return !open.job || open.job->is_over_ || open.job->cargo_->has_passed(); });
}

std::optional<std::size_t> Reassignment::free_machine_for(const Job& job) {
    const CargoFlow& cargo = *job.cargo_;
    const auto can_have = [&](const Resource* part) {
        return (part->available() >= 1 && part->waiting() == 0) || std::ranges::count(cargo.equipment, part) > 0;
    };
    for (std::size_t turn = 0; turn < cargo.pool && job.has_machines_; ++turn) {
        const Machine& machine = *cargo.turns[turn].machine;
        if (cargo.progress[turn].membership == Membership::away && !machine.is_down() && can_have(&machine.booking) &&
            std::ranges::all_of(machine.belts(), can_have))
            return turn;
    }
    return std::nullopt;
}

bool Reassignment::find_machine_for_halted_job() {
    forget_ended_jobs();
    for (const auto& [job, quay] : jobs_) {
        const CargoFlow& cargo = *job->cargo_;
        if (cargo.members() > 0) continue;
        if (const std::optional<std::size_t> turn = free_machine_for(*job)) {
            join(*job, *turn);
            return true;
        }
        Machine* chosen = nullptr;
        for (std::size_t turn = 0; turn < cargo.pool && may_take_machines(*quay); ++turn) {
            if (can_be_spared(*cargo.turns[turn].machine)) chosen = first_to_go(chosen, cargo.turns[turn].machine);
        }
        if (chosen != nullptr) dismiss(*chosen->job_, turn_in_pool(*chosen));
    }
    return false;
}

void Reassignment::place_free_machine() {
    forget_ended_jobs();
    Job* neediest = nullptr;
    std::size_t its_turn = 0;
    for (const auto& [job, quay] : jobs_) {
        if (job->has_other_equipment_) return;  // What is free is not yet known.
        const std::size_t members = job->cargo_->members();
        if (members >= quay->machines_per_vehicle || (neediest != nullptr && members >= neediest->cargo_->members()))
            continue;
        if (const std::optional<std::size_t> turn = free_machine_for(*job)) {
            neediest = job.get();
            its_turn = *turn;
        }
    }
    if (neediest != nullptr) join(*neediest, its_turn);
}

void Reassignment::join(Job& job, std::size_t turn) {
    CargoFlow& cargo = *job.cargo_;
    Machine& machine = *cargo.turns[turn].machine;
    if (job.begun_) cargo.update();
    cargo.progress[turn] = {.rate = job.rate_for(machine), .group_end = cargo.pool};
    cargo.turns[turn].is_done = false;
    job.add_machine(machine);
    machine.job_ = &job;
    if (job.begun_) {
        cargo.turns[turn].from = job.worked();
        cargo.turns[turn].tonnes = (cargo.load() - cargo.moved()) * cargo.share_in_group(turn, 0);
        job.hand_out_turn(turn);
        if (job.halted_) machine.interrupt();
    } else {
        plan_first_turns(job);
    }
    job.revise_plan();
    job.has_other_equipment_ = true;
    cargo.news.give();
}

void Reassignment::dismiss(Job& job, std::size_t turn) {
    CargoFlow& cargo = *job.cargo_;
    Machine& machine = *cargo.turns[turn].machine;
    cargo.progress[turn].membership = Membership::leaving;
    if (!job.begun_) {
        cargo.turns[turn] = {&machine, 0, 0, 0, true, 0};
        plan_first_turns(job);
        job.has_other_equipment_ = true;
    } else {
        if (job.halted_) machine.proceed();
        machine.halted_.set(0);
        cargo.update();
    }
    job.revise_plan();
    cargo.news.give();
}

// The first set-ups end together, as cargo begins to flow.
void Reassignment::plan_first_turns(Job& job) {
    CargoFlow& cargo = *job.cargo_;
    const auto is_first = [&](std::size_t turn) { return cargo.is_first(turn) && cargo.progress[turn].is_member(); };
    job.first_setup_ = 0;
    for (std::size_t turn = 0; turn < cargo.turns.size(); ++turn) {
        if (is_first(turn)) job.first_setup_ = std::max(job.first_setup_, cargo.turns[turn].machine->setup);
    }
    for (std::size_t turn = 0; turn < cargo.turns.size(); ++turn) {
        if (!is_first(turn)) continue;
        cargo.turns[turn].from = job.first_setup_ - cargo.turns[turn].machine->setup;
        if (turn < cargo.pool) cargo.turns[turn].tonnes = cargo.load() * cargo.share_in_group(turn, 0);
    }
}

// A machine that pauses in its own process means to halt its job.
void Reassignment::dismiss_machines_that_are_down(Job& job) {
    const CargoFlow& cargo = *job.cargo_;
    for (std::size_t turn = 0; turn < cargo.pool; ++turn) {
        const Machine& machine = *cargo.turns[turn].machine;
        if (machine.is_down() && !machine.pausing_ && !cargo.is_cut(turn)) dismiss(job, turn);
    }
}

Process Reassignment::update_claims(Job& job, Few<Claim>& claims) {
    CargoFlow& cargo = *job.cargo_;
    job.has_other_equipment_ = false;
    for (std::size_t turn = 0; turn < cargo.pool; ++turn) {
        Turn& own = cargo.turns[turn];
        if (cargo.progress[turn].membership != Membership::leaving || !own.is_done) continue;
        cargo.progress[turn].membership = Membership::away;
        own.machine->job_ = nullptr;
        if (own.until > own.from) cargo.past_turns.push_back(own);
        own = {own.machine, 0, 0, 0, true, 0};
    }
    for (auto i = static_cast<std::ptrdiff_t>(cargo.equipment.size()); i-- > 0;) {
        if (is_needed(*cargo.equipment.begin()[i], cargo)) continue;
        cargo.equipment.erase(cargo.equipment.begin() + i);
        if (i < static_cast<std::ptrdiff_t>(claims.size())) claims.erase(claims.begin() + i);
    }
    while (claims.size() < cargo.equipment.size()) claims.push_back(co_await cargo.equipment[claims.size()]->claim());
    job.check_breakdowns();
}

}  // namespace hawser::port
