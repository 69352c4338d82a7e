#include <fmt/format.h>
#include <hawser/terminal_models/bulk/compare.hpp>
#include <hawser/terminal_models/bulk/picture.hpp>
#include <hawser/terminal_models/bulk/process/custom_parts.hpp>
#include <hawser/terminal_models/open.hpp>
#include <map>
#include <random>
#include <sstream>
#include "support/bulk.hpp"
#include "support/sizes.hpp"

using namespace hawser;
using namespace hawser::bulk;
using namespace support;

namespace {

const std::vector<std::string> modes{"demand", "supply", "yard_demand", "yard_supply", "demand_supply"};

/// The stock is what lies on the piles, and the flows are what the vehicles have carried, by the log of the other
/// formulation. No place or machine serves two at once.
void check_physics(const Terminal& terminal, const BulkRun& run, const Log& other) {
    const Figures& figures = run.figures;
    Kilograms carried = 0;
    for (const Event& event : other.events) {
        if (event.kind != Event::Kind::finish || event.time < terminal.warmup) continue;
        carried += event.visit.side == Side::inbound ? event.visit.load : -event.visit.load;
    }
    CHECK(from_tonnes(figures.at("stock_end_t")) - from_tonnes(figures.at("stock_start_t")) == carried);
    CHECK(figures.at("stock_min_t") >= 0);
    CHECK(figures.at("stock_max_t") <=
          to_tonnes(terminal.yard.grid * terminal.yard.grids_per_strip) * static_cast<double>(terminal.yard.strips));
    for (const Side side : both_sides) {
        double causes = 0;
        for (const Lack lack : all_lacks)
            causes += figures.at(fmt::format("{}_wait_cause.{}_h", to_string(side), to_string(lack)));
        CHECK(causes == doctest::Approx(figures.at(std::string{to_string(side)} + "_wait_mean_h")).epsilon(1e-12));
    }
    int overlaps = 0;
    for (const Recording::Lane& lane : picture(terminal, run.log).lanes) {
        for (std::size_t i = 1; i < lane.spans.size(); ++i)
            overlaps += lane.spans[i].from < lane.spans[i - 1].until - 1e-6 ? 1 : 0;
    }
    CHECK(overlaps == 0);
}

std::vector<std::string> orders_of(const Log& log) {
    std::vector<std::string> lines;
    for (const auto& [time, order] : log.orders) {
        const Job& job = *order.job;
        std::string& line =
            lines.emplace_back(fmt::format("{} {} {} {} {}", time, to_string(order), job.place, job.line, job.work));
        for (const Lot& lot : job.lots) line += fmt::format(" {}:{}:{}", lot.strip, lot.mass, lot.customer);
        for (const Lack lack : all_lacks) {
            if (order.kind == Order::Kind::serve || order.kind == Order::Kind::set_out)
                line += fmt::format(" {}", job.waits[lack]);
        }
        for (const Duty& duty : job.duties) line += fmt::format(" {}:{}-{}", duty.machine, duty.from, duty.until);
    }
    return lines;
}

std::size_t check_all_formulations(Terminal terminal, std::uint64_t seed) {
    for (std::size_t module = 0; module < terminal.mix.size(); ++module) {
        terminal.mix.at(module) = ((seed * 11) >> module) % 2 == 0 ? Formulation::process : Formulation::devs;
    }
    const BulkRun process{terminal, Formulation::process, seed};
    for (const Formulation other : {Formulation::devs, Formulation::mixed}) {
        CAPTURE(other);
        const BulkRun run{terminal, other, seed};
        REQUIRE((run.log.events == process.log.events));
        REQUIRE((orders_of(run.log) == orders_of(process.log)));
        REQUIRE(run.figures.all().size() == process.figures.all().size());
        std::string differences;
        for (std::size_t i = 0; i < run.figures.all().size(); ++i) {
            const Figure& own = process.figures.all()[i];
            const Figure& theirs = run.figures.all()[i];
            if (own.name == theirs.name && std::abs(own.value - theirs.value) <= 1e-12 + (1e-9 * std::abs(own.value)))
                continue;
            differences += fmt::format("{} {} {}; ", own.name, own.value, theirs.value);
        }
        REQUIRE(differences == "");  // NOLINT(readability-container-size-empty): to show them.
        REQUIRE((run.figures.warnings() == process.figures.warnings()));
        if (other == Formulation::devs) check_physics(terminal, process, run.log);
    }
    return process.log.events.size();
}

/// Gives it hulls, a channel that may close, machines side by side, and perhaps a list with parcels.
Terminal with_a_port(Terminal terminal, std::mt19937& random) {
    const auto from = [&](int low, int high) {
        return static_cast<double>(low + static_cast<int>(random() % static_cast<unsigned>(high - low + 1)));
    };
    if (from(0, 3) > 0) {
        terminal.channel = {from(0, 2), 10, 0, from(0, 1) == 1, from(1, 3), Tide{12, 4, from(0, 11)}};
        terminal.breakdowns.push_back(
            {0, Distribution::uniform_int(0, 30), Distribution::uniform_int(0, 3), {0, the_channel}});
    }
    for (const Side side : both_sides) {
        SideData& data = terminal.sides[side];
        if (from(0, 1) == 1)
            data.words = {data.words.module, side == Side::inbound ? "barge" : "ship", "anchorage", "berth",
                          data.words.machine};
        data.machines_per_vehicle = static_cast<std::size_t>(from(1, 3));
        for (const std::size_t machine : data.machines) terminal.machines[machine].reach.push_back(0);
        for (Room& room : data.rooms) room = {100 * from(1, 3), from(10, 13)};
        const Hulls small{Distribution::constant(100), Distribution::uniform_int(8, 10),
                          Distribution::uniform_int(7, 10)};
        data.classes = {{"small", 2, {}, small},
                        {"large",
                         1,
                         Distribution::constant(2000),
                         {Distribution::constant(200), Distribution::uniform_int(10, 12), {}}}};
        if (!terminal.comes_by_itself(side) || from(0, 1) == 0) continue;
        std::vector<Call>& calls = data.schedule.emplace();
        for (Time arrival = 0; calls.size() < 40; arrival += from(0, 8)) {
            Call& call = calls.emplace_back(Call{"", arrival, 0, 0, {}, from(8, 11)});
            for (std::size_t customer = 0; customer < terminal.customers.size(); ++customer) {
                if (from(0, 2) == 0 && (call.load > 0 || customer + 1 < terminal.customers.size())) continue;
                call.load += call.parcels.emplace_back(Parcel{customer, from_tonnes(500 * from(1, 2))}).load;
            }
            call.customer = call.parcels.front().customer;
            if (call.parcels.size() == 1) call.parcels.clear();
        }
    }
    return terminal;
}

/// Lets things begin and end at time 0, and at either end of the time that counts.
Terminal with_edges(Terminal terminal, std::mt19937& random) {
    const auto one_of = [&](auto... choices) { return std::array{choices...}.at(random() % sizeof...(choices)); };
    terminal.warmup = one_of(0.0, 1.0, terminal.warmup);
    const auto edge = [&] { return one_of(0.0, 0.0, terminal.warmup, terminal.warmup + terminal.length); };
    // An event that is alone at its time shows faults that others beside it would hide.
    const int count = one_of(1, 1, 3);
    if (count == 1) terminal.closures.clear();
    for (int i = 0; i < count; ++i) {
        const std::size_t any = random() % terminal.machines.size();
        const std::size_t machine = terminal.channel ? one_of(any, the_channel) : any;
        terminal.closures.push_back({{machine}, std::max(0.0, edge() - one_of(0.0, 1.0)), 1});
        if (i == 1)
            terminal.breakdowns.push_back(
                {machine, Distribution::discrete({{0, 1}, {40, 1}}), Distribution::uniform_int(0, 2)});
    }
    for (const Side side : both_sides) {
        std::optional<std::vector<Call>>& calls = terminal.sides[side].schedule;
        if (!calls) continue;
        calls->push_back({"", edge(), 0, from_tonnes(1000)});
        calls->push_back({"", edge(), 0, from_tonnes(1e6)});  // It is turned away.
        std::ranges::stable_sort(*calls, {}, &Call::arrival);
    }
    return terminal;
}

/// Whole hours and round loads throughout, so that nearly everything ties. Every third has its set-ups in tens of
/// minutes, so that ties hang on rounding. In about half, more vehicles come than can be served.
Terminal random_terminal(unsigned seed) {
    std::mt19937 random{seed};
    const auto from = [&](unsigned low, unsigned high) { return low + (random() % (high - low + 1)); };
    const auto list = [&](std::size_t count, auto entry) {
        std::string text = "[";
        for (std::size_t i = 0; i < count; ++i) text += entry(i) + ",";
        return text + "]";
    };
    const auto strips = from(1, 3);
    const auto machine = [&](std::size_t i, bool in_yard) {
        return fmt::format(
            R"({{rate = "{} t/h", setup = "{} min"{}}})", 500 * from(1, 2),
            seed % 3 == 0 ? 10 * from(0, 6) : 60 * from(0, 1),
            in_yard && i > 0 ? fmt::format(", strips = {}", from(1, static_cast<unsigned>(strips))) : "");
    };
    std::vector<Setting> settings{
        {"run.length", "150 h"},
        {"run.warmup", fmt::format("{} h", from(0, 20))},
        {"terminal.driven_by", modes[from(0, 4)]},
        {"yard.strips", std::to_string(strips)},
        {"yard.initial_fill", fmt::format("{}%", 25 * from(0, 4))},
        {"yard.storage_period", fmt::format("{} h", 3 * from(0, 2))},
        {"yard.allocation", std::array{"first", "emptiest", "together"}.at(from(0, 2))},
        {"yard.stackers", list(from(1, 3), [&](std::size_t i) { return machine(i, true); })},
        {"yard.reclaimers", list(from(1, 3), [&](std::size_t i) { return machine(i, true); })},
        {"customers",
         list(from(1, 3),
              [&](std::size_t) {
                  return fmt::format(
                      "{{grids = {}{}}}", from(8, 25),
                      from(0, 2) == 0 ? fmt::format(", strips = {}", from(1, static_cast<unsigned>(strips))) : "");
              })},
        {"yard.grids_per_strip", "25"},
        {"yard.grid", from(0, 1) == 0 ? "400 t" : "300 t"},
        {"yard.refill_for", from(0, 1) == 0 ? "stock" : "waiting"},
        {"yard.refill_to", fmt::format("{}%", 20 * from(3, 5))},
        {"yard.draw_down_to", fmt::format("{}%", 10 * from(0, 2))}};
    for (const std::string side : {"inbound", "outbound"}) {
        for (const char* const key : {".lead_time", ".approach", ".preparation", ".departure"}) {
            settings.push_back({side + key, from(0, 1) == 0 ? "0" : "uniform_int(0, 2) h"});
        }
        for (const char* const key :
             {".notice", ".run_out", ".patience", ".patience_for_smaller", ".waiting_limit", ".laytime"})
            settings.push_back({side + key, fmt::format("{} h", from(0, 2))});
        settings.push_back({side + ".interval", fmt::format("uniform_int(0, {}) h", from(3, 10))});
        settings.push_back({side + ".demurrage_per_day", "100"});
        settings.push_back({side + ".load", "uniform_int(1, 3) kt"});
        settings.push_back({side + ".berthing", std::array{"first_fit", "arrival_order", "priority"}.at(from(0, 2))});
        settings.push_back({side + (side == "inbound" ? ".sheds" : ".berths"), list(from(1, 3), [&](std::size_t) {
                                return fmt::format(R"({{max_load = "{} kt"}})", from(2, 4));
                            })});
        settings.push_back({side + ".machines", list(from(1, 3), [&](std::size_t i) { return machine(i, false); })});
    }
    if (from(0, 3) > 0) {
        settings.push_back(
            {"breakdowns",
             R"x([{machines = "all", between = "uniform_int(0, 40) h", repair = "uniform_int(0, 3) h"}])x"});
        settings.push_back({"closures", R"([{machines = "outbound", from = "0", length = "2 h", every = "13 h"}])"});
    }
    Terminal terminal = seed % 2 == 0 ? small_with(settings) : with_a_port(small_with(settings), random);
    return seed % 5 < 2 ? with_edges(std::move(terminal), random) : terminal;
}

}  // namespace

TEST_CASE("all 15 kinds and modes agree in all formulations, with and without breakdowns") {
    for (const std::string file : {"coal_export", "ore_import", "coal_transshipment"}) {
        for (const std::string& mode : modes) {
            CAPTURE(file);
            CAPTURE(mode);
            for (std::uint64_t seed = 1; seed <= cases(8, 2); ++seed) {
                const char* const breakdowns =
                    seed % 2 == 0
                        ? "[]"
                        : R"x([{machines = "all", between = "exponential(60) h", repair = "lognormal(3, 2) h"}])x";
                const Terminal terminal =
                    scenario::open_bulk_terminal("examples/bulk/" + file + ".toml", {{"terminal.driven_by", mode},
                                                                                     {"run.warmup", "3 days"},
                                                                                     {"run.length", "25 days"},
                                                                                     {"breakdowns", breakdowns}});
                CHECK(check_all_formulations(terminal, seed) > 200);
            }
        }
    }
}

TEST_CASE("random terminals full of ties agree in all formulations") {
    std::size_t events = 0;
    const char* const wanted = std::getenv("HAWSER_TERMINALS");
    const std::size_t seeds = wanted != nullptr ? std::stoul(wanted) : cases(1000, 40);
    for (unsigned seed = 1; seed <= seeds; ++seed) {
        CAPTURE(seed);
        events += check_all_formulations(random_terminal(seed), seed);
    }
    CHECK(events > 120 * seeds);
}

TEST_CASE("the berthing index agrees with the plain rules on random terminals") {
    struct Plain : port::Dispatcher {
        using Dispatcher::Dispatcher;
        [[nodiscard]] bool has_own_rules() const override { return true; }
    };
    const auto run = [](const Terminal& terminal, unsigned seed, const Replacements& replacements) {
        Simulation sim{seed};
        sim.print_warnings(false);
        Log log;
        simulate_with(sim, terminal, replacements, &log);
        std::vector<std::tuple<Time, std::string, Waits>> orders;
        orders.reserve(log.orders.size());
        for (const auto& [time, order] : log.orders) orders.emplace_back(time, to_string(order), order.job->waits);
        return std::pair{log.events, orders};
    };
    // These rules change with the clock, of which the index knows nothing.
    const auto may_berth = [](const port::Vehicle& vehicle, const port::Berth& /*berth*/) {
        return (vehicle.visit.number + static_cast<unsigned>(vehicle.now() / 7)) % 3 != 0;
    };
    const auto rank = [](const port::Vehicle& vehicle) { return std::fmod(vehicle.tonnes() + vehicle.now(), 5); };
    std::size_t events = 0;
    const std::size_t seeds = cases(1000, 100);
    for (unsigned seed = 1; seed <= seeds; ++seed) {
        CAPTURE(seed);
        const Terminal terminal = random_terminal(seed);
        const auto indexed = run(terminal, seed, {});
        if (seed % 4 < 2) {
            port::Dispatcher::Rules rules{.may_berth = may_berth};
            if (seed % 4 == 0) rules.rank = rank;
            REQUIRE((run(terminal, seed, Replacements{}.rules(rules)) ==
                     run(terminal, seed, Replacements{}.rules(rules).dispatcher<Plain>())));
        }
        REQUIRE((indexed == run(terminal, seed, Replacements{}.dispatcher<Plain>())));
        events += indexed.first.size();
    }
    CHECK(events > 120 * seeds);
}

TEST_CASE("compare finds a planted difference") {
    std::vector<Contender> contenders =
        all_formulations(small_with({{"inbound.interval", "10 h"}, {"outbound.interval", "25 h"}}));
    CHECK(compare(contenders, {.replications = 2}).identical());

    contenders[2].terminal.sides.outbound.run_out = 1e-9;
    const Comparison comparison = compare(contenders, {});
    REQUIRE(comparison.divergence.has_value());
    CHECK_FALSE(comparison.identical());
    // Two trains of five events each, and the first ship's arrive, berth and start, come before it.
    CHECK(comparison.verdict() == Has{"mixed first departs from process in replication 1, at event 14"});
    std::ostringstream table;
    write_table(table, comparison);
    CHECK(table.str() == Has{"> 14   t=27 h finish outbound 1 (2000 t) at 1"});
    CHECK(table.str() == Has{"t=27.000000001 h finish"});

    contenders[2].terminal = contenders[0].terminal;
    contenders[2].terminal.warmup = 50;
    contenders[2].terminal.length = 50;
    CHECK(compare(contenders, {}).verdict() == Has{"the KPIs differ, first in throughput_t"});
}

TEST_CASE("the DEVS formulation has the paper's parts and ports") {
    const std::string dot = scenario::graph("examples/bulk/coal_export.toml");
    for (const char* const part :
         {"train_unloading", "front_station", "shed_2", "dumper_1", "belt_2", "odumperb > ibeltd", "iyardship"}) {
        CHECK(dot == Has{part});
    }
}
