// Released headers and names, which only compat/ still has.
#include <hawser/terminal_models/bulk/process/replacements.hpp>
#include <hawser/terminal_models/bulk/schedule.hpp>
#include <hawser/terminal_models/calls/fairway.hpp>
#include <hawser/terminal_models/parts.hpp>
#include <hawser/terminal_models/scenario/numbers.hpp>
#include "support/script.hpp"

using namespace hawser;
using namespace support;

static_assert(std::is_same_v<bulk::Tide, parts::Tide> && std::is_same_v<scenario::Moment, tables::Moment>);

TEST_CASE("a CsvTable gives the columns that are asked for") {
    const scenario::CsvTable table{"Title\nx;Tonnes (t);Ship\n1;1.200,5 t;A\n2;;\n3;7;B\n",
                                   "t.csv",
                                   {{"name", {"ship"}}, {"load", {"load", "tonnes"}}, {"eta", {"eta"}, false}}};
    CHECK(table.cell(1, 0) == "B");
    CHECK_FALSE(table.has(2));
    CHECK(read_tonnes(table, 1, {0, 1}, 1000) == std::vector{1200.5, 7.0});
    CHECK(error_of<InputError>([&] { table.refuse(1, 1, "is odd"); }) ==
          "t.csv: row 5, column B (Tonnes (t)): \"7\" is odd");
}

TEST_CASE_FIXTURE(World, "a released dispatcher can book the yard's lots itself") {
    using namespace hawser::parts;
    struct Own : Dispatcher {
        using Dispatcher::Dispatcher;
        Process process() override {
            co_await advance(2);
            Vehicle& ship = quays[0]->waiting.last();
            Job& job = sim().create<Job>();
            job.use(*quays[0]->lines()[0].machine);
            ship.call(*quays[0]->berths()[0], job, yard.book(ship.visit, job));
            CHECK(ship.lots().at(0).plot->strip.number == 1);
            CHECK(ship.lots().at(0).mass == 3'000'000);
        }
    };
    Yard yard{sim, "yard", {.strips = 2}};
    Quay quay{sim, "quay", Side::outbound};
    Berth berth{sim, "berth"};
    yard.add_customer({.name = "a", .strips = {1}, .stock = 5000});
    yard.add_reclaimer(sim.create<Reclaimer>("reclaimer", 1000));
    quay.add(berth);
    quay.add(sim.create<Loader>("loader", 1000));
    quay.laytime = 1;
    sim.create<Own>(yard, std::vector{&quay});
    sim.create<Ship>(quay, 3000).start();
    sim.run();
    CHECK(to_string(Visit{.number = 7, .load = 1500}) == "inbound 7 (1.5 t)");
    CHECK(sim.now() == 5);
    CHECK(yard.tonnes() == 2000);
    CHECK(quay.hours_on_demurrage() == 4);
}
