#include <hawser/experiments.hpp>
#include <hawser/studies/output/whole_file.hpp>
#include "support/checks.hpp"
#include "support/scratch.hpp"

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
