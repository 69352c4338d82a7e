// The plan of a job: its equipment and cargo, and the times that follow from the rates.
#include <fmt/format.h>
#include <hawser/terminal_models/port/vehicle.hpp>
#include "port/cargo_flow.hpp"

namespace hawser::port {

namespace {

Time hours_for(double tonnes, double rate) { return tonnes > 0 ? tonnes / rate : 0; }

double checked_rate(double rate, const Machine& machine) {
    if (rate >= 0) return rate;
    throw std::logic_error(fmt::format("rate_of gives {} for {}; give 0 t/h or more", rate, machine.name()));
}

}  // namespace

double Job::rate_for(const Machine& machine) const {
    return rate_of ? checked_rate(rate_of(machine), machine) : machine.current_rate();
}

void Job::add_equipment(Resource& part) {
    if (!cargo_->portions.empty())
        throw std::logic_error("a job must use() " + part.name() + " before it is given its cargo");
    if (std::ranges::count(cargo_->equipment, &part) > 0)
        throw std::logic_error(part.name() + " is named twice for one job; name it once");
    cargo_->equipment.push_back(&part);
}

void Job::use(std::span<Machine* const> side_by_side) {
    if (side_by_side.empty()) throw std::logic_error("a job cannot use() an empty list of machines");
    CargoFlow& cargo = *cargo_;
    const std::size_t first = cargo.throughout;
    const std::size_t end = first + side_by_side.size();
    double together = 0;
    for (Machine* const machine : side_by_side) {
        add_equipment(machine->booking);
        cargo.turns.push_back({.machine = machine, .from = 0, .until = 0});
        cargo.progress.push_back({.rate = rate_for(*machine), .group_end = end});
        together += cargo.progress.back().rate;
        work_ = std::max(work_, machine->setup);
    }
    const double equal_share = 1 / static_cast<double>(side_by_side.size());
    for (std::size_t i = first; i < end; ++i)
        cargo.turns[i].share = together > 0 && together < forever ? cargo.progress[i].rate / together : equal_share;
    cargo.throughout = end;
}

void Job::use(Belt& belt) {
    add_equipment(belt);
    cargo_->belt_rate = std::min(cargo_->belt_rate, belt.rate);
    run_out_ = std::max(run_out_, belt.run_out);
}

void Job::use(const FlowPart& part) {
    if (begun_) throw std::logic_error("a job must use() the parts of its flow before it begins");
    if (part.kind != FlowPart::Kind::at_most) return cargo_->parts.push_back(part);
    if (!(part.number > 0))
        throw std::logic_error(fmt::format("a job cannot use at_most({}); give a rate above 0 t/h", part.number));
    cargo_->own_limit = std::min(cargo_->own_limit, part.number);
    if (!cargo_->portions.empty()) revise_plan();
}

void Job::move(double tonnes, Machine* in_turn) {
    CargoFlow& cargo = *cargo_;
    std::vector<Turn>& turns = cargo.turns;
    constexpr double surely_a_percentage = 2;
    if (!(cargo.efficiency > 0 && cargo.efficiency < surely_a_percentage)) {
        throw std::logic_error(fmt::format("an efficiency is a share above 0, as 0.7, and not {}", cargo.efficiency));
    }
    if (!(tonnes >= 0 && tonnes < forever) || (turns.empty() && in_turn == nullptr)) {
        throw std::logic_error(fmt::format("a job needs a machine and 0 t or more, but has {} t", tonnes));
    }
    const bool is_first = cargo.portions.empty();
    if (in_turn != nullptr && (turns.size() == cargo.throughout || turns.back().machine != in_turn)) {
        const auto earlier = std::ranges::find(turns, in_turn, &Turn::machine);
        if (earlier == turns.end()) {
            cargo_->equipment.push_back(&in_turn->booking);
        } else if (static_cast<std::size_t>(earlier - turns.begin()) < cargo.throughout) {
            throw std::logic_error(in_turn->name() + " is named twice for one job; name it in use() or in move()");
        }
        turns.push_back({in_turn, work_, 0});
        cargo.progress.push_back({.rate = rate_for(*in_turn), .group_end = turns.size()});
        work_ = is_first ? std::max(work_, in_turn->setup) : work_ + in_turn->setup;
    }
    if (is_first) {
        first_setup_ = work_;  // The first set-ups end together, as cargo begins to flow.
        for (Turn& turn : turns) turn.from = work_ - turn.machine->setup;
    }
    const std::size_t own = in_turn != nullptr ? turns.size() - 1 : CargoFlow::no_turn;
    if (is_first || cargo.portions.back().turn != own) cargo.portions.push_back({cargo.load(), own});
    cargo.portions.back().end += tonnes;
    work_ += hours_for(tonnes, cargo.full_rate(own));
    for (std::size_t i = 0; i < turns.size(); ++i) {
        if (i >= cargo.throughout && i != own) continue;
        turns[i].until = work_;
        turns[i].tonnes += tonnes * turns[i].share;
    }
}

void Job::work_for(Time hours, double tonnes) {
    if (!(hours >= 0 && tonnes >= 0 && tonnes < forever) || cargo_->throughout == 0) {
        throw std::logic_error(
            fmt::format("a job needs a machine, 0 h or more and 0 t or more, but has {} h and {} t", hours, tonnes));
    }
    work_ = hours;
    first_setup_ = tonnes > 0 ? 0 : hours;
    for (Turn& turn : cargo_->turns) {
        turn = {turn.machine, 0, hours, tonnes * turn.share, false, turn.share};
        first_setup_ = std::max(first_setup_, turn.setup());
    }
    cargo_->portions.assign(1, {tonnes, CargoFlow::no_turn});
    cargo_->fixed_rate = hours > first_setup_ ? tonnes / (hours - first_setup_) : forever;
}

void Job::update_rate(const Machine& machine) {
    const double rate = rate_for(machine);
    bool has_changed = false;
    for (std::size_t turn = 0; turn < turns().size(); ++turn) {
        if (turns()[turn].machine == &machine && std::exchange(cargo_->progress[turn].rate, rate) != rate)
            has_changed = true;
    }
    if (!has_changed) return;
    if (begun_) cargo_->update();
    revise_plan();
}

// Plans the rest of the job as if every machine worked on at its present rate. A machine that keeps its own time
// keeps its plan.
void Job::revise_plan() {
    CargoFlow& cargo = *cargo_;
    if (begun_ && (turns_left_ == 0 || cargo.has_passed())) return;
    const auto follows_cargo = [&](std::size_t turn) {
        return turn != CargoFlow::no_turn && !cargo.progress[turn].is_timed && !cargo.turns[turn].is_done;
    };
    Time time = std::max(first_setup_, begun_ ? worked() : 0);
    double moved = cargo.moved();
    std::size_t latest = CargoFlow::no_turn;
    for (const auto& [end, turn] : cargo.portions_left()) {
        if (turn != CargoFlow::no_turn && std::exchange(latest, turn) != turn && !cargo.is_first(turn)) {
            Turn& taking_over = cargo.turns[turn];
            if (follows_cargo(turn)) correct(taking_over.from, std::min(time, cargo.progress[turn].began));
            time = std::max(time, taking_over.from + taking_over.machine->setup);
        }
        time += hours_for(end - std::exchange(moved, end), cargo.full_rate(turn));
        if (follows_cargo(turn)) correct(cargo.turns[turn].until, time);
    }
    for (std::size_t turn = 0; turn < cargo.throughout; ++turn) {
        if (follows_cargo(turn)) correct(cargo.turns[turn].until, time);
    }
    if (!correct(work_, time)) return;
    if (begun_) cargo.planned_end = since_ + (work_ - worked_);
    if (vehicle_ != nullptr) vehicle_->update_due_free();
}

}  // namespace hawser::port
