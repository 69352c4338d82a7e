// Mistakes are named with their line and cure, and sound models are left in peace.
#include <hawser/engine/text/strings.hpp>
#include "models.hpp"

using namespace support;

namespace {

struct Slip {
    std::string title;
    std::string message;
    std::string model;
};

std::vector<Slip> slips_in(const std::string& file) {
    std::vector<Slip> slips;
    for (const std::string& line : hawser::text::split(contents_of(project_file("tests/pdl/language/" + file)), '\n')) {
        if (line.starts_with("=== ")) {
            slips.push_back({line, std::string{hawser::text::trim(line.substr(line.find('|') + 1))}, {}});
        } else if (!slips.empty()) {
            slips.back().model += line + '\n';
        }
    }
    return slips;
}

/// Gives how many have a message.
int check_slips(const std::vector<Slip>& slips) {
    int named = 0;
    for (const Slip& slip : slips) {
        INFO(slip.title);
        const std::string said = messages(slip.model);
        if (slip.message.empty()) CHECK(said == "");
        CHECK(said == Has{slip.message});
        CHECK(said.find("()") == std::string::npos);  // No name of C++.
        named += said.empty() ? 0 : 1;
    }
    return named;
}

}  // namespace

TEST_CASE("of sixty mistakes that beginners make, at least 55 are named") {
    const std::vector<Slip> slips = slips_in("mistakes.txt");
    CHECK(slips.size() == 60);
    CHECK(check_slips(slips) >= 55);
}

TEST_CASE("their relatives are named too, but not the sound models that look like them") {
    CHECK(check_slips(slips_in("relatives.txt")) > 40);
}

TEST_CASE("numbers with thousands in a loose data file are named") {
    Folder folder;
    const auto said = [&](std::string_view data) {
        folder.write("loads.csv", data);
        const auto model = folder.write("m.pdl", "Main\n While CanRead(\"loads.csv\")\n  Write(Read(\"loads.csv\"))");
        const std::vector<std::string> warnings = run(hawser::Program::load(model)).figures.warnings();
        return warnings.empty() ? "" : warnings.front();
    };
    CHECK(said("ship,tonnes\nPetrel,\"31,200\"\n") == Has{"loads.csv:2: 31,200 is read as a text"});
    CHECK(said("ship,tonnes\nPetrel,31,200\n") == Has{"loads.csv:2: 31,200 is read as two values"});
    CHECK(said("ship;tonnes\nPetrel;31 200\n") == Has{"31 200 is read as a text"});
    CHECK(said("ship,draught,length\nPetrel,12,200\n") == "");
    CHECK(said("ship;draught;length\nPetrel;12;\n") == Has{"loads.csv:2: column C is empty"});
    CHECK(said("ship,draught,,\nPetrel,12,,\n") == "");
    CHECK(said("12,200,7\n1,2,3,400\n") == "");
}

TEST_CASE("a long queue that is ordered by hand gets a hint at SortedOn, and one that is only added up does not") {
    const auto said = [](const std::string& work) {
        hawser::Simulation sim;
        std::ostringstream out;
        const auto program = hawser::Program::parse(
            "Q: Set of Job\nJob: (SimElement)\n Due\nMain\n For I = 1 To 3000\n  Advance(1)\n"
            "  Job.Create.Due = I\n" +
            work);
        const std::vector<std::string> warnings = program.run(sim, out).warnings();
        return warnings.empty() ? "" : warnings.front();
    };
    CHECK(said("  Next = J in Q with Due > I\n  If Next = None Then Job.Enter(Q)") ==
          Has{"Enter(Q, SortedOn(Attribute))"});
    CHECK(said("  For Each J in Q\n   If J.Due > I Then Exit\n  Job.Enter(Q)") == Has{"model.pdl:8:3: Q is long"});
    CHECK(said("  Sum = 0\n  For Each J in Q\n   Sum += J.Due\n  Job.Enter(Q)") == "");
}
