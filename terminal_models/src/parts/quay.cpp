#include <fmt/format.h>
#include <hawser/terminal_models/parts/vehicle.hpp>

namespace hawser::parts {

Quay::Quay(Simulation& sim, const std::string& name, Side direction, const std::string& queue_name)
    : Monitor(sim, name), side(direction), waiting(sim, queue_name.empty() ? name + ".waiting" : queue_name),
      in_port(sim, name + ".in_port"), news(name), sim_(sim), since_(sim.now()) {
    news.add(waiting);
}

void Quay::add(Berth& berth) {
    berths_.push_back(&berth);
    news.add(berth);
}

void Quay::add(Machine& machine, std::vector<Berth*> reach, Belt* belt) {
    lines_.push_back({&machine, std::move(reach), belt});
    news.add(machine.booking);
    news.add(machine.outages);
    if (belt != nullptr) news.add(*belt);
}

const Quay::Line* Quay::free_line_at(const Berth& berth) const {
    for (const Line& line : lines_) {
        if (line.machine->is_free() && (line.belt == nullptr || line.belt->available() >= 1) && line.reaches(berth))
            return &line;
    }
    return nullptr;
}

Visit Quay::next_visit(double tonnes, std::size_t customer) {
    const auto draw = [&](const Distribution& times, const char* what) {
        Stream stream = sim_.stream(name() + what);
        return std::max(0.0, times.sample(stream, clock()));
    };
    if (!(tonnes >= 0.001))
        throw ModelError(fmt::format("a vehicle for {} needs a load of at least 0.001 t, not {}", name(), tonnes));
    return {side,
            ++visits_,
            customer,
            from_tonnes(tonnes),
            clock(),
            draw(approach, ".approach"),
            draw(preparation, ".preparation"),
            draw(departure, ".departure")};
}

void Quay::note(const Vehicle& vehicle, Step step) {
    const Visit& visit = vehicle.visit;
    if (step == Step::arrive) {
        ++arrived_;
        while (accounts_.size() <= visit.customer) accounts_.emplace_back();
    } else if (step == Step::berth) {
        accounts_[visit.customer].waits.add(clock() - visit.arrival);
    } else if (step == Step::finish) {
        ++accounts_[visit.customer].served;
        accounts_[visit.customer].moved += visit.load;
        overtime_ += overtime_of(visit);
    } else if (step == Step::depart && !vehicle.is_served()) {
        ++gave_up_;
    }
    for (const auto& listener : listeners) listener(vehicle, step);
}

Time Quay::overtime_of(const Visit& visit) const {
    const Time allowed_until = visit.arrival + laytime + (to_tonnes(visit.load) / laytime_rate);
    return std::max(0.0, clock() - std::max(allowed_until, since_));
}

Time Quay::hours_on_demurrage() const {
    Time hours = overtime_;
    for (const Vehicle& vehicle : in_port) hours += vehicle.is_served() ? 0 : overtime_of(vehicle.visit);
    return hours;
}

void Quay::reset() {
    arrived_ = gave_up_ = 0;
    overtime_ = 0;
    since_ = clock();
    for (Account& account : accounts_) {
        account.served = 0;
        account.moved = 0;
        account.waits.reset();
    }
}

void Quay::report(Figures& figures) const {
    std::uint64_t served = 0;
    Kilograms moved = 0;
    for (const Account& account : accounts_) {
        served += account.served;
        moved += account.moved;
    }
    figures.add(name() + ".served", static_cast<double>(served));
    figures.add(name() + ".gave_up", static_cast<double>(gave_up_));
    figures.add(name() + ".tonnes", to_tonnes(moved), "t");
    figures.add_summary(name() + ".mean_turnaround", in_port.mean_time(), in_port.completed(), "h");
    if (laytime != forever) figures.add(name() + ".on_demurrage", hours_on_demurrage(), "h");
}

}  // namespace hawser::parts
