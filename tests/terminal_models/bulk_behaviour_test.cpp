#include <hawser/terminal_models/bulk/process/custom_parts.hpp>
#include "support/bulk.hpp"

using namespace hawser;
using namespace hawser::bulk;
using namespace support;
using enum Event::Kind;
using enum Side;
using Times = std::vector<double>;

namespace {

Call call(Time arrival, double tonnes, std::size_t customer = 0) {
    return {"", arrival, customer, from_tonnes(tonnes)};
}

Terminal with_ships(const std::vector<Setting>& settings, std::vector<Call> ships) {
    Terminal terminal = small_with(settings);
    terminal.sides.outbound.schedule = std::move(ships);
    return terminal;
}

std::string berthing_order(const Terminal& terminal) {
    std::string order;
    for (const Event& event : BulkRun{terminal}.log.events) {
        if (event.kind == berth && event.visit.side == outbound) order += std::to_string(event.visit.number);
    }
    return order;
}

}  // namespace

TEST_CASE("one ship's call matches a hand calculation, in every formulation") {
    const Terminal terminal = with_ships({{"yard.initial_fill", "1"},
                                          {"outbound.approach", "1 h"},
                                          {"outbound.preparation", "30 min"},
                                          {"outbound.departure", "2 h"},
                                          {"outbound.efficiency", "0.5"},
                                          {"outbound.run_out", "15 min"},
                                          {"outbound.machines.1.setup", "1 h"},
                                          {"yard.reclaimers.1.setup", "15 min"},
                                          {"outbound.laytime", "3.75 h"},
                                          {"outbound.demurrage_per_day", "2400"},
                                          {"closures", R"([{machines = "reclaimer", from = "14 h", length = "3 h"}])"}},
                                         {call(10, 2000)});
    for (const Formulation formulation : {Formulation::process, Formulation::devs, Formulation::mixed}) {
        const BulkRun run{terminal, formulation};
        CHECK(run.times(outbound, start) == Times{11.5});
        CHECK(run.times(outbound, finish) == Times{11.5 + 1 + 4 + 3 + 0.25});
        CHECK(run.figures.at("outbound_turnaround_mean_h") == 11.75);
        CHECK(run.figures.at("throughput_t") == 2000);
        CHECK(run.figures.at("utilisation.ship_loader") == near(0.05));
        CHECK(run.figures.at("utilisation.reclaimer.1") == near(0.0425));
        CHECK(run.figures.at("halted.ship_loader") == near(0.03));
        CHECK(run.figures.at("occupancy.outbound_berth.1") == near(0.1175));
        CHECK(run.figures.at("outbound_demurrage") == near(600));
        CHECK(run.figures.at("stock_mean_t") == near(8000 + (2000 * 0.1975)));
    }
}

TEST_CASE("the figures leave out the warm-up, and count what is unfinished at the end") {
    const BulkRun run{with_ships({{"yard.initial_fill", "1"}, {"run.warmup", "10 h"}, {"run.length", "10 h"}},
                                 {call(0, 1000), call(8, 4000), call(17, 4000), call(18, 1000)})};
    CHECK(run.figures.at("throughput_t") == 4000);
    CHECK(run.figures.at("stock_start_t") == 9000);
    CHECK(run.figures.at("utilisation.ship_loader") == near(0.5));
    CHECK(run.figures.at("outbound_arrived") == 2);
    CHECK(run.figures.at("outbound_waiting_end") == 1);
    CHECK(run.figures.at("outbound_waiting_end_longest_h") == 2);
    CHECK(run.figures.at("outbound_waiting_mean") == near(0.2));
}

TEST_CASE("demand: each ship has its cargo sent for, and waits until that has lain") {
    const BulkRun run{small_with({{"terminal.driven_by", "demand"},
                                  {"outbound.interval", "40 h"},
                                  {"outbound.notice", "6 h"},
                                  {"yard.storage_period", "10 h"}})};
    CHECK(run.times(inbound, arrive) == Times{39, 39, 79, 79});
    CHECK(run.times(outbound, berth) == Times{51, 91});
}

TEST_CASE("supply: cargo that comes has itself fetched, in whole loads") {
    const BulkRun run{
        small_with({{"terminal.driven_by", "supply"}, {"inbound.interval", "20 h"}, {"yard.initial_fill", "0.5"}})};
    CHECK(run.times(outbound, arrive) == Times{45, 85});
}

TEST_CASE("yard and demand: the yard refills itself, also without any ship") {
    const BulkRun run{small_with({{"terminal.driven_by", "yard_demand"},
                                  {"outbound.interval", "60 h"},
                                  {"yard.initial_fill", "0.5"},
                                  {"yard.refill_to", "80%"}})};
    CHECK(run.times(inbound, arrive) == Times{5, 5, 5, 67, 67});
    CHECK(run.figures.at("stock_end_t") == 8000);
}

TEST_CASE("yard and supply: the yard has ripe cargo fetched, down to its floor") {
    const BulkRun run{small_with({{"terminal.driven_by", "yard_supply"},
                                  {"inbound.interval", "30 h"},
                                  {"yard.initial_fill", "0.5"},
                                  {"yard.draw_down_to", "30%"},
                                  {"yard.storage_period", "10 h"}})};
    CHECK(run.times(outbound, arrive) == Times{5, 76});
}

TEST_CASE("demand and supply: trains wait on a full yard, and ships on an empty one") {
    const BulkRun full{
        small_with({{"inbound.interval", "30 h"}, {"outbound.interval", "70 h"}, {"yard.initial_fill", "1"}})};
    CHECK(full.times(inbound, berth) == Times{72, 73});
    const BulkRun empty{small_with({{"inbound.interval", "30 h"}, {"outbound.interval", "2 h"}})};
    CHECK(empty.times(outbound, berth) == Times{61});
    REQUIRE(empty.figures.warnings().size() == 1);
    CHECK(empty.figures.warnings()[0] == Has{"overloaded"});
}

TEST_CASE("the berthing policies differ in who may overtake") {
    // Trains bring 1,000 t every 10 h. A large ship is first, and small ones follow.
    const auto order_under = [](const char* policy) {
        return berthing_order(with_ships(
            {{"inbound.interval", "10 h"}, {"outbound.berthing", policy}, {"outbound.waiting_limit", "15 h"}},
            {call(1, 3000), call(2, 1000), call(3, 1000), call(4, 1000)}));
    };
    CHECK(order_under("first_fit") == "2341");
    CHECK(order_under("arrival_order") == "1234");
    CHECK(order_under("priority") == "2134");
}

TEST_CASE("a ship takes the first berth that fits, waits for it if that is soon, and is turned away if none does") {
    const auto berths_with = [](const char* patience) {
        const BulkRun run{with_ships({{"yard.initial_fill", "1"},
                                      {"outbound.patience", patience},
                                      {"outbound.berths", R"([{max_load = "2000 t"}, {max_load = "3000 t"}])"},
                                      {"outbound.machines", R"([{rate = "1000 t/h"}, {rate = "1000 t/h"}])"},
                                      {"yard.reclaimers", R"([{rate = "1000 t/h"}, {rate = "1000 t/h"}])"}},
                                     {call(0, 2000), call(1, 1000), call(10, 3000), call(11, 3001)})};
        CHECK(run.figures.at("outbound_turned_away") == 1);
        CHECK(run.figures.warnings().at(1) == Has{"fit no berth"});
        std::string places;
        for (const Event& event : run.log.events) places += event.kind == berth ? std::to_string(event.place + 1) : "";
        return places;
    };
    CHECK(berths_with("0") == "122");
    CHECK(berths_with("1 h") == "112");
}

TEST_CASE("yard allocation chooses the strip, and several reclaimers take turns on a scattered load") {
    Terminal terminal = with_ships(
        {{"yard.strips", "2"},
         {"inbound.interval", "10 h"},
         {"yard.reclaimers", R"([{rate = "1000 t/h", strips = 1}, {rate = "500 t/h", strips = 2, setup = "1 h"}])"}},
        {call(25, 2000)});
    const auto second_strip = [&] { return BulkRun{terminal}.log.orders.at(1).second.job->lots.at(0).strip; };
    CHECK(second_strip() == 1);
    CHECK(BulkRun{terminal}.times(outbound, finish) == Times{25 + 1 + 1 + 2});
    CHECK(BulkRun{terminal}.figures.at("utilisation.reclaimer.2") == near(0.03));
    terminal.yard.allocation = keep_together();
    CHECK(second_strip() == 0);
    terminal.yard.allocation = [](const Visit&, const StripState& strip) { return -static_cast<double>(strip.strip); };
    CHECK(second_strip() == 1);
}

TEST_CASE("a policy that chooses what cannot be served is an error") {
    Terminal terminal = with_ships({{"yard.initial_fill", "10%"}}, {call(1, 2000), call(2, 1000)});
    terminal.sides.outbound.berthing = [](const Waiting& waiting, Time) { return waiting.oldest(0); };
    CHECK(error_of<ModelError>([&] { BulkRun{terminal}; }) == Has{"that is servable()"});
}

TEST_CASE("a ship waits for a smaller berth, but not for an equal one") {
    for (const Formulation formulation : {Formulation::process, Formulation::devs}) {
        const auto second_berthing = [&](const char* first_berth) {
            return BulkRun{with_ships({{"yard.initial_fill", "1"},
                                       {"outbound.patience_for_smaller", "1 h"},
                                       {"outbound.berths", R"([{}, {max_load = "3000 t"}])"},
                                       {"outbound.berths.1.max_load", first_berth},
                                       {"outbound.machines", R"([{rate = "1000 t/h"}, {rate = "1000 t/h"}])"},
                                       {"yard.reclaimers", R"([{rate = "1000 t/h"}, {rate = "1000 t/h"}])"}},
                                      {call(0, 2000), call(1, 1000)}),
                           formulation}
                .times(outbound, berth)
                .at(1);
        };
        CHECK(second_berthing("2000 t") == 2);
        CHECK(second_berthing("3000 t") == 1);
    }
}

TEST_CASE("the yard sends for the loads that wait, the neediest first, as far as it has room") {
    // Each keeps 2,000 t. At 20 h they need 3,000 and 5,000 t more, and the yard has room for 6,000 t.
    const Terminal terminal = with_ships({{"terminal.driven_by", "yard_demand"},
                                          {"customers", "[{grids = 100}, {grids = 100}]"},
                                          {"yard.initial_fill", "20%"},
                                          {"yard.refill_to", "20%"},
                                          {"yard.refill_for", "waiting"},
                                          {"inbound.lead_time", "50 h"}},
                                         {call(20, 3000, 0), call(20, 5000, 1)});
    for (const Formulation formulation : {Formulation::process, Formulation::devs}) {
        std::string customers;
        for (const Event& event : BulkRun{terminal, formulation}.log.events) {
            if (event.kind == arrive && event.visit.side == inbound) customers += std::to_string(event.visit.customer);
        }
        CHECK(customers == "110101");
    }
}

TEST_CASE("vehicles, machines and the dispatcher can be replaced") {
    struct Dawdler : port::Ship {
        using Ship::Ship;
        Process process() override {
            co_await advance(3);
            co_await Ship::process();
        }
    };
    struct Late : port::Dispatcher {
        using Dispatcher::Dispatcher;
        Process process() override {
            co_await advance(20);
            co_await Dispatcher::process();
        }
    };
    const Terminal terminal = with_ships({{"yard.initial_fill", "1"}}, {call(10, 2000)});
    const auto wait_with = [&](const Replacements& replacements) {
        Simulation sim;
        return simulate_with(sim, terminal, replacements).at("outbound_wait_mean_h");
    };
    CHECK(wait_with(Replacements{}.dispatcher<Late>()) == 10);
    CHECK(wait_with(Replacements{}.dispatcher<Late>().vehicles<Dawdler>(outbound)) == 7);
    CHECK(error_of<InputError>([&] { wait_with(Replacements{}.machine<port::Loader>("ship_laoder")); }) ==
          Has{"did you mean ship_loader?"});
}

TEST_CASE("the warm-up of a terminal leaves the statistics of its caller alone") {
    Simulation sim;
    Tally own{sim, "own"};
    own.add(1);
    simulate(sim, small_with({{"run.warmup", "10 h"}}));
    CHECK(own.count() == 1);
}
