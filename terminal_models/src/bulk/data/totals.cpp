#include "bulk/data/totals.hpp"
#include <fmt/format.h>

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
    double served = 0;
    for (const Totals::Account& account : side.customers) served += account.served;
    figures.add(name + "_served", served, vehicles);
    figures.add(name + "_arrived", side.arrived, vehicles);
    figures.add(name + "_turned_away", side.turned_away, vehicles);
    figures.add(name + "_waiting_mean", side.waiting_mean, vehicles);
    figures.add(name + "_waiting_end", side.waiting_end, vehicles);
    figures.add(name + "_waiting_end_longest_h", side.longest_waiting, "h");
    add_times(figures, name + "_wait", *side.waits);
    add_times(figures, name + "_turnaround", *side.turnarounds);
    if (data.laytime != forever) figures.add(name + "_demurrage", side.demurrage);

    if (side.turned_away > 0) {
        figures.warn(fmt::format("some {} fit no {}, or not in their customer's part of the yard; see {}_turned_away",
                                 vehicles, data.words.place, name));
    }
    constexpr double few = 10;
    constexpr double share_of_arrivals = 0.03;
    if (side.waiting_end > few && side.arrived - served > share_of_arrivals * side.arrived) {
        figures.warn(
            fmt::format("the terminal is overloaded: {} pile up at the {}, and waiting times grow with the run; "
                        "see {}_waiting_end",
                        vehicles, data.words.holding, name));
    }
}

void add_machines(Figures& figures, const char* what, const Terminal& terminal, const std::vector<double>& shares) {
    const auto& [in, out] = terminal.sides;
    for (const auto* const group : {&in.machines, &in.yard_machines, &out.yard_machines, &out.machines}) {
        double total = 0;
        for (const std::size_t machine : *group) total += shares[machine];
        figures.add(what + terminal.machines[group->front()].kind, total / static_cast<double>(group->size()),
                    "fraction");
        for (const std::size_t machine : *group)
            figures.add(what + terminal.machines[machine].name, shares[machine], "fraction");
    }
}

}  // namespace

Figures Totals::figures(const Terminal& terminal) const {
    Figures figures;
    figures.count_unobserved();
    figures.add("throughput_t", tonnes_of(sides.outbound), "t");
    figures.add("inflow_t", tonnes_of(sides.inbound), "t");
    figures.add("stock_start_t", stock_start, "t");
    figures.add("stock_end_t", stock_end, "t");
    figures.add("stock_mean_t", stock_mean, "t");
    figures.add("stock_min_t", stock_min, "t");
    figures.add("stock_max_t", stock_max, "t");
    for (const Side side : {Side::outbound, Side::inbound})
        add_side(figures, to_string(side), terminal.sides[side], sides[side]);
    add_machines(figures, "utilisation.", terminal, utilisation);
    if (!terminal.breakdowns.empty() || !terminal.closures.empty()) add_machines(figures, "halted.", terminal, halted);
    for (const Side side : both_sides) {
        for (std::size_t place = 0; place < sides[side].occupancy.size(); ++place) {
            figures.add(fmt::format("occupancy.{}_{}.{}", to_string(side), terminal.sides[side].words.place, place + 1),
                        sides[side].occupancy[place], "fraction");
        }
    }
    for (std::size_t customer = 0; customer < terminal.customers.size(); ++customer) {
        const std::string name = "customer." + terminal.customers[customer].name;
        const Account& out = sides.outbound.customers[customer];
        const Account& in = sides.inbound.customers[customer];
        figures.add(name + ".throughput_t", to_tonnes(out.moved), "t");
        figures.add(name + ".inflow_t", to_tonnes(in.moved), "t");
        figures.add(name + ".outbound_served", out.served, terminal.sides.outbound.words.vehicle + "s");
        figures.add_summary(name + ".outbound_wait_mean_h", out.mean_wait, out.waits, "h");
        figures.add_summary(name + ".inbound_wait_mean_h", in.mean_wait, in.waits, "h");
    }
    return figures;
}

}  // namespace hawser::bulk
