// Reads a scenario's run, channel, yard, sides and customers.
#include <hawser/engine/text/strings.hpp>
#include <hawser/terminal_models/rail/read.hpp>
#include <numeric>
#include "bulk/read/reader.hpp"

namespace hawser::bulk {

namespace {

Vocabulary words_of(Kind kind, Side side) {
    if (side == Side::inbound) {
        if (kind == Kind::export_terminal) return {"train_unloading", "train", "front_station", "shed", "dumper"};
        return {"ship_unloading", "ship", "anchorage", "berth", "ship_unloader"};
    }
    if (kind == Kind::export_terminal) return {"ship_loading", "ship", "anchorage", "berth", "ship_loader"};
    if (kind == Kind::import_terminal) return {"train_loading", "train", "front_station", "shed", "train_loader"};
    return {"barge_loading", "barge", "moorings", "berth", "barge_loader"};
}

}  // namespace

Terminal Reader::read() {
    root_.allow({"format", "title", "run", "terminal", "mixed", "yard", "inbound", "outbound", "customers",
                 "breakdowns", "closures", "approach", "channel", "tide", "rules", "belts"});
    const Field run = root_["run"].allow({"warmup", "length", "replications", "seed", "start"});
    if (run["start"]) terminal_.start = date(run["start"]).local;
    terminal_.warmup = run["warmup"].or_else("0").time();
    terminal_.ends_with_lists = text::lower(text::trim(run["length"].text())) == "list";
    if (!terminal_.ends_with_lists) terminal_.length = run["length"].time(Sign::positive);
    const Field about = root_["terminal"].allow({"kind", "driven_by", "rules", "cost_per_year"});
    read_about();
    terminal_.kind = about["kind"].choice<Kind>({"export", "import", "transshipment"});
    terminal_.mode =
        about["driven_by"].choice<Mode>({"demand", "supply", "yard_demand", "yard_supply", "demand_supply"});

    read_mix();
    read_yard();
    read_belts();
    for (const Side side : both_sides) read_side(side);
    check_belts();
    read_customers();
    read_schedules();
    read_channel();
    read_stoppages();
    if (approach_ && terminal_.kind != Kind::export_terminal)
        approach_.refuse("needs inbound trains, which only an export terminal has");
    if (approach_) terminal_.approach = rail::read_approach(approach_);
    for (const Side side : both_sides) {
        check_traffic(side);
        check_hulls(side);
    }
    return std::move(terminal_);
}

void Reader::read_about() {
    const Field about = root_["terminal"];
    if (!rule_needs_.has_rules && !about["rules"].or_else("").text().empty())
        about["rules"].refuse("cannot be read here; open the scenario with scenario::open or open_bulk_terminal");
    terminal_.cost_per_year = about["cost_per_year"].or_else("0").number();
}

std::vector<std::size_t> Reader::positions_in(const Field& field, const std::string& who, const std::string& what,
                                              std::size_t count) {
    const bool is_all = !field || (field.is(scenario::Node::Kind::value) && text::lower(field.text()) == "all");
    std::vector<std::size_t> positions(is_all ? count : 0);
    std::iota(positions.begin(), positions.end(), std::size_t{0});
    if (is_all) return positions;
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

void Reader::read_channel() {
    const Field field = root_["channel"].allow({"transit", "depth", "clearance", "one_way", "tugs"});
    if (!field && !root_["tide"]) return;
    Fairway& fairway = terminal_.channel.emplace();
    fairway.transit = field["transit"].or_else("0").time();
    if (field["depth"]) fairway.depth = field["depth"].quantity(Dimension::length);
    if (const Field clearance = field["clearance"].or_else("0"); text::trim(clearance.text()).ends_with('%')) {
        fairway.clearance_share = clearance.fraction();
    } else {
        fairway.clearance = clearance.quantity(Dimension::length);
    }
    fairway.one_way = field["one_way"].or_else("false").flag();
    if (field["tugs"]) fairway.tugs = static_cast<double>(field["tugs"].whole(1, most_of_a_kind));
    fairway.tide = read_tide();
    if (root_["tide"] && !field["depth"]) warn("the tide has no effect, since channel.depth is not given");
}

void Reader::read_mix() {
    const std::vector<std::string> modules{"plan", "inbound", "yard", "outbound", "statistics"};
    const Field mix = root_["mixed"].allow(modules);
    for (std::size_t module = 0; module < modules.size(); ++module) {
        if (const Field choice = mix[modules[module]])
            terminal_.mix.at(module) = choice.choice<Formulation>({"process", "devs"});
    }
}

void Reader::read_yard() {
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

Kilograms Reader::mass(const Field& field) {
    const Kilograms kilograms = from_tonnes(field.quantity(Dimension::mass, Sign::positive));
    if (kilograms < from_tonnes(1)) field.refuse("must be at least 1 t");
    return kilograms;
}

void Reader::read_side(Side side) {
    SideData& data = terminal_.sides[side];
    data.words = words_of(terminal_.kind, side);
    const std::string places = data.words.place + "s";
    const Field field = root_[to_string(side)].allow({"interval",       "load",          "load_factor",
                                                      "density_factor", "schedule",      "date_order",
                                                      "notice",         "lead_time",     "approach",
                                                      "preparation",    "departure",     "efficiency",
                                                      "belt_rate",      "run_out",       "berthing",
                                                      "waiting_limit",  "patience",      "patience_for_smaller",
                                                      "laytime",        "laytime_rate",  "demurrage_per_day",
                                                      places,           "machines",      "machines_per_vehicle",
                                                      "length",         "draught",       "ballast_draught",
                                                      "classes",        "sheet",         "columns",
                                                      "rows",           "skip_bad_rows", "quays",
                                                      "reassign",       "stages"});
    read_equipment(side);
    read_classes(side);
    read_stages(side);
    data.reassign = field["reassign"].or_else("false").flag();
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

void Reader::read_terms(const Field& field, SideData& data) {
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

void Reader::read_customers() {
    const std::vector<Field> entries = root_["customers"].entries(1, most_of_a_kind);
    const auto grids = terminal_.yard.strips * static_cast<std::size_t>(terminal_.yard.grids_per_strip);
    const auto has_stock = [](const Field& entry) {
        return !entry.allow(
            {"name", "share", "grids", "strips", "inbound_load", "outbound_load", "efficiency", "blend"})["blend"];
    };
    const auto with_stock =
        std::max<std::size_t>(1, static_cast<std::size_t>(std::ranges::count_if(entries, has_stock)));
    double shares = 0;
    for (const Field& entry : entries) {
        Customer customer;
        customer.name = entry["name"].or_else(std::to_string(terminal_.customers.size() + 1)).text();
        for (const Customer& other : terminal_.customers) {
            if (text::lower(other.name) == text::lower(customer.name))
                entry["name"].refuse("is taken; give each customer its own");
        }
        customer.share = entry["share"].or_else("1").number();
        shares += customer.share;
        customer.efficiency = entry["efficiency"].or_else("1").fraction(Sign::positive);
        if (has_stock(entry)) {
            const std::size_t even_share = std::max<std::size_t>(1, grids / with_stock);
            customer.quota =
                static_cast<Kilograms>(entry["grids"].or_else(std::to_string(even_share)).whole(1, grids)) *
                terminal_.yard.grid;
            customer.strips =
                positions_in(entry["strips"], "customer " + customer.name + " uses", "strip", terminal_.yard.strips);
        }
        for (const Side side : both_sides) {
            if (side == Side::inbound && !has_stock(entry)) continue;
            const Field own = entry[std::string{to_string(side)} + "_load"];
            const Field load = own ? own : root_[to_string(side)]["load"];
            const std::vector<ShipClass>& classes = terminal_.sides[side].classes;
            const auto has_load = [](const ShipClass& one) { return one.load.has_value(); };
            const bool is_drawn = (classes.empty() || !std::ranges::all_of(classes, has_load)) &&
                                  root_[to_string(side)]["schedule"].or_else("").text().empty();
            if (load || is_drawn) customer.loads[side] = load.distribution(Dimension::mass, Sign::positive);
            if (is_drawn) check_draws(load, customer.loads[side], "1 t");
        }
        terminal_.customers.push_back(std::move(customer));
    }
    if (!(shares > 0 && std::isfinite(shares))) root_["customers"].refuse("need a share above 0 between them");
    read_blends(entries);
}

Terminal read_terminal(const scenario::Document& document, scenario::Notes* notes) {
    scenario::Notes unread;
    return Reader{document, notes != nullptr ? *notes : unread}.read();
}

}  // namespace hawser::bulk
