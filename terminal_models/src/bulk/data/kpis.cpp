#include "bulk/data/kpis.hpp"
#include <fmt/format.h>
#include <algorithm>
#include <set>

namespace hawser::bulk {

namespace {

void add_times(Figures& figures, const std::string& name, const Tally& times) {
    figures.add_summary(name + "_mean_h", times.mean(), times.count(), "h");
    figures.add_summary(name + "_p50_h", times.percentile(50), times.count(), "h");
    figures.add_summary(name + "_p95_h", times.percentile(95), times.count(), "h");
    figures.add_summary(name + "_max_h", times.max(), times.count(), "h");
}

double tonnes_of(const Totals::OfSide& side) {
    Kilograms moved = 0;
    for (const Totals::Account& account : side.customers) moved += account.moved;
    return to_tonnes(moved);
}

void add_side(Figures& figures, const std::string& name, const SideData& data, const Totals::OfSide& side) {
    const std::string vehicles = data.words.vehicle + "s";
    figures.add(name + "_served", side.served, vehicles);
    figures.add(name + "_arrived", side.arrived, vehicles);
    figures.add(name + "_turned_away", side.turned_away, vehicles);
    if (side.gave_up) figures.add(name + "_gave_up", *side.gave_up, vehicles);
    figures.add(name + "_waiting_mean", side.waiting_mean, vehicles);
    figures.add(name + "_waiting_end", side.waiting_end, vehicles);
    figures.add(name + "_waiting_end_longest_h", side.longest_waiting, "h");
    add_times(figures, name + "_wait", *side.waits);
    add_times(figures, name + "_turnaround", *side.turnarounds);
    if (data.laytime != forever) figures.add(name + "_demurrage", side.demurrage);
}

double demurrage_per_year(const Totals& totals, Time length) {
    constexpr Time year = 365 * 24;
    return (totals.sides.inbound.demurrage + totals.sides.outbound.demurrage) * year / length;
}

/// These figures come after the others, so that those keep their columns in stored results.
void add_causes_and_costs(Figures& figures, const Terminal& terminal, const Totals& totals, Time length) {
    figures.add("cost_per_year", terminal.cost_per_year + demurrage_per_year(totals, length));
    const Tally nobody;
    for (const Side side : {Side::outbound, Side::inbound}) {
        const Totals::OfSide& own = totals.sides[side];
        if (own.waits == nullptr) continue;
        const std::uint64_t count = own.waits->count();
        for (const Lack lack : all_lacks) {
            figures.add_summary(fmt::format("{}_wait_cause.{}_h", terminal.key_of(side), to_string(lack)),
                                own.causes[lack] / std::max(1.0, static_cast<double>(count)), count, "h");
        }
        if (terminal.uses_channel(side))
            figures.add_summary(fmt::format("{}_wait_to_leave_mean_h", terminal.key_of(side)),
                                own.waits_to_leave->mean(), own.waits_to_leave->count(), "h");
        const SideData& data = terminal.sides[side];
        for (std::size_t i = 0; i < data.classes.size(); ++i) {
            const std::string name = fmt::format("class.{}.{}", data.classes[i].name, terminal.key_of(side));
            figures.add(name + "_served", own.classes[i].served, data.words.vehicle + "s");
            add_times(figures, name + "_wait", own.classes[i].waits != nullptr ? *own.classes[i].waits : nobody);
        }
    }
}

void add_measured(Figures& figures, const Terminal& terminal, Side side, const Totals::OfSide& own,
                  const ListProgress& listed) {
    const SideData& data = terminal.sides[side];
    Tally waits;
    Tally turnarounds;
    const auto count = [&](const Measured& call) {
        if (call.wait) waits.add(*call.wait);
        if (call.turnaround) turnarounds.add(*call.turnaround);
    };
    std::ranges::for_each(own.measured, count);
    for (std::size_t i = 0; data.schedule && i < data.schedule->size(); ++i) {
        const Time arrival = (*data.schedule)[i].arrival / data.density_factor;
        if (arrival >= terminal.warmup && arrival <= listed.end()) count((*data.schedule)[i].measured);
    }
    const std::string name = terminal.key_of(side);
    if (waits.count() > 0) add_times(figures, name + "_measured_wait", waits);
    if (turnarounds.count() == 0) return;
    add_times(figures, name + "_measured_turnaround", turnarounds);
    const Tally& errors = own.turnaround_errors != nullptr ? *own.turnaround_errors : listed.turnaround_errors(side);
    figures.add_summary(name + "_turnaround_error_h", std::abs(errors.mean()), errors.count(), "h");
}

/// These come last, for the same reason.
void add_latest_figures(Figures& figures, const Terminal& terminal, const Totals& totals, const ListProgress& listed) {
    figures.add("equipment_per_year", terminal.cost_per_year);
    figures.add("demurrage_per_year", demurrage_per_year(totals, listed.length()));
    for (std::size_t belt = 0; belt < totals.belts.size(); ++belt)
        figures.add("occupancy.belt." + terminal.belts[belt].name, totals.belts[belt], "fraction");
    for (const Side side : {Side::outbound, Side::inbound}) {
        const Totals::OfSide& own = totals.sides[side];
        if (own.waits == nullptr) continue;
        const Time service = own.turnarounds->mean() - own.waits->mean();
        figures.add_summary(fmt::format("{}_wait_service_ratio", terminal.key_of(side)),
                            service > 0 ? own.waits->mean() / service : 0, service > 0 ? own.turnarounds->count() : 0);
        add_measured(figures, terminal, side, own, listed);
    }
}

void warn_of_traffic(Figures& figures, const Terminal& terminal, Side side, const Totals::OfSide& own) {
    const Vocabulary& words = terminal.sides[side].words;
    if (own.turned_away > 0) {
        figures.warn(fmt::format(
            "some {}s fit no {}{}{}; see {}_turned_away", words.vehicle,
            terminal.sides[side].has_quays ? "place at a quay that a machine reaches" : words.place,
            terminal.handles_containers ? "" : ", or not in their customer's part of the yard",
            terminal.uses_channel(side) ? ", or no tide floats them in the channel" : "", terminal.key_of(side)));
    }
    constexpr double few = 10;
    constexpr double share_of_arrivals = 0.03;
    if (own.waiting_end > few && own.arrived - own.served - own.gave_up.value_or(0) > share_of_arrivals * own.arrived) {
        figures.warn(
            fmt::format("the terminal is overloaded: {}s pile up at the {}, and waiting times grow with the run; "
                        "see {}_waiting_end",
                        words.vehicle, words.holding, terminal.key_of(side)));
    }
}

void warn_of_idleness(Figures& figures, const Terminal& terminal, Side side, const Totals& totals) {
    const SideData& data = terminal.sides[side];
    const Totals::OfSide& own = totals.sides[side];
    if (own.served == 0) return;
    for (std::size_t place = 0; place < own.occupancy.size(); ++place) {
        if (own.occupancy[place] > 0) continue;
        figures.warn(
            fmt::format("{0}_{1}.{2} is never used; either no {3} fits it or needs it, or no machine is free for it",
                        terminal.key_of(side), data.words.place, place + 1, data.words.vehicle));
    }
    if (terminal.handles_containers) return;  // Its cranes work in another model, which reports them.
    const auto warn_of = [&](const std::vector<std::size_t>& machines, const std::string& cure) {
        for (const std::size_t machine : machines) {
            if (totals.utilisation[machine] == 0)
                figures.warn(fmt::format("{} never works; {}", terminal.machines[machine].name, cure));
        }
    };
    warn_of(data.machines,
            fmt::format("check its {}s{}, raise {}.machines_per_vehicle, or leave it out", data.place_word(),
                        data.has_quays ? " and its reach" : "", terminal.key_of(side)));
    // One spare yard machine is usual, if it could stand in.
    const auto is_idle = [&](std::size_t machine) { return totals.utilisation[machine] == 0; };
    const auto reaches_no_pile = [&](std::size_t machine) {
        const std::vector<std::size_t>& reach = terminal.machines[machine].reach;
        return std::ranges::all_of(terminal.customers, [&](const Customer& customer) {
            return std::ranges::find_first_of(reach, customer.strips) == reach.end();
        });
    };
    if (std::ranges::count_if(data.yard_machines, is_idle) > 1 ||
        std::ranges::any_of(data.yard_machines, reaches_no_pile))
        warn_of(data.yard_machines, "check its strips, or leave it out");
}

void add_machines(Figures& figures, const char* what, const Terminal& terminal, const std::vector<double>& shares) {
    const auto& [in, out] = terminal.sides;
    // A model may call a machine by the word for its kind, or use it in two groups.
    std::set<std::string> names;
    const auto add = [&](const std::string& name, double share) {
        if (names.insert(name).second) figures.add(what + name, share, "fraction");
    };
    for (const auto* const group : {&in.machines, &in.yard_machines, &out.yard_machines, &out.machines}) {
        if (group->empty()) continue;
        double total = 0;
        for (const std::size_t machine : *group) total += shares[machine];
        add(terminal.machines[group->front()].kind, total / static_cast<double>(group->size()));
        for (const std::size_t machine : *group) add(terminal.machines[machine].name, shares[machine]);
    }
}

}  // namespace

Figures Totals::figures(const Terminal& terminal, const ListProgress& listed) const {
    Figures figures;
    figures.count_unobserved();
    if (!terminal.handles_containers) {
        figures.add("throughput_t", tonnes_of(sides.outbound), "t");
        figures.add("inflow_t", tonnes_of(sides.inbound), "t");
    }
    if (terminal.has_yard()) {
        figures.add("stock_start_t", stock_start, "t");
        figures.add("stock_end_t", stock_end, "t");
        figures.add("stock_mean_t", stock_mean, "t");
        figures.add("stock_min_t", stock_min, "t");
        figures.add("stock_max_t", stock_max, "t");
    }
    for (const Side side : {Side::outbound, Side::inbound}) {
        if (sides[side].waits != nullptr) add_side(figures, terminal.key_of(side), terminal.sides[side], sides[side]);
    }
    if (!terminal.handles_containers) {
        add_machines(figures, "utilisation.", terminal, utilisation);
        if (!terminal.breakdowns.empty() || !terminal.closures.empty() || may_halt)
            add_machines(figures, "halted.", terminal, halted);
    }
    for (const Side side : both_sides) {
        for (std::size_t place = 0; place < sides[side].occupancy.size(); ++place) {
            figures.add(
                fmt::format("occupancy.{}_{}.{}", terminal.key_of(side), terminal.sides[side].words.place, place + 1),
                sides[side].occupancy[place], "fraction");
        }
    }
    for (std::size_t customer = 0; customer < terminal.customers.size() && terminal.has_yard(); ++customer) {
        const std::string name = "customer." + terminal.customers[customer].name;
        const Account& out = sides.outbound.customers[customer];
        const Account& in = sides.inbound.customers[customer];
        figures.add(name + ".throughput_t", to_tonnes(out.moved), "t");
        figures.add(name + ".inflow_t", to_tonnes(in.moved), "t");
        figures.add(name + ".outbound_served", out.served, terminal.sides.outbound.words.vehicle + "s");
        figures.add_summary(name + ".outbound_wait_mean_h", out.mean_wait, out.waits, "h");
        figures.add_summary(name + ".inbound_wait_mean_h", in.mean_wait, in.waits, "h");
    }
    add_causes_and_costs(figures, terminal, *this, listed.length());
    listed.report(figures);
    add_latest_figures(figures, terminal, *this, listed);
    for (const Side side : {Side::outbound, Side::inbound}) {
        warn_of_traffic(figures, terminal, side, sides[side]);
        warn_of_idleness(figures, terminal, side, *this);
    }
    return figures;
}

}  // namespace hawser::bulk
