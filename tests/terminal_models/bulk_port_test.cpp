// The keys of a real port, each worked by hand.
#include <hawser/terminal_models/bulk/compare.hpp>
#include "support/port.hpp"

using namespace hawser;
using namespace hawser::bulk;
using namespace support;

namespace {

struct PortRun : BulkRun {
    /// A row is "name,hour,tonnes,draught,length,customer", on the first day. All formulations must agree on it.
    PortRun(const std::vector<std::string>& rows, const std::vector<Setting>& settings)
        : PortRun(ListedPort{list_of(rows), settings}.terminal) {}
    explicit PortRun(const Terminal& terminal) : BulkRun(terminal) {
        CHECK(compare(all_formulations(terminal), {}).identical());
    }

    static std::string list_of(const std::vector<std::string>& rows) {
        std::string list = "date,name,time,tonnes,draught,length,customer\n";
        for (std::string row : rows) {
            if (const auto commas = std::ranges::count(row, ','); commas < 5)
                row.append(5 - static_cast<std::size_t>(commas), ',').append("A");
            list += "2025-03-01," + row + "\n";
        }
        return list;
    }

    [[nodiscard]] std::vector<double> at(Event::Kind kind) const { return times(Side::inbound, kind); }
    [[nodiscard]] double cause(const std::string& name) const {
        return figures.at("inbound_wait_cause." + name + "_h");
    }
    [[nodiscard]] std::string warnings() const {
        std::string all;
        for (const std::string& warning : figures.warnings()) all += warning + "\n";
        return all;
    }
};

using Hours = std::vector<double>;
const Setting two_berths{"inbound.berths", "[{count = 2}]"};
const Setting a_machine_each{"inbound.machines.1.count", "2"};
// The level is 2 cos(30° t), so it is 1 m or more from hour 10 to 14, and from 22 to 26.
const Setting tide{"tide", "{period = '12 h', range = '4 m'}"};

}  // namespace

TEST_CASE("machines on one ship add their rates, up to the belt, and it keeps those that it took") {
    const std::vector<Setting> three{
        two_berths,
        {"inbound.machines_per_vehicle", "2"},
        {"inbound.machines", "[{rate = '1000 t/h', count = 2}, {rate = '500 t/h', setup = '1 h'}]"}};
    const PortRun run{{"P,0,8000", "L,1,3000"}, three};
    CHECK(run.at(Event::Kind::finish) == Hours{4, 8});
    CHECK(run.figures.at("utilisation.ship_unloader.2") == doctest::Approx(4.0 / 720));
    std::vector<Setting> narrow = three;
    narrow.push_back({"inbound.belt_rate", "1600 t/h"});
    CHECK(PortRun{{"P,0,8000"}, narrow}.at(Event::Kind::finish) == Hours{5});
}

TEST_CASE("a ship needs a berth that is long and deep enough") {
    const PortRun run{{"P,0,1000,12,200", "L,0,2000,14,150", "T,0,3000,9,301"},
                      {a_machine_each, {"inbound.berths", "[{length = '200 m', depth = '12 m'}, {length = '300 m'}]"}}};
    CHECK(run.figures.at("occupancy.inbound_berth.1") == doctest::Approx(1.0 / 720));
    CHECK(run.figures.at("occupancy.inbound_berth.2") == doctest::Approx(2.0 / 720));
    CHECK(run.figures.at("inbound_turned_away") == 1);
}

TEST_CASE("a ship needs its water for the whole transit, laden one way and in ballast the other") {
    std::vector<Setting> settings{tide, {"channel", "{depth = '14.2 m', clearance = '0.8 m', transit = '1 h'}"}};
    CHECK(PortRun{{"P,13,5000,14.4"}, settings}.at(Event::Kind::berth) == Hours{13});
    const PortRun late{{"P,13:01,5000,14.4", "Deep,0,1000,15.4"}, settings};
    CHECK(late.at(Event::Kind::berth) == Hours{22});
    CHECK(late.at(Event::Kind::clear) == Hours{29});
    CHECK(late.warnings() == Has{"no tide floats them"});

    // It holds its berth until it can leave, at 34. The next is called then, and follows the same tide in.
    settings.push_back({"inbound.ballast_draught", "14.4 m"});
    const PortRun held{{"P,20,5000,14.4", "L,21,1000,14.4"}, settings};
    CHECK(held.at(Event::Kind::berth) == Hours{22, 34});
    CHECK(held.figures.at("occupancy.inbound_berth.1") == doctest::Approx((14.0 + 2) / 720));
    CHECK(held.cause("berth") == doctest::Approx(13.0 / 2));
    CHECK(held.cause("tide") == doctest::Approx(2.0 / 2));

    const BulkRun loading{small_with({tide,
                                      {"channel.depth", "14 m"},
                                      {"outbound.draught", "15 m"},
                                      {"outbound.interval", "52 h"},
                                      {"yard.initial_fill", "1"}})};
    CHECK(loading.times(Side::outbound, Event::Kind::berth) == Hours{52});
    CHECK(loading.times(Side::outbound, Event::Kind::depart) == Hours{58});
    CHECK(loading.figures.at("outbound_wait_to_leave_mean_h") == 4);
}

TEST_CASE("a tide table may be written out, or stand in a file") {
    // From -1 m at hour 2 to 3 m at hour 8, the level passes 2 m two thirds of the way.
    const Scratch scratch;
    for (const std::string& table :
         {std::string{"[['2 h', '-1 m'], ['8 h', '3 m']]"},
          std::string{"[{time = 2025-03-01 08:00:00, height = '3 m'}, {time = '2025-03-01 02:00', height = '-1 m'}]"},
          scratch.write("a.csv", "Date;Time;Height (m);Type\n01.03.2025;0200;-1,0;LW\n01.03.2025;0800;3,0;HW\n"),
          scratch.write("b.csv", "time,level (cm)\n2,-100\n8,300\n")}) {
        CAPTURE(table);
        const std::vector<Setting> settings{{"tide.table", table}, {"channel.depth", "10 m"}};
        CHECK(PortRun{{"P,0,1000,12", "L,11,1000,12"}, settings}.at(Event::Kind::berth) == Hours{6, 18});
        CHECK(ListedPort{PortRun::list_of({"P,0,1000,12"}), settings}.warnings() ==
              Has{"tide.table covers hours 2 to 8 of a run of 720"});
    }
}

TEST_CASE("ships follow each other in a one-way channel, but do not meet, and each takes a tug") {
    std::vector<Setting> settings{{"inbound.berths", "[{count = 3}]"},
                                  {"inbound.machines.1.count", "3"},
                                  {"yard.stackers.1.count", "3"},
                                  {"channel", "{transit = '2 h', one_way = true}"}};
    const std::vector<std::string> ships{"P,0,1000", "L,1:30,9000", "T,4,1000"};
    const PortRun run{ships, settings};
    CHECK(run.at(Event::Kind::berth) == Hours{0, 1.5, 5.5});
    CHECK(run.at(Event::Kind::depart).at(0) == 3.5);
    CHECK(run.cause("channel") == doctest::Approx(1.5 / 3));

    // P has waited since 3 when L is through at 4, and so goes before T.
    settings.back().value = "{transit = '2 h', tugs = 1}";
    const PortRun towed{ships, settings};
    CHECK(towed.at(Event::Kind::berth) == Hours{0, 2, 6});
    CHECK(towed.cause("tugs") == doctest::Approx((0.5 + 2) / 3));
}

TEST_CASE("closures may begin on dates and close the channel, and wind stops all together") {
    const auto berthing = [](const std::string& closure) {
        return PortRun{{"P,1,1000", "L,23,1000"}, {{"closures", "[{machines = 'channel', " + closure + "}]"}}}.at(
            Event::Kind::berth);
    };
    CHECK(berthing("from = '2025-03-01 22:00', length = '5 h'") == Hours{1, 27});
    CHECK(berthing("from = '2025-02-01 22:00', length = '5 h', every = '1 day'") == Hours{3, 27});
    CHECK(error_of<InputError>([] {
              small_with({{"closures", "[{machines = 'all', from = 2025-03-01, length = '1 h'}]"}});
          }) == Has{"give run.start"});

    for (const bool together : {true, false}) {
        const std::string wind =
            "[{machines = 'inbound', between = 'exponential(9) h', repair = 'exponential(3) h', together = " +
            std::string{together ? "true" : "false"} + "}]";
        const Hours ends = PortRun{{"P,0,90000", "L,0,90000"}, {two_berths, a_machine_each, {"breakdowns", wind}}}.at(
            Event::Kind::finish);
        CHECK(ends.at(0) > 90);
        CHECK((ends.at(0) == ends.at(1)) == together);
    }
}

TEST_CASE("each moment of a wait goes to the first thing that is lacking") {
    CHECK(PortRun{{"P,0,4000", "L,1,1000"}, {}}.cause("berth") == 1.5);
    CHECK(PortRun{{"P,0,4000", "L,1,1000"}, {two_berths}}.cause("machine") == 1.5);
    CHECK(PortRun{{"P,0,4000", "L,1,1000"}, {two_berths, a_machine_each, {"yard.stackers.1.count", "1"}}}.cause(
              "machine") == 1.5);
    // T could have the small berth from 2, but may not overtake L.
    const PortRun in_order{
        {"P,0,4000", "L,1,3000", "T,2,1000"},
        {a_machine_each, {"inbound.berths", "[{max_load = '1000 t'}, {}]"}, {"inbound.berthing", "arrival_order"}}};
    CHECK(in_order.cause("berth") == 1);
    CHECK(in_order.cause("turn") == doctest::Approx(2.0 / 3));
    // The second train brings the rest of the first ship's cargo at 61, and its loader is back at 64.
    const BulkRun short_of_cargo{
        small_with({{"inbound.interval", "30 h"},
                    {"outbound.interval", "55 h"},
                    {"closures", "[{machines = 'outbound', from = '58 h', length = '6 h'}]"}})};
    CHECK(short_of_cargo.figures.at("outbound_wait_cause.stock_h") == 6);
    CHECK(short_of_cargo.figures.at("outbound_wait_cause.machine_h") == 3);
}

TEST_CASE("parcels go to their own customers, and the ship needs room for all") {
    const std::vector<Setting> settings{{"customers", "[{name = 'A', grids = 10}, {name = 'B', grids = 10}]"},
                                        {"yard.grids_per_strip", "10"}};
    const PortRun run{{"P,0,2000,,,A", "P,0,3000,,,B", "L,1,3000,,,A", "L,1,3000,,,B", "T,2,6000,,,A", "T,2,5000,,,B"},
                      settings};
    CHECK(run.at(Event::Kind::finish) == Hours{5});
    CHECK(run.figures.at("customer.B.inflow_t") == 3000);
    CHECK(run.figures.at("inbound_served") == 1);
    CHECK(run.figures.at("inbound_waiting_end") == 1);
    CHECK(run.figures.at("inbound_turned_away") == 1);
}

TEST_CASE("classes come by their shares, with their own loads and waits") {
    const PortRun run{small_with(
        {{"terminal.driven_by", "demand"},
         {"run.length", "20000 h"},
         {"outbound.interval", "10 h"},
         {"outbound.berths.1.depth", "12 m"},
         {"outbound.classes",
          "[{name = 'small', share = 3, load = '1000 t', draught = '9 m'}, {name = 'deep', draught = '13 m'}]"}})};
    CHECK(std::abs(run.figures.at("outbound_turned_away") - 500) < 4 * std::sqrt(2000 * 0.25 * 0.75));
    CHECK(run.figures.at("throughput_t") == 1000 * run.figures.at("class.small.outbound_served"));
    CHECK(run.figures.at("class.small.outbound_wait_mean_h") == doctest::Approx(6));
    CHECK(run.figures.at("class.deep.outbound_served") == 0);
}

TEST_CASE("the cost is that of all equipment, and a year's demurrage") {
    const PortRun run{{"P,0,36000"},
                      {{"inbound.berths.1.cost_per_year", "70"},
                       {"yard.stackers.1.cost_per_year", "5"},
                       {"inbound.laytime", "12 h"},
                       {"inbound.demurrage_per_day", "300"}}};
    CHECK(run.figures.at("cost_per_year") == doctest::Approx(70 + (2 * 5) + (300 * 365.0 / 30)));
    CHECK(run.figures.warnings().size() == 1);
    CHECK(run.warnings() == Has{"the cost per year count time without calls"});
}

TEST_CASE("equipment that never works is named, and slips in the port's keys are refused") {
    CHECK(PortRun{{"P,0,1000"}, {a_machine_each}}.warnings() == Has{"ship_unloader.2 never works"});
    CHECK(PortRun{{"P,0,1000,12"}, {{"inbound.berths", "[{depth = '11 m'}, {}]"}}}.warnings() ==
          Has{"inbound_berth.1 is never used"});
    CHECK(PortRun{{"P,0,1000"}, {{"yard.stackers.1.count", "3"}}}.warnings() == Has{"stacker.3 never works"});
    const std::string list = PortRun::list_of({"P,0,1000"});
    CHECK(ListedPort{list, {two_berths, a_machine_each, {"inbound.machines_per_vehicle", "2"}}}.warnings() ==
          Has{"has no effect, since each berth"});
    CHECK(ListedPort{list, {{"tide.table", "[['1 h', '-1 m'], ['7 h', '2 m'], ['90 h', '-1 m']]"}}}.warnings() ==
          Has{"lack a high or low water before hour 90"});
    CHECK(ListedPort{list, {tide}}.warnings() == Has{"the tide has no effect"});
    for (const auto& [setting, cure] : std::vector<std::pair<Setting, std::string>>{
             {{"inbound.machines.1.count", "0"}, "counts that add up to 1 to 200"},
             {{"channel.tugs", "0"}, "whole number from 1"},
             {{"channel.depth", "14"}, "the unit is missing"},
             {{"outbound.draught", "3 m"}, "these are trains"},
             {{"tide", "{period = '12 h', table = []}"}, "keep one of the two"},
             {{"tide.table", "[['1 h', '1 m'], ['1 h', '2 m']]"}, "two heights for hour 1"},
             {{"tide.table", "[['1 h', '-150 m'], ['7 h', '200 m']]"}, "a range of 350 m"},
             {{"run.start", "03/04/2025"}, "day or the month first"}}) {
        const Setting& given = setting;
        CHECK(error_of<InputError>([&] { ListedPort{list, {given}}; }) == Has{cure});
    }
}
