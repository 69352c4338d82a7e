#include <fmt/format.h>
#include <hawser/terminal_models/parts/vehicle.hpp>

namespace hawser::parts {

Quay::Quay(Simulation& sim, const std::string& name, Side direction, const std::string& queue_name)
    : Monitor(sim, name), side(direction), waiting(sim, queue_name.empty() ? name + ".waiting" : queue_name),
      in_port(sim, name + ".in_port"), waits_to_leave(sim, {}, Keep::moments), news(name), sim_(sim),
      since_(sim.now()) {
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

template <class Enter>
void Quay::for_accounts_of(const Visit& visit, Enter enter) {
    for_each_parcel(visit, [&](const Visit& parcel) {
        while (accounts_.size() <= parcel.customer) accounts_.emplace_back();
        enter(accounts_[parcel.customer], parcel.load);
    });
    if (visit.ship_class == 0) return;
    while (class_accounts_.size() < visit.ship_class) class_accounts_.emplace_back().waits.keep_percentiles();
    enter(class_accounts_[visit.ship_class - 1], visit.load);
}

void Quay::note(const Vehicle& vehicle, Step step) {
    const Visit& visit = vehicle.visit;
    if (step == Step::arrive) {
        ++arrived_;
    } else if (step == Step::berth) {
        ++berthed_;
        waits_ += vehicle.waited();
        for_accounts_of(visit, [&](Account& account, Kilograms) { account.waits.add(clock() - visit.arrival); });
    } else if (step == Step::finish) {
        ++served_;
        for_accounts_of(visit, [](Account& account, Kilograms load) {
            ++account.served;
            account.moved += load;
        });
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
    arrived_ = gave_up_ = served_ = berthed_ = 0;
    waits_ = {};
    overtime_ = 0;
    since_ = clock();
    for (auto* const accounts : {&accounts_, &class_accounts_}) {
        for (Account& account : *accounts) {
            account.served = 0;
            account.moved = 0;
            account.waits.reset();
        }
    }
}

void Quay::report(Figures& figures) const {
    Kilograms moved = 0;
    for (const Account& account : accounts_) moved += account.moved;
    figures.add(name() + ".served", static_cast<double>(served_));
    figures.add(name() + ".gave_up", static_cast<double>(gave_up_));
    figures.add(name() + ".tonnes", to_tonnes(moved), "t");
    figures.add_summary(name() + ".mean_turnaround", in_port.mean_time(), in_port.completed(), "h");
    for (const Lack lack : bulk::all_lacks) {
        figures.add_summary(fmt::format("{}.wait_cause.{}", name(), to_string(lack)),
                            waits_[lack] / std::max(1.0, static_cast<double>(berthed_)), berthed_, "h");
    }
    if (channel != nullptr)
        figures.add_summary(name() + ".mean_wait_to_leave", waits_to_leave.mean(), waits_to_leave.count(), "h");
    if (laytime != forever) figures.add(name() + ".on_demurrage", hours_on_demurrage(), "h");
}

}  // namespace hawser::parts
