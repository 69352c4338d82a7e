// Tide tables in the shapes that ports publish. The levels are invented.
#include <fmt/format.h>
#include <numbers>
#include "support/port.hpp"
#include "support/workbook.hpp"

using namespace hawser;
using namespace support;

namespace {

const std::string one_ship = "name,arrival,tonnes,draught\nP,2025-03-01 00:00,1000,11\n";

ListedPort with_tide(const std::string& table, std::vector<Setting> settings = {}, const std::string& list = one_ship) {
    const Scratch scratch;
    settings.insert(settings.begin(),
                    {{"tide.table", scratch.write("tide", table)}, {"channel.depth", "10 m"}, {"run.length", "20 h"}});
    return ListedPort{list, settings};
}

/// The levels at hours 2 and 8, and then any warnings.
std::string levels(const std::string& table, const std::vector<Setting>& settings = {},
                   const std::string& list = one_ship) {
    const ListedPort port = with_tide(table, settings, list);
    const bulk::Tide& tide = port.terminal.channel.value().tide;
    return fmt::format("{:.4g} {:.4g} {}", tide.level(2), tide.level(8), port.warnings());
}

std::string tide_refusal(const std::string& table, const std::vector<Setting>& settings = {}) {
    return error_of<InputError>([&] { levels(table, settings); });
}

/// Half-hourly levels of `mean` - 2 cos(30° t), without those after `gap_from` and before `gap_until`.
std::string series(double until, double mean = 1, double gap_from = 0, double gap_until = 0) {
    std::string table = "Hours,Level (m)\n";
    for (int step = 0; step <= 2 * until; ++step) {
        const double hour = step / 2.0;
        if (hour <= gap_from || hour >= gap_until)
            table += fmt::format("{},{:.9f}\n", hour, mean - (2 * std::cos(std::numbers::pi * hour / 6)));
    }
    return table;
}

const std::string in_feet = "-0.3048 3.048 ";

}  // namespace

TEST_CASE("feet are feet, wherever the unit stands") {
    for (const char* const table : {
             "Time,Height (ft)\n2025-03-01 02:00,-1\n2025-03-01 08:00,10",
             "Time,Height_ft\n2025-03-01 02:00,-1\n2025-03-01 08:00,10",
             "Time,Height (feet above MLLW)\n2025-03-01 02:00,-1\n2025-03-01 08:00,10",
             "Time,Height\n2025-03-01 02:00,-1 ft\n2025-03-01 08:00,10ft",
             "Time,Height (m)\n2025-03-01 02:00,-1 ft\n2025-03-01 08:00,3.048",
             "Time,Height\n(local),ft\n2025-03-01 02:00,-1\n2025-03-01 08:00,10",
             "time,latitude,water_level\nUTC,degrees_north,feet\n2025-03-01T02:00Z,51,-1\n2025-03-01T08:00Z,51,10",
             "Time,Height,Units\n2025-03-01 02:00,-1,feet\n2025-03-01 08:00,304.8,cm",
             "Time,Einheit,Height\n2025-03-01 02:00,ft,-1\n2025-03-01 08:00,ft,10",
             "Ft. Invented\nUnits: Feet\n\nDate Time,Prediction\n2025-03-01 02:00,-1\n2025-03-01 08:00,10",
             "Time,Height\n2025-03-01 02:00,-1\n2025-03-01 08:00,10\n\nAll heights in ft",
             "Date,Day,Time,Pred(Ft),High/Low\n2025/03/01,Sat,02:00 AM,-1,L\n,,08:00 AM,10,H",
             "Timestamp;Predicted (mm)\n01.03.2025 02:00;-304,8\n01.03.2025 08:00;3048",
             "Time (min),Height (in)\n120,-12\n480,120",
         }) {
        CAPTURE(table);
        CHECK(levels(table) == in_feet);
    }
    const std::string bare = "Time,Height\n2025-03-01 02:00,-1\n2025-03-01 08:00,10";
    CHECK(levels(bare, {{"tide.unit", "ft"}}) == in_feet);
    CHECK(levels(bare) == Has{"-1 10 "});
    CHECK(levels(bare) == Has{"\"Height\" has no unit, and is read in metres; set tide.unit"});
    for (const std::string title : {"The gauge stands 12 feet from the pier", "Draught in feet: 42",
                                    "For heights in feet see page 2", "To convert to metres multiply by 0.3048"})
        CHECK(levels(fmt::format("{}\n{}", title, bare)) == Has{"has no unit"});
    CHECK(levels("Units: Metric\n" + bare) == "-1 10 ");
    CHECK(levels("Time,Height (m)\n2,-1\n8,10", {{"tide.unit", "ft"}}) == Has{"names another unit than tide.unit"});
    CHECK(tide_refusal("Time,Height (0.1 m)\n2,-10\n8,30") == Has{"is not known"});
}

TEST_CASE("a workbook's tide may have its unit in a format, and durations for times" *
          doctest::skip(!HAWSER_HAS_XLSX)) {
    Workbook book{{{"name='x'", row_of({"Time", "Height"}) + row_of({"1:0.0833333333", "2:-1"}) +
                                    row_of({"1:0.3333333333", "2:10"}) + row_of({"1:1.0833333333", "2:-2"})}}};
    book.styles =
        R"(<numFmts><numFmt numFmtId="164" formatCode="[hh]:mm:ss"/><numFmt numFmtId="165" formatCode="0.0&quot; ft&quot;"/></numFmts>
        <cellXfs><xf numFmtId="0"/><xf numFmtId="164"/><xf numFmtId="165"/></cellXfs>)";
    CHECK(levels(book.bytes()) == in_feet);
    CHECK(with_tide(book.bytes()).terminal.channel.value().tide.level(26) == near(-0.6096));
}

TEST_CASE("a tide table's columns, rows and bad cells are settled as a list's are") {
    const std::string two =
        "Pegel,Tag,Zeit,Stand\nA,01.03.2025,02:00,-1\nB,01.03.2025,02:00,5\nA,01.03.2025,08:00,10\n";
    CHECK(tide_refusal(two) == Has{R"(no header says time, among "Pegel", "Tag", "Zeit" and "Stand")"});
    CHECK(tide_refusal(two) == Has{R"(a column of their own, add date = "its header")"});
    CHECK(tide_refusal("Date,Time,Stand,Wave height\n2025-03-01,02:00,1,1") ==
          Has{"tide: no header says height, among"});
    std::vector<Setting> keys{{"tide.unit", "ft"}, {"tide.columns", "{date = 'Tag', time = 'Zeit', height = 'Stand'}"}};
    CHECK(tide_refusal(two, keys) == Has{"two heights for hour 2 (2025-03-01 02:00)"});
    keys.push_back({"tide.rows.Pegel", "a"});
    CHECK(levels(two, keys) == in_feet);
    keys[1].value = "{date = 'Tag', height = 'D'}";
    CHECK(levels(two, keys) == in_feet);
    keys[1].value = "{time = 'Tag', height = 'D'}";
    CHECK(levels(two, keys) == in_feet);
    CHECK(tide_refusal("Time,Pred(Ft),Pred(cm)\n2,-1,-30\n8,10,305") == Has{"may each be the height"});
    CHECK(tide_refusal("Tag,Time,Height (m)\nMo,02:00,-1\nMo,20:00,3\nDi,03:00,-1") ==
          Has{"name the column of the days"});

    const std::string torn = "Time,Height (ft)\n2,-1\n5,n/a\n8,10";
    CHECK(tide_refusal(torn) == Has{"row 3, column B"});
    CHECK(levels(torn, {{"tide.skip_bad_rows", "true"}}).starts_with(in_feet));
}

TEST_CASE("a tide table in another zone than the list is moved to the list's") {
    const std::string list = "name,arrival,tonnes,draught\nP,2025-03-01 00:00+10:00,1000,11\n";
    CHECK(levels("Time,Height (ft)\n2025-03-01 00:00+08:00,-1\n2025-03-01 06:00+08:00,10", {}, list) == in_feet);
    CHECK(levels("Time,Height (ft)\n2025-02-28 16:00Z,-1\n2025-02-28 22:00 UTC,10", {}, list) == in_feet);
    CHECK(levels("Time,Height (ft)\n2025-03-01 02:00,-1\n2025-03-01 08:00,10", {}, list) == Has{"offset from UTC"});
}

TEST_CASE("a series of levels is joined by straight lines, and its gaps are named") {
    const ListedPort port = with_tide(series(24));
    CHECK(port.warnings().empty());
    const bulk::Tide& tide = port.terminal.channel.value().tide;
    // From 1 m at hour 3 to 1 + 2 sin 15° at 3.5.
    const double rise = 2 * std::sin(std::numbers::pi / 12);
    CHECK(tide.level(3.125) == near(1 + (rise / 4), 1e-8));
    CHECK(tide.window(0, 1 + (rise / 4), 0).opens == near(3.125, 1e-8));
    CHECK(with_tide(series(24, 2.5)).warnings().empty());
    CHECK(with_tide(series(24, 1, 4, 11)).warnings() ==
          Has{"1 gap where levels are missing, the widest from hour 4 (2025-03-01 04:00) to hour 11"});
}

TEST_CASE("past its ends a series goes on with whole tides, wherever it was cut") {
    for (int halves = 26; halves < 90; halves += 3) {
        CAPTURE(halves);
        const bulk::Tide tide = with_tide(series(halves / 2.0)).terminal.channel.value().tide;
        for (int step = -100; step < 400; step += 7)
            CHECK(tide.level(step / 2.0) == doctest::Approx(1 - (2 * std::cos(std::numbers::pi * step / 12))));
        const bulk::Tide::Window window = tide.window(1200, 2, 1);  // 2 m or more from hour 4 to 8 of each 12.
        CHECK(window.opens == doctest::Approx(1204));
        CHECK(window.closes == doctest::Approx(1207));
    }
}

TEST_CASE("what would make another tide than the port's is named") {
    CHECK(levels("Date,Time,Height (m),Sunrise\n2025-03-01,02:00,0.5,06:40\n2025-03-01,08:00,4,06:40") == "0.5 4 ");
    CHECK(levels("Time,Height (m)\n2,-1\n8,3\n20,3\n26,-1") == Has{"lack a high or low water before hour 20"});
    CHECK(levels("Time,Height (m)\n2,3\n14,3.4\n26,3.1") == Has{"see that it has the low waters"});
    CHECK(levels("Station,Time,Height (m)\nA,2,-1\nB,5,3\nA,8,-1") == Has{"choose one with tide.rows"});
    CHECK(levels("Time,Height (m)\n2,-1\n8,3\n14,-1\n2.5,-0.8\n8.5,2.8\n14.5,-0.8") == Has{"goes back in time"});
    CHECK(levels("HW Time,HW Height (m),LW Time,LW Height (m)\n8,3,2,-1\n20,3,14,-1",
                 {{"tide.columns", "{time = 'A', height = 'B'}"}}) == Has{"as in column D, are not read"});
    CHECK(levels(series(24) + "24.5,9.99\n25,-0.7") == Has{"jumps to 9.99 m and back at hour 24.5"});
    CHECK(tide_refusal(series(24) + "24.5,-99") == Has{"row 51, column B (Level (m)): \"-99\" is no possible height"});
    CHECK(tide_refusal("Time,Height (m)\n2,-1\n8,3\n\nTime,Height (ft)\n14,-3\n20,10",
                       {{"tide.columns.height", "Height (m)"}, {"tide.skip_bad_rows", "true"}}) ==
          Has{"row 6 stands under a further header, which lacks \"Height (m)\""});
}
