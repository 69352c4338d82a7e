#include <hawser/studies/step/stepper.hpp>
#include <hawser/terminal_models/open.hpp>
#include "terminal_models/container_support.hpp"

using namespace container_support;

TEST_CASE("one crane and one AGV match a hand calculation") {
    // Two cells per lane, of 10 s each; turns of 20 s. The crane stands at the second cell, the stacking lane at the
    // first.
    const Terminal terminal{{1, {}, 100, 1, Distribution::constant(1), Distribution::constant(1), 0, 1},
                            {1, 1, Distribution::constant(60), 15},
                            {1, 1, 1, 1, 1, 1, 10, 2, Distribution::constant(30), 1e6},
                            {1, 2, 20, 40},
                            {false, 1}};
    const Figures figures = federation_of(terminal).run({}).figures;
    // The ship is moored at 100. The crane has the import ready at 160, and on the AGV at 175. After the turn the AGV
    // is at the transfer point at 205, free at 235, and at the quay gate at 265. The stacking crane is back at 285.
    // Round by the through lane, the AGV is at the stack gate at 305 and orders its export: 5 + 30 + 5 + 30 s, so 375.
    // It is at the quay gate at 405 and under the crane at 425; the container is on board at 500.
    CHECK(figures.at("containers_moved") == 2);
    CHECK(figures.at("time_in_port_mean_h") * 3600 == near(600));
    CHECK(figures.at("utilisation.quay_crane") == near(150.0 / 400));
    CHECK(figures.at("quay_crane_moves_per_hour") == near(18));
    CHECK(figures.at("stack_response_inbound_s") == 30);
    CHECK(figures.at("stack_response_outbound_s") == 70);
    CHECK(figures.at("agv_time.at_stack") == near((30 + 60) / 600.0));
    CHECK(figures.at("agv_time.driving_loaded") == near((30 + 50) / 600.0));
}

TEST_CASE("on random layouts and fleets each container moves once, in order, within all capacities") {
    int reordered = 0;
    constexpr int seeds = cases(200, 20);
    for (unsigned seed = 1; seed <= seeds; ++seed) {
        CAPTURE(seed);
        const Terminal terminal = random_terminal(seed);
        const Federation::Outcome outcome = federation_of(terminal).run({.seed = seed, .keep_log = true});
        Inspector inspector{terminal};
        for (const LogEntry& entry : outcome.log) inspector.follow(entry.as<Step>());
        inspector.finish(outcome.figures.at("containers_moved"));
        if (!terminal.control.load_categories) REQUIRE(inspector.out_of_strict_order == 0);
        reordered += inspector.out_of_strict_order;
    }
    CHECK(reordered > seeds / 4);
}

TEST_CASE("more AGVs, and load categories, keep the quay cranes busier") {
    const auto utilisation = [](const char* agvs, const char* categories) {
        const Terminal terminal =
            example({{"transport.agvs", agvs}, {"control.load_categories", categories}, {"ships.count", "1"}});
        return federation_of(terminal).run({}).figures.at("utilisation.quay_crane");
    };
    CHECK(utilisation("10", "false") + 0.2 < utilisation("30", "false"));
    CHECK(utilisation("30", "false") < utilisation("30", "true"));
    CHECK(error_of<InputError>([] { example({{"stack.export_bays", "1"}}); }) == Has{"the export areas hold 576"});
}

TEST_CASE("the stepper goes through the members' events one by one, in the order that it announces") {
    const Model model = scenario::open("examples/container/automated_terminal.toml",
                                       {{{"ships.count", "1"}, {"ships.loads", "1"}, {"ships.unloads", "1"}}});
    Stepper stepper{model.run};
    stepper.to_time(1200);  // The ship has moored.
    CHECK(stepper.step().snapshot.now == 1200);
    const auto& processes = stepper.step().snapshot.processes.first;
    for (const char* const name : {"quay.QuayCrane.1", "transport.AGV.1", "port.ship.1"})
        CHECK(std::ranges::count(processes, name, &Snapshot::Process::name) == 1);
    for (int events = 0; events < 30; ++events) {
        const Snapshot::Event next = stepper.step().snapshot.events.first.at(0);
        stepper.forward();
        CHECK(stepper.step().snapshot.now == next.time);
        CHECK(next.name == Has{stepper.step().story.first.at(0).subject});
    }
    const Snapshot here = stepper.step().snapshot;
    stepper.forward(500);
    stepper.back(500);
    CHECK(stepper.step().snapshot == here);

    Simulation plain;
    const Time end = model.run(plain).at("time_in_port_mean_h") * 3600;
    stepper.to_time(forever);
    CHECK(stepper.step().is_last);
    CHECK(stepper.step().snapshot.now == near(end));
}

// Ships moor at the very instant of other events here. The figures are those of the last release.
TEST_CASE("the port keeps the order of simultaneous events") {
    const auto fixed = Distribution::constant;
    const Terminal without_mooring{
        {4, fixed(60), 0, 4, Distribution::uniform_int(0, 8), Distribution::uniform_int(0, 2), 0.1, 5},
        {4, 2, fixed(20), 15},
        {3, 3, 1, 1, 3, 2, 0, 2, fixed(5), 60},
        {5, 5, 25, 0},
        {true, 28}};
    CHECK(federation_of(without_mooring).run({.seed = 137}).figures.at("quay_crane_moves_per_hour") ==
          near(68.19188191881919));
    const Terminal with_mooring{{5, fixed(10), 5, 5, Distribution::uniform_int(0, 8), fixed(4), 0, 4},
                                {3, 2, fixed(0), 15},
                                {4, 3, 2, 1, 4, 3, 0, 3, fixed(30), 3000},
                                {120, 5, 25, 50},
                                {true, 27}};
    CHECK(federation_of(with_mooring).run({.seed = 11}).figures.at("quay_crane_moves_per_hour") ==
          near(52.26773226773226));
}
