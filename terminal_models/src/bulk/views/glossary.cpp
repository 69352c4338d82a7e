// The KPIs and keys in plain words, the short table, and what a run shows in a few sentences.
#include <fmt/ranges.h>
#include <algorithm>
#include <cmath>
#include <hawser/engine/text/strings.hpp>
#include <hawser/studies/output/writers.hpp>
#include <map>
#include "bulk/views/result_tables.hpp"
#include "bulk/views/visit_history.hpp"
#include "scenario/wording.hpp"

namespace hawser::bulk {

namespace {

using scenario::mean_of;

std::string spaced(std::string name) {
    std::ranges::replace_if(name, [](char c) { return c == '_' || c == '.'; }, ' ');
    return name;
}

std::string cause_kpi(const Terminal& terminal, Side side, Lack lack) {
    return fmt::format("{}_wait_cause.{}_h", terminal.key_of(side), to_string(lack));
}

bool is_ever_stopped(const Terminal& terminal, const std::vector<std::size_t>& machines) {
    const auto names_one = [&](const std::vector<std::size_t>& stopped) {
        return std::ranges::find_first_of(stopped, machines) != stopped.end();
    };
    return std::ranges::any_of(terminal.closures, names_one, &Closure::machines) ||
           std::ranges::any_of(terminal.breakdowns, [&](const Breakdowns& one) {
               return names_one(one.together) || names_one({one.machine});
           });
}

/// Leaves out a kind of machine of which, by the keys, one is free whenever a vehicle could use it.
std::string machines_that_lack(const Terminal& terminal, Side side, bool has_only_keys) {
    const SideData& data = terminal.sides[side];
    std::string at_quay = "a " + spaced(data.words.machine);
    if (data.yard_machines.empty()) return at_quay;
    const std::string in_yard = terminal.machines[data.yard_machines.front()].kind;
    const auto reach_of = [&](std::size_t machine) { return terminal.machines[machine].reach; };
    const auto has_belts = [&](std::size_t machine) { return !terminal.machines[machine].belts.empty(); };
    if (std::ranges::any_of(data.machines, has_belts) || std::ranges::any_of(data.yard_machines, has_belts))
        return fmt::format("{}, {} or belt", at_quay, in_yard);

    bool has_own_machines = !data.has_quays && !is_ever_stopped(terminal, data.machines);
    for (std::size_t place = 0; place < data.places.size(); ++place)
        has_own_machines = has_own_machines && std::ranges::count(data.machines, std::vector{place}, reach_of) > 0;
    if (has_only_keys && has_own_machines) return "a " + in_yard;

    const auto takes_several = [](const Call& call) { return !call.parcels.empty(); };
    const std::size_t most_jobs = data.has_quays ? SIZE_MAX : data.places.size();
    const bool has_enough_in_yard =
        data.yard_machines.size() >= most_jobs && !is_ever_stopped(terminal, data.yard_machines) &&
        std::ranges::all_of(data.yard_machines,
                            [&](std::size_t one) { return reach_of(one).size() == terminal.yard.strips; }) &&
        std::ranges::all_of(terminal.customers, [](const Customer& one) { return one.blend.empty(); }) &&
        !(data.schedule && std::ranges::any_of(*data.schedule, takes_several));
    return has_only_keys && has_enough_in_yard ? at_quay : at_quay + " or " + in_yard;
}

std::string what_lacks(const Terminal& terminal, Side side, Lack lack, bool has_only_keys) {
    const SideData& data = terminal.sides[side];
    switch (lack) {
        case Lack::stock:
            if (terminal.handles_containers) return "their exports";
            return side == Side::inbound ? "room in the yard" : "their cargo";
        case Lack::berth: return data.has_quays ? "a place at the quay" : "a " + data.words.place;
        case Lack::machine: return machines_that_lack(terminal, side, has_only_keys);
        case Lack::turn: return "their turn";
        case Lack::tide: return "the tide";
        case Lack::channel: return "the channel";
        case Lack::tugs: break;
    }
    return "a tug";
}

using Dictionary = std::map<std::string, std::string>;

void add_vehicle_words(Dictionary& words, const std::string& key, const std::string& vehicles) {
    words[key + "_served"] = heading(vehicles) + " served";
    for (const std::string what : {"wait", "turnaround"}) {
        words[fmt::format("{}_{}_mean_h", key, what)] = fmt::format("Mean {} of {}", what, vehicles);
        words[fmt::format("{}_{}_p50_h", key, what)] = fmt::format("Median {} of {}", what, vehicles);
        words[fmt::format("{}_{}_p95_h", key, what)] = fmt::format("95th percentile of the {} of {}", what, vehicles);
        words[fmt::format("{}_{}_max_h", key, what)] = fmt::format("Longest {} of {}", what, vehicles);
    }
}

void add_side_words(Dictionary& words, const Terminal& terminal, Side side, bool has_only_keys) {
    const SideData& data = terminal.sides[side];
    const std::string key = terminal.key_of(side);
    const std::string vehicles = data.words.vehicle + "s";
    const std::string moved = cargo_kpi(side);
    words[moved] = side == Side::inbound ? "Unloaded from " + vehicles : "Loaded onto " + vehicles;
    add_vehicle_words(words, key, vehicles);
    add_vehicle_words(words, key + "_measured", vehicles + ", measured");
    words[key + "_turnaround_error_h"] = "Error of the mean turnaround of " + vehicles;
    words[key + "_wait_service_ratio"] = "Wait of " + vehicles + " over their service";
    words[key + "_arrived"] = heading(vehicles) + " that arrived";
    words[key + "_listed"] = heading(vehicles) + " on the list";
    words[key + "_listed_finished"] = "Listed " + vehicles + " finished";
    words[key + "_turned_away"] = heading(vehicles) + " turned away";
    words[key + "_gave_up"] = heading(vehicles) + " that gave up";
    words[key + "_waiting_mean"] = "Mean queue of " + vehicles;
    words[key + "_waiting_end"] = heading(vehicles) + " waiting at the end";
    words[key + "_waiting_end_longest_h"] = "Longest wait of " + vehicles + " at the end";
    words[key + "_wait_to_leave_mean_h"] = "Mean wait of " + vehicles + " to leave their berth";
    words[key + "_demurrage"] = "Demurrage of " + vehicles;
    for (const Lack lack : all_lacks)
        words[cause_kpi(terminal, side, lack)] =
            fmt::format("{} waiting for {}", heading(vehicles), what_lacks(terminal, side, lack, has_only_keys));
    for (std::size_t place = 1; place <= data.places.size(); ++place) {
        words[fmt::format("occupancy.{}_{}.{}", key, data.words.place, place)] =
            fmt::format("{} {} {} taken{}", heading(data.words.vehicle), data.place_word(), place,
                        data.has_quays ? ", by the metre" : "");
    }
    for (const Customer& customer : terminal.customers) {
        add_vehicle_words(words, fmt::format("customer.{}.{}", customer.name, key),
                          fmt::format("{} for {}", vehicles, customer.name));
        words[fmt::format("customer.{}.{}", customer.name, moved)] =
            fmt::format("{} for {}", words[moved], customer.name);
    }
    for (const ShipClass& own : data.classes)
        add_vehicle_words(words, fmt::format("class.{}.{}", own.name, key), own.name + " " + vehicles);
}

Dictionary kpi_words(const Terminal& terminal, bool has_only_keys) {
    Dictionary words{{"stock_start_t", "Stock at the start"}, {"stock_end_t", "Stock at the end"},
                     {"stock_mean_t", "Mean stock"},          {"stock_min_t", "Lowest stock"},
                     {"stock_max_t", "Highest stock"},        {"run_length_h", "Length of the run"}};
    for (const Side side : both_sides) add_side_words(words, terminal, side, has_only_keys);
    for (const BeltData& belt : terminal.belts)
        words["occupancy.belt." + belt.name] =
            fmt::format("Belt {} taken{}", belt.name, belt.is_shared ? ", by the tonne" : "");
    for (const Machine& machine : terminal.machines) {
        for (const auto& [key, state] : {std::pair{"utilisation.", " at work"}, {"halted.", " halted"}}) {
            words[key + machine.kind] = heading(machine.kind) + "s" + state;
            words.emplace(key + machine.name, heading(machine.name) + state);
        }
    }
    return words;
}

/// "inbound.machines.1.count" reads "Ship unloaders", and "outbound.berths.2.depth" reads "Depth of berths (entry 2)".
std::string key_words(const Terminal& terminal, const std::string& key) {
    const std::vector<std::string> steps = text::split(key, '.');
    const auto side =
        std::ranges::find(both_sides, steps.empty() ? "" : steps[0], [&](Side one) { return terminal.key_of(one); });
    const Vocabulary* const words = side != both_sides.end() ? &terminal.sides[*side].words : nullptr;
    if (key == "channel.tugs") return "Tugs";
    if (steps.size() == 2 && words != nullptr && steps[1] == "machines_per_vehicle")
        return heading(words->machine) + "s on one " + words->vehicle;
    if (steps.size() == 2 && words != nullptr && !steps[1].empty())
        return fmt::format("{} of {}s", heading(steps[1]), words->vehicle);
    if (steps.size() != 4 || (words == nullptr && steps[0] != "yard") || steps[1].empty() || steps[3].empty())
        return {};
    const std::string things = (steps[1] == "machines" && words != nullptr ? spaced(words->machine) + "s" : steps[1]) +
                               (steps[2] == "1" ? "" : " (entry " + steps[2] + ")");
    return steps[3] == "count" ? heading(things) : fmt::format("{} of {}", heading(steps[3]), things);
}

std::string listed_in_words(const Terminal& terminal, const Results& results) {
    std::string text;
    for (const Side side : both_sides) {
        const std::string key = fmt::format("{}_listed", terminal.key_of(side));
        if (!(mean_of(results, key) > 0)) continue;
        text += fmt::format(" It finishes {:g} of the {} listed {}s.",
                            std::round(10 * mean_of(results, key + "_finished")) / 10, mean_of(results, key),
                            terminal.sides[side].words.vehicle);
    }
    return text;
}

std::string finding(const Terminal& terminal, const Results& results, bool has_only_keys) {
    const Side side = sea_side(terminal);
    const std::string key = terminal.key_of(side);
    const std::string& vehicle = terminal.sides[side].words.vehicle;
    const std::string vehicles = vehicle + "s";
    const auto whole = [&](const std::string& name) { return scenario::whole_mean_of(results, name); };
    if (!results.is_observed(key + "_wait_mean_h"))
        return fmt::format("No {} got a berth {}.{}", vehicle,
                           terminal.warmup > 0 && !terminal.sides[side].schedule ? "after the warm-up" : "in this run",
                           listed_in_words(terminal, results));

    std::string text;
    if (!terminal.handles_containers) {
        text = fmt::format("The terminal {} {} t in {:.4g} days.", side == Side::inbound ? "unloads" : "loads",
                           whole(cargo_kpi(side)),
                           (terminal.ends_with_lists ? mean_of(results, "run_length_h") : terminal.length) / 24);
    }
    text += listed_in_words(terminal, results);
    const double wait = mean_of(results, key + "_wait_mean_h");
    const auto hours_for = [&](Lack lack) { return mean_of(results, cause_kpi(terminal, side, lack)); };
    const Lack worst = std::ranges::max(all_lacks, {}, hours_for);
    const Kpi* const cause = results.find(cause_kpi(terminal, side, worst));
    if (cause == nullptr || std::ranges::any_of(cause->values, [](double value) { return std::isnan(value); })) {
        text += " Some runs have no waits by cause: they failed, or an earlier Hawser stored them.";
    } else if (wait == 0) {
        text += mean_of(results, key + "_waiting_end") > 0 ? fmt::format(" Some {} still wait at the end.", vehicles)
                                                           : fmt::format(" No {} waits.", vehicle);
    } else {
        text += fmt::format(" {} wait {} h on average, {:.0f}% of it for {}.", heading(vehicles),
                            format_figure(wait, "", 10 * wait), 100 * hours_for(worst) / wait,
                            what_lacks(terminal, side, worst, has_only_keys));
    }
    if (const double held = mean_of(results, key + "_wait_to_leave_mean_h"); held > std::max(1.0, wait / 10))
        text += fmt::format(" They also hold their berth {:.3g} h until tide, channel and tug let them leave.", held);
    if (mean_of(results, key + "_turned_away") >= 0.5)
        text += fmt::format(" It turns {} {} away.", whole(key + "_turned_away"),
                            whole(key + "_turned_away") == "1" ? vehicle : vehicles);
    if (const double real = mean_of(results, key + "_measured_turnaround_mean_h"); real > 0) {
        const double simulated = mean_of(results, key + "_turnaround_mean_h");
        text += fmt::format(" The mean turnaround is {} h, and was {} h in reality.",
                            format_figure(simulated, "", 10 * real), format_figure(real, "", 10 * real));
        const double error = mean_of(results, key + "_turnaround_error_h");
        const Kpi* const means = results.find(key + "_turnaround_mean_h");
        double error_of_all = 0;
        for (const double mean : means != nullptr ? means->values : std::vector<double>{})
            error_of_all += std::abs(mean - real) / static_cast<double>(results.replications());
        if (std::abs(error - error_of_all) > real / 100) {
            text += fmt::format(" Not all {} count in both; for those that do, the means differ by {} h.", vehicles,
                                format_figure(error, "", 10 * real));
        }
    }
    if (wait > 0 && !terminal.handles_containers)
        text +=
            " What they wait for need not be what to buy: hawser sensitivity tells what one more of each thing would "
            "do.";
    return text;
}

std::vector<Glossary::Line> summary_of(const Terminal& terminal) {
    const Side side = sea_side(terminal);
    const std::string key = terminal.key_of(side);
    const std::string other = to_string(opposite(side));
    std::vector<std::string> causes;
    causes.reserve(all_lacks.size());
    for (const Lack lack : all_lacks) causes.push_back(cause_kpi(terminal, side, lack));
    std::vector<Glossary::Line> lines{{cargo_kpi(side)},
                                      {cargo_kpi(opposite(side)), terminal.sides[opposite(side)].places.empty()},
                                      {key + "_served"},
                                      {key + "_turned_away", true},
                                      {key + "_gave_up", true},
                                      {key + "_waiting_end", true},
                                      {key + "_wait_mean_h", false, causes, {}, key + "_measured_wait_mean_h"},
                                      {key + "_wait_to_leave_mean_h", true},
                                      {key + "_turnaround_mean_h", false, {}, {}, key + "_measured_turnaround_mean_h"},
                                      {other + "_turned_away", true},
                                      {other + "_wait_mean_h", true, {}, {}, other + "_measured_wait_mean_h"}};
    for (const Side one : {side, opposite(side)}) {
        const std::optional<std::vector<Call>>& calls = terminal.sides[one].schedule;
        if (!calls ||
            std::ranges::none_of(*calls, [](const Call& call) { return call.measured.turnaround.has_value(); }))
            continue;
        const auto after =
            one == side ? std::ranges::find(lines, other + "_turned_away", &Glossary::Line::kpi) : lines.end();
        std::vector<Glossary::Line> spread;
        for (const char* const figure : {"mean", "p50", "p95"}) {
            spread.push_back({.kpi = fmt::format("{}_turnaround_{}_h", terminal.key_of(one), figure),
                              .measured = fmt::format("{}_measured_turnaround_{}_h", terminal.key_of(one), figure)});
        }
        lines.insert(after, spread.begin() + (one == side ? 1 : 0), spread.end());
    }
    const SideData& data = terminal.sides[side];
    for (const auto* const machines : {&data.machines, &data.yard_machines}) {
        if (!machines->empty()) lines.push_back({"utilisation." + terminal.machines[machines->front()].kind});
    }
    lines.push_back({"cost_per_year", true, {"equipment_per_year", "demurrage_per_year"}, "Costs"});
    return lines;
}

}  // namespace

Glossary glossary_of(const std::shared_ptr<const Terminal>& terminal, bool has_only_keys) {
    const Side side = sea_side(*terminal);
    const std::string key = terminal->key_of(side);
    return {[terminal, known = kpi_words(*terminal, has_only_keys)](const std::string& name) {
                const auto found = known.find(name);
                return found != known.end() ? found->second : key_words(*terminal, name);
            },
            summary_of(*terminal),
            {"cost_per_year", key + "_wait_mean_h", key + "_turned_away", cargo_kpi(side), key + "_turnaround_mean_h"},
            [=](const Results& results) { return finding(*terminal, results, has_only_keys); },
            {terminal->key_of(Side::inbound) + "_turned_away", "outbound_turned_away",
             terminal->key_of(Side::inbound) + "_gave_up", "outbound_gave_up"},
            "equipment_per_year",
            "in a scenario, give the price as terminal.cost_per_year"};
}

std::string remark_on(const Terminal& terminal, const VisitHistory& history) {
    const Visit& visit = history.visit;
    const std::string amount = format_figure(std::round(to_tonnes(visit.load)), "", 1e6);
    std::string text = terminal.handles_containers
                           ? amount + " moves"
                           : fmt::format("{} t, customer {}", amount, customers_of(terminal, visit));
    if (history.at(Event::Kind::berth) == forever || !history.job)
        return text + (history.end_of_wait() == forever ? "\nStill waits when the run ends" : "\nGives up waiting");
    constexpr Time least_shown = 0.05;
    std::vector<std::string> causes;
    for (const Lack lack : all_lacks) {
        if (const Time wait = history.job->waits[lack]; wait >= least_shown)
            causes.push_back(fmt::format("{:.1f} h for {}", wait, what_lacks(terminal, visit.side, lack, false)));
    }
    return causes.empty() ? text + "\nDoes not wait" : fmt::format("{}\nWaits {}", text, fmt::join(causes, ", "));
}

}  // namespace hawser::bulk
