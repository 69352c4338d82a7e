// A run and its list, worked by hand. An unloader does 1,000 t an hour.
#include <hawser/terminal_models/bulk/compare.hpp>
#include <hawser/terminal_models/bulk/picture.hpp>
#include "support/port.hpp"

using namespace hawser;
using namespace support;

namespace {

// P works from hour 2 to 12, and L from 30 to 50.
const std::string two_ships = "name,arrival,tonnes\nP,2025-03-01 02:00,10000\nL,2025-03-02 06:00,20000\n";
const Setting until_list{"run.length", "list"};

/// All formulations must agree on it.
BulkRun run_of(const std::string& list, const std::vector<Setting>& settings) {
    const bulk::Terminal terminal = ListedPort{list, settings}.terminal;
    CHECK(compare(all_formulations(terminal), {}).identical());
    return BulkRun{terminal};
}

std::string first_warning(const std::vector<Setting>& settings) {
    std::vector<std::string> all = ListedPort{two_ships, settings}.notes.warnings;
    if (all.empty()) all = run_of(two_ships, settings).figures.warnings();
    return all.empty() ? "" : all.front();
}

}  // namespace

TEST_CASE("a run can last until the last listed call has left") {
    const std::vector<Setting> settings{until_list, {"inbound.departure", "10 h"}, {"inbound.demurrage_per_day", "24"}};
    const BulkRun run = run_of(two_ships, settings);
    CHECK(run.figures.at("run_length_h") == 60);
    CHECK(run.figures.at("utilisation.ship_unloader") == near(0.5));
    CHECK(run.figures.at("cost_per_year") == near(30 * 8760 / 60.0));
    CHECK(run.figures.at("inbound_listed_finished") == 2);
    CHECK(run.figures.warnings().empty());
    CHECK(picture(ListedPort{two_ships, settings}.terminal, run.log).end == 60);

    CHECK(run_of(two_ships, {until_list, {"channel.transit", "2 h"}}).figures.at("run_length_h") == 54);
    CHECK(run_of(two_ships, {until_list, {"run.warmup", "20 h"}}).figures.at("run_length_h") == 30);
    const BulkRun refusing =
        run_of(two_ships, {until_list, {"inbound.berths.1.max_load", "15 kt"}, {"inbound.notice", "25 h"}});
    CHECK(refusing.figures.at("run_length_h") == 30);
    CHECK(refusing.figures.at("inbound_turned_away") == 1);
}

TEST_CASE("a listed call that can never be finished ends the run a year later") {
    const BulkRun run =
        run_of(two_ships, {until_list, {"yard.grids_per_strip", "25"}, {"yard.storage_period", "9 years"}});
    CHECK(run.figures.at("run_length_h") == 30 + 8760);
    CHECK(run.figures.at("inbound_listed_finished") == 1);
    CHECK(run.figures.warnings().at(0) == Has{"none had left for a year"});
}

TEST_CASE("a run that does not fit its list says so first") {
    CHECK(first_warning({{"run.length", "52 h"}}).empty());
    CHECK(first_warning({{"run.length", "365 days"}}) == Has{"long before the 365 days of the run are over"});
    CHECK(first_warning({{"run.length", "40 h"}}) ==
          Has{"not all ships of inbound.schedule that arrived were finished"});
    CHECK(first_warning({{"run.length", "20 h"}}) == Has{"1 of the 2 arrivals in inbound.schedule come after the run"});
    for (const char* const start : {"2024-03-01", "2026-03-01"}) {
        CHECK(first_warning({{"run.start", start}, {"run.warmup", "1 h"}, {"inbound.berths.1.depth", "9 m"}}) ==
              Has{"goes from 2025-03-01 02:00 to 2025-03-02 06:00, so none of its calls falls in the run"});
    }
    CHECK(first_warning({{"run.start", "2024-03-01"}, until_list}) == Has{"a long time without its calls"});
    CHECK(error_of<InputError>([] { small_with({until_list}); }) == Has{"no side has a schedule"});
    CHECK(error_of<InputError>([] { first_warning({until_list, {"run.warmup", "31 h"}}); }) ==
          Has{"set run.warmup = 0"});
}

TEST_CASE("draws that count as something else than was meant are named") {
    // A normal draw lies a deviation below its mean in 15.9% of cases.
    const std::string warning = first_warning({{"outbound.load", "normal(1000, 1000) t"}});
    CHECK(warning == Has{"% of the draws from normal(1000, 1000) t are below 0, and count as 1 t"});
    CHECK(std::stod(warning.substr(6)) == near(15.9, 0.1));
    CHECK(ListedPort{two_ships, {{"outbound.load", "normal(1000, 200) t"}}}.warnings().empty());
    CHECK(first_warning({{"terminal.driven_by", "demand_supply"},
                         {"outbound.interval", "by_period(0: exponential(20), 8: exponential(1), cycle: 24) h"}}) ==
          Has{"use arrival_rate"});
}
