// Lists as ports publish them. The ships are invented.
#include <fmt/format.h>
#include "support/port.hpp"
#include "support/workbook.hpp"

using namespace hawser;
using namespace support;

namespace {

/// "name@hours:tonnes " for each call, and then any warnings.
std::string listed(const std::string& list, const std::vector<Setting>& settings = {}) {
    const ListedPort port{list, settings};
    std::string calls;
    for (const bulk::Call& call : port.terminal.sides.inbound.schedule.value()) {
        calls += fmt::format("{}@{:g}:{:.8g}", call.name, call.arrival, bulk::to_tonnes(call.load));
        for (const bulk::Parcel& parcel : call.parcels) calls += fmt::format("+{}", parcel.load / 1000);
        calls += call.draught ? fmt::format("/{:g} ", *call.draught) : " ";
    }
    return calls + port.warnings();
}

std::string refused(const std::string& list, const std::vector<Setting>& settings = {}) {
    return error_of<InputError>([&] { listed(list, settings); });
}

/// As it is read with the line that its refusal proposes.
std::string settled(const std::string& list) {
    const std::string message = refused(list);
    REQUIRE(message == Has{"\n  columns = {"});
    return listed(list, {{"inbound.columns", message.substr(message.rfind('{'))}});
}

const std::string both = "P@0.25:30000 L@19:12000 ";

}  // namespace

TEST_CASE("dates, hours and quantities are found under their usual headers") {
    for (const char* const list : {
             "Vessel,Date,ETA,Tonnes\nP,2025-03-01,00:15,30000\nL,2025-03-01,19:00,12000",
             "Vessel,ETA Date,ETA Time,ETD Date,ETD "
             "Time,Qty\nP,2025-03-01,0015,2025-03-04,0600,30000\nL,2025-03-01,1900,2025-03-05,0700,12000",
             "Ship,ArrivalDate,Hour,Weight\nP,2025-03-01,15,30000\nL,2025-03-01,1900,12000",
             "Vessel,Date,Time (LT),Quantity\nP,2025-03-01 00:00:00,12:15 AM,30000\nL,2025-03-01 00:00:00,7 pm,12000",
             "Vessel,Date,Time,Quantity\nP,45717,0.01041667,30000\nL,45717,0.79166667,12000",
             "Vessel,E.T.A.,,Qty M/T\n,Date,Time,\nP,1 Mar 2025,0015 hrs,30000\nL,1 Mar 2025,1900 hrs,12000",
             "Report date,2025-02-27,Total cargo,42000\nVessel,ETA,Cargo,Quantity,DWT,Load rate\nP,2025-03-01 "
             "00:15,Coal,\"30,000 MT\",82000,900\nL,2025-03-01 19:00,Coal,\"12,000 mt\",57000,900",
             "Vessel,Arrival,,Departure,,Cargo,\n,Date,Time,Date,Time,Type,Tonnes\nP,2025-03-01,0015,2025-03-04,0600,"
             "Coal,30000\nL,2025-03-01,1900,2025-03-05,0700,Coal,12000",
             "Vessel,ETA,Qty\nP,2025-03-01 00:15,30000 +/-10%\nP Total,2025-03-01 00:15,30000\nL,2025-03-01 "
             "19:00,12000\nTOTAL,2025-03-31,42000",
             "Barge,Vessel,ETA,Loading start,Loading berth,Qty\nX,P,2025-03-01 00:15,2025-03-02 "
             "08:00,1,30000\nY,L,2025-03-01 19:00,2025-03-03 08:00,2,12000",
             "Vessel;ETA;Cargo\n;(local);kt\nP;2025-03-01 00:15;30,0\nL;2025-03-01 19:00;12,0",
             "Vessel,ETA,Cargo ('000 t)\nP,2025-03-01 00:15,30\nL,2025-03-01 19:00,12",
             "Vessel,ETA,Cargo (Mt)\nP,2025-03-01 00:15,0.03\nL,2025-03-01 19:00,0.012",
             "Vessel,ETA,Qty,Unit\nP,2025-03-01 00:15,30,kt\nL,2025-03-01 19:00,12000000,KG",
             "No,ETA,Vessel,Tonnes (approx.),Draft\n1,2025-03-01 00:15,P,30000,deep\n2,2025-03-01 "
             "19:00,L,12000,\nSubtotal,,,42000\n,Source: agents",
         }) {
        CAPTURE(list);
        CHECK(listed(list) == both);
    }
    CHECK(listed("Vessel,ETA,Quantity (long tons)\nP,2025-03-01,10000") == "P@0:10160.469 ");
    CHECK(listed("Vessel,ETA,Quantity\nP,2025-03-01,10000 short tons") == "P@0:9071.847 ");
}

TEST_CASE("a workbook reads as its CSV does" * doctest::skip(!HAWSER_HAS_XLSX)) {
    const std::string header = row_of({"Vessel", "ETA", "Time", "Quantity"});
    CHECK(listed(Workbook{{{"name='x'", header + row_of({"P", "2:45717", "4:15", "5:30"}) +
                                            row_of({"L", "2:45717", "4:1900", "0:12000"})}}}
                     .bytes()) == both);
    const Workbook mac{{{"name='x'", header + row_of({"P", "0:44255", "3:0.25", "0:31.125"})}}, "", "date1904='true'"};
    CHECK(listed(mac.bytes(), {{"run.start", "2025-03-01"}}) == "P@6:31.125 ");
    const std::string merged = header + row_of({"P", "2:45717", "3:0.25", "0:500"}) +
                               row_of({"", "", "3:0.25", "0:200"}) + row_of({"L", "", "3:0.5", "0:300"});
    const auto merging = [&](const std::string& ranges) { return Workbook{{{"name='x'", merged + ranges}}}.bytes(); };
    const std::string two_rows = row_of({"Vessel", "Arrival", "", "Tonnes"}) + row_of({"", "Date", "Time"}) +
                                 row_of({"P", "2:45717", "3:0.385416667", "0:500"});
    CHECK(listed(Workbook{{{"name='x'", two_rows + "<mergeCell ref='A1:A2'/><mergeCell ref='D1:D2'/>"}}}.bytes()) ==
          "P@9.25:500 ");
    CHECK(listed(merging("<mergeCell ref='A2:A3'/><mergeCell ref='B2:B4'/>")) == "P@6:700 L@12:300 ");
    CHECK(refused(merging(row_of({"T", "2:45718"}) + "<mergeCell ref='B2:B4'/><mergeCell ref='D4:D5'/>")) ==
          Has{"is merged with the row above"});
    const std::string filtered = "<row hidden='1'>" + row_of({"P", "2:45717", "3:0.25", "0:500"}).substr(5);
    CHECK(listed(Workbook{{{"name='x'", header + filtered}}}.bytes()) == Has{"first in row 2, the row is hidden"});
}

TEST_CASE("what is in doubt is refused, with a line that settles it") {
    const std::string rows = "P,2025-03-01 00:15,2025-03-02 08:00,30000\nL,2025-03-01 19:00,2025-03-04 09:00,12000";
    CHECK(refused("Vessel,ETA,ETB,Qty\n" + rows) == Has{R"("ETA" and "ETB" may each be the arrival)"});
    CHECK(settled("Vessel,ETA,ETB,Qty\n" + rows) == both);
    CHECK(settled("Vessel,Date,Date,Qty\n" + rows) == both);
    CHECK(settled("Vessel,ETA,Loaded,Tonnage\nP,2025-03-01 00:15,30000,82000\nL,2025-03-01 19:00,12000,57000") == both);
    CHECK(settled("Vessel,Date,Pilot,Qty\nP,2025-03-01,00:15,30000\nL,2025-03-01,19:00,12000") == both);
    CHECK(settled("Vessel,Date,Pilot,Qty\nP,2025-03-01,0015,30000\nL,2025-03-01,1900,12000") == both);
    CHECK(
        settled("Date,Vessel,Expected,Qty\n2025-02-01,P,2025-03-01 00:15,30000\n2025-02-02,L,2025-03-01 19:00,12000") ==
        both);
    CHECK(settled("Quantities in thousand tonnes\nVessel,ETA,Qty\nP,2025-03-01 00:15,30\nL,2025-03-01 19:00,12") ==
          both);
    CHECK(
        settled("Vessel,ETA,Quantity (t),\n,,Export,Import\nP,2025-03-01 00:15,7,30000\nL,2025-03-01 19:00,9,12000") ==
        both);
    CHECK(refused("Vessel,ETA,ETD,Time,Qty\nP,2025-03-01,2025-03-04,20:00,500") == Has{R"("Time" may be that)"});
    CHECK(refused("Vessel,Arrived,Hours,Qty\nP,2025-03-01,18,500") == Has{R"("Hours" may be that)"});
    for (const std::string date : {"14/03 0400", "14/03 04:00", "14 Mar 04:00", "09:15:00"})
        CHECK(refused("Vessel,ETA,Qty\nP," + date + ",500") == Has{"write it with its year"});
    CHECK(refused("Vessel,Date,ETA,ETB,Qty\nP,2025-03-01,00:15,04:00,30000") == Has{R"("ETA" and "ETB" may be that)"});
    CHECK(listed("Vessel,Date,Pilot,Qty\nP,2025-03-01,00:15,500", {{"inbound.columns.time", "''"}}) == "P@0:500 ");

    for (const std::string header :
         {"Qty (bbl)", "Qty m3", "Quantity (m³)", "Cargo (loads)", "Tonnes (TEU)", "Qty (lakh MT)", "Qty (万吨)"}) {
        CHECK(refused("Vessel,ETA," + header + "\nP,2025-03-01,500") ==
              Has{"the unit of \"" + header + "\" is not known"});
    }
    CHECK(refused("Vessel,ETA,Qty\n,,bbl\nP,2025-03-01,500") == Has{"is not known"});
    CHECK(listed("Vessel,ETA,Qty (bbl)\nP,2025-03-01,1000", {{"inbound.columns.unit", "136 kg"}}) == "P@0:136 ");
    CHECK(refused("Vessel,ETA,Qty\nP,2025-03-01,500 cbm") == Has{"has no known unit of mass"});
    CHECK(refused("Vessel,ETA,Qty,UOM\nP,2025-03-01,500,m3") == Has{"column D (UOM)"});
    CHECK(refused("Vessel,ETA,Cargo,DWT\nP,2025-03-01,Coal,82000") == Has{"no header says tonnes"});
    CHECK(refused("Navio;Chegada;Previsto\nP;2025-03-01;500") ==
          Has{R"(columns = { arrival = "its header", tonnes = "its header" })"});
    CHECK(refused("Vessel,ETA,Qty\nP,2025-03-01,450.500", {{"inbound.load", "1000 t"}}) == Has{"thousands separator"});
}

TEST_CASE("what can be read but looks doubtful gets a warning") {
    CHECK(listed("Vessel,ETA,Tonnage\nP,2025-03-01,500") == Has{"it may be the size of the ship"});
    CHECK(listed("name,arrival,tonnes,Loaded\nP,2025-03-01,500,400") == Has{"P@0:500 "});
    CHECK(listed("name,arrival,tonnes,Loaded\nP,2025-03-01,500,400") ==
          Has{R"("tonnes" and "Loaded" may each be that)"});
    CHECK(listed("name,date,time,tonnes\nP,2025-03-01,,500\nL,2025-03-01,04:00,500") == Has{"the time is empty"});
    CHECK(listed("name,arrival,tonnes\nP,2025-03-01,500\nP,2025-03-01,500") == Has{"P has two rows that are alike"});
    CHECK(listed("name,arrival,tonnes\nP,2025-03-01,52000\nL,2025-03-02,61.5\nT,2025-03-03,33000") ==
          Has{"first in row 3, the load is far below"});
    CHECK(listed("name,arrival,tonnes,I/E\nP,2025-03-01,500,Import\nL,2025-03-02,700,Export") ==
          Has{"first in row 3, the cargo goes the other way"});
    CHECK(listed("name,arrival,tonnes\nP,2025-03-01,500\nCANCELLED\nL,2025-03-02,700") ==
          Has{"first in row 4, the call stands under"});
    const std::string statuses =
        "name,arrival,tonnes,Status\nP,2025-03-01,500,Cancelled\nL,2025-03-02,700,expected \nT,2025-03-02,900,Due";
    CHECK(listed(statuses) == Has{"the call is cancelled"});
    CHECK(listed(statuses, {{"inbound.rows.status", "['Expected', 'Due']"}}) == "L@0:700 T@0:900 ");
    CHECK(listed(statuses, {{"inbound.rows.name", "['P', 'L']"}}) == Has{"the call is cancelled"});
    CHECK(refused(statuses, {{"inbound.rows.Status", "Sailed"}}) == Has{"inbound.rows leaves no row"});
    CHECK(listed("name,arrival,tonnes\nP,2025-03-01,500\nL,2025-03-03,700", {{"run.start", "2025-03-02 06:00"}}) ==
          "L@18:700 1 of the 2 arrivals in inbound.schedule come before run.start, and are left out\n");
}

TEST_CASE("every bad cell is named at once, in order of rows") {
    const std::string message =
        refused("Vessel,ETA,Client,Tonnes\nP,2025-03-01,A,lots\nL,TBA,A,12000\nT,2025-03-02,Z,0");
    std::size_t at = 0;
    for (const char* const cell : {"row 2, column D", "row 3, column B", "row 4, column D", "row 4, column C"}) {
        at = message.find(cell, at);
        CHECK(at != std::string::npos);
    }
}

TEST_CASE("rows with one name and arrival are parcels of one call") {
    CHECK(listed("name,arrival,customer,tonnes\nP,2025-03-01,B,200\nTBN,2025-03-02,A,5\nP,2025-03-01,A,100\nP,2025-03-"
                 "01,B,300\nTBN,2025-03-02,A,6\n,2025-03-03,A,7\n,2025-03-03,A,8",
                 {{"customers", "[{name = 'A'}, {name = 'B'}]"}}) == "P@0:600+100+500 TBN@24:5 TBN@24:6 @48:7 @48:8 ");
}

TEST_CASE("draughts are read where a depth makes them matter") {
    const std::vector<Setting> deep{{"inbound.berths.1.depth", "15 m"}};
    CHECK(listed("Vessel,ETA,Qty,Arrival draft,Sailing draft\nP,2025-03-01,500,14.250,7", deep) == "P@0:500/14.25 ");
    const Scratch scratch;
    const std::string loading =
        scratch.write("c.csv", "Vessel,ETA,Qty,Arr draft,Dep draft,Air draft\nP,2025-03-01,500,7,14,30");
    const bulk::Call call =
        small_with({{"outbound.schedule", loading}, {"channel.depth", "15 m"}}).sides.outbound.schedule.value().at(0);
    CHECK(call.draught == 14);
    CHECK(call.ballast_draught == 7);
    CHECK(listed("Vessel,ETA,Qty,Draft (ft)\nP,2025-03-01,500,40", deep) == "P@0:500/12.192 ");
    CHECK(refused("Vessel,ETA,Qty,Draft\nP,2025-03-01,500,40", deep) == Has{"if it is in feet"});
    CHECK(refused("Vessel,ETA,Qty,Draft fwd,Draft aft\nP,2025-03-01,500,11,12", deep) ==
          Has{"may each be the draught"});
    CHECK(listed("Vessel,ETA,Qty,Draft\nP,2025-03-01,500,\nL,2025-03-02,500,9", deep) ==
          Has{"1 of the 2 ships have no draught"});
}

TEST_CASE("the notes tell how a list was read") {
    const std::string reading =
        ListedPort{"Vessel,Agent,ETA,Cargo (kt)\nL,X,2025-03-02 19:00,12\nP,Y,2025-03-01 00:15,30"}.notes.reading;
    for (const char* const words :
         {"column D   \"Cargo (kt)\", in units of 1000 t", "not read         \"Agent\"",
          "2025-03-01 00:15  P  30,000 t", "2 calls with 42,000 t, from 2025-03-01 00:15 to 2025-03-02 19:00."}) {
        CHECK(reading == Has{words});
    }
}

TEST_CASE("a column that holds what the chosen one should is named as its rival") {
    const auto dates = [](const std::string& headers, const std::string& first, const std::string& second) {
        return listed("Vessel," + headers + ",Qty\nP,2025-03-01 00:15," + first + ",30000\nL,2025-03-01 19:00," +
                      second + ",12000");
    };
    CHECK(dates("ETB,Fundeio", "2025-02-28 20:00", "2025-03-01 19:00") ==
          Has{R"("ETB" and "Fundeio" may each be that)"});
    CHECK(dates("ETA,Actual", "2025-03-01 02:00", "2025-03-01 23:00") == Has{R"("ETA" and "Actual" may each be that)"});
    CHECK(dates("ETA,Saida", "2025-03-03 02:00", "2025-03-04 23:00") == both);
    CHECK(dates("ETA,Stand", "2025-02-20", "2025-02-20") == both);
    CHECK(dates("ETA,Laycan from", "2025-02-20", "2025-02-25") == both);

    const auto amounts = [](const std::string& headers, const std::string& first, const std::string& second,
                            const std::vector<Setting>& settings = {}) {
        return listed(
            "Vessel,ETA," + headers + "\nP,2025-03-01 00:15,30000," + first + "\nL,2025-03-01 19:00,12000," + second,
            settings);
    };
    CHECK(amounts("Tons,Carga", "28000", "9000") == Has{R"("Tons" and "Carga" may each be that)"});
    CHECK(amounts("t/Tag,Menge", "90000", "50000") == Has{R"(it may be a rate, and "t/Tag" and "Menge")"});
    CHECK(amounts("Tons,Carga", "28000", "9000", {{"inbound.columns.tonnes", "Tons"}}) == both);
    CHECK(amounts("Quantity,Porte", "35000", "58000") == both);
    CHECK(amounts("Tons,DWT", "35000", "58000") == both);
    CHECK(amounts("Tons,Viagem", "20251", "20252") == both);
    CHECK(amounts("Tons,Eslora", "190", "140") == both);
}

TEST_CASE("two numbers in a cell are not one without a word") {
    CHECK(listed("name,arrival,tonnes\nP,2025-03-01,20000\nL,2025-03-02,400 750") ==
          Has{"\"400 750\" is read as one number"});
    CHECK(listed("name,arrival,tonnes\nP,2025-03-01,20 000\nL,2025-03-02,9500") == "P@0:20000 L@24:9500 ");
    CHECK(refused("name;arrival;tonnes\nP;2025-03-01;1,200 750") == Has{"is no number"});
}

TEST_CASE("under a further header, cells go by its names") {
    const std::string first = "Vessel,ETA,Qty,DWT\nP,2025-03-01 00:15,30000,35000\n\nEXPECTED\n";
    CHECK(listed(first + "ETA,DWT,Agent,VESSEL,Qty\n2025-03-01 19:00,58000,X,L,12000") == both);
    CHECK(listed(first + "Ship,ETB,Agent,Flag,Cargo\nL,2025-03-01 19:00,X,Y,12000") ==
          Has{"row 1 heads a table with other columns"});
    CHECK(refused(first + "Ship,ETB,DWT,Cargo\nL,2025-03-01 19:00,58000,12000", {{"inbound.skip_bad_rows", "true"}}) ==
          Has{"may each be the"});
}

TEST_CASE("bad rows can be skipped, but not what is in doubt for a whole column") {
    const std::vector<Setting> skip{{"inbound.skip_bad_rows", "true"}};
    const std::string list =
        "Vessel,ETA,Qty\nP,2025-03-01 00:15,30000\nT,TBA,500\nK,2025-02-01,0\nL,2025-03-01 "
        "19:00,12000\nR,2025-03-02,1,5";
    CHECK(refused(list) == Has{"put skip_bad_rows = true under [inbound]"});
    CHECK(listed(list, skip).starts_with(both));
    for (const char* const words :
         {"3 of the 5 rows cannot be read", "row 3, column B", "row 4, column C", "row 6, column D"})
        CHECK(listed(list, skip) == Has{words});
    CHECK(refused("Vessel,ETA,Qty\nP,03/04/2025,500\nL,2025-04-05,500", skip) == Has{"inbound.date_order"});
    CHECK(refused("Vessel,ETA,Qty\nP,TBA,500", skip) == Has{"is no date"});
}

TEST_CASE("many errors of one kind are one, with its cure") {
    std::string list = "Vessel,ETA,Client,Qty\n";
    for (int day = 1; day <= 30; ++day) list += fmt::format("S{0},2025-03-{0:02},Mill {0},500\n", day);
    const std::string message = refused(list);
    CHECK(std::ranges::count(message, '\n') == 0);
    for (const char* const words : {"[[customers]]", "29 more, in rows 3-31", "\"Mill 30\""})
        CHECK(message == Has{words});
    CHECK(listed(list, {{"inbound.columns.customer", "''"}}).ends_with("S30@696:500 "));
}

TEST_CASE("a list without customers has them drawn by their shares") {
    std::vector<Setting> settings{{"customers", "[{name = 'North', share = 3}, {name = 'South'}]"}};
    CHECK(refused("Vessel,ETA,Kunde,Qty\nP,2025-03-01,south,500", settings) == Has{R"(columns = { customer = "C" })"});
    std::string list = "ETA,Qty\n";
    for (int hour = 0; hour < 400; ++hour)
        list += fmt::format("2025-03-{:02} {:02}:00,100\n", 1 + (hour / 24), hour % 24);
    CHECK(ListedPort{list, settings}.warnings() == Has{"drawn by their shares"});
    settings.push_back({"inbound.columns.customer", "''"});
    const ListedPort port{list, settings};
    CHECK(port.warnings().empty());
    // Binomial, with a mean of 300 calls and a deviation of 8.7.
    CHECK(BulkRun{port.terminal}.figures.at("customer.North.inflow_t") == near(30'000, 0.1));
}

TEST_CASE("a format that shows thousands changes no load" * doctest::skip(!HAWSER_HAS_XLSX)) {
    for (const auto& [header, code] : {std::pair{"Qty", "#,##0,"},
                                       {"Qty", "0,.0&quot; kt&quot;"},
                                       {"Qty (kt)", "0.0,"},
                                       {"Qty (t)", "0,"},
                                       {"Qty", "0.000,,&quot; Mt&quot;"},
                                       {"Qty", "0.0,,&quot;M&quot;"},
                                       {"Qty", "#,##0&quot; t&quot;"}}) {
        Workbook book{{{"name='x'", row_of({"Vessel", "ETA", header}) + row_of({"P", "2025-03-01", "1:31200"})}}};
        book.styles = fmt::format(
            R"(<numFmts><numFmt numFmtId="164" formatCode="{}"/></numFmts><cellXfs><xf numFmtId="0"/><xf numFmtId="164"/></cellXfs>)",
            code);
        const std::string format = code;
        CAPTURE(format);
        CHECK(listed(book.bytes()) == "P@0:31200 ");
    }
}

TEST_CASE("a time of day may take two columns") {
    CHECK(listed("Vessel,Date,Time,AM/PM,Qty\nP,2025-03-01,12:15,AM,30000\nL,2025-03-01,7:00,PM,12000") == both);
    CHECK(listed("Vessel,Date,Hour,Minute,Qty\nP,2025-03-01,0,15,30000\nL,2025-03-01,19,0,12000") == both);
}

TEST_CASE("rows that are likely no calls are named") {
    const std::string three = "Vessel,ETA,Qty\nP,2025-03-01,500\nL,2025-03-02,700\nT,2025-03-03,900\n";
    CHECK(listed(three + "Zusammen,2025-03-31,2100") == Has{"first in row 5, the load is the sum of all others"});
    CHECK(listed(three + "K,2052-03-04,100") == Has{"no call comes between 2025-03-03 00:00 and 2052-03-04 00:00"});
    const std::string stock = listed(three + "\nPile,Date,Stock\nA,2025-03-04,130000",
                                     {{"inbound.columns.arrival", "ETA"}, {"inbound.skip_bad_rows", "true"}});
    CHECK(stock.starts_with("P@0:500 L@24:700 T@48:900 /"));
    CHECK(stock == Has{"row 7 begins a table with other columns"});
}
