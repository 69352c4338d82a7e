// The berthing rules as plain functions without state, numbered as in docs/bulk.md. Rule 4 is in
// berthing_policies.cpp, rule 11 is Berth::fits, and rule 18 is in reassignment.cpp.
#pragma once

#include <hawser/terminal_models/port/dispatcher.hpp>
#include "port/reassignment.hpp"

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
        return berth->fits(visit) && std::ranges::any_of(quay.lines(), [&](const Quay::Line& line) {
                   return line.reaches(*berth) &&
                          (!berth->is_continuous() || line.metres.has_room(visit.hull.length, berth->length));
               });
    };
    return visit.customer < storage.customer_count() && storage.can_ever_serve(visit) &&
           std::ranges::any_of(quay.berths(), takes_visit) &&
           (quay.channel == nullptr ||
            (visit.tugs <= quay.channel->fairway.tugs && quay.channel->fairway.floats(visit.hull, visit.arrival)));
}

inline constexpr auto is_free_line = [](const Quay::Line& line) { return line.is_free(); };

/// Rule 17: the lowest free place at the berth that a usable line serves. An ordinary berth is one place.
template <class IsUsable>
std::optional<Place> lowest_place(const Quay& quay, Berth& berth, const Hull& hull, IsUsable is_usable) {
    std::optional<Place> lowest;
    if (!berth.is_free()) return lowest;
    for (const Quay::Line& line : quay.lines()) {
        if (!is_usable(line) || !line.reaches(berth)) continue;
        if (!berth.is_continuous()) return Place{&berth};
        const std::optional<double> own = static_cast<ContinuousBerth&>(berth).position_for(hull.length, line.metres);
        if (own && (!lowest || *own < lowest->position)) lowest = {&berth, *own, *own + (hull.length / 2)};
    }
    return lowest;
}

/// Whether there is such a place. Dispatchers ask this often, so an ordinary berth is spared the search.
template <class IsUsable>
[[gnu::always_inline]] inline bool has_place(const Quay& quay, Berth& berth, const Hull& hull, IsUsable is_usable) {
    if (!berth.is_free()) return false;
    if (berth.is_continuous()) return lowest_place(quay, berth, hull, is_usable).has_value();
    for (const Quay::Line& line : quay.lines()) {  // NOLINT(readability-use-anyofallof): the unrolled search is slower.
        if (is_usable(line) && line.reaches(berth)) return true;
    }
    return false;
}

/// Rule 5: the first open berth that fits, unless an earlier berth is due to be free within the quay's patience.
/// Only the berths count that a model's own rule allows. Rule 18: if none has a free machine, one may be taken.
template <class IsAllowed>
Berth* choose_berth(const Quay& quay, const Visit& visit, Time now, IsAllowed is_allowed) {
    const auto first_with = [&](auto is_usable) {
        return std::ranges::find_if(quay.berths(), [&](Berth* berth) {
            return has_place(quay, *berth, visit.hull, is_usable) && berth->fits(visit) && is_allowed(*berth);
        });
    };
    auto open = first_with(is_free_line);
    if (open == quay.berths().end() && Reassignment::may_take_machines(quay))
        open = first_with(Reassignment::can_be_taken);
    if (open == quay.berths().end()) return nullptr;
    const auto is_worth_waiting_for = [&](const Berth* earlier) {
        const Time patience = std::max(quay.patience, earlier->is_smaller_than(**open) ? quay.patience_for_smaller : 0);
        return patience > 0 && !earlier->is_free() && !earlier->is_continuous() && earlier->fits(visit) &&
               earlier->due_free - now <= patience && is_allowed(*earlier);
    };
    return std::any_of(quay.berths().begin(), open, is_worth_waiting_for) ? nullptr : *open;
}

inline Berth* choose_berth(const Quay& quay, const Visit& visit, Time now) {
    return choose_berth(quay, visit, now, [](const Berth& /*berth*/) { return true; });
}

/// Rule 10: the machine of the first free line, and more free machines that reach the place, up to the quay's limit.
/// Returns that line.
inline const Quay::Line& choose_machines(const Quay& quay, const Place& place, std::vector<Machine*>& chosen) {
    const Quay::Line& first = *std::ranges::find_if(
        quay.lines(), [&](const Quay::Line& line) { return line.is_free() && line.reaches(place); });
    chosen.assign(1, first.machine);
    for (const Quay::Line& line : quay.lines()) {
        if (chosen.size() >= quay.machines_per_vehicle) break;
        if (line.machine->is_free() && line.reaches(place) && std::ranges::count(chosen, line.machine) == 0)
            chosen.push_back(line.machine);
    }
    return first;
}

/// What a vehicle that fits `berths` lacks at the quay: a `berth`, a `machine`, or only its `turn`.
inline Lack lack_at_quay(const Quay& quay, std::span<Berth* const> berths, const Hull& hull) {
    const auto is_any = [](const Quay::Line& /*line*/) { return true; };
    Lack lack = Lack::berth;
    for (Berth* const berth : berths) {
        if (!berth->is_free() || (berth->is_continuous() && !has_place(quay, *berth, hull, is_any))) continue;
        if (has_place(quay, *berth, hull, is_free_line) ||
            (Reassignment::may_take_machines(quay) && has_place(quay, *berth, hull, Reassignment::can_be_taken)))
            return Lack::turn;
        lack = Lack::machine;
    }
    return lack;
}

/// The table of causes: the first thing that a waiting vehicle lacks. The vehicle fits `berths`.
inline Lack cause_of_wait(const Quay& quay, const std::vector<Berth*>& berths, const Storage& storage,
                          const Visit& visit) {
    if (!storage.can_serve(visit, false)) return Lack::stock;
    const Lack lack = lack_at_quay(quay, berths, visit.hull);
    return lack == Lack::turn && !storage.can_serve(visit, true) ? Lack::machine : lack;
}

}  // namespace hawser::port
