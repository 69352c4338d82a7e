// Gives the dispatcher and the channel a model's rules, and names the vehicles that those rules hold for ever.
#include <fmt/format.h>
#include "pdl/parts/elements.hpp"

namespace hawser::pdl_port {

namespace {

// A rule changes nothing, which the compiler has checked.
Scalar element(const SimElement& one) { return const_cast<SimElement*>(&one); }

bool noting(bool is_allowed, const VehicleElement& vehicle) {
    vehicle.refused_since = is_allowed ? forever : std::min(vehicle.refused_since, vehicle.now());
    return is_allowed;
}

bool refuses_for_good(const language::Rule& rule, language::Rule::Arguments arguments) {
    return !rule.holds(arguments) && !rule.changes_with_time(arguments);
}

/// What a rule reads may still change, unless nothing is left to happen. After a week, it no longer seems so.
bool may_be_let_go(const language::Rule& rule, const VehicleElement& vehicle) {
    constexpr Time week = 7 * 24;
    return vehicle.refused_since == forever ||
           (rule.reads_state() && vehicle.now() - vehicle.refused_since < week && vehicle.sim().next_time() != forever);
}

void warn_of_held(const language::Rule& rule, const std::vector<const VehicleElement*>& held, std::string_view what) {
    if (held.empty()) return;
    rule.warn(
        fmt::format("{}{} still wait{} at the end, since {}, and waiting longer would not change that; the waiting "
                    "times leave {} out, so check the rule",
                    held.front()->label(), held.size() > 1 ? " and others" : "", held.size() > 1 ? "" : "s", what,
                    held.size() > 1 ? "them" : "it"));
}

}  // namespace

void DispatcherElement::connect_rules() {
    const RunningModel& model = terminal_.model;
    if (const language::Rule rank = model.rule(*this, "Rank"))
        rules.rank = [rank](const port::Vehicle& vehicle) { return rank.number({element(vehicle)}); };
    if (const language::Rule rate = model.rule(*this, "RateOf")) {
        rules.rate_of = [rate](const port::Machine& machine, const port::Vehicle& vehicle) {
            return rate.number({element(machine), element(vehicle)},
                               machine.current_rate() > 0 ? std::optional{0.0} : std::nullopt);
        };
    }
    may_berth_ = model.rule(*this, "MayBerth");
    if (!may_berth_) return;
    rules.may_berth_is_constant = may_berth_.is_constant();
    rules.may_berth = [this](const port::Vehicle& vehicle, const port::Berth& berth) {
        return noting(may_berth_.holds({element(vehicle), terminal_.berths.at(&berth)}),
                      static_cast<const VehicleElement&>(vehicle));
    };
}

void DispatcherElement::warn_of_held_vehicles() const {
    std::vector<const VehicleElement*> held;
    for (const port::Quay* const quay : may_berth_ ? quays : std::vector<port::Quay*>{}) {
        for (const port::Vehicle& waiting : quay->waiting) {
            const auto& vehicle = static_cast<const VehicleElement&>(waiting);
            const auto is_closed = [&](const port::Berth* berth) {
                return !berth->fits(vehicle.visit) ||
                       refuses_for_good(may_berth_, {element(vehicle), terminal_.berths.at(berth)});
            };
            if (held.size() < 2 && !vehicle.is_called() && !may_be_let_go(may_berth_, vehicle) &&
                std::ranges::all_of(quay->berths(), is_closed))
                held.push_back(&vehicle);
        }
    }
    warn_of_held(may_berth_, held, "MayBerth is false for every berth that fits");
}

void ChannelElement::connect_rule() {
    rule = terminal.model.rule(*this, "MaySetOut");
    if (!rule) return;
    may_set_out = [this](const port::Visit& visit, port::Passage::Way way) {
        const auto found = terminal.vehicles.value().find({visit.side, visit.number});
        if (found == terminal.vehicles->end()) return false;  // It is being destroyed.
        found->second->is_leaving = way == port::Passage::Way::out;
        found->second->waits_at = this;
        return noting(rule.holds({found->second, found->second->is_leaving}), *found->second);
    };
}

void ChannelElement::warn_of_held_vehicles() const {
    if (!rule) return;
    std::vector<const VehicleElement*> held;
    for (const auto& [key, vehicle] : terminal.vehicles.value()) {
        if (held.size() < 2 && vehicle->waits_at == this && !may_be_let_go(rule, *vehicle) &&
            refuses_for_good(rule, {vehicle, vehicle->is_leaving}))
            held.push_back(vehicle);
    }
    warn_of_held(rule, held, "MaySetOut is false");
}

}  // namespace hawser::pdl_port
