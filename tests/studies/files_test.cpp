#include <hawser/experiments.hpp>
#include <hawser/pdl/tables/table.hpp>
#include <hawser/studies/output/whole_file.hpp>
#include <sstream>
#include "support/checks.hpp"
#include "support/scratch.hpp"
#include "support/sizes.hpp"

namespace fs = std::filesystem;

TEST_CASE_FIXTURE(support::Scratch, "a file is written through its links, and a failure leaves it as it was") {
    fs::create_directory(folder / "far");
    fs::create_symlink("real.txt", folder / "far/link");
    fs::create_symlink("far/link", folder / "near");
    hawser::write_whole_file(folder / "near", [](std::ostream& out) { out << "old"; });
    CHECK(read("far/real.txt") == "old");

    const auto half = [](std::ostream& out) {
        out << "half" << std::flush;
        throw std::runtime_error("no more");
    };
    CHECK_THROWS_WITH(hawser::write_whole_file(folder / "near", half), "no more");
    CHECK(read("far/real.txt") == "old");
    CHECK(fs::is_symlink(folder / "near"));
    CHECK(!fs::exists(folder / "far/real.txt.part"));

    fs::create_symlink("ring", folder / "ring");
    CHECK_THROWS_AS(hawser::write_whole_file(folder / "ring", half), std::system_error);
}

TEST_CASE_FIXTURE(support::Scratch, "so is a workbook, and a cell that the library refuses is an error") {
    if (!hawser::can_write_xlsx()) return;
    fs::create_symlink("real.xlsx", folder / "link.xlsx");
    hawser::write_xlsx(folder / "link.xlsx", hawser::Results{});
    CHECK(fs::is_symlink(folder / "link.xlsx"));
    const std::string first = read("real.xlsx");
    CHECK(first.starts_with("PK"));

    hawser::Figures figures;
    figures.add(std::string(40'000, 'x'), 1);
    hawser::Results results;
    results.add(figures);
    CHECK_THROWS_AS(hawser::write_xlsx(folder / "link.xlsx", results), std::system_error);
    CHECK((read("real.xlsx") == first));
}

TEST_CASE_FIXTURE(support::Scratch, "a draft takes nobody's file") {
    write("a.txt.part", "mine");
    hawser::write_whole_file(folder / "a.txt", [](std::ostream& out) { out << "new"; });
    CHECK(read("a.txt") == "new");
    CHECK(read("a.txt.part") == "mine");
}

TEST_CASE_FIXTURE(support::Scratch, "any text comes back from a workbook as a text" * doctest::skip(!HAWSER_HAS_XLSX)) {
    hawser::write_rows(folder / "t.xlsx", [](const hawser::AddRow& add_row) {
        add_row({"a_x0041_b",
                 "bad\xFF"
                 "byte"});
    });
    const hawser::tables::Table table{read("t.xlsx"), "t", {}};
    CHECK(table.cell(0, 0) == "a_x0041_b");
    CHECK(table.cell(0, 1) == "badbyte");
}

TEST_CASE("a report leaves out what it has no room for, and says so" * doctest::skip(support::cases(0, 1) == 1)) {
    hawser::Recording recording;
    recording.end = 450'000;
    recording.lanes.push_back({"crane"});
    for (int hour = 0; hour < 450'000; ++hour)
        recording.lanes[0].spans.push_back({hour + 0.0, hour + 0.5, hawser::Activity::working});
    std::ostringstream out;
    hawser::write_report(out, {.recording = &recording});
    const std::string page = out.str();
    for (const auto& [part, is_there] :
         {std::pair{"show only the time from t=0 to t=400000", true}, {"[399999.0,", true}, {"[440000.0,", false}})
        CHECK((page.find(part) != std::string::npos) == is_there);
}
