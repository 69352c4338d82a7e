// Random terminals with all the keys of a real quay at once: nothing overlaps, is overbooked or is lost.
#include <fmt/format.h>
#include <hawser/terminal_models/bulk/process/custom_parts.hpp>
#include <map>
#include <random>
#include "support/import_port.hpp"
#include "support/sizes.hpp"

namespace {

using namespace support;
namespace bulk = hawser::bulk;
namespace port = hawser::port;

std::string random_scenario(unsigned seed) {
    std::mt19937 random{seed};
    const auto whole = [&](unsigned low, unsigned high) {
        return low + static_cast<unsigned>(random() % (high - low + 1));
    };
    const auto one_of = [&](std::initializer_list<const char*> texts) {
        return std::string{texts.begin()[random() % texts.size()]};
    };
    const auto machines = [&](bool has_reach) {
        std::string list;
        for (unsigned i = 0, count = whole(1, 4); i < count; ++i) {
            const std::string belts = one_of({"", "", "'C1'", "'C2'", "'C1', 'C3'", "'C2', 'C3'"});
            const unsigned rate = 500 * whole(1, 4);
            const unsigned setup = 30 * whole(0, 2);
            list += fmt::format(
                "{{ rate = '{} t/h', setup = '{} min', belts = [{}]{} }},", rate, setup, belts,
                has_reach && i > 0 ? one_of({"", ", reach = ['0 m', '200 m']", ", reach = ['150 m', '900 m']"}) : "");
        }
        return "[" + list + "]";
    };
    std::string text = "format = 1\nrun = { length = '400 h' }\n[terminal]\nkind = 'transshipment'\ndriven_by = '" +
                       one_of({"demand", "supply", "yard_demand", "yard_supply", "demand_supply"}) + "'\n";
    for (const char* const side : {"inbound", "outbound"}) {
        const bool has_quays = whole(0, 2) > 0;
        text +=
            fmt::format("[{}]\nload = 'uniform_int(1, 6) kt'\nlength = 'uniform(60, 220) m'\ndraught = '9 m'\n", side);
        text += one_of({"interval = 'exponential(7) h'\n", "interval = '6 h'\n"});
        text += has_quays ? "quays = [{ length = '450 m', gap = '15 m' }, { length = '230 m' }]\n"
                          : "berths = [{ count = 5 }]\n";
        text += "machines = " + machines(has_quays) + "\n";
        text += one_of({"reassign = true\n", "reassign = true\n", ""});
        text += one_of({"machines_per_vehicle = 2\n", "machines_per_vehicle = 4\n", ""});
        text += one_of({"stages = [{ share = 0.75 }, { share = 0.25, efficiency = 0.5 }]\n", ""});
        text +=
            one_of({"preparation = '1 h'\nrun_out = '30 min'\ndeparture = '1 h'\n", "belt_rate = '1500 t/h'\n", ""});
        text += one_of({"berthing = 'arrival_order'\n", "", ""});
    }
    text += "[yard]\nstrips = 3\ngrids_per_strip = 40\ngrid = '500 t'\nstackers = " + machines(false) + "\n";
    text += "reclaimers = " + machines(false) + "\n";
    text += "[[customers]]\nname = 'A'\n[[customers]]\nname = 'B'\nefficiency = 0.5\n[[customers]]\nname = 'Mix'\n";
    text += one_of({"blend = { A = '70%', B = '30%' }\n", ""});
    for (const char* const name : {"C1", "C2", "C3"}) {
        text += fmt::format("[[belts]]\nname = '{}'\nrate = '{} t/h'\n", name, 400 * whole(2, 6));
        text += one_of({"shared = true\n", ""});
    }
    text += one_of(
        {"[channel]\ntransit = '1 h'\ndepth = '9.5 m'\nclearance = '10%'\n[tide]\nperiod = '12 h'\nrange = '3 m'\n",
         ""});
    text +=
        one_of({"[[breakdowns]]\nmachines = 'all'\nbetween = 'exponential(30) h'\nrepair = 'exponential(3) h'\n", ""});
    return text + one_of({"[[closures]]\nmachines = 'inbound'\nfrom = '6 h'\nlength = '6 h'\nevery = '24 h'\n", ""});
}

/// Checks, whenever the dispatcher has decided all it can, who has which machine and belt, and where the ships lie.
struct Inspector final : port::Dispatcher {
    using Dispatcher::Dispatcher;

    hawser::Process process() override {
        while (true) {
            co_await advance(0, hawser::once_settled);
            list_arrivals();
            while (port::Vehicle* vehicle = next_vehicle()) {
                call(*vehicle);
                co_await advance(0);
            }
            inspect();
            co_await news();
        }
    }

    void inspect() const {
        std::map<const hawser::Resource*, const port::Job*> users;
        for (const port::Quay* const quay : quays) {
            for (const port::Vehicle& ship : quay->in_port) {
                if (!ship.is_called() || ship.is_served()) continue;
                std::size_t at_quay = 0;
                for (const port::Turn& turn : ship.job().turns()) {
                    if (turn.is_done) continue;
                    const auto line = std::ranges::find(quay->lines(), turn.machine, &port::Quay::Line::machine);
                    const double middle = ship.position() + (ship.visit.hull.length / 2);
                    if (line != quay->lines().end()) {
                        ++at_quay;
                        CHECK((line->metres.low <= middle + 1e-9 && middle <= line->metres.high + 1e-9));
                    }
                    CHECK(users.try_emplace(&turn.machine->booking, &ship.job()).first->second == &ship.job());
                    for (const port::Belt* const belt : turn.machine->belts())
                        CHECK((belt->is_shared() || users.try_emplace(belt, &ship.job()).first->second == &ship.job()));
                }
                CHECK(at_quay <= quay->machines_per_vehicle);
            }
        }
    }
};

void check_places(const bulk::Terminal& terminal, const PortRun& run) {
    struct Stay {
        const bulk::Job* job;
        double from;
        double until;
    };
    std::vector<Stay> stays;
    for (const auto& [time, order] : run.log.orders) {
        const bulk::Job& job = *order.job;
        if (order.kind != bulk::Order::Kind::serve || job.visit.side != run.side || !job.position) continue;
        const bulk::Room room = terminal.sides[run.side].room(job.place);
        CHECK((*job.position >= 0 && *job.position + job.visit.hull.length <= room.length + 1e-9));
        const double left = run.time_of(job.visit.number, bulk::Event::Kind::depart);
        for (const Stay& other : stays) {
            if (other.job->place != job.place || other.until <= time) continue;
            CHECK((*job.position + job.visit.hull.length + room.gap <= other.job->position.value() + 1e-9 ||
                   other.job->position.value() + other.job->visit.hull.length + room.gap <= *job.position + 1e-9));
        }
        stays.push_back({&job, time, left < 0 ? hawser::forever : left});
    }
}

}  // namespace

TEST_CASE("long queues with parcels and lengths are served as by the plain rules") {
    struct Plain : port::Dispatcher {
        using Dispatcher::Dispatcher;
    };
    const auto run = [](const bulk::Terminal& terminal, unsigned seed, const bulk::Replacements& replacements) {
        hawser::Simulation sim{seed};
        sim.print_warnings(false);
        bulk::Log log;
        simulate_with(sim, terminal, replacements, &log);
        std::vector<std::tuple<double, std::string, bulk::Waits>> orders;
        orders.reserve(log.orders.size());
        for (const auto& [time, order] : log.orders) orders.emplace_back(time, to_string(order), order.job->waits);
        return orders;
    };
    std::size_t orders = 0;
    const unsigned terminals = cases(120, 6);
    for (unsigned seed = 0; seed < terminals; ++seed) {
        CAPTURE(seed);
        const std::string side = seed % 2 == 0 ? "inbound" : "outbound";
        bulk::Terminal terminal = bulk::read_terminal(
            hawser::scenario::Document::parse(random_scenario(seed), "random.toml",
                                              {{"terminal.driven_by", seed % 2 == 0 ? "yard_supply" : "yard_demand"},
                                               {side + ".berthing", seed % 3 == 0 ? "priority" : "first_fit"},
                                               {side + ".waiting_limit", "150 h"}}));
        // Two waves, so that the index is made, dropped and made again.
        std::mt19937 random{seed};
        auto& calls = terminal.sides[seed % 2 == 0 ? bulk::Side::inbound : bulk::Side::outbound].schedule.emplace();
        for (int number = 0; number < 120; ++number) {
            const auto load = [&] { return bulk::from_tonnes(static_cast<double>(500 * (1 + (random() % 8)))); };
            const std::size_t customer = random() % 2;
            bulk::Call& call =
                calls.emplace_back(bulk::Call{"", std::floor(number / 4.0) + (number < 40 ? 0 : 150), customer, load(),
                                              static_cast<double>(60 + (random() % 160))});
            if (random() % 3 == 0) continue;
            call.parcels = {{customer, call.load}, {1 - customer, load()}};
            call.load += call.parcels.back().load;
        }
        const auto indexed = run(terminal, seed, {});
        REQUIRE((indexed == run(terminal, seed, bulk::Replacements{}.dispatcher<Plain>())));
        orders += indexed.size();
    }
    CHECK(orders > 60 * terminals);
}

TEST_CASE("on random quays no ships overlap, nothing is overbooked, no tonne is lost, and the causes add up") {
    double served = 0;
    const unsigned terminals = cases(400, 12);
    for (unsigned seed = 0; seed < terminals; ++seed) {
        const std::string text = random_scenario(seed);
        CAPTURE(seed);
        CAPTURE(text);
        const bulk::Terminal terminal = bulk::read_terminal(hawser::scenario::Document::parse(text, "random.toml"));
        hawser::Simulation sim{seed};
        sim.print_warnings(false);
        const hawser::Figures inspected = simulate_with(sim, terminal, bulk::Replacements{}.dispatcher<Inspector>());
        const hawser::Figures parts = sim.statistics();
        for (const bulk::Side side : bulk::both_sides) {
            const PortRun run{terminal, side, seed};
            const std::string name = to_string(side);
            check_places(terminal, run);
            served += run[name + "_served"];
            CHECK(run["inflow_t"] - run["throughput_t"] ==
                  doctest::Approx(run["stock_end_t"] - run["stock_start_t"]).epsilon(1e-9));
            double causes = 0;
            for (const bulk::Lack lack : bulk::all_lacks) {
                const std::string cause = fmt::format("{}_wait_cause.{}_h", name, to_string(lack));
                causes += run[cause];
                CHECK(inspected.at(cause) == doctest::Approx(run[cause]).epsilon(1e-8));  // With the index and without.
            }
            CHECK(causes == doctest::Approx(run[name + "_wait_mean_h"]).epsilon(1e-9));

            // The machines have handled all that has moved, and a part of what is under way; none faster than its rate.
            double handled = 0;
            for (const std::size_t index : terminal.sides[side].machines) {
                const bulk::Machine& machine = terminal.machines[index];
                handled += parts.at(machine.name + ".tonnes");
                CHECK(parts.at(machine.name + ".tonnes") <=
                      (machine.rate * parts.at(machine.name + ".utilisation") * 400) + 1e-6);
            }
            double under_way = 0;
            for (const auto& [time, order] : run.log.orders) {
                const bulk::Visit& visit = order.job->visit;
                if (order.kind == bulk::Order::Kind::serve && visit.side == side && run.finishes(visit.number) < 0)
                    under_way += bulk::to_tonnes(visit.load);
            }
            const double moved = run[side == bulk::Side::inbound ? "inflow_t" : "throughput_t"];
            CHECK((handled >= moved - 1e-3 && handled <= moved + under_way + 1e-3));
        }
    }
    CHECK(served > 40 * terminals);
}
