// Flows and conduits, against hand calculations.
#include <fmt/format.h>
#include <hawser/experiments.hpp>
#include <hawser/flows.hpp>
#include <sstream>
#include <support/script.hpp>
#include <support/sizes.hpp>

namespace flow_test {

using namespace hawser;
using support::error_of;
using support::Has;
using support::near;
using support::Script;

struct Farm : support::World {
    Level tank{sim, "tank", 1000, 300};
    Level hold{sim, "hold", 5000};
    Conduit pump{sim, "pump", 400};

    /// A process that waits for the flow, and then notes its name.
    Script& mover(std::string name, detail::FlowClause clause, Time time = 0) {
        return spawn(
            [this, name = std::move(name), clause = std::move(clause)](Script&) -> Process {
                co_await clause;
                note(name);
            },
            time);
    }
    template <class... Parts>
    Flow endless(const Parts&... parts) {
        return start_flow(sim, flow(forever, parts...));
    }
    std::string warnings() const {
        std::string all;
        const Figures figures = sim.statistics();
        for (const std::string& warning : figures.warnings()) all += warning + '\n';
        return all;
    }
};

TEST_CASE_FIXTURE(Farm, "flows share a conduit evenly, and one with a low limit leaves the rest to the others") {
    const Flow slow = endless(through(pump), at_most(50));
    const Flow second = endless(through(pump));
    const Flow third = endless(through(pump));
    CHECK(std::vector{slow.rate(), second.rate(), third.rate()} == std::vector<double>{50, 175, 175});
    sim.run_until(2);
    third.stop();
    CHECK(second.rate() == 350);
    sim.run_until(3);
    pump.set_capacity(60);
    CHECK(std::vector{slow.rate(), second.rate(), third.rate()} == std::vector<double>{30, 30, 0});
    sim.run_until(8);
    CHECK(std::vector{slow.moved(), second.moved(), third.moved()} == std::vector<double>{300, 850, 350});
    CHECK(pump.moved() == 1500);
    CHECK(pump.utilisation() == 1);
    CHECK(pump.bottleneck_time() == 8);
    const std::vector<Flow::Bottleneck> limits = slow.bottlenecks();
    REQUIRE(limits.size() == 2);
    CHECK(limits[0].limit + format_number(limits[0].time) == "pump5");
    CHECK(limits[1].limit + format_number(limits[1].time) == "its own maximum3");
}

TEST_CASE_FIXTURE(Farm, "an urgent flow from an empty level pulls a less urgent supply through a shared pump") {
    Level buffer{sim, "buffer", 100};
    const Flow supply = endless(into(buffer), through(pump), Priority{5});
    const Flow other = endless(through(pump));
    const Flow delivery = endless(from(buffer), through(pump), Priority{-1});
    CHECK(std::vector{supply.rate(), other.rate(), delivery.rate()} == std::vector<double>{200, 0, 200});
    delivery.set_limit(150);
    CHECK(std::vector{supply.rate(), other.rate(), delivery.rate()} == std::vector<double>{150, 100, 150});
}

TEST_CASE_FIXTURE(Farm, "a level without capacity joins its flows") {
    Level junction{sim, "junction", 0};
    const Flow in = endless(into(junction), at_most(90));
    CHECK(in.rate() == 0);
    const Flow left = endless(from(junction), at_most(20));
    const Flow right = endless(from(junction), into(hold));
    sim.run_until(10);
    CHECK(std::vector{in.moved(), left.moved(), hold.amount()} == std::vector<double>{900, 200, 700});
    CHECK(right.bottlenecks().front().limit == "the empty junction");
}

TEST_CASE_FIXTURE(Farm, "a blend and a split keep their shares") {
    Level lean{sim, "lean", forever, 5000};
    Level rejects{sim, "rejects", 100};
    // The rejects are full after 400, at 1. The tank is empty after 500, a quarter of an hour after the rejects go.
    mover("done", flow(800, from(tank, 0.6), from(lean, 0.4), into(hold, 0.75), into(rejects, 0.25), through(pump)));
    at(2, [&] { CHECK(rejects.try_get(100)); });
    at(3, [&] { CHECK(tank.try_put(180)); });
    sim.run();
    CHECK(log == "done@3.75 ");
    CHECK(std::vector{tank.amount(), lean.amount(), hold.amount()} == std::vector<double>{0, 4680, 600});
    CHECK(sim.statistics().at("tank.starved_time") == 0.75);
    CHECK(sim.statistics().at("rejects.blocked_time") == 1);
}

TEST_CASE_FIXTURE(Farm, "a level's statistics follow its slopes, also over a warm-up") {
    tank.amounts().keep_histogram(0, 1000, 2);
    endless(into(tank), through(pump), at_most(100));
    sim.run_until(1);
    sim.reset_statistics();
    at(3, [&] { CHECK(tank.try_get(600)); });
    sim.run_until(7);  // From 400 to 600, and then from 0 to 400.
    CHECK(tank.amounts().mean() == near(((500 * 2) + (200 * 4)) / 6.0));
    CHECK(std::vector{tank.amounts().min(), tank.amounts().max()} == std::vector<double>{0, 600});
    CHECK(tank.amounts().histogram().bins() == std::vector<double>{5, 1});
    CHECK(std::vector{tank.total_put(), tank.total_got(), pump.moved()} == std::vector<double>{600, 600, 600});
    CHECK(pump.utilisation() == 0.25);
}

TEST_CASE_FIXTURE(Farm, "puts, gets and thresholds end between events") {
    const Flow filling = endless(into(tank), at_most(100));
    const auto wait = [&](const char* name, auto make) {
        spawn(
            [this, name, make](Script&) -> Process {
                co_await make();
                note(name);
            },
            sim.now());
    };
    wait("500", [&] { return rises_to(tank, 500); });
    wait("get", [&] { return tank.get(600); });
    wait("next", [&] { return tank.get(50); });
    wait("low", [&] { return falls_to(tank, 10); });
    wait("moved", [&] { return has_moved(filling, 425); });
    wait("end", [&] { return end_of(filling); });
    wait("pump", [&] { return has_moved(pump, 25); });
    at(13.5, [&] {
        filling.stop();
        endless(from(tank), through(pump), at_most(50));
        wait("put", [&] { return tank.put(200); });
    });
    sim.run_until(20);
    CHECK(log == "500@2 get@3 low@3 next@3.5 moved@4.25 end@13.5 pump@14 put@17.5 ");
    CHECK(warnings().empty());
}

TEST_CASE_FIXTURE(Farm, "a get in a when_all, and one behind a get that gives up, are served on time") {
    Resource crane{sim, "crane"};
    endless(into(hold), at_most(10));
    spawn([&](Script&) -> Process { note(co_await within(1, hold.get(4000)) ? "large" : "gave up"); });
    spawn([&](Script&) -> Process {
        co_await hold.get(20);
        note("small");
        auto both = co_await when_all(hold.get(30), crane.claim());
        note("both");
        co_await advance(1);
    });
    sim.run_until(10);
    CHECK(log == "gave up@1 small@2 both@5 ");
}

TEST_CASE_FIXTURE(Farm, "a level above its lowered capacity has room once it has drained") {
    tank.set_capacity(100);
    const Flow in = endless(into(tank), at_most(30));
    CHECK(in.rate() == 0);
    endless(from(tank), at_most(80));
    spawn([&](Script&) -> Process {
        co_await tank.put(50);
        note("put");
    });
    sim.run_until(5.5);
    CHECK(log == "put@5 ");
}

TEST_CASE_FIXTURE(Farm, "a time-out ends a flow, and the same clause goes on with the rest") {
    spawn([&](Script&) -> Process {
        const auto loading = flow(1000, into(hold), at_most(100));
        CHECK_FALSE(co_await within(2, loading));
        co_await advance(5);
        CHECK(std::vector{hold.amount(), loading.left(), loading.rate()} == std::vector<double>{200, 800, 0});
        CHECK(co_await within(8, loading));  // A flow wins a tie with its time-out.
        note("done");
        co_await loading;
        note("again");
    });
    sim.run();
    CHECK(log == "done@15 again@25 ");
    CHECK(hold.amount() == 2000);
}

TEST_CASE_FIXTURE(Farm, "flows combine with when_any and when_all") {
    spawn([&](Script&) -> Process {
        const auto [moved, is_low] = co_await when_any(flow(300, from(tank), at_most(100)), falls_to(tank, 50));
        note(is_low && !moved ? "low" : "moved");
        co_await when_all(flow(200, through(pump)), flow(600, through(pump), into(hold)));
        note("both");
    });
    sim.run();
    CHECK(log == "low@2.5 both@4.5 ");
    CHECK(tank.amount() == 50);
}

TEST_CASE_FIXTURE(Farm, "an interrupt holds a flow") {
    Script& ship = mover("ship", flow(1000, into(hold), through(pump)));
    mover("other", flow(1000, through(pump)));
    ship.interrupt(1);
    ship.proceed(5);
    sim.run();
    CHECK(log == "other@3 ship@7 ");
}

TEST_CASE_FIXTURE(Farm, "process control ends a flow") {
    Script& ship = mover("ship", flow(1000, into(hold), through(pump)));
    mover("other", flow(1000, through(pump)));
    SUBCASE("resume") {
        at(1, [&] { ship.resume(); });
    }
    SUBCASE("cancel") {
        at(1, [&] { ship.cancel(); });
    }
    SUBCASE("finish") {
        at(1, [&] { ship.finish(); });
    }
    SUBCASE("destroy") {
        at(1, [&] { ship.destroy(); });
    }
    sim.run_until(20);
    CHECK(log == Has{"other@3 "});
    CHECK(hold.amount() == 200);
}

TEST_CASE_FIXTURE(Farm, "a pre-emption pauses a flow") {
    Resource arm{sim, "arm"};
    spawn([&](Script&) -> Process {
        const Claim claim = co_await arm.claim();
        co_await flow(800, into(hold), through(pump));
        note("done");
    });
    spawn(
        [&](Script&) -> Process {
            const Resource::Outage repair = arm.take_away();
            co_await advance(3);
            CHECK(hold.amount() == 400);
        },
        1);
    sim.run();
    CHECK(log == "done@5 ");
}

TEST_CASE("levels, conduits, flows and their simulation may be destroyed in any order") {
    for (int first = 0; first < 4; ++first) {
        auto sim = std::make_unique<Simulation>();
        sim->print_warnings(false);
        auto source = std::make_unique<Level>(*sim, "source", 100, 100);
        auto pump = std::make_unique<Conduit>(*sim, "pump", 10);
        Level sink{*sim, "sink"};
        std::optional handle = start_flow(*sim, flow(80, from(*source), into(sink), through(*pump)));
        start_process(*sim, [&]() -> Process { co_await when_any(flow(80, through(*pump)), falls_to(*source, 1)); });
        sim->run_until(2);
        if (first == 0) sim.reset();
        if (first == 1) source.reset();
        if (first == 2) pump.reset();
        if (first == 3) handle.reset();
        if (sim) sim->run_until(4);
        CHECK(sink.amount() == (first == 3 ? 20 : 10));
        if (handle) CHECK(handle->bottlenecks().front().limit == "pump");
    }
}

struct Discharger : SimElement {
    Discharger(Level& its_tank, Conduit& its_pump) : tank(its_tank), pump(its_pump) {}
    Process process() override {
        while (true) {
            const double tonnes = co_await receive(orders);
            co_await flow(tonnes, from(tank), through(pump));
            send(done, now());
        }
    }
    Level& tank;
    Conduit& pump;
    Inbox<double> orders{sim(), "orders"};
    Outbox<double> done{sim(), "done"};
};

TEST_CASE_FIXTURE(Farm, "a flow behind the adapter shares a pump and a level with flows outside") {
    auto& adapted = devs::start<Adapted<Discharger>>(sim, "discharger", tank, pump);
    Outbox<double> orders{sim, "orders"};
    Inbox<double> done{sim, "done"};
    devs::connect(orders, adapted->orders);
    devs::connect(adapted->done, done);
    // The two share 300 an hour. The tank runs empty, so the 700 are its 300 and 4 hours of supply.
    mover("outside", flow(100, through(pump)));
    endless(into(tank), through(pump), at_most(100), Priority{-1});
    spawn([&](Script&) -> Process {
        send(orders, 700.0);
        note(format_number(co_await receive(done)));
    });
    sim.run_until(10);
    CHECK(log == "outside@0.6666666667 4@4 ");
}

TEST_CASE_FIXTURE(Farm, "bad flows are refused, with the cure") {
    CHECK(error_of([&] { static_cast<void>(flow(-1, at_most(1))); }) == Has{"cannot move -1; give an amount"});
    CHECK(error_of([&] { static_cast<void>(flow(1, from(tank, 0.6), from(hold, 0.3))); }) == Has{"add up to 0.9"});
    CHECK(error_of([&] { static_cast<void>(flow(1, into(tank, 60), into(hold, 40))); }) == Has{"such as 0.6 for 60%"});
    CHECK(error_of([&] { static_cast<void>(flow(1, at_most(-5))); }) == Has{"cannot be -5"});
    CHECK(error_of([&] { pump.set_capacity(std::nan("")); }) == Has{"give a rate of 0 or more"});
    Simulation other;
    CHECK(error_of([&] { start_flow(other, flow(1, through(pump))); }) == Has{"another simulation"});

    const Flow fine = endless(from(hold), through(pump));
    CHECK(error_of([&] { endless(into(hold)); }) == Has{"nothing limits the rate of the flow into hold"});
    CHECK(fine.rate() == 0);
    CHECK(error_of([&] { endless(from(hold)), hold.try_put(1); }) == Has{"flow_test.cpp"});
}

TEST_CASE_FIXTURE(Farm, "a flow that stands still is named, unless it is between two usual stops") {
    mover("never", flow(1000, from(tank), through(pump)));
    sim.run_until(0.8);
    at(100, [] {});
    CHECK(warnings().empty());
    sim.run_until(50);
    CHECK(warnings() == Has{"it lacks cargo in tank"});
    CHECK(warnings() == Has{"since t=0.75, with 700 left"});
    CHECK(tank.try_put(100));
    sim.run_until(99);
    CHECK(warnings().empty());
}

TEST_CASE_FIXTURE(Farm, "a C++ condition on a moving amount gets a warning") {
    endless(into(tank), at_most(100));
    spawn([&](Script&) -> Process { co_await advance_until([&] { return tank.amount() >= 500; }, tank); });
    sim.run();
    CHECK(warnings() == Has{"reads tank, which moves between events, so the wait may end late; wait for rises_to()"});
}

TEST_CASE_FIXTURE(Farm, "the trace, the snapshot and the recording show rates, slopes and bottlenecks") {
    std::ostringstream trace;
    sim.trace_to(trace);
    mover("done", flow(1000, from(tank), into(hold), through(pump)));
    endless(into(tank), at_most(100));
    sim.run_until(0.5);
    std::string shown;
    for (const Snapshot::Variable& one : sim.snapshot().variables.first) shown += one.name + ": " + one.value + "\n";
    CHECK(shown == Has{"tank: 150 of 1000, falling at a rate of 300\n"});
    CHECK(shown == Has{"pump: rate 400 of 400\n"});
    CHECK(shown == Has{"flow from tank into hold through pump: rate 400, limited by pump; moved 200 of 1000\n"});
    sim.run_until(7);
    CHECK(trace.str() == Has{"through pump at a rate of 100, limited by the empty tank, since tank has run empty"});
    CHECK(trace.str() == Has{"has moved 1000 from tank into hold through pump"});
}

TEST_CASE("a recording has the levels as slopes, and a table of what held the flows back") {
    const Model model{[](Simulation& sim) {
        Level tank{sim, "tank", 1000, 300};
        Conduit pump{sim, "pump", 400};
        start_flow(sim, flow(forever, into(tank), at_most(100)));
        start_process(sim, [&]() -> Process { co_await flow(1000, from(tank), through(pump)); });
        sim.run_until(9);
        return Figures{};
    }};
    const Recording recording = record(model, 1);
    REQUIRE(recording.ramps.size() == 1);
    std::string corners;
    for (const auto [time, value] : recording.ramps[0].steps) corners += fmt::format("{}:{} ", time, value);
    CHECK(corners == "0:300 1:0 7:0 9:200 ");
    REQUIRE(recording.tables.size() == 1);
    std::string rows;
    for (const auto& row : recording.tables[0].rows) rows += row[2] + " " + row[3] + " " + row[4] + "; ";
    CHECK(rows == Has{"the empty tank 6.0 85.7%; pump 1.0 14.3%; "});
    REQUIRE(recording.lanes.size() == 1);
    CHECK(recording.lanes[0].spans.front().activity == Activity::working);
}

TEST_CASE_FIXTURE(Farm, "amounts do not drift over a million changes") {
    // Cargo goes round through three levels, which often run empty or full, far from time 0.
    Level small{sim, "small", 0.7, 0.3};
    const std::array flows{endless(from(tank), into(small), through(pump)),
                           endless(from(small), into(hold), at_most(1)),
                           endless(from(hold), into(tank), through(pump), at_most(1))};
    const unsigned changes = support::cases(1'000'000, 20'000);
    spawn(
        [&](Script&) -> Process {
            Stream draws = sim.stream("draws");
            for (unsigned change = 0; change < changes; ++change) {
                flows.at(change % 3).set_limit(draws.uniform(0, 300));
                co_await advance(draws.exponential(0.3));
            }
            sim.stop();
        },
        1e5);
    sim.run();
    CHECK(tank.amount() + small.amount() + hold.amount() == near(300.3, 1e-9));
    CHECK(std::abs(flows[1].moved() - flows[2].moved() - hold.amount()) < 1e-14 * flows[1].moved());
    CHECK(sim.statistics().at("small.starved_time") > 0.01 * changes);
}

TEST_CASE_FIXTURE(Farm, "a level holds exactly what was moved, however often the rate changed") {
    spawn(
        [&](Script&) -> Process {
            for (int round = 0; round < 200; ++round) {
                co_await flow(777.7, into(hold), through(pump));
                REQUIRE(hold.amount() == 777.7);
                co_await flow(777.7, from(hold), through(pump));
                REQUIRE(hold.amount() == 0);
            }
            sim.stop();
        },
        1e6);
    spawn(
        [&](Script&) -> Process {
            for (Stream draws = sim.stream("draws");; pump.set_capacity(draws.uniform(1, 900)))
                co_await advance(draws.exponential(0.1));
        },
        1e6);
    CHECK(sim.run_until(2e6) == Ending::stopped);
}

}  // namespace flow_test
