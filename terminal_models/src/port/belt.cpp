// Belts, and the limits that they set to the flow of a job: rule 20 of docs/bulk.md.
#include <fmt/format.h>
#include "port/cargo_flow.hpp"

namespace hawser::port {

struct Belt::SharedRate : Conduit {
    using Conduit::Conduit;
};

Belt::Belt(Simulation& sim, std::string name, double tonnes_an_hour, Time runs_out_in)
    : Resource(sim, std::move(name)), rate(tonnes_an_hour), run_out(runs_out_in) {
    if (!(rate > 0 && run_out >= 0)) {
        throw ModelError(fmt::format("{} needs a rate above 0 t/h and a run-out of 0 h or more, not {} and {}",
                                     Belt::watched_name(), rate, run_out));
    }
}

Belt::~Belt() = default;

void Belt::share(Simulation& sim) {
    set_capacity(forever, {});
    conduit_ = std::make_unique<SharedRate>(sim, name() + ".flow", rate);
}

double Belt::occupancy() const { return is_shared() ? conduit_->utilisation() : utilisation(); }

void Belt::break_down(Site site) {
    if (machines_.empty())
        throw std::logic_error(name() + " cannot break down, since it was not added to any machine as its belt");
    ++breakdowns_;
    for (const ElementRef<Machine>& machine : machines_) {
        if (machine) machine->break_down(site);
    }
}

void Belt::repair(Site site) {
    if (breakdowns_ == 0) throw std::logic_error(name() + " is not down; each repair undoes one breakdown");
    --breakdowns_;
    for (const ElementRef<Machine>& machine : machines_) {
        if (machine) machine->repair(site);
    }
}

void Machine::add_belt(Belt& belt) {
    if (job_ != nullptr) throw std::logic_error(name() + " has a job; give it its belts before that");
    if (has_belt(belt)) return;
    belts_.push_back(&belt);
    belt_news.add(belt);
    belt.machines_.emplace_back(*this);
    outages += belt.breakdowns_;
}

void CargoFlow::add_belts_of(const Machine& machine) {
    for (Belt* const belt : machine.belts()) {
        if (std::ranges::count(belts, belt) == 0) belts.push_back(belt);
    }
    // A branch must be fitted before the trunk that it feeds.
    std::ranges::sort(belts, {}, [this](const Belt* belt) {
        return std::pair{std::ranges::count_if(turns, [&](const Turn& turn) { return turn.machine->has_belt(*belt); }),
                         belt->rate};
    });
}

void CargoFlow::fit_to_belts(std::size_t first, std::span<double> rates) const {
    for (const Belt* const belt : belts) {
        const auto feeds_it = [&](std::size_t i) { return turns[first + i].machine->has_belt(*belt); };
        double together = 0;
        for (std::size_t i = 0; i < rates.size(); ++i) together += feeds_it(i) ? rates[i] : 0;
        for (std::size_t i = 0; i < rates.size() && together > belt->rate; ++i) {
            if (feeds_it(i)) rates[i] *= belt->rate / together;
        }
    }
}

// Cargo passes a belt once, also if the machines at both ends name that belt.
double CargoFlow::share_on(const Belt& belt, std::span<const double> fractions) const {
    double share = std::ranges::count(belts_of_job, &belt) > 0 ? 1 : 0;
    for (std::size_t turn = 0; turn < turns.size(); ++turn)
        share += turns[turn].machine->has_belt(belt) ? fractions[turn] : 0;
    return std::min(1.0, share);
}

double CargoFlow::limit_of_belts(std::span<const double> fractions) const {
    double lowest = forever;
    for (const Belt* const belt : belts) {
        if (const double share = share_on(*belt, fractions); share > 0) lowest = std::min(lowest, belt->rate / share);
    }
    return lowest;
}

void CargoFlow::pass_shared_belts() {
    for (const Belt* const belt : belts) {
        if (belt->is_shared()) parts.push_back(through(*belt->conduit_).front());
    }
}

double CargoFlow::update_belts() {
    Few<double> fractions;
    for (const Progress& machine : progress) fractions.push_back(machine.fraction);
    const std::span<const double> all{fractions.data(), fractions.size()};
    for (const Belt* const belt : belts) {
        if (belt->is_shared()) flow_->set_share(*belt->conduit_, share_on(*belt, all));
    }
    return limit_of_belts(all);
}

}  // namespace hawser::port
