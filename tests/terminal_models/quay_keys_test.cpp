// Continuous quays, reassignment, stages, belts and blends, each worked by hand.
#include "support/import_port.hpp"

namespace {

using namespace support;
using hawser::bulk::Side;

const std::string two_unloaders = "machines = [{ rate = '1000 t/h', count = 2 }]\n";
const std::string moving = "reassign = true\nmachines_per_vehicle = 2\nberths = [{ count = 3 }]\n";

std::string refusal_of(const std::string& inbound, const std::string& more = "",
                       const std::vector<hawser::Setting>& settings = {}) {
    return error_of<hawser::InputError>([&] { import_port(inbound, {}, more, settings); });
}

std::string closure(const std::string& what, int from, int hours) {
    return "[[closures]]\nmachines = '" + what + "'\nfrom = '" + std::to_string(from) + " h'\nlength = '" +
           std::to_string(hours) + " h'\n";
}

/// An export terminal with 10,000 t each of A and B on strips of their own, and one ship of their blend.
hawser::bulk::Terminal blending(std::vector<hawser::Setting> settings,
                                std::vector<hawser::bulk::Call> ships = {{"", 0, 0, 5'000'000}}) {
    settings.insert(
        settings.begin(),
        {{"customers", "[{name='Mix', blend={A='60%', B='40%'}}, {name='A', strips=[1]}, {name='B', strips=[2]}]"},
         {"yard.strips", "2"},
         {"yard.initial_fill", "1"},
         {"outbound.machines.1.rate", "5000 t/h"}});
    hawser::bulk::Terminal terminal = small_with(settings);
    if (!ships.empty()) terminal.sides.outbound.schedule = std::move(ships);
    return terminal;
}

}  // namespace

TEST_CASE("a ship takes the lowest place that leaves the gap, and occupancy is by the metre") {
    const PortRun run{
        import_port("quays = [{ length = '500 m', gap = '20 m' }]\nmachines = [{ rate = '1000 t/h', count = 4 }]",
                    {{0, 2000, 100}, {0, 10000, 200}, {1, 1000, 160}, {1, 1000, 161}, {1.5, 4000, 100}})};
    CHECK(run.job_of(2).position == 120);
    CHECK(run.job_of(3).position == 340);  // To the very end, which needs no gap.
    CHECK(run.job_of(5).position == 0);    // It overtakes at 2, and just fits before ship 2.
    CHECK(run.berths(5) == 2);
    CHECK(run.berths(4) == 10);
    CHECK(run["inbound_wait_cause.berth_h"] == near((9 + 0.5) / 5, 1e-9));
    CHECK(run["occupancy.inbound_berth.1"] == near((200.0 + 2000 + 160 + 161 + 400) / (500 * 2000)));
}

TEST_CASE("a ship takes the first quay that is deep enough, and a place that a free machine reaches") {
    const std::string halves =
        "machines = [{ rate = '1000 t/h', reach = ['0 m', '300 m'] }, { rate = '500 t/h', reach = ['300 m', '600 m'] "
        "}]";
    const PortRun run{
        import_port("quays = [{ length = '600 m' }]\n" + halves, {{0, 4000, 200}, {1, 1000, 100}, {2, 1000, 100}})};
    CHECK(run.job_of(2).position == 250);
    CHECK(run.finishes(2) == 3);
    CHECK(run.job_of(3).waits[hawser::bulk::Lack::machine] == 1);

    const PortRun deep{
        import_port("draught = '12 m'\nquays = [{ length = '600 m', depth = '11 m' }, { length = '300 m' }]\n"
                    "machines = [{ rate = '100 t/h', quays = [1] }, { rate = '1000 t/h', reach = ['0 m', '100 m'] }]",
                    {{0, 1000, 200}, {0, 1000, 202}})};
    CHECK(deep.job_of(1).place == 1);
    CHECK(deep.finishes(1) == 1);
    CHECK(deep["inbound_turned_away"] == 1);  // Its middle cannot lie within 100 m of the end.
}

TEST_CASE("a machine that changes jobs sets up while the other works on") {
    // Ship 1 has 2,000 t/h from 1 to 2, 1,000 t/h until its second is back and ready at 6, and 4,000 t left then.
    const PortRun run{
        import_port(moving + "machines = [{ rate = '1000 t/h', setup = '1 h', count = 2 }]", {{0, 10000}, {2, 2000}})};
    CHECK(run.berths(2) == 2);
    CHECK(run.finishes(2) == near(5));
    CHECK(run.finishes(1) == near(8));
    CHECK(run["utilisation.ship_unloader.2"] == near(8.0 / 2000));
    // Here the job ends at 5.5, during the second set-up.
    CHECK(PortRun{import_port(moving + "machines = [{ rate = '1000 t/h', setup = '1 h', count = 2 }]",
                              {{0, 5500}, {2, 2000}})}
              .finishes(1) == near(5.5));
}

TEST_CASE("a job keeps its last machine, and a free machine joins the oldest of the jobs with the fewest") {
    const PortRun two{import_port(moving + two_unloaders, {{0, 10000}, {1, 2000}, {2, 1000}})};
    CHECK(two.berths(3) == near(3));
    CHECK(two["inbound_wait_cause.machine_h"] == near(1.0 / 3, 1e-8));
    const PortRun three{import_port(moving + "machines = [{ rate = '1000 t/h', count = 3, berths = 'all' }]",
                                    {{0, 10000}, {0, 10000}, {0, 2000}})};
    CHECK(three.finishes(1) == near(6));
    CHECK(three.finishes(2) == near(8));
}

TEST_CASE("a machine that is down leaves its job, and a job without a machine goes first") {
    CHECK(PortRun{import_port(moving + two_unloaders, {{0, 10000}}, closure("ship_unloader.1", 1, 2))}.finishes(1) ==
          near(6));
    const PortRun run{import_port(moving + "machines = [{ rate = '1000 t/h', setup = '1 h' }]", {{0, 3000}, {1, 1000}},
                                  closure("ship_unloader", 2, 3))};
    CHECK(run.finishes(1) == near(8));
    CHECK(run.berths(2) == near(8));
    CHECK(run["halted.stacker.1"] == near(3.0 / 2000));
    // A stacker that is down still halts the whole job, but that job can give up an unloader.
    const PortRun halted{import_port(moving + two_unloaders, {{0, 6000}, {2, 1000}}, closure("stacker.1", 1, 4))};
    CHECK(halted.finishes(2) == near(3));
    CHECK(halted.finishes(1) == near(7));
}

TEST_CASE("the efficiencies of the side, the class, the stage and each parcel's customer multiply") {
    hawser::bulk::Terminal terminal = import_port(
        "efficiency = 0.8\nberths = [{}]\nmachines = [{ rate = '1250 t/h' }]\nclasses = [{ name = 'Slow', efficiency = "
        "0.5 }]\n"
        "stages = [{ share = '80%' }, { share = '20%', efficiency = 0.5 }]",
        {{0, 10000}, {100, 1000, 100, 1}}, "", {{"customers.2.efficiency", "25%"}});
    hawser::bulk::Call& first = terminal.sides.inbound.schedule.value().front();
    first.ship_class = 1;
    first.parcels = {{0, 6'000'000}, {1, 4'000'000}};
    const PortRun run{terminal};
    CHECK(run.finishes(1) == near((6000 / 500.0) + (2000 / 125.0) + (2000 / 62.5)));
    CHECK(run.finishes(2) == near(100 + (800 / 250.0) + (200 / 125.0)));
}

TEST_CASE("a belt carries what its own machines handle, for one job or for several") {
    const std::string belts = "[[belts]]\nname = 'C1'\nrate = '1200 t/h'\n[[belts]]\nname = 'C2'\nrate = '500 t/h'\n";
    const std::string three =
        "berths = [{}]\nmachines_per_vehicle = 3\nmachines = [{ rate = '1000 t/h', count = 2, belts = 'C1' }, { rate = "
        "'1000 t/h', belts = 'c2' }]";
    CHECK(PortRun{import_port(three, {{0, 3400}}, belts)}.finishes(1) == near(2));
    CHECK(PortRun{import_port(three, {{0, 3400}}, belts + "shared = true\n")}.finishes(1) == near(2));
    CHECK(PortRun{import_port(three, {{0, 3400}}, belts + closure("C2", 1, 5))}.finishes(1) == near(7));

    const std::string apart = "berths = [{ count = 2 }]\nmachines = [{ rate = '2000 t/h' }, { rate = '300 t/h' }]";
    const std::vector<hawser::Setting> in_yard{{"yard.stackers.1.belts", "['C1']"}};
    const PortRun one_by_one{import_port(apart, {{0, 2400}, {0, 600}}, belts, in_yard)};
    CHECK(one_by_one.job_of(2).waits[hawser::bulk::Lack::machine] == 2);
    CHECK(one_by_one["occupancy.belt.C1"] == near(3.0 / 2000 - (0.5 / 2000)));  // Ship 2 then takes the first berth.
    // The slow job takes 300 t/h, and leaves 900 t/h to the other.
    const PortRun shared{import_port(apart, {{0, 2400}, {0, 600}}, belts, {in_yard[0], {"belts.1.shared", "true"}})};
    CHECK(shared.finishes(2) == near(2));
    CHECK(shared.finishes(1) == near(2.5));
    CHECK(shared["occupancy.belt.C1"] == near(3000.0 / 1200 / 2000));
}

TEST_CASE("a machine leaves its job only if its belt can go with it") {
    const std::string belts = "[[belts]]\nname = 'C1'\nrate = '9000 t/h'\n[[belts]]\nname = 'C2'\nrate = '9000 t/h'\n";
    const auto second_berths = [&](const std::string& belt) {
        return PortRun{
            import_port(moving + "machines = [{ rate = '1000 t/h', belts = 'C1' }, { rate = '1000 t/h', belts = '" +
                            belt + "' }]",
                        {{0, 10000}, {1, 2000}}, belts)}
            .berths(2);
    };
    CHECK(second_berths("C1") == near(5));
    CHECK(second_berths("C2") == 1);
}

TEST_CASE("a blend is one flow if each ingredient has a reclaimer, and else one after the other") {
    const auto hours_with = [](const std::string& reclaimers) {
        const PortRun run{blending({{"yard.reclaimers", reclaimers}}), Side::outbound};
        CHECK(run["customer.Mix.throughput_t"] == 5000);
        const std::vector<hawser::bulk::Lot>& lots = run.job_of(1).lots;
        REQUIRE(lots.size() == 2);
        CHECK(
            (lots[0].customer == 1 && lots[0].mass == 3'000'000 && lots[1].customer == 2 && lots[1].mass == 2'000'000));
        return run.finishes(1);
    };
    CHECK(hours_with("[{rate='1000 t/h'}]") == near(5));
    CHECK(hours_with("[{rate='1000 t/h', count=2}]") == near(3));
    // A must leave the first reclaimer to B, which only that one reaches.
    CHECK(hours_with("[{rate='500 t/h', setup='1 h'}, {rate='1000 t/h', strips=[1]}]") == near(1 + 4));
}

TEST_CASE("a blend waits for its scarcest ingredient, also beside a parcel of that ingredient") {
    const hawser::Setting trains{"inbound.interval", "1000 h"};
    CHECK(PortRun{blending({trains}, {{"", 0, 0, 16'666'666}}), Side::outbound}["outbound_served"] == 1);
    CHECK(PortRun{blending({trains}, {{"", 0, 0, 16'666'667}}), Side::outbound}["outbound_turned_away"] == 1);
    hawser::bulk::Call both{"", 0, 0, 11'000'000};
    both.parcels = {{0, 6'000'000}, {1, 5'000'000}};  // 8,600 t of A.
    CHECK(PortRun{blending({{"yard.initial_fill", "0.86"}}, {both}), Side::outbound}["outbound_served"] == 1);
    CHECK(PortRun{blending({{"yard.initial_fill", "0.85"}}, {both}), Side::outbound}["outbound_waiting_end"] == 1);
}

TEST_CASE("every mode brings a blend's ingredients and takes them away as the blend") {
    for (const char* const mode : {"demand", "supply", "yard_demand", "yard_supply", "demand_supply"}) {
        CAPTURE(mode);
        const PortRun run{blending({{"terminal.driven_by", mode},
                                    {"yard.initial_fill", "0"},
                                    {"run.length", "400 h"},
                                    {"customers.2.share", "0"},
                                    {"customers.3.share", "0"},
                                    {"yard.refill_for", "waiting"},
                                    {"inbound.interval", "10 h"},
                                    {"outbound.interval", "20 h"}},
                                   {}),
                          Side::outbound};
        CHECK(run["throughput_t"] >= 20000);
        CHECK(run["customer.Mix.throughput_t"] == run["throughput_t"]);
        CHECK(run["customer.Mix.inflow_t"] == 0);
        CHECK(run["customer.A.inflow_t"] >= 0.6 * run["throughput_t"]);
        CHECK(run["inflow_t"] - run["throughput_t"] == near(run["stock_end_t"]));
    }
}

TEST_CASE("clearance as a share, a further cost and the ratio work in every formulation") {
    // 10 m and 10% need a level of 1 m, which is there from 10 h to 14 h. The second ship waits until 15.
    const hawser::bulk::Terminal terminal = import_port(
        "draught = '10 m'\nberths = [{ cost_per_year = 70 }]\nmachines = [{ rate = '1000 t/h' }]\ndemurrage_per_day = "
        "24",
        {{3, 5000}}, "[channel]\ndepth = '10 m'\nclearance = '10%'\n[tide]\nperiod = '12 h'\nrange = '4 m'",
        {{"terminal.cost_per_year", "30"}});
    for (const auto formulation : {hawser::bulk::Formulation::process, hawser::bulk::Formulation::devs}) {
        const BulkRun run{terminal, formulation};
        CHECK(run.figures.at("inbound_wait_service_ratio") == near(7.0 / 5, 1e-8));
        CHECK(run.figures.at("equipment_per_year") == 100);
        CHECK(run.figures.at("demurrage_per_year") == near(12 * 8760.0 / 2000, 1e-8));
        CHECK(run.figures.at("cost_per_year") == near(100 + (12 * 8760.0 / 2000), 1e-8));
    }
}

TEST_CASE("the DEVS formulation refuses each rule that it lacks, by its key") {
    const std::string plain = "berths = [{}]\n" + two_unloaders;
    const auto refusal = [](const hawser::bulk::Terminal& terminal) {
        return error_of<hawser::InputError>([&] { BulkRun{terminal, hawser::bulk::Formulation::mixed}; });
    };
    CHECK(refusal(import_port("quays = [{ length = '500 m' }]\n" + two_unloaders, {})) == Has{"inbound.quays;"});
    for (const hawser::Setting& setting : std::vector<hawser::Setting>{{"inbound.reassign", "true"},
                                                                       {"outbound.stages", "[{share=1}]"},
                                                                       {"customers.1.efficiency", "0.5"},
                                                                       {"customers.2.blend", "{A=1}"},
                                                                       {"belts", "[{name='C', rate='1 t/h'}]"}})
        CHECK(refusal(import_port(plain, {}, "", {setting})) == Has{"cannot run " + setting.key + ";"});
    CHECK(refusal(import_port(plain + "classes = [{ efficiency = 0.5 }]", {})) == Has{"inbound.classes.1.efficiency"});
}

TEST_CASE("keys that do not fit are refused with their line and cure") {
    const std::string quay = "quays = [{ length = '500 m' }]\n";
    const std::string berth = "berths = [{}]\n";
    CHECK(refusal_of(quay + berth + two_unloaders) ==
          Has{"port.toml:22:10: inbound.berths cannot stand beside inbound.quays"});
    CHECK(refusal_of(quay + "patience = '1 h'\n" + two_unloaders) == Has{"patience cannot stand beside"});
    CHECK(refusal_of("quays = [{ gap = '5 m' }]\n" + two_unloaders) == Has{"quays.1.length is missing"});
    CHECK(refusal_of(quay + two_unloaders, "", {{"inbound.length", "0"}}) == Has{"need the length of each ship"});
    CHECK(refusal_of(berth + two_unloaders, "", {{"outbound.quays", "[{length='9 m'}]"}}) ==
          Has{"for trains, give sheds"});
    CHECK(refusal_of(berth + "machines = [{ rate = '1 t/h', reach = ['0 m', '9 m'] }]") == Has{"this side has berths"});
    CHECK(refusal_of(quay + "machines = [{ rate = '1 t/h', reach = ['9 m', '1 m'] }]") == Has{"lower end first"});
    CHECK(refusal_of(quay + "machines = [{ rate = '1 t/h', reach = ['500 m', '900 m'] }]") ==
          Has{"would serve no ship"});
    CHECK(refusal_of("quays = [{ length = '500 m' }, { length = '200 m' }]\nmachines = [{ rate = '1 t/h', reach = "
                     "['300 m', '400 m'] }]") == Has{"leave quay 2 unserved"});
    const std::string plain = berth + two_unloaders;
    CHECK(refusal_of(plain + "stages = [{ share = '80%' }, { share = '10%' }]") ==
          Has{":23:10: inbound.stages has shares that add up to 90%"});
    CHECK(refusal_of(berth + "machines = [{ rate = '1 t/h', belts = ['C2'] }]",
                     "[[belts]]\nname = 'C1'\nrate = '1 t/h'") == Has{"names no belt: \"C2\""});
    CHECK(refusal_of(plain, "[[belts]]\nname = 'Stacker'\nrate = '1 t/h'") == Has{"means something else"});
    CHECK(refusal_of(plain, "", {{"customers.2.blend", "{C=1}"}}) == Has{"blend.C names no customer"});
    CHECK(refusal_of(plain, "", {{"customers.2.blend", "{B=1}"}}) == Has{"is a blend itself"});
    CHECK(refusal_of(plain, "", {{"customers.2.blend", "{A='99%'}"}}) == Has{"add up to 99%"});
    CHECK(refusal_of(plain, "", {{"customers.2.blend", "{A=1}"}, {"customers.2.grids", "5"}}) ==
          Has{"cannot stand beside blend"});
}
