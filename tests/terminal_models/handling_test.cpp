// Machines that handle a job's cargo as a flow, against hand calculations.
#include <hawser/flows.hpp>
#include <hawser/terminal_models/bulk/storage/yard.hpp>
#include <hawser/terminal_models/port.hpp>
#include <random>
#include "support/script.hpp"

using namespace hawser;
using namespace hawser::port;
using namespace support;

namespace {

/// A machine whose turn is written in the test.
struct Scripted : Machine {
    using Steps = std::function<Process(Scripted&, Job&)>;
    Scripted(const char* name, double tonnes_an_hour, Time setup_time, Steps of_turn)
        : Machine(name, tonnes_an_hour, setup_time), steps(std::move(of_turn)) {}
    using Machine::handle, Machine::pause, Machine::set_up, Machine::work;

    Process process() override {
        while (true) {
            Job& job = co_await next_job();
            co_await steps(*this, job);
            job.done(*this);
        }
    }
    Steps steps;
};

Scripted::Steps by_hatch(int hatches, Time shifting) {
    return [=](Scripted& machine, Job& job) -> Process {
        co_await machine.set_up();
        const double per_hatch = job.turn_of(machine).tonnes / hatches;
        for (int hatch = 0; hatch < hatches; ++hatch) {
            if (hatch > 0) co_await advance(shifting);
            co_await machine.handle(per_hatch);
        }
    };
}

struct Chain : World {
    Loader& loader = sim.create<Loader>("loader", 1000, 1);
    Machine& feeder = sim.create<Machine>("feeder", 2000, 0.5);

    template <class... Equipment>
    Job& job_of(Equipment&&... equipment) {
        Job& job = sim.create<Job>();
        (job.use(equipment), ...);
        return job;
    }
    /// Notes the end of the job.
    void start(Job& job, Time time = 0) {
        job.start(time);
        spawn([this, &job](Script&) -> Process {
            co_await end_of(job);
            ends.push_back(sim.now());
        });
    }
    template <class... Equipment>
    void move(double tonnes, Equipment&&... equipment) {
        Job& job = job_of(equipment...);
        job.move(tonnes);
        start(job);
    }
    /// Runs for 20 hours, and gives the end of the only job.
    Time end() {
        sim.run_until(20);
        REQUIRE(ends.size() == 1);
        return ends.front();
    }
    static Time hours_at_work(const Machine& machine) { return 20 * machine.utilisation(); }

    std::vector<Time> ends;
};

}  // namespace

TEST_CASE_FIXTURE(Chain, "handling: a rate changes in mid-job") {
    move(4000, loader, feeder);
    SUBCASE("to a lower rate") {
        at(3, [&] { loader.set_rate(500); });
        CHECK(end() == near(3 + 4));
        CHECK(loader.current_rate() == 500);
        CHECK(loader.rate == 1000);
        CHECK(hours_at_work(feeder) == near(6.5));
    }
    SUBCASE("to a rate above that of the other machine") {
        at(3, [&] { loader.set_rate(8000); });
        CHECK(end() == near(3 + 1));
    }
    SUBCASE("during the set-up") {
        at(0.75, [&] { feeder.set_rate(800); });
        CHECK(end() == near(1 + 5));
    }
    SUBCASE("to 0 and back") {
        at(2, [&] { feeder.set_rate(0); });
        at(6, [&] { feeder.set_rate(500); });
        CHECK(end() == near(6 + 6));
    }
    SUBCASE("with a breakdown at the end that was first planned") {
        at(3, [&] { loader.set_rate(500); });
        at(5, [&] { feeder.break_down(); });
        at(6, [&] { loader.set_rate(250); });
        at(8, [&] { feeder.repair(); });
        CHECK(end() == near(8 + 4));
        CHECK(loader.halted() == near(3.0 / 20));
        CHECK(hours_at_work(loader) == near(9));
    }
    CHECK(loader.tonnes() == 4000);
    CHECK(feeder.tonnes() == 4000);
}

TEST_CASE_FIXTURE(Chain, "handling: a job that is planned at a rate of 0 waits for a higher rate") {
    loader.set_rate(0);
    move(1000, loader, feeder);
    at(4, [&] { loader.set_rate(500); });
    CHECK(end() == near(6));
}

TEST_CASE_FIXTURE(Chain, "handling: no cargo, and an unlimited rate, take only the set-up") {
    SUBCASE("no cargo") { move(0, loader, feeder); }
    SUBCASE("an unlimited rate") { move(500, sim.create<Machine>("chute", forever, 1)); }
    CHECK(end() == 1);
}

TEST_CASE_FIXTURE(Chain, "handling: a wait between hatches stops the whole job") {
    auto& hatches = sim.create<Scripted>("hatches", 1000, 1, by_hatch(7, 0.5));
    Level hold{sim, "hold"};
    move(1000, hatches, feeder, into(hold));
    sim.run_until(1.5);
    CHECK(hold.amount() == near(1000.0 / 7));
    CHECK(end() == near(1 + 1 + 3));
    CHECK(hold.amount() == near(1000));
    CHECK(hatches.tonnes() == 1000);
    CHECK(hours_at_work(feeder) == near(4.5));
}

TEST_CASE_FIXTURE(Chain, "handling: the clean-up is slower, and the efficiency applies to it too") {
    auto& grab = sim.create<Scripted>("grab", 1000, 0, [](Scripted& machine, Job& /*job*/) -> Process {
        co_await machine.handle(1500);
        co_await machine.handle(500, 200);
    });
    Job& job = sim.create<Job>(0.5);
    job.use(grab);
    job.move(2000);
    start(job);
    CHECK(end() == near(3 + 5));
}

TEST_CASE_FIXTURE(Chain, "handling: a wait that is cut short stops the cargo") {
    auto& grab = sim.create<Scripted>("grab", 1000, 0, [](Scripted& machine, Job& /*job*/) -> Process {
        co_await machine.handle(4000);
        co_await advance(2);
        co_await machine.handle(3000);
    });
    move(4000, grab);
    at(1, [&] { grab.resume(); });
    CHECK(end() == near(6));
}

TEST_CASE_FIXTURE(Chain, "handling: an interrupt of a machine holds the cargo") {
    move(4000, loader, feeder);
    feeder.interrupt(2);
    at(3, [&] { loader.break_down(); });
    at(4, [&] { loader.repair(); });
    feeder.proceed(5);
    CHECK(end() == near(5 + 3));
}

TEST_CASE_FIXTURE(Chain, "handling: machines side by side add their rates") {
    Machine& crane = sim.create<Machine>("crane", 1000);
    SUBCASE("and divide the rest anew when a rate changes") {
        Machine& other = sim.create<Machine>("other", 1000);
        move(8000, std::vector{&crane, &other});
        at(2, [&] { other.set_rate(3000); });
        CHECK(end() == near(3));
        CHECK(crane.tonnes() == near(3000));
        CHECK(other.tonnes() == near(5000));
    }
    SUBCASE("and one stands still for a time") {
        Machine& other = sim.create<Machine>("other", 1000);
        move(8000, std::vector{&crane, &other});
        at(1, [&] { other.set_rate(0); });
        at(3, [&] { other.set_rate(1000); });
        CHECK(end() == near(5));
        CHECK(crane.tonnes() == near(5000));
        CHECK(other.tonnes() == near(3000));
    }
    SUBCASE("and one goes on while the other shifts") {
        // At 3, the crane has 1,000 t left and the other its last hatch of 2,000 t, which they share.
        Machine& other = sim.create<Scripted>("other", 1000, 0, by_hatch(2, 1));
        move(8000, std::vector{&crane, &other});
        CHECK(end() == near(4.5));
        CHECK(crane.tonnes() == near(4500));
        CHECK(other.tonnes() == near(3500));
    }
    SUBCASE("and share a belt that is slower") {
        Machine& other = sim.create<Machine>("other", 3000);
        Belt belt{sim, "belt", 2000};
        move(8000, std::vector{&crane, &other}, belt);
        CHECK(end() == near(4));
        CHECK(other.tonnes() == 6000);
    }
}

TEST_CASE_FIXTURE(Chain, "handling: a machine that takes over sets up when the one before has finished") {
    Machine& second = sim.create<Machine>("second", 500, 0.25);
    Job& job = job_of(loader);
    job.move(2000, &feeder);
    job.move(1000, &second);
    start(job);
    at(2, [&] { feeder.set_rate(250); });  // So its turn ends at 6, and not at 3.
    SUBCASE("without a breakdown") {
        sim.run_until(2.5);
        CHECK(job.work() == near(8.25));
        CHECK(job.turns()[2].from == near(6));
        CHECK(end() == near(8.25));
    }
    SUBCASE("with a breakdown before its turn") {
        at(4, [&] { second.break_down(); });
        at(5, [&] { second.repair(); });
        CHECK(end() == near(9.25));
        CHECK(feeder.halted() == near(1.0 / 20));
        CHECK(second.halted() == 0);
    }
    CHECK(hours_at_work(feeder) == near(5.5));
    CHECK(hours_at_work(second) == near(2.25));
    CHECK(second.tonnes() == 1000);
}

TEST_CASE_FIXTURE(Chain, "handling: rate_of is asked when a machine begins, and after set_rate") {
    double factor = 1;
    Job& job = sim.create<Job>();
    job.rate_of = [&](const Machine& machine) { return factor * machine.current_rate(); };
    job.use(loader);
    job.move(2000);
    CHECK(job.work() == 3);
    start(job, 1);
    at(0.5, [&] { factor = 0.5; });
    at(3, [&] { factor = 0.25; });  // Nothing asks until 4.
    at(4, [&] { loader.set_rate(1000); });
    CHECK(end() == near(4 + 4));
}

TEST_CASE_FIXTURE(Chain, "handling: a transfer fills a pile as it goes, and waits for room") {
    bulk::Pile pile{sim, "pile", 3000};
    spawn([&](Script&) -> Process {
        co_await transfer(4000, loader, feeder, into(pile), at_most(500));
        ends.push_back(sim.now());
    });
    at(10, [&] { pile.try_get(2000); });
    sim.run_until(4);
    CHECK(pile.amount() == near(1500));
    CHECK(end() == near(12));
    CHECK(pile.amount() == near(2000));
}

TEST_CASE_FIXTURE(Chain, "handling: jobs share a conduit") {
    Conduit trunk{sim, "trunk", 1200};
    move(1200, loader, through(trunk));  // 600 t/h from 1 to 3.
    move(3000, feeder, through(trunk));  // 600 t until 1, 1,200 t until 3, and then the rest in an hour.
    sim.run();
    REQUIRE(ends.size() == 2);
    CHECK(ends[0] == near(3));
    CHECK(ends[1] == near(4));
    CHECK(trunk.moved() == near(4200));
}

TEST_CASE_FIXTURE(Chain, "handling: a machine that keeps its own time does not slow the others") {
    Time delay = 0;
    auto& timed = sim.create<Scripted>("timed", 1000, 1, [&delay](Scripted& machine, Job& job) -> Process {
        const Turn& turn = job.turn_of(machine);
        if (delay > 0) co_await advance(delay);
        co_await job.wait_for(turn);
        co_await machine.work(turn.setup());
        co_await machine.work(turn.transfer() / 2);
        co_await machine.pause(0.5);
        co_await machine.work(turn.transfer() / 2);
    });
    SUBCASE("in a chain that fills a level") {
        Level hold{sim, "hold"};
        move(4000, timed, feeder, into(hold));
        sim.run_until(3.25);
        CHECK(hold.amount() == near(2000));
        CHECK(end() == 5.5);
        CHECK(hours_at_work(feeder) == near(4.5));
    }
    SUBCASE("after a wait of its own") {
        delay = 1.5;
        move(4000, timed, feeder);
        CHECK(end() == 7);
        CHECK(hours_at_work(feeder) == near(4.5));
    }
    SUBCASE("when it takes over") {
        Job& job = job_of(loader);
        job.move(1000, &feeder);
        job.move(2000, &timed);
        start(job);
        CHECK(end() == 5.5);
        CHECK(hours_at_work(loader) == near(5));
    }
}

TEST_CASE_FIXTURE(World, "handling: at its finish, a vehicle's job tells what happened, and the stock has changed") {
    bulk::Yard yard{sim, "yard", {}};
    Quay quay{sim, "quay", Side::outbound};
    Berth near_berth{sim, "near"};
    Berth far_berth{sim, "far"};
    Belt belt{sim, "belt", forever, 0.5};
    auto& loader = sim.create<Loader>("loader", 1000, 1);
    yard.add_customer({.name = "a", .stock = 10'000});
    for (const char* const name : {"first", "second"}) yard.add_reclaimer(sim.create<Machine>(name, 2000, 0.25));
    quay.add(near_berth);
    quay.add(far_berth);
    quay.add(loader, {&near_berth}, &belt);
    quay.add(sim.create<Loader>("spare", 1000), {&far_berth});
    quay.patience = 5;
    quay.listeners.emplace_back([&](const Vehicle& ship, Step step) {
        if (step == Step::berth) note(ship.berth().name());
        if (step != Step::finish || ship.visit.number != 1) return;
        note("finish");
        CHECK(ship.job().work() == near(10));
        CHECK(ship.job().turns()[0].until == near(10));
        CHECK(ship.job().turns()[1].from == 0.75);
        CHECK(ship.job().turns()[1].until == near(10));
        CHECK(yard.tonnes() == 6000);
    });
    sim.create<Dispatcher>(yard, std::vector{&quay});
    sim.create<Ship>(quay, 3000).start(0);
    sim.create<Ship>(quay, 1000).start(1);  // Waits for the near berth, until the loader slows down.
    sim.run_until(1.5);
    CHECK(near_berth.due_free == 4.5);
    at(2, [&] { loader.set_rate(250); });
    sim.run_until(10.25);
    CHECK(near_berth.due_free == near(10.5));
    CHECK(yard.tonnes() == 9000);
    sim.run();
    CHECK(log == "near@0 far@2 finish@10.5 ");
}

TEST_CASE("handling: whatever befalls its machines, a job moves exactly its load") {
    for (unsigned seed = 0; seed < 2000; ++seed) {
        CAPTURE(seed);
        std::mt19937 random{seed};
        const auto up_to = [&](unsigned most) { return static_cast<int>(random() % (most + 1)); };
        const Time begins = seed % 2 == 0 ? 0 : 8000.1;
        Chain chain;
        Level hold{chain.sim, "hold"};
        std::vector<Machine*> machines;
        for (const char* const name : {"a", "b", "c", "first", "second"}) {
            const double rate = 300.0 * (1 + up_to(5));
            const Time setup = 0.1 * up_to(3);
            const int hatches = 1 + up_to(3);
            machines.push_back(&chain.sim.create<Scripted>(name, rate, setup, by_hatch(hatches, 0.1 * up_to(2))));
        }
        Job& job = chain.job_of(std::span{machines}.first(3));
        if (seed % 3 > 0) job.use(into(hold));
        for (const std::size_t in_turn : {3U, 4U, 3U}) job.move(1000, machines[in_turn]);
        chain.start(job, begins);
        for (int change = 0; change < 8; ++change) {
            Machine* const machine = machines[random() % machines.size()];
            const Time from = begins + (0.1 * up_to(50));
            const Time until = from + (0.1 * up_to(10));
            const double rate = 100.0 * (1 + up_to(20));
            const bool breaks = change % 2 == 0;
            chain.at(from, [=] { breaks ? machine->break_down() : machine->set_rate(0); });
            chain.at(until, [=] { breaks ? machine->repair() : machine->set_rate(rate); });
        }
        chain.sim.run();
        REQUIRE(chain.ends.size() == 1);
        CHECK(hold.amount() == near(seed % 3 > 0 ? 3000 : 0));
        CHECK(machines[0]->tonnes() + machines[1]->tonnes() + machines[2]->tonnes() == near(3000));
        CHECK(machines[3]->tonnes() == 2000);
    }
}

TEST_CASE_FIXTURE(Chain, "handling: mistakes are named") {
    sim.print_warnings(false);
    const auto failure_of = [&](Scripted::Steps steps) {
        move(1000, sim.create<Scripted>("grab", 1000, 0, std::move(steps)));
        return failure();
    };
    SUBCASE("too much") {
        CHECK(failure_of([](Scripted& grab, Job&) -> Process {
                  co_await grab.handle(600);
                  co_await grab.handle(600);
              }) == Has{"cannot handle 600 t, since its turn has 400 t left"});
    }
    SUBCASE("too little") {
        CHECK(failure_of([](Scripted& grab, Job&) { return grab.handle(600); }) ==
              Has{"grab is done with 400 t of its turn left; let it handle those"});
    }
    SUBCASE("no rate") {
        CHECK(failure_of([](Scripted& grab, Job&) { return grab.handle(600, 0); }) == Has{"at a rate above 0"});
    }
    SUBCASE("both forms") {
        CHECK(failure_of([](Scripted& grab, Job&) -> Process {
                  co_await grab.work(1);
                  co_await grab.handle(1000);
              }) == Has{"begin the turn with set_up()"});
    }
    SUBCASE("no job") {
        auto& idle = sim.create<Scripted>("idle", 1000, 0, by_hatch(1, 0));
        spawn([&](Script&) { return idle.set_up(); });
        CHECK(failure() == Has{"set_up() needs a job; co_await next_job() first"});
    }
    SUBCASE("bad rates") {
        for (const double rate : {-1.0, std::nan("")})
            CHECK(error_of<ModelError>([&] { loader.set_rate(rate); }) == Has{"give 0 t/h or more"});
        Job& job = sim.create<Job>();
        job.rate_of = [](const Machine&) { return -1.0; };
        CHECK(error_of<std::logic_error>([&] { job.use(loader); }) == Has{"rate_of gives -1 for loader"});
        job.destroy();
    }
}

TEST_CASE_FIXTURE(World, "handling: a flow that is near its planned end ends exactly then, in its turn") {
    at(0.3, [&] { note("earlier"); });
    spawn(
        [&](Script&) -> Process {
            const auto cargo = flow(0.2, at_most(1));
            cargo.set_planned_end(0.3);
            co_await cargo;
            CHECK(sim.now() == 0.3);
            note("flow");
        },
        0.1);
    sim.run();
    CHECK(log == "earlier@0.3 flow@0.3 ");
}
