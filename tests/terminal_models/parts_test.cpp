// The parts by themselves, against hand calculations.
#include <hawser/experiments.hpp>
#include <hawser/terminal_models/bulk/storage/yard.hpp>
#include <hawser/terminal_models/port.hpp>
#include <random>
#include "support/script.hpp"

using namespace hawser;
using namespace hawser::port;
using namespace support;
using bulk::Pile, bulk::Reclaimer, bulk::Yard;

namespace {

struct Works : World {
    Loader& loader = sim.create<Loader>("loader", 1000, 1);
    Reclaimer& reclaimer = sim.create<Reclaimer>("reclaimer", 500, 0.25);

    template <class... Equipment>
    void move(const char* what, Time time, double tonnes, Equipment&... equipment) {
        spawn(
            [=, this, &equipment...](Script&) -> Process {
                co_await transfer(tonnes, equipment...);
                note(what);
            },
            time);
    }
};

/// Ships of 1,000 t take an hour.
struct Harbour : World {
    Yard yard{sim, "yard", {}};
    Quay quay{sim, "quay", Side::outbound};
    Berth berth{sim, "berth", 100'000};
    Loader& loader = sim.create<Loader>("loader", 1000);
    Dispatcher& dispatcher = sim.create<Dispatcher>(yard, std::vector{&quay});

    explicit Harbour(double stock = 1e6) {
        yard.add_customer({.name = "a", .stock = stock});
        yard.add_reclaimer(sim.create<Reclaimer>("reclaimer", 1000));
        quay.add(berth);
        quay.add(loader);
        quay.listeners.emplace_back([this](const Vehicle& ship, Step step) {
            if (step == Step::berth) note(std::to_string(ship.visit.number));
        });
    }
    Ship& ship(Time time, double tonnes) {
        Ship& made = sim.create<Ship>(quay, tonnes);
        made.start(time);
        return made;
    }
    Pile& pile() { return *yard.customers()[0].plots[0]; }
};

}  // namespace

TEST_CASE_FIXTURE(Works, "set-ups end together, cargo flows at the lowest rate, and a job waits for all that it uses") {
    Belt belt{sim, "belt", 400, 0.5};
    move("first", 0, 1000, loader, reclaimer, belt);  // 1 + 2.5 + 0.5
    move("second", 1, 1000, reclaimer);               // 0.25 + 2
    sim.run_until(10);
    CHECK(log == "first@4 second@6.25 ");
    const Figures figures = sim.statistics();
    CHECK(figures.at("loader.utilisation") == near(0.35));
    CHECK(figures.at("loader.booked") == near(0.4));
    CHECK(figures.at("reclaimer.utilisation") == near(0.275 + 0.225));
    CHECK(figures.at("reclaimer.tonnes") == 2000);
    CHECK(figures.warnings().empty());
}

TEST_CASE_FIXTURE(Works, "a breakdown of one machine halts all of its job, but not work that ends at that moment") {
    move("halted", 0, 1000, loader, reclaimer);
    move("spared", 10, 1000, loader);
    move("delayed", 13, 1000, loader);
    for (const Time time : {2.0, 2.5}) at(time, [&] { reclaimer.break_down(); });
    for (const Time time : {3.0, 4.0}) at(time, [&] { reclaimer.repair(); });
    at(12, [&] { loader.break_down(); });
    at(15, [&] { loader.repair(); });
    sim.run_until(20);
    CHECK(log == "halted@5 spared@12 delayed@17 ");
    CHECK(loader.halted() == near(0.1));
    CHECK(loader.utilisation() == near(0.35));
    CHECK(error_of<ModelError>([&] { loader.repair(); }) == Has{"needs a break_down()"});
}

TEST_CASE_FIXTURE(Works, "a machine can have two turns in one job") {
    Reclaimer& other = sim.create<Reclaimer>("other", 1000, 0.5);
    Job& job = sim.create<Job>();
    job.use(loader);
    job.move(500, &reclaimer);  // until 1 + 1
    job.move(1000, &other);     // + 0.5 + 1
    job.move(250, &reclaimer);  // + 0.25 + 0.5
    job.start();
    sim.run();
    CHECK(sim.now() == 4.25);
    CHECK(reclaimer.utilisation() == near(2 / 4.25));
    CHECK(reclaimer.tonnes() == 750);
    CHECK(loader.tonnes() == 1750);
}

TEST_CASE_FIXTURE(Works, "a machine that takes longer than planned holds up its job, and counts as halted while late") {
    struct Slow : Loader {
        using Loader::Loader;
        Process process() override {
            Job& job = co_await next_job();
            co_await work(job.turn_of(*this).transfer() + 4);
            job.done(*this);
            co_await advance();
        }
    };
    Slow& slow = sim.create<Slow>("slow", 1000);
    move("done", 0, 500, slow, reclaimer);
    at(3, [&] { reclaimer.break_down(); });
    at(5, [&] { reclaimer.repair(); });
    sim.run_until(10);
    CHECK(log == "done@7 ");
    CHECK(slow.halted() == near(0.2));
    CHECK(reclaimer.halted() == 0);
}

TEST_CASE_FIXTURE(Works, "a pause stops the whole job, so the pauses of two machines add up") {
    struct Eater : Machine {
        double share;
        Eater(const char* name, double at_share) : Machine(name, 1000), share(at_share) {}
        Process process() override {
            while (true) {
                Job& job = co_await next_job();
                const Time hours = job.turn_of(*this).transfer();
                co_await work(share * hours);
                co_await pause(1);
                co_await work((1 - share) * hours);
                job.done(*this);
            }
        }
    };
    Eater& early = sim.create<Eater>("early", 0.25);
    Eater& late = sim.create<Eater>("late", 0.75);
    move("done", 0, 4000, early, late);
    Time stopped = 2;
    SUBCASE("alone") {}
    SUBCASE("and a breakdown that outlasts one") {
        at(1.5, [&] { late.break_down(); });
        at(4, [&] { late.repair(); });
        stopped = 4;
    }
    sim.run_until(10);
    CHECK(log == "done@" + format_number(4 + stopped) + " ");
    for (const Eater* const machine : {&early, &late}) {
        CHECK(machine->utilisation() == near(0.4));
        CHECK(machine->halted() == near(stopped / 10));
    }
}

TEST_CASE("a ship that gives up, before or after its call, frees all that it had") {
    struct Fickle : Ship {
        using Ship::Ship;
        Process process() override {
            arrive();
            if (const bool called = co_await within(1, be_called()); called) co_await advance(2);
            depart();
        }
    };
    Harbour harbour{1000};
    harbour.sim.create<Fickle>(harbour.quay, 1000).start(0);
    harbour.sim.create<Fickle>(harbour.quay, 1000).start(0.5);
    harbour.ship(0.75, 1000);
    harbour.sim.run();
    CHECK(harbour.log == "3@2 ");
    CHECK(harbour.sim.statistics().at("quay.gave_up") == 2);
    CHECK(harbour.sim.statistics().at("quay.tonnes") == 1000);
}

TEST_CASE_FIXTURE(Works, "breakdowns take their share of the time") {
    sim.create<Breakdowns>(loader, Distribution::exponential(9), Distribution::exponential(1));
    move("done", 0, 9e7, loader);
    sim.run_until(50'000);
    CHECK(loader.halted() == near(0.1, 0.05));
}

TEST_CASE_FIXTURE(Harbour, "the dispatcher notices what others do to its berths and queue") {
    Resource::Outage dredging = berth.take_away();
    ship(1, 1000);
    Ship& impatient = ship(2, 1000);
    Ship& diverted = ship(3, 1000);
    ship(4, 1000);
    at(5, [&] { impatient.destroy(); });
    at(5, [&] { diverted.leave(quay.waiting); });
    at(10, [&] { dredging.end(); });
    at(20, [&] { diverted.enter(quay.waiting); });
    sim.run();
    CHECK(log == "1@10 4@11 3@20 ");
}

TEST_CASE("the dispatcher sees cargo that is put straight on a pile") {
    Harbour harbour{0};
    harbour.ship(0, 3000);
    for (const Time time : {2, 4, 6}) harbour.at(time, [&] { harbour.pile().try_put(1000); });
    harbour.sim.run();
    CHECK(harbour.log == "1@6 ");
    CHECK(harbour.yard.tonnes() == 0);
}

TEST_CASE("in a long queue, the first that the stock suffices for is served") {
    Harbour harbour{0};
    std::mt19937 random{5};
    std::vector<std::pair<int, unsigned long>> queue;
    std::string expected;
    unsigned long stock = 0;
    for (int number = 1; number <= 2000; ++number) {
        const Time time = 10.0 * number;
        const unsigned long lot = random() % 40;
        queue.emplace_back(number, 1 + (random() % 100));
        harbour.ship(time, static_cast<double>(queue.back().second));
        harbour.at(time, [&harbour, lot] { harbour.pile().try_put(static_cast<double>(lot)); });
        stock += lot;
        for (auto at = queue.begin();
             (at = std::ranges::find_if(queue, [&](auto ship) { return ship.second <= stock; })) != queue.end();) {
            expected += std::to_string(at->first) + " ";
            stock -= at->second;
            queue.erase(at);
        }
    }
    std::string order;
    harbour.quay.listeners = {[&](const Vehicle& ship, Step step) {
        order += step == Step::berth ? std::to_string(ship.visit.number) + " " : "";
    }};
    harbour.sim.print_warnings(false);
    harbour.sim.run();
    CHECK(queue.size() > 500);
    CHECK((order == expected));
}

TEST_CASE_FIXTURE(World, "own rules: a customer waits for its preferred berth, and another customer overtakes") {
    struct Preferring : Dispatcher {
        using Dispatcher::Dispatcher;
        [[nodiscard]] Berth* berth_for(const Quay& quay, const Visit& visit) const override {
            if (visit.customer == 0) return Dispatcher::berth_for(quay, visit);
            return quay.is_open(*quay.berths()[1]) ? quay.berths()[1] : nullptr;
        }
    };
    Yard yard{sim, "yard", {}};
    Quay quay{sim, "quay", Side::outbound};
    Berth north{sim, "north"};
    Berth south{sim, "south"};
    for (Berth* const berth : {&north, &south}) {
        yard.add_customer({.name = berth->name(), .stock = 1e6});
        yard.add_reclaimer(sim.create<Reclaimer>(berth->name() + "_reclaimer", 1000));
        quay.add(*berth);
        quay.add(sim.create<Loader>(berth->name() + "_loader", 1000), {berth});
    }
    quay.listeners.emplace_back([this](const Vehicle& ship, Step step) {
        if (step == Step::berth) note(std::to_string(ship.visit.number) + ship.berth().name());
    });
    sim.create<Preferring>(yard, std::vector{&quay});
    sim.create<Ship>(quay, 4000, 1U).start(0);  // Has the south berth until 4.
    sim.create<Ship>(quay, 1000, 1U).start(1);  // Passes up the north berth from 1 to 2; then both are taken.
    sim.create<Ship>(quay, 2000, 0U).start(2);
    sim.run();
    CHECK(log == "1south@0 3north@2 2south@4 ");
    CHECK(quay.waits()[Lack::turn] == 1);
    CHECK(quay.waits()[Lack::berth] == 2);
}

TEST_CASE_FIXTURE(Harbour, "own rules: a waiting ship gets a berth that it did not fit, or that did not exist") {
    struct Dredged : Berth {
        using Berth::Berth;
        [[nodiscard]] bool fits(const Visit& /*visit*/) const override { return is_deep; }
        bool is_deep = false;
    };
    Dredged dredged{sim, "dredged"};
    Berth built{sim, "built"};
    yard.add_reclaimer(sim.create<Reclaimer>("second_reclaimer", 1000));
    quay.add(sim.create<Loader>("second_loader", 1000));
    SUBCASE("dredged") {
        quay.add(dredged);
        at(4, [&] { dredged.is_deep = true; });
    }
    SUBCASE("built") {
        at(4, [&] { quay.add(built); });
    }
    ship(0, 10'000);
    ship(1, 1000);
    ship(4, 1000);
    sim.run();
    CHECK(log == "1@0 2@4 3@5 ");
    CHECK(quay.waits()[Lack::berth] == 3 + 1);
}

TEST_CASE_FIXTURE(Harbour,
                  "the berthing policies: an overdue ship that lacks only a berth holds back other customers") {
    Berth small{sim, "small", 1000};
    quay.add(small);
    quay.add(sim.create<Loader>("second_loader", 1000));
    yard.add_reclaimer(sim.create<Reclaimer>("second_reclaimer", 1000));
    yard.add_customer({.name = "b", .stock = 1000});
    quay.berthing = priority_after(2);
    ship(0, 10'000);
    ship(1, 2000);
    sim.create<Ship>(quay, 1000, 1U).start(5);
    sim.run();
    CHECK(log == "1@0 2@10 3@10 ");
}

TEST_CASE_FIXTURE(Harbour, "mistakes are named") {
    SUBCASE("a ship that fits no berth") {
        ship(1, 100'001);
        CHECK(failure() == Has{"Ship.1 can never be served at quay: its 100001 t fit none of the 1 berths"});
    }
    SUBCASE("an unknown customer") {
        sim.create<Ship>(quay, 10, 1U).start();
        CHECK(failure() == Has{"customer 1, and the yard has 1"});
    }
    SUBCASE("a ship without a quay") {
        sim.create<Ship>(10).start();
        CHECK(failure() == Has{"it has no quay"});
    }
    SUBCASE("a quay without a dispatcher, or with two") {
        CHECK(error_of<ModelError>([&] { sim.create<Dispatcher>(yard, std::vector{&quay}); }) ==
              Has{"has a dispatcher already"});
        Quay forgotten{sim, "jetty", Side::inbound};
        sim.create<Ship>(forgotten, 10).start();
        CHECK(failure() == Has{"give jetty to a Dispatcher"});
    }
    SUBCASE("an efficiency in percent") {
        quay.efficiency = 70;
        ship(0, 10);
        CHECK(failure() == Has{"as 0.7, and not 70"});
    }
    SUBCASE("a machine that forgets done()") {
        struct Forgetful : Loader {
            using Loader::Loader;
            Process process() override {
                while (true) {
                    co_await next_job();
                    co_await work(1);
                }
            }
        };
        auto& forgetful = sim.create<Forgetful>("forgetful", 10);
        forgetful.start();
        spawn([&](Script&) -> Process { co_await transfer(10, forgetful); });
        CHECK(failure() == Has{"call job.done(*this) first"});
    }
    SUBCASE("bad values") {
        CHECK(error_of<ModelError>([&] { yard.add_customer({.name = "b", .stock = 2e9}); }) == Has{"take only"});
        CHECK(error_of<ModelError>([&] { sim.create<Loader>("idle", 0); }) == Has{"idle needs a rate above 0"});
        CHECK(error_of<ModelError>([&] { yard.add_stacker(loader, {1}); }) == Has{"has strips 0 to 0"});
        CHECK(error_of<ModelError>([&] { ship(0, -5); }) == Has{"needs a load"});
    }
}

TEST_CASE("each part has its place in a report, and in a drawing") {
    struct Whole : SimElement {
        Yard yard{sim(), "yard", {}};
        Quay quay{sim(), "quay", Side::outbound};
        Berth berth{sim(), "berth"};
    };
    const ModelRun run = [](Simulation& sim) {
        Whole& port = sim.create<Whole>();
        port.yard.add_customer({.name = "a", .stock = 5000});
        port.yard.add_reclaimer(sim.create<Reclaimer>("reclaimer", 1000));
        port.quay.add(port.berth);
        port.quay.add(sim.create<Loader>("loader", 1000));
        port.quay.approach = Distribution::constant(1);
        sim.create<Dispatcher>(port.yard, std::vector{&port.quay});
        sim.create<Ship>(port.quay, 2000).start(3);
        sim.run_until(10);
        return sim.statistics();
    };
    const Recording recording = record({run}, 1);
    std::map<std::string, std::string> working;
    for (const Recording::Lane& lane : recording.lanes) {
        for (const Recording::Span& span : lane.spans) {
            if (span.activity == Activity::working)
                working[lane.name] += format_number(span.from) + "-" + format_number(span.until);
        }
    }
    CHECK(working["berth"] == "3-6");
    CHECK(working["loader"] == "4-6");
    CHECK(working["reclaimer"] == "4-6");
    CHECK(recording.series.back().steps == std::vector<Observation>{{0, 5000}, {6, 3000}});
    const std::string dot = draw_model(run);
    for (const char* const words : {"\"takes Job\"", "\"claims\"", "\"gets\"", "\"quay.waiting\" shape=cylinder"})
        CHECK(dot == Has{words});
}

TEST_CASE_FIXTURE(Harbour, "a ship of one's own can pass a channel, whose tugs can be taken away") {
    auto& channel = sim.create<Channel>("channel", Fairway{.transit = 2, .tugs = 1});
    auto& second = sim.create<Loader>("second", 3000);
    spawn([&](Script&) -> Process {
        const Resource::Outage night = channel.tugs.take_away();
        co_await advance(5);
    });
    spawn(
        [&](Script&) -> Process {
            {
                Passage passage{channel, Passage::Way::in, Visit{}};
                co_await passage.set_out();
                CHECK(passage.waited()[Lack::tugs] == 4);
                co_await advance(channel.fairway.transit);
            }
            const std::vector<Machine*> both{&loader, &second};
            co_await transfer(8000, sim.create<Reclaimer>("large", 9000), both);
            note("loaded");
        },
        1);
    sim.run();
    CHECK(log == "loaded@9 ");
    CHECK(second.tonnes() == 6000);
    CHECK(channel.tugs.in_use() == 0);
}

TEST_CASE_FIXTURE(Harbour, "parcels that do not add up to the load are an error") {
    ship(0, 1000).visit.parcels = {{0, 400'000}};
    CHECK(error_of<ModelError>([&] { sim.run(); }) == Has{"its parcels must add up"});
}
