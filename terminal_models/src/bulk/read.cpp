#include <fmt/format.h>
#include <hawser/engine/text/words.hpp>
#include <hawser/studies/experiment/model.hpp>
#include <hawser/terminal_models/bulk/read.hpp>
#include <hawser/terminal_models/bulk/schedule.hpp>
#include <hawser/terminal_models/rail/read.hpp>
#include <numeric>

namespace hawser::bulk {

namespace {

using scenario::Dimension;
using scenario::Field;
using scenario::Sign;

constexpr std::size_t most_of_a_kind = 200;
constexpr std::size_t largest_schedule = std::size_t{32} << 20U;

Vocabulary words_of(Kind kind, Side side) {
    if (side == Side::inbound) {
        if (kind == Kind::export_terminal) return {"train_unloading", "train", "front_station", "shed", "dumper"};
        return {"ship_unloading", "ship", "anchorage", "berth", "ship_unloader"};
    }
    if (kind == Kind::export_terminal) return {"ship_loading", "ship", "anchorage", "berth", "ship_loader"};
    if (kind == Kind::import_terminal) return {"train_loading", "train", "front_station", "shed", "train_loader"};
    return {"barge_loading", "barge", "moorings", "berth", "barge_loader"};
}

std::vector<std::size_t> all_below(std::size_t count) {
    std::vector<std::size_t> positions(count);
    std::iota(positions.begin(), positions.end(), std::size_t{0});
    return positions;
}

/// A list of strips or places, counted from 1 in the file.
std::vector<std::size_t> positions_in(const Field& field, const std::string& who, const std::string& what,
                                      std::size_t count) {
    std::vector<std::size_t> positions;
    for (const Field& entry : field.entries(1)) {
        const std::size_t number = entry.whole(0, INT32_MAX);
        if (number < 1 || number > count) {
            entry.refuse(fmt::format("is wrong: {0} {1} {2}, but there are {1}s 1 to {3}", who, what, number, count));
        }
        positions.push_back(number - 1);
    }
    std::sort(positions.begin(), positions.end());
    positions.erase(std::unique(positions.begin(), positions.end()), positions.end());
    return positions;
}

class Reader {
public:
    Reader(const scenario::Document& document, scenario::Notes& notes)
        : root_(document, scenario::seconds_per_hour), approach_(Field{document, 1}["approach"]), notes_(notes) {}

    Terminal read() {
        root_.allow({"format", "title", "run", "terminal", "mixed", "yard", "inbound", "outbound", "customers",
                     "breakdowns", "closures", "approach"});
        const Field run = root_["run"].allow({"warmup", "length", "replications", "seed"});
        terminal_.warmup = run["warmup"].or_else("0").time();
        terminal_.length = run["length"].time(Sign::positive);
        const Field about = root_["terminal"].allow({"kind", "driven_by"});
        terminal_.kind = about["kind"].choice<Kind>({"export", "import", "transshipment"});
        terminal_.mode =
            about["driven_by"].choice<Mode>({"demand", "supply", "yard_demand", "yard_supply", "demand_supply"});

        read_mix();
        read_yard();
        for (const Side side : both_sides) read_side(side);
        read_customers();
        read_schedules();
        read_stoppages();
        read_approach();
        for (const Side side : both_sides) check_traffic(side);
        return std::move(terminal_);
    }

private:
    void read_approach() {
        if (!approach_) return;
        if (terminal_.kind != Kind::export_terminal)
            approach_.refuse("needs inbound trains, which only an export terminal has");
        terminal_.approach = rail::read_approach(approach_);
    }

    void read_mix() {
        const std::vector<std::string> modules{"plan", "inbound", "yard", "outbound", "statistics"};
        const Field mix = root_["mixed"].allow(modules);
        for (std::size_t module = 0; module < modules.size(); ++module) {
            if (const Field choice = mix[modules[module]])
                terminal_.mix.at(module) = choice.choice<Formulation>({"process", "devs"});
        }
    }

    void read_yard() {
        const Field field =
            root_["yard"].allow({"strips", "grids_per_strip", "grid", "storage_period", "initial_fill", "refill_to",
                                 "refill_for", "draw_down_to", "allocation", "stackers", "reclaimers"});
        YardData& yard = terminal_.yard;
        yard.strips = field["strips"].whole(1, most_of_a_kind);
        yard.grids_per_strip = static_cast<std::int64_t>(field["grids_per_strip"].whole(1, 1'000'000));
        yard.grid = mass(field["grid"]);
        if (to_tonnes(yard.grid) * static_cast<double>(yard.grids_per_strip) > 1e10)
            field["grid"].refuse("makes the yard impossibly large");
        yard.storage_period = field["storage_period"].or_else("0").time();
        yard.initial_fill = field["initial_fill"].or_else("0.5").fraction();
        yard.refill_to = field["refill_to"].or_else("1").fraction(Sign::positive);
        yard.refill_for_waiting = field["refill_for"].or_else("stock").choice<std::size_t>({"stock", "waiting"}) == 1;
        yard.draw_down_to = field["draw_down_to"].or_else("0").fraction();
        const auto allocation =
            field["allocation"].or_else("emptiest").choice<std::size_t>({"emptiest", "first", "together"});
        yard.allocation = std::array{emptiest_strip(), first_strip(), keep_together()}.at(allocation);
    }

    static Kilograms mass(const Field& field) {
        const Kilograms kilograms = from_tonnes(field.quantity(Dimension::mass, Sign::positive));
        if (kilograms < from_tonnes(1)) field.refuse("must be at least 1 t");
        return kilograms;
    }

    /// A machine that names no reach serves all, or if there is one for each place, its own.
    std::vector<std::size_t> read_machines(const Field& list, const std::string& kind, const std::string& what,
                                           std::size_t count) {
        std::vector<std::size_t> group;
        std::vector<bool> served(count);
        const std::vector<Field> entries = list.entries(1, most_of_a_kind);
        for (const Field& entry : entries) {
            entry.allow({"rate", "setup", what + "s"});
            Machine machine{kind, fmt::format("{}.{}", kind, group.size() + 1),
                            entry["rate"].quantity(Dimension::flow, Sign::positive), entry["setup"].or_else("0").time(),
                            what != "strip" && entries.size() == count ? std::vector{group.size()} : all_below(count)};
            if (const Field reach = entry[what + "s"]) {
                machine.reach = positions_in(reach, fmt::format("{} {} serves", kind, group.size() + 1), what, count);
            }
            for (const std::size_t position : machine.reach) served[position] = true;
            group.push_back(terminal_.machines.size());
            terminal_.machines.push_back(std::move(machine));
        }
        if (const auto left = std::find(served.begin(), served.end(), false); left != served.end()) {
            list.refuse(fmt::format("leave {0} {1} unserved; add it to the {0}s of a {2}", what,
                                    left - served.begin() + 1, kind));
        }
        return group;
    }

    void read_side(Side side) {
        SideData& data = terminal_.sides[side];
        data.words = words_of(terminal_.kind, side);
        const std::string places = data.words.place + "s";
        const Field field = root_[to_string(side)].allow(
            {"interval",  "load",         "load_factor",       "density_factor", "schedule",  "date_order",
             "notice",    "lead_time",    "approach",          "preparation",    "departure", "efficiency",
             "belt_rate", "run_out",      "berthing",          "waiting_limit",  "patience",  "patience_for_smaller",
             "laytime",   "laytime_rate", "demurrage_per_day", places,           "machines"});
        for (const Field& place : field[places].entries(1, most_of_a_kind)) {
            data.places.push_back(place.allow({"max_load"})["max_load"] ? mass(place["max_load"]) : any_load);
        }
        data.machines = read_machines(field["machines"], data.words.machine, data.words.place, data.places.size());
        const std::string yard_machine = side == Side::inbound ? "stacker" : "reclaimer";
        data.yard_machines =
            read_machines(root_["yard"][yard_machine + "s"], yard_machine, "strip", terminal_.yard.strips);
        if (field["belt_rate"]) data.belt_rate = field["belt_rate"].quantity(Dimension::flow, Sign::positive);
        data.efficiency = field["efficiency"].or_else("1").fraction(Sign::positive);
        data.run_out = field["run_out"].or_else("0").time();

        if (field["interval"]) data.interval = field["interval"].distribution(Dimension::time, Sign::positive);
        data.load_factor = field["load_factor"].or_else("1").number(Sign::positive);
        data.density_factor = field["density_factor"].or_else("1").number(Sign::positive);
        data.notice = field["notice"].or_else("0").time();
        data.lead_time = field["lead_time"].or_else("0").distribution(Dimension::time);
        data.approach = field["approach"].or_else("0").distribution(Dimension::time);
        data.preparation = field["preparation"].or_else("0").distribution(Dimension::time);
        data.departure = field["departure"].or_else("0").distribution(Dimension::time);
        read_terms(field, data);
    }

    static void read_terms(const Field& field, SideData& data) {
        enum class Policy : std::uint8_t { first_fit, arrival_order, priority };
        const auto policy =
            field["berthing"].or_else("first_fit").choice<Policy>({"first_fit", "arrival_order", "priority"});
        const Time limit = policy == Policy::priority || field["waiting_limit"] ? field["waiting_limit"].time() : 0;
        data.patience = field["patience"].or_else("0").time();
        data.patience_for_smaller = field["patience_for_smaller"].or_else("0").time();
        if (policy == Policy::arrival_order) data.berthing = arrival_order();
        if (policy == Policy::priority) data.berthing = priority_after(limit);

        if (!field["demurrage_per_day"] && !field["laytime"] && !field["laytime_rate"]) return;
        data.demurrage_per_day = field["demurrage_per_day"].number();
        data.laytime = field["laytime"].or_else("0").time();
        if (field["laytime_rate"]) data.laytime_rate = field["laytime_rate"].quantity(Dimension::flow, Sign::positive);
    }

    void read_customers() {
        const std::vector<Field> entries = root_["customers"].entries(1, most_of_a_kind);
        const auto grids = terminal_.yard.strips * static_cast<std::size_t>(terminal_.yard.grids_per_strip);
        double shares = 0;
        for (const Field& entry : entries) {
            entry.allow({"name", "share", "grids", "strips", "inbound_load", "outbound_load"});
            Customer customer;
            customer.name = entry["name"].or_else(std::to_string(terminal_.customers.size() + 1)).text();
            for (const Customer& other : terminal_.customers) {
                if (text::lower(other.name) == text::lower(customer.name))
                    entry["name"].refuse("is taken; give each customer its own");
            }
            customer.share = entry["share"].or_else("1").number();
            shares += customer.share;
            const std::size_t even_share = std::max<std::size_t>(1, grids / entries.size());
            customer.quota =
                static_cast<Kilograms>(entry["grids"].or_else(std::to_string(even_share)).whole(1, grids)) *
                terminal_.yard.grid;
            customer.strips = entry["strips"] ? positions_in(entry["strips"], "customer " + customer.name + " uses",
                                                             "strip", terminal_.yard.strips)
                                              : all_below(terminal_.yard.strips);
            for (const Side side : both_sides) {
                const Field own = entry[std::string{to_string(side)} + "_load"];
                customer.loads[side] =
                    (own ? own : root_[to_string(side)]["load"]).distribution(Dimension::mass, Sign::positive);
            }
            terminal_.customers.push_back(std::move(customer));
        }
        if (!(shares > 0 && std::isfinite(shares))) root_["customers"].refuse("need a share above 0 between them");
    }

    void read_schedules() {
        PerSide<std::optional<std::vector<DatedCall>>> lists;
        for (const Side side : both_sides) {
            const Field field = root_[to_string(side)];
            std::optional<scenario::DateOrder> order;
            if (field["date_order"])
                order = field["date_order"].choice<scenario::DateOrder>({"day_first", "month_first"});
            if (field["schedule"].or_else("").text().empty()) continue;
            if (!terminal_.comes_by_itself(side)) {
                notes_.warnings.push_back(
                    fmt::format("{}.schedule replaces the {}s that terminal.driven_by would send for", to_string(side),
                                terminal_.sides[side].words.vehicle));
            }
            const std::string content = field["schedule"].file_text(largest_schedule);
            lists[side] = read_calls(content, field["schedule"].path().string(), terminal_.customers, side, order);
            notes_.data += describe_data(content);
        }
        set_schedules(terminal_, std::move(lists));
    }

    /// "all", a side, a kind of machine, or one machine.
    [[nodiscard]] std::vector<std::size_t> machines_in(const Field& list) const {
        std::vector<std::size_t> chosen;
        for (const Field& entry : list.entries(1)) {
            const std::string wanted = text::lower(entry.text());
            std::vector<std::string> names{"all"};
            const std::size_t before = chosen.size();
            for (const Side side : both_sides) {
                names.emplace_back(to_string(side));
                if (wanted == names.back())
                    chosen.insert(chosen.end(), terminal_.sides[side].machines.begin(),
                                  terminal_.sides[side].machines.end());
            }
            for (std::size_t i = 0; i < terminal_.machines.size(); ++i) {
                const Machine& machine = terminal_.machines[i];
                if (wanted == "all" || wanted == machine.kind || wanted == machine.name) chosen.push_back(i);
                if (machine.name.ends_with(".1")) names.push_back(machine.kind);
                names.push_back(machine.name);
            }
            if (chosen.size() == before)
                entry.refuse(fmt::format("names no machine: \"{}\"; {}", text::excerpt(wanted),
                                         text::suggestion(wanted, names)));
        }
        std::sort(chosen.begin(), chosen.end());
        chosen.erase(std::unique(chosen.begin(), chosen.end()), chosen.end());
        return chosen;
    }

    void read_stoppages() {
        for (const Field& entry : root_["breakdowns"].entries(0, most_of_a_kind)) {
            entry.allow({"machines", "between", "repair"});
            const Distribution between = entry["between"].distribution(Dimension::time, Sign::positive);
            const Distribution repair = entry["repair"].distribution(Dimension::time, Sign::positive);
            check_count(entry["between"], between.mean() + repair.mean());
            for (const std::size_t machine : machines_in(entry["machines"]))
                terminal_.breakdowns.push_back({machine, between, repair});
        }
        for (const Field& entry : root_["closures"].entries()) {
            entry.allow({"machines", "from", "length", "every"});
            Closure closure{machines_in(entry["machines"]), entry["from"].time(), entry["length"].time(Sign::positive)};
            if (entry["every"]) closure.every = entry["every"].time(Sign::positive);
            if (closure.every <= closure.length) entry["every"].refuse("must be longer than the closure itself");
            check_count(entry["every"], closure.every);
            terminal_.closures.push_back(std::move(closure));
        }
    }

    /// A slip in a unit must not become a run that fills the memory.
    void check_count(const Field& field, Time interval, Time extra = 0) const {
        constexpr double most = 2e6;
        const double count = (terminal_.warmup + terminal_.length + extra) / interval;
        if (count > most)
            field.refuse(fmt::format(
                "gives about {:.2g} in a run, and the limit is 2 million; check the units, or shorten the run", count));
    }

    void check_traffic(Side side) {
        const Field field = root_[to_string(side)];
        const SideData& data = terminal_.sides[side];
        if (data.schedule) {
            const auto outside = std::count_if(data.schedule->begin(), data.schedule->end(), [&](const Call& call) {
                const Time arrival = call.arrival / data.density_factor;
                return arrival < terminal_.warmup || arrival > terminal_.warmup + terminal_.length;
            });
            if (outside == 0) return;
            notes_.warnings.push_back(
                fmt::format("{} of the {} arrivals in {}.schedule fall in the warm-up or after the run; "
                            "set run.warmup and run.length to count them",
                            outside, data.schedule->size(), to_string(side)));
        } else if (terminal_.comes_by_itself(side)) {
            if (!data.interval)
                field["interval"].refuse(
                    "is missing; in this mode these vehicles come by themselves, so add it or a schedule");
            check_count(field["interval"], data.interval->mean() / data.density_factor, data.notice);
        } else {
            if (data.density_factor != 1) {
                notes_.warnings.push_back(
                    fmt::format("{}.density_factor has no effect: in this mode the {}s are sent for", to_string(side),
                                data.words.vehicle));
            }
            for (const Customer& customer : terminal_.customers) {
                constexpr double most_per_pile = 1e4;
                const double load =
                    std::min(customer.loads[side].mean() * data.load_factor, to_tonnes(terminal_.largest_place(side)));
                if (to_tonnes(customer.quota) <= most_per_pile * load) continue;
                field["load"].refuse(
                    fmt::format("is so small that over 10,000 {}s go to customer {}'s part of the yard; check its unit",
                                data.words.vehicle, customer.name));
            }
        }
    }

    Field root_;
    Field approach_;  // In seconds.
    scenario::Notes& notes_;
    Terminal terminal_;
};

}  // namespace

Terminal read_terminal(const scenario::Document& document, scenario::Notes* notes) {
    scenario::Notes unread;
    return Reader{document, notes != nullptr ? *notes : unread}.read();
}

}  // namespace hawser::bulk
