// Errors and warnings carry their location as data. The expected lines and columns are counted by hand.
#include <hawser/experiments.hpp>
#include <hawser/pdl/language/program.hpp>
#include <sstream>
#include "support/checks.hpp"

namespace {

hawser::Results replicate_twice(const std::string& text) {
    const hawser::Program program = hawser::Program::parse(text, "m.pdl");
    const auto run = [&](hawser::Simulation& sim) {
        std::ostringstream out;
        return program.run(sim, out);
    };
    return hawser::replicate(run, {.replications = 2});
}

std::vector<hawser::Diagnostic> errors_of(const std::string& text) {
    try {
        replicate_twice(text);
    } catch (const std::exception& error) {
        return hawser::diagnostics_of(error);
    }
    return {};
}

}  // namespace

TEST_CASE("each mistake in a model has its line, column and width") {
    const std::vector<hawser::Diagnostic> errors = errors_of("Main\n  Advnace(2)\n  Write(\"é\", Nwo)\n");
    REQUIRE(errors.size() == 2);
    CHECK(errors[0].location.text() == "m.pdl:2:3");
    CHECK(errors[0].location.width == 7);
    CHECK(errors[0].text() == "m.pdl:2:3: " + errors[0].message);
    CHECK(errors[1].location.text() == "m.pdl:3:14");
    CHECK(errors[1].location.width == 3);
}

TEST_CASE("a failed replication keeps the line of its error") {
    CHECK(errors_of("Main\n  X = 1\n  Advance(X - 2)\n").at(0).location.text() == "m.pdl:3");
    CHECK(errors_of("Parameter A = 0\nParameter B = 1 / A\nMain\n").at(0).location.text() == "m.pdl:2");
}

TEST_CASE("a warning of a run keeps its line in the results") {
    const hawser::Results results = replicate_twice("X = 0\nMain\n  Advance(1)\n  Advance(until X = 1)\n");
    const hawser::Diagnostic warning = results.diagnostics().at(0);
    CHECK(warning.location.text() == "m.pdl:4");
    CHECK(warning.text() == support::Has{"(in 2 of 2 replications)"});
}

TEST_CASE("a foreign exception has no location") {
    const hawser::Diagnostic error = hawser::diagnostics_of(std::logic_error{"m.pdl:3: no"}).at(0);
    CHECK(error.location.line == 0);
    CHECK(error.text() == "m.pdl:3: no");
}
