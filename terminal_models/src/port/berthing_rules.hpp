// The berthing rules as plain functions without state, numbered as in docs/bulk.md. Rule 4 is in
// berthing_policies.cpp, and rule 11 is Berth::fits.
#pragma once

#include <hawser/terminal_models/port/dispatcher.hpp>

namespace hawser::port {

/// Rule 3: a vehicle is called only when the storage has its load and a machine, and `find_berth` gives it a berth with
/// a machine.
template <class FindBerth>
bool can_be_called(const Storage& storage, const Visit& visit, FindBerth find_berth) {
    return storage.can_serve(visit, true) && find_berth() != nullptr;
}

/// Rules 3 and 15: false for a vehicle that must be turned away.
inline bool can_ever_be_served(const Quay& quay, const Storage& storage, const Visit& visit) {
    const auto takes_visit = [&](const Berth* berth) {
        return berth->fits(visit) &&
               std::ranges::any_of(quay.lines(), [&](const Quay::Line& line) { return line.reaches(*berth); });
    };
    return visit.customer < storage.customer_count() && storage.can_ever_serve(visit) &&
           std::ranges::any_of(quay.berths(), takes_visit) &&
           (quay.channel == nullptr ||
            (visit.tugs <= quay.channel->fairway.tugs && quay.channel->fairway.floats(visit.hull, visit.arrival)));
}

/// Rule 5: the first open berth that fits, unless an earlier berth is due to be free within the quay's patience.
/// Only the berths count that a model's own rule allows.
template <class IsAllowed>
Berth* choose_berth(const Quay& quay, const Visit& visit, Time now, IsAllowed is_allowed) {
    const auto open = std::ranges::find_if(quay.berths(), [&](const Berth* berth) {
        return quay.is_open(*berth) && berth->fits(visit) && is_allowed(*berth);
    });
    if (open == quay.berths().end()) return nullptr;
    const auto is_worth_waiting_for = [&](const Berth* earlier) {
        const Time patience = std::max(quay.patience, earlier->is_smaller_than(**open) ? quay.patience_for_smaller : 0);
        return patience > 0 && !earlier->is_free() && earlier->fits(visit) && earlier->due_free - now <= patience &&
               is_allowed(*earlier);
    };
    return std::any_of(quay.berths().begin(), open, is_worth_waiting_for) ? nullptr : *open;
}

inline Berth* choose_berth(const Quay& quay, const Visit& visit, Time now) {
    return choose_berth(quay, visit, now, [](const Berth& /*berth*/) { return true; });
}

/// Rule 10: the machine of the `first` free line, and more free machines that reach the berth, up to the quay's limit.
inline void choose_machines(const Quay& quay, const Berth& berth, const Quay::Line& first,
                            std::vector<Machine*>& chosen) {
    chosen.assign(1, first.machine);
    for (const Quay::Line& line : quay.lines()) {
        if (chosen.size() >= quay.machines_per_vehicle) break;
        if (line.machine->is_free() && line.reaches(berth) && std::ranges::count(chosen, line.machine) == 0)
            chosen.push_back(line.machine);
    }
}

/// What a vehicle that fits `berths` lacks at the quay: a `berth`, a `machine`, or only its `turn`.
inline Lack lack_at_quay(const Quay& quay, const std::vector<Berth*>& berths) {
    Lack lack = Lack::berth;
    for (const Berth* const berth : berths) {
        if (lack != Lack::turn && berth->is_free()) lack = quay.is_open(*berth) ? Lack::turn : Lack::machine;
    }
    return lack;
}

/// The table of causes: the first thing that a waiting vehicle lacks. The vehicle fits `berths`.
inline Lack cause_of_wait(const Quay& quay, const std::vector<Berth*>& berths, const Storage& storage,
                          const Visit& visit) {
    if (!storage.can_serve(visit, false)) return Lack::stock;
    const Lack lack = lack_at_quay(quay, berths);
    return lack == Lack::turn && !storage.can_serve(visit, true) ? Lack::machine : lack;
}

}  // namespace hawser::port
