// The plan of a job: its equipment and cargo, and the times that follow from the rates.
#include <fmt/format.h>
#include <hawser/terminal_models/port/vehicle.hpp>
#include "port/cargo_flow.hpp"

namespace hawser::port {

namespace {

double checked_rate(double rate, const Machine& machine) {
    if (rate >= 0) return rate;
    throw std::logic_error(fmt::format("rate_of gives {} for {}; give 0 t/h or more", rate, machine.name()));
}

}  // namespace

double Job::rate_for(const Machine& machine) const {
    return rate_of ? checked_rate(rate_of(machine), machine) : machine.current_rate();
}

void Job::require_no_cargo(const Resource& part) const {
    if (!cargo_->portions.empty())
        throw std::logic_error("a job must use() " + part.name() + " before it is given its cargo");
    if (std::ranges::count(cargo_->belts_of_job, &part) > 0 ||
        std::ranges::any_of(turns(), [&](const Turn& turn) { return &turn.machine->booking == &part; }))
        throw std::logic_error(part.name() + " is named twice for one job; name it once");
}

// Books the machine, which has a turn already, and its belts.
void Job::add_machine(Machine& machine) {
    cargo_->equipment.push_back(&machine.booking);
    if (machine.belts().empty()) return;
    for (Belt* const belt : machine.belts()) add_belt(*belt);
    cargo_->add_belts_of(machine);
}

void Job::add_belt(Belt& belt) {
    if (std::ranges::count(cargo_->equipment, &belt) == 0) cargo_->equipment.push_back(&belt);
    run_out_ = std::max(run_out_, belt.run_out);
}

void Job::use(std::span<Machine* const> side_by_side) {
    if (side_by_side.empty()) throw std::logic_error("a job cannot use() an empty list of machines");
    CargoFlow& cargo = *cargo_;
    const std::size_t first = cargo.throughout;
    const std::size_t end = first + side_by_side.size();
    for (Machine* const machine : side_by_side) {
        require_no_cargo(machine->booking);
        cargo.turns.push_back({.machine = machine, .from = 0, .until = 0});
        cargo.progress.push_back({.rate = rate_for(*machine), .group_end = end});
        add_machine(*machine);
        work_ = std::max(work_, machine->setup);
    }
    for (std::size_t i = first; i < end && end > first + 1; ++i) cargo.turns[i].share = cargo.share_in_group(i, first);
    cargo.throughout = end;
}

void Job::use(Belt& belt) {
    require_no_cargo(belt);
    add_belt(belt);
    cargo_->belts_of_job.push_back(&belt);
    cargo_->belt_rate = std::min(cargo_->belt_rate, belt.rate);
    if (belt.is_shared() && std::ranges::count(cargo_->belts, &belt) == 0) cargo_->belts.push_back(&belt);
}

void Job::use(const FlowPart& part) {
    if (begun_) throw std::logic_error("a job must use() the parts of its flow before it begins");
    if (part.kind != FlowPart::Kind::at_most) return cargo_->parts.push_back(part);
    if (!(part.number > 0))
        throw std::logic_error(fmt::format("a job cannot use at_most({}); give a rate above 0 t/h", part.number));
    cargo_->own_limit = std::min(cargo_->own_limit, part.number);
    if (!cargo_->portions.empty()) revise_plan();
}

void Job::require_sound(double tonnes, bool has_machine) const {
    constexpr double surely_a_percentage = 2;
    if (!(cargo_->efficiency > 0 && cargo_->efficiency < surely_a_percentage)) {
        throw std::logic_error(fmt::format("an efficiency is a share above 0, as 0.7, and not {}", cargo_->efficiency));
    }
    if (!(tonnes >= 0 && tonnes < forever) || (turns().empty() && !has_machine)) {
        throw std::logic_error(fmt::format("a job needs a machine and 0 t or more, but has {} t", tonnes));
    }
}

void Job::move(double tonnes, Machine* in_turn) {
    require_sound(tonnes, in_turn != nullptr);
    if (in_turn == nullptr) return add_cargo(tonnes, CargoFlow::no_turn, 0);
    if (turns().size() == cargo_->throughout || turns().back().machine != in_turn || turns().back().share != 1) {
        add_turn(*in_turn);
        add_setup(in_turn->setup);
    }
    add_cargo(tonnes, turns().size() - 1, 1);
}

void Job::blend(std::span<const Feed> feeds) {
    const std::size_t first = turns().size();
    double tonnes = 0;
    Time setup = 0;
    for (const Feed& feed : feeds) {
        if (!(feed.tonnes > 0) || std::ranges::count(feeds, feed.machine, &Feed::machine) > 1)
            throw std::logic_error("each machine of a blend needs more than 0 t, and must be named once");
        tonnes += feed.tonnes;
        setup = std::max(setup, feed.machine->setup);
    }
    require_sound(feeds.empty() ? -1 : tonnes, true);
    for (const Feed& feed : feeds) {
        add_turn(*feed.machine);
        cargo_->turns.back().share = feed.tonnes / tonnes;
    }
    add_setup(setup);
    add_cargo(tonnes, first, feeds.size());
}

void Job::add_turn(Machine& machine) {
    CargoFlow& cargo = *cargo_;
    const auto earlier =
        static_cast<std::size_t>(std::ranges::find(cargo.turns, &machine, &Turn::machine) - cargo.turns.begin());
    if (earlier < cargo.throughout)
        throw std::logic_error(machine.name() + " is named twice for one job; name it in use() or in move()");
    cargo.turns.push_back({&machine, work_, 0});
    cargo.progress.push_back({.rate = rate_for(machine), .group_end = cargo.turns.size()});
    if (earlier + 1 == cargo.turns.size()) add_machine(machine);
}

// The first set-ups end together, as cargo begins to flow. A later one stops the cargo.
void Job::add_setup(Time setup) { work_ = cargo_->portions.empty() ? std::max(work_, setup) : work_ + setup; }

void Job::add_cargo(double tonnes, std::size_t first_turn, std::size_t turn_count) {
    CargoFlow& cargo = *cargo_;
    std::vector<Turn>& turns = cargo.turns;
    const double before = cargo.load();
    if (cargo.portions.empty()) {
        first_setup_ = work_;
        for (Turn& turn : turns) turn.from = turn.is_done ? 0 : work_ - turn.machine->setup;
    }
    if (cargo.portions.empty() || cargo.portions.back().turn != first_turn)
        cargo.portions.push_back({before, first_turn, turn_count});
    CargoFlow::Portion& portion = cargo.portions.back();
    portion.end += tonnes;
    work_ += cargo.hours_for(portion, before, tonnes);
    for (std::size_t i = 0; i < turns.size(); ++i) {
        if (i < cargo.throughout ? turns[i].is_done : !portion.has(i)) continue;
        turns[i].until = work_;
        turns[i].tonnes += tonnes * turns[i].share;
    }
}

void Job::add_stages(std::span<const Stage> stages) {
    const double load = cargo_->load();
    if (begun_ || cargo_->portions.empty())
        throw std::logic_error("a job's stages must be added after its cargo, and before it begins");
    double shares = 0;
    for (const Stage& stage : stages) {
        if (!(stage.share >= 0 && stage.efficiency > 0 && stage.efficiency <= 1))
            throw std::logic_error("a stage needs a share of 0 or more, and an efficiency above 0 and up to 1");
        const double from = load * std::exchange(shares, shares + stage.share);
        if (stage.efficiency != 1)
            cargo_->slowings.push_back({from, &stage != &stages.back() ? load * shares : forever, stage.efficiency});
    }
    if (std::abs(shares - 1) > 1e-9)
        throw std::logic_error(
            fmt::format("the shares of the stages add up to {}; let them add up to 1", format_number(shares)));
    if (!cargo_->slowings.empty()) revise_plan();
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
    cargo_->portions.assign(1, {tonnes, CargoFlow::no_turn, 0});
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
        return !cargo.progress[turn].is_timed && !cargo.turns[turn].is_done;
    };
    Time time = std::max(first_setup_, begun_ ? worked() : 0);
    double moved = cargo.moved();
    std::size_t latest = CargoFlow::no_turn;
    for (const CargoFlow::Portion& portion : cargo.portions_left()) {
        if (portion.turn_count > 0 && std::exchange(latest, portion.turn) != portion.turn &&
            !cargo.is_first(portion.turn)) {
            const Time cargo_stops = time;
            for (std::size_t turn = portion.turn; portion.has(turn); ++turn) {
                Turn& taking_over = cargo.turns[turn];
                if (follows_cargo(turn)) correct(taking_over.from, std::min(cargo_stops, cargo.progress[turn].began));
                time = std::max(time, taking_over.from + taking_over.machine->setup);
            }
        }
        time += cargo.hours_for(portion, moved, portion.end - moved);
        moved = portion.end;
        for (std::size_t turn = portion.turn; portion.has(turn); ++turn) {
            if (follows_cargo(turn)) correct(cargo.turns[turn].until, time);
        }
    }
    for (std::size_t turn = 0; turn < cargo.throughout; ++turn) {
        if (follows_cargo(turn)) correct(cargo.turns[turn].until, time);
    }
    if (!correct(work_, time)) return;
    if (begun_) cargo.planned_end = since_ + (work_ - worked_);
    if (vehicle_ != nullptr) vehicle_->update_due_free();
}

}  // namespace hawser::port
