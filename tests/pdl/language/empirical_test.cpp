// Distributions from a column of data.
#include "models.hpp"

using namespace support;

TEST_CASE("Empirical draws each row with equal chance, and leaves Read alone") {
    Folder folder;
    folder.write("c.csv", "Ship;Tonnes\na;1,5\nb;7\nc;7\nd;20\nTotal;35,5\n");
    const Outcome outcome = run(folder.model(R"(Seen: Array(20)
Main
  Loop(20000)
    Seen(Floor(Sample(Empirical("c.csv", "Tonnes")))) += 1
    Advance(1)
  Report("low", Seen(1) / 20000)
  Report("twice", Seen(7) / 20000)
  Write(Seen(1) + Seen(7) + Seen(20), Read("c.csv", "Tonnes")))"));
    CHECK(outcome.lines == "20000 1.5|");
    // Four standard errors.
    CHECK(std::abs(outcome.figures.at("low") - 0.25) < 0.0123);
    CHECK(std::abs(outcome.figures.at("twice") - 0.5) < 0.0142);
    CHECK(outcome.figures.warnings().empty());
}

TEST_CASE("Empirical may be a Parameter, whose file is a Parameter that is replaced") {
    Folder folder;
    hawser::Program program = folder.model(
        "Parameter File = \"none.csv\"\nParameter Load = Empirical(File, \"Tonnes\")\n"
        "Main\n Write(Sample(Load), Sample(ByPeriod(0: Load, 5: 1)))");
    CHECK(program.parameters().at(1).value == R"(Empirical("none.csv", "Tonnes"))");
    CHECK(error_of<hawser::InputError>([&] { run(program); }) == Has{"there is no data file"});
    const auto data = folder.write("c.csv", "Tonnes\n300");
    program.set("File", data.string());
    CHECK(run(program).lines == "300 300|");
    CHECK(program.data_files() == std::vector{data});
    CHECK(error_of<hawser::InputError>([&] { program.set("Load", "Empirical(a, b)"); }) ==
          Has{"make its file a Parameter"});
    program.set("Load", "Constant(2)");
    CHECK(run(program).lines == "2 2|");
}

TEST_CASE("a column that Empirical cannot use is refused before the run") {
    Folder folder;
    const auto told = [&](const std::string& cells) {
        folder.write("c.csv", cells);
        return folder.messages("Main\n Advance(9)\n Write(Sample(Empirical(\"c.csv\", \"Tonnes\")))");
    };
    CHECK(told("Ship,Tonnes\na,1\nb,TBA") ==
          Has{"model.pdl:3:25: c.csv: row 3, column B (Tonnes): \"TBA\" is no number"});
    CHECK(told("Ship,Tonnes\na,\nb,") == Has{"the column \"Tonnes\" has no values"});
    CHECK(told("Ship,Tonnes\n") == Has{"the column \"Tonnes\" has no values"});
    CHECK(told("Ship,Tons\na,1") == Has{"there is no column \"Tonnes\""});
    CHECK(told("Ship,Tonnes\na,\nb,1") ==
          Has{"row 2, column B (Tonnes): \"\" is empty, and Empirical leaves empty cells out"});
    CHECK(refusal("Main\n Write(Empirical(\"none.csv\", \"A\"))") == Has{":2:18: there is no data file"});
    CHECK(refusal("Main\n Write(Empirical(\"c.csv\"))") == Has{R"(Empirical("calls.csv", "Tonnes"))"});
    CHECK(refusal("Parameter D = Empirical(F, \"A\")\nParameter F: Text = \"c.csv\"\nMain\n Write(D)") ==
          Has{"only from the Parameters above it"});
}

TEST_CASE("a model's own Empirical, Pert and Rayleigh go first") {
    CHECK(output("Rayleigh: Array(2) = 5, 6\nPert = 7\nEmpirical(X): Method\n Return X\n"
                 "Main\n Write(Sample(Rayleigh(2)), Pert, Empirical(8))") == "6 7 8|");
}
