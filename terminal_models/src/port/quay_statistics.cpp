// The counting of a quay's vehicles, cargo, waits and demurrage.
#include <hawser/terminal_models/port/vehicle.hpp>

namespace hawser::port {

template <class Enter>
void QuayStatistics::for_accounts_of(const Visit& visit, Enter enter) {
    for_each_parcel(visit, [&](const Visit& parcel) {
        while (accounts_.size() <= parcel.customer) accounts_.emplace_back();
        enter(accounts_[parcel.customer], parcel.load);
    });
    if (visit.ship_class == 0) return;
    while (class_accounts_.size() < visit.ship_class) class_accounts_.emplace_back().waits.keep_percentiles();
    enter(class_accounts_[visit.ship_class - 1], visit.load);
}

void QuayStatistics::count_step(const Vehicle& vehicle, Step step) {
    const Visit& visit = vehicle.visit;
    if (step == Step::arrive) {
        ++arrived_;
    } else if (step == Step::berth) {
        ++berthed_;
        waits_ += vehicle.waited();
        for_accounts_of(visit, [&](Account& account, Kilograms) { account.waits.add(sim_.now() - visit.arrival); });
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
}

Time QuayStatistics::overtime_of(const Visit& visit) const {
    const Time allowed_until = visit.arrival + laytime + (to_tonnes(visit.load) / laytime_rate);
    return std::max(0.0, sim_.now() - std::max(allowed_until, since_));
}

Time QuayStatistics::hours_on_demurrage() const {
    Time hours = overtime_;
    for (const Vehicle& vehicle : *vehicles_) hours += vehicle.is_served() ? 0 : overtime_of(vehicle.visit);
    return hours;
}

void QuayStatistics::reset_accounts() {
    arrived_ = gave_up_ = served_ = berthed_ = 0;
    waits_ = {};
    overtime_ = 0;
    since_ = sim_.now();
    for (auto* const accounts : {&accounts_, &class_accounts_}) {
        for (Account& account : *accounts) {
            account.served = 0;
            account.moved = 0;
            account.waits.reset();
        }
    }
}

}  // namespace hawser::port
