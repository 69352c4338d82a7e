#include <hawser/engine/text/file.hpp>
#include <hawser/terminal_models/bulk/arrival_list.hpp>
#include <hawser/terminal_models/open.hpp>
#include "support/bulk.hpp"
#include "support/scratch.hpp"

using namespace hawser;
using namespace support;
using namespace std::string_literals;

namespace {

/// "name@hours:customer:tonnes " for each call.
std::string calls_in(const std::string& bytes, std::optional<tables::DateOrder> order = {}) {
    bulk::Terminal terminal =
        small_with({{"customers", R"([{name = "1"}, {name = "Nord"}])"}, {"outbound.load", "30000 t"}});
    set_schedules(terminal, {{},
                             read_calls(text::decode(bytes, "calls.csv"), "calls.csv", terminal.customers,
                                        bulk::Side::outbound, order)});
    std::string calls;
    for (const bulk::Call& call : terminal.sides.outbound.schedule.value()) {
        calls += call.name + "@" + format_number(call.arrival) + ":" + std::to_string(call.customer) + ":" +
                 format_number(bulk::to_tonnes(call.load)) + " ";
    }
    return calls;
}

std::string refusal_of(const std::string& bytes) {
    return error_of<InputError>([&] { calls_in(bytes); });
}

const std::string header = "name,arrival,customer,tonnes\n";
const std::string expected = "Águila@4.5:0:31200 B, 7@307.25:1:22850.5 ";

}  // namespace

TEST_CASE("an arrival list reads the same however it was saved") {
    const std::string plain = header + "Águila,2025-03-01 04:30,1,31200\n\"B, 7\",2025-03-13 19:15,Nord,22850.5\n";
    std::string latin = plain;
    latin.replace(latin.find("Á"), 2, "\xC1");
    std::string wide;
    for (const char c : latin) wide += {c, '\0'};
    for (
        const std::string& variant :
        {plain, "\xEF\xBB\xBF" + plain, latin, "\xFF\xFE" + wide, wide,
         "sep=;\r\nShip calls, March\r\n\r\nTONNES;Notes;Customer; Name ;ARRIVAL\r\n22.850,5;x;nord;B, 7;13.03.2025 19:15\r\n;;;;\r\n31.200;;1,0;Águila;1.3.25 4:30\r\n"s,
         "Vessel\tETA\tCustomer\tTonnes (t)\rÁguila\t3/1/2025 4:30 AM\t01\t31,200\rB, 7\t3/13/2025 7:15:00 PM\tNord\t22,850.50\rTotal\t\t\t54,050.50"s,
         "name,date,time,customer,tonnes\nÁguila,01/03/2025,04:30,1,31 200 t\n\"B, 7\",13/03/2025,19:15,Nord,22'850.5\n"s,
         header + "Águila,\"Sat, March 1st, 2025 04:30\",1,3.12e4\n\"B, 7\",13-Mar-25 1915,Nord,\"22850,5\"\n",
         header + "Águila,2025-03-01T04:30:00+01:00,1,31200\n\"B, 7\",20250313T181500Z,Nord,22850.5,,\n",
         header + "Águila,45717.1875,1,31200\n\"B, 7\",45729.80208333,Nord,22850.5\n"}) {
        CAPTURE(variant);
        CHECK(calls_in(variant) == expected);
    }
}

TEST_CASE("what is ambiguous is settled by the other rows or a setting, or else refused") {
    const std::string open = header + "A,03/04/2025,1,100\nB,04/04/2025,1,100\n";
    CHECK(refusal_of(open) ==
          Has{"calls.csv: row 2, column B (arrival): \"03/04/2025\" may have the day or the month first"});
    CHECK(calls_in(open, tables::DateOrder::day_first) == "A@0:0:100 B@24:0:100 ");
    CHECK(calls_in(open, tables::DateOrder::month_first) == "A@0:0:100 B@744:0:100 ");
    CHECK(refusal_of(header + "A,13/04/2025,1,100\nB,04/13/2025,1,100\n") == Has{"row 3, column B"});

    CHECK(calls_in(header + "A,2025-01-01,1,\"31,200\"\n") == "A@0:0:31200 ");
    CHECK(calls_in(header + "A,2025-01-01,1,31.200\nB,2025-01-02,1,0.5\n") == "A@0:0:31.2 B@24:0:0.5 ");
    CHECK(refusal_of(header + "A,2025-01-01,1,900.500\n") == Has{"may have decimals or a thousands separator"});
}

TEST_CASE("what is wrong gets its row, column and cure") {
    CHECK(refusal_of(header + "\nA,2025-02-30 04:30,1,100\n") ==
          Has{"row 3, column B (arrival): \"2025-02-30 04:30\" is no date"});
    CHECK(refusal_of(header + "A,2025-03-01 25:30,1,100\n") == Has{"is no date"});
    CHECK(refusal_of(header + "A,2025-03-01,Nort,100\n") ==
          Has{"column C (customer): \"Nort\" is no customer of the scenario; did you mean Nord?"});
    CHECK(refusal_of(header + "A,2025-03-01,1,-5\n") == Has{"column D (tonnes): \"-5\" is no possible load"});
    CHECK(refusal_of(header + "A,2025-03-01,1,\n") == Has{"is no number"});
    CHECK(refusal_of(header + "A,2025-03-01,1,22850,5\n") == Has{"row 2, column E: \"5\" stands under no header"});
    CHECK(refusal_of(header + "\"A,2025-03-01,1,100\n") == Has{"never closed"});
    CHECK(calls_in("name,arrival,customer,tonnes (kt)\nA,2025-03-01,1,31\n") == "A@0:0:31000 ");
    CHECK(refusal_of("name,arrival,customer\nA,2025-03-01,1\n") == Has{"no header says tonnes"});
    CHECK(refusal_of(header) == Has{"no rows"});
    CHECK(refusal_of("PK\x03\x04") == Has{"save it"});
}

TEST_CASE("a schedule replaces the random ships, with a path relative to where it is named") {
    const std::vector<Setting> settings{
        {"outbound.schedule", "examples/bulk/ship_calls.csv"}, {"run.warmup", "0"}, {"run.length", "30 days"}};
    const BulkRun run{scenario::open_bulk_terminal("examples/bulk/coal_export.toml", settings)};
    CHECK(run.figures.at("outbound_served") == 8);
    CHECK(run.figures.at("throughput_t") == 246'000.5);
    CHECK(run.times(bulk::Side::outbound, bulk::Event::Kind::arrive, 1) == std::vector{4.5});
    CHECK(scenario::open("examples/bulk/coal_export.toml", {{settings[0]}}).warnings.at(0) ==
          Has{"8 of the 8 arrivals"});

    const Scratch scratch;
    scratch.write("calls.csv", "arrival,tonnes\n2025-01-01 06:00,500\n");
    const std::string file = scratch.write("t.toml", std::string{small_terminal} + "schedule = 'calls.csv'\n");
    CHECK(scenario::open_bulk_terminal(file).sides.outbound.schedule.value().at(0).arrival == 6);
}
