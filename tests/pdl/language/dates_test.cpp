// Run.Start, HourOfDay and DayOfWeek. 1 March 2025 was a Saturday.
#include <fmt/format.h>
#include <hawser/studies/experiment/recording.hpp>
#include <support/workbook.hpp>
#include "models.hpp"

using namespace support;

namespace {

const std::string from_march = "Run.Start = \"2025-03-01\"\n";

/// The time, day and hour at which a wait ends that begins at the time `from`.
hawser::Figures end_of_wait(const std::string& settings, const std::string& condition, double from = 0) {
    const Outcome outcome =
        run(fmt::format("{}\nMain\n Advance({})\n Advance(until {})\n Report(\"t\", Now)\n"
                        " Report(\"day\", DayOfWeek)\n Report(\"hour\", HourOfDay)",
                        settings, from, condition));
    CHECK(outcome.figures.warnings().empty());
    return outcome.figures;
}

std::string reading_all(const std::string& settings, const std::string& operands) {
    return fmt::format("{0}Main\n While CanRead({1})\n  Write(Read({1}))", settings, operands);
}

std::string column_as_read(const std::string& cells, const std::string& settings = from_march) {
    Folder folder;
    folder.write("c.csv", "Ship;ATA\n" + cells);
    return folder.output(reading_all(settings, R"("c.csv", "ATA")"));
}

std::string told_about_column(const std::string& cells) {
    Folder folder;
    folder.write("c.csv", "Ship;ATA\n" + cells);
    return folder.messages(reading_all(from_march, R"("c.csv", "ATA")"));
}

}  // namespace

TEST_CASE("the day and the hour follow from the start and the unit") {
    const auto after = [](const std::string& settings, double time) {
        return output(fmt::format("{}\nMain\n Advance({})\n Write(DayOfWeek, HourOfDay)", settings, time));
    };
    CHECK(after("", 0) == "1 0|");
    CHECK(after("", 167.5) == "7 23.5|");
    CHECK(after("", 168) == "1 0|");
    CHECK(after(from_march, 30.25) == "7 6.25|");
    CHECK(after("Run.Start = \"20 July 1969 8:15 pm\"", 4) == "1 0.25|");
    for (const auto& [unit, time] : {std::pair{"s", 129'600.0},
                                     {"seconds", 129'600},
                                     {"min", 2160},
                                     {"Minutes", 2160},
                                     {"hr", 36},
                                     {"d", 1.5},
                                     {"days", 1.5}})
        CHECK(after(fmt::format("Run.Start = \"2025-03-01 18:30\"\nRun.TimeUnit = \"{}\"", unit), time) == "1 6.5|");
}

TEST_CASE("a wait for an hour or a day ends exactly then, in any unit and after years") {
    struct Case {
        const char* condition;
        double seconds;  // From a Saturday at 06:20.
        double day;
        double hour;
    };
    for (const auto& [unit, size] : {std::pair{"s", 1.0}, {"min", 60}, {"h", 3600}, {"d", 86'400}}) {
        for (const double weeks : {0, 1, 52 * 30}) {
            for (const Case& one : {Case{"HourOfDay = 7", 2400, 6, 7},
                                    {"HourOfDay >= 7", 2400, 6, 7},
                                    {"HourOfDay + 17 >= 24", 2400, 6, 7},
                                    {"Floor(HourOfDay) = 11", 16'800, 6, 11},
                                    {"HourOfDay = 6", 85'200, 7, 6},
                                    {"HourOfDay = 6.1", 85'560, 7, 6.1},
                                    {"HourOfDay = 0", 63'600, 7, 0},
                                    {"HourOfDay < 6", 63'600, 7, 0},
                                    {"HourOfDay >= 22 or HourOfDay < 6", 56'400, 6, 22},
                                    {"DayOfWeek = 1", 150'000, 1, 0},
                                    {"DayOfWeek <> 6", 63'600, 7, 0},
                                    {"DayOfWeek = 5 and HourOfDay = 13", 542'400, 5, 13}}) {
                INFO(unit, " ", weeks, " ", std::string{one.condition});
                const hawser::Figures end =
                    end_of_wait(fmt::format("Run.Start = \"2025-03-01 06:20\"\nRun.TimeUnit = \"{}\"", unit),
                                one.condition, weeks * 604'800 / size);
                CHECK(end.at("t") == ((weeks * 604'800) + one.seconds) / size);
                CHECK(end.at("day") == one.day);
                CHECK(end.at("hour") == one.hour);
            }
        }
    }
    CHECK(end_of_wait("Open: Array(7) = 9, 9, 5, 9, 9, 9, 9", "Open(DayOfWeek) < 6 and HourOfDay >= Open(DayOfWeek)")
              .at("t") == 53);
}

TEST_CASE("a shift pattern neither drifts nor skips a day") {
    CHECK(output("Run.TimeUnit = \"d\"\nMain\n Off = 0\n For Day = 0 To 999\n  Advance(until HourOfDay = 7)\n"
                 "  If Now <> (24 * Day + 7) / 24 Then Off += 1\n  Advance(while HourOfDay >= 7 and HourOfDay < 17)\n"
                 "  If Now <> (24 * Day + 17) / 24 Then Off += 1\n Write(Off)") == "0|");
}

TEST_CASE("a wait for an hour ends among the events of that hour, and a wait for a later one after them") {
    const auto order = [](const std::string& condition) {
        return output(
            fmt::format("Run.TimeUnit = \"d\"\nBell(Word): Event\n Write(Word)\nMain\n Schedule(Bell(\"a\"), 7 / 24)\n"
                        " Schedule(Bell(\"b\"), 7 / 24)\n Advance(until {})\n Write(\"go\")",
                        condition));
    };
    CHECK(order("Now >= 7 / 24") == "a|go|b|");
    CHECK(order("HourOfDay >= 7") == "a|go|b|");
    CHECK(order("HourOfDay = 7") == "a|go|b|");
    CHECK(order("HourOfDay > 7") == "a|b|go|");
}

TEST_CASE("an hour that never comes gets a warning") {
    for (const std::string condition : {"HourOfDay = 24", "HourOfDay >= 24", "DayOfWeek = 0"})
        CHECK(messages("Main\n Advance(until " + condition + ")") == Has{"a time that will never come"});
}

TEST_CASE("a model's own HourOfDay goes first, and its unit may then be any text") {
    CHECK(output("Run.TimeUnit = \"shifts\"\nDayOfWeek = 9\nHourOfDay: Method\n Return 25\nMain\n Write(DayOfWeek, "
                 "HourOfDay)") == "9 25|");
    CHECK(output("Main\n HourOfDay = 25\n Write(HourOfDay)") == "25|");
}

TEST_CASE("a start or a unit that cannot be understood is refused") {
    CHECK(refusal("Run.TimeUnit = \"shifts\"\nMain\n Write(HourOfDay)") ==
          Has{":1:16: Run.Start, HourOfDay and DayOfWeek need"});
    CHECK(refusal(from_march + "Run.TimeUnit = \"m\"\nMain\n Write(1)") == Has{"how long the Run.TimeUnit \"m\" is"});
    CHECK(refusal("Run.Start = 2025-03-01\nMain\n Write(1)") == Has{"a date stands between quotes"});
    CHECK(refusal("Run.Start = \"2025-02-29\"\nMain\n Write(1)") ==
          Has{":1:13: Run.Start cannot be \"2025-02-29\", which is no date"});
    CHECK(refusal("Run.Start = \"01/03/2025\"\nMain\n Write(1)") == Has{"may have the day or the month first"});
}

TEST_CASE("the start can be set, and is a parameter of the run and the date of a recording") {
    auto program = hawser::Program::parse("Run.TimeUnit = \"minutes\"\nMain\n Write(DayOfWeek)");
    hawser::Simulation undated;
    CHECK(!program.record(undated).start);
    CHECK(program.parameters().empty());
    program.set("Run.Start", "1970-01-02 01:00");
    CHECK(run(program).lines == "5|");
    CHECK(program.parameters() == std::vector<hawser::Program::Parameter>{{"run.start", "1970-01-02 01:00"}});
    hawser::Simulation sim;
    const hawser::Recording recording = program.record(sim);
    CHECK(recording.start == 90'000);
    CHECK(recording.time_unit == "min");
    CHECK(error_of<hawser::InputError>([&] { program.set("run.start", ""); }) == Has{"which is no date"});
}

TEST_CASE("with a start, Read gives a date as the time since then") {
    const std::string cells = "a;2025-03-02 05:00\nb;1 March 2025 4:30 pm\nc;28.02.2025 18:00";
    CHECK(column_as_read(cells) == "29|16.5|-6|");
    CHECK(column_as_read(cells, "Run.Start = \"2025-03-01 06:00\"\nRun.TimeUnit = \"min\"\n") == "1380|630|-720|");
    CHECK(column_as_read(cells, "KPI Day = DayOfWeek\n") == "2025-03-02 05:00|1 March 2025 4:30 pm|28.02.2025 18:00|");
    CHECK(told_about_column(cells) == "");
    CHECK(told_about_column(cells + "\nd;TBA") == Has{"row 5, column B (ATA): \"TBA\" is not read as a date"});
}

TEST_CASE("the order of day and month is settled by the column, and never guessed") {
    CHECK(column_as_read("a;02/03/2025\nb;13/03/2025") == "24|288|");
    CHECK(column_as_read("a;03/02/2025\nb;03/13/2025") == "24|288|");
    CHECK(told_about_column("a;02/03/2025") ==
          Has{"may have the day or the month first, and no row settles it; write dates as in 2025-03-01"});
    CHECK(told_about_column("a;13/03/2025\nb;03/14/2025") == Has{"the other way round"});
}

TEST_CASE("dates with time zones keep their distance") {
    const std::string cells = "a;2025-03-01T01:00+01:00\nb;2025-03-01T04:00+02:00";
    CHECK(column_as_read(cells) == "1|3|");
    CHECK(column_as_read(cells, "Run.Start = \"2025-03-01 00:00Z\"\n") == "0|2|");
}

TEST_CASE("a spreadsheet's day numbers are dates only in a column of dates") {
    Folder folder;
    folder.write("c.csv", "ETA,Tonnes,Other\n45718.25,45718,2025-03-01 12:00\n45719,45719,45719");
    CHECK(folder.output(reading_all(from_march, R"("c.csv", "ETA")")) == "30|48|");
    CHECK(folder.output(reading_all(from_march, R"("c.csv", "Tonnes")")) == "45718|45719|");
    CHECK(folder.output(reading_all(from_march, R"("c.csv", "Other")")) == "12|48|");
    CHECK(column_as_read("a;12.5\nb;45718") == "12.5|45718|");
    CHECK(told_about_column("a;12.5\nb;45718") == "");
    CHECK(told_about_column("a;36526") == Has{"is not read as a date"});
#if HAWSER_HAS_XLSX
    folder.write("c.xlsx",
                 Workbook{{{"name='x'", row_of({"When", "Tonnes"}) + row_of({"1:45718.25", "0:45718"})}}}.bytes());
    CHECK(folder.output(reading_all(from_march, R"("c.xlsx", "When")")) == "30|");
    CHECK(folder.output(reading_all(from_march, R"("c.xlsx")")) == "When|Tonnes|30|45718|");
#endif
}

TEST_CASE("a file that is read without a column may have dates too") {
    Folder folder;
    const auto values = [&](const std::string& text, const std::string& settings = from_march) {
        folder.write("d.txt", text);
        return folder.output(reading_all(settings, "\"d.txt\""));
    };
    CHECK(values("2025-03-02 05:00,45718,Petrel") == "29|45718|Petrel|");
    CHECK(values("2025-03-02 5:00 pm 300\n2025-03-02 1200") == "41|300|24|1200|");
    CHECK(values("2025-03-02 05:00", "") == "2025-03-02|05:00|");
    CHECK(values("02/03/2025 01:00;1,5\n13/03/2025;2") == "25|1.5|288|2|");
    CHECK(error_of<hawser::ModelError>([&] { values("1\n02/03/2025"); }) ==
          Has{"d.txt:2: 02/03/2025 may have the day"});
}
