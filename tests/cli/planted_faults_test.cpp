// hawser compare --timed, with its defaults, on the formulations of the small port and of the unloader terminal.
#include <fmt/format.h>
#include <support/command.hpp>

using namespace support;

namespace {

struct Fault {
    const char* kind;
    std::string model;
    std::string sound;
    std::string faulty;
    std::string flags{};
};

// Ships come together, and moor together.
const char* const together = "--set 'Gap=UniformInt(0, 8)'";

std::vector<Fault> faults() {
    return {
        {"late", "port_events", "Now + Mooring)", "Now + Mooring + 0.001)"},
        {"late", "port_activities", "Now + Moored.First.Work)",
         "Now + Moored.First.Work + (Moored.First.SerialNumber = 150) * 1e-6)"},
        {"late", "port_devs", "  Sigma -= Elapsed\n", ""},
        {"late", "port_customers", "  Release(Crane)\n", "  Advance(0.01)\n  Release(Crane)\n"},
        {"late", "unloader_atomic", "Left = GrabSetUp + Tonnes", "Left = GrabSetUp + 1 + Tonnes"},
        {"late", "unloader_atomic", "    Send(Readings, False)", "    Advance(0.5)\n    Send(Readings, False)"},
        {"early", "port_servers", "    Advance(Mooring)\n", "    If Guest.SerialNumber > 1 Then Advance(Mooring)\n"},
        {"early", "port_mixed", "Advance(Guest.Work)", "Advance(Min(Guest.Work, 4.99))"},
        {"early", "port_customers", "  Claim(Quay)\n  Advance(Mooring)\n", "  Advance(Mooring)\n  Claim(Quay)\n"},
        {"early", "unloader_atomic", "    IsStopped = Blows", "    IsStopped = Blows and Left > 1"},
        {"early", "unloader_adapted", "Adapt(\"unloader\", GrabRate, GrabSetUp)", "Adapt(\"unloader\", GrabRate)"},
        {"lost", "port_events", "SerialNumber < Ships", "SerialNumber < Ships - 1"},
        {"lost", "port_mixed", "    Send(Done, Guest)", "    If Guest.SerialNumber <> 200 Then Send(Done, Guest)"},
        {"lost", "unloader_atomic", "  Send(Done)", "  If Now < 490 Then Send(Done)"},
        {"doubled", "port_servers", "    Advance(Mooring)\n",
         "    Advance(Mooring)\n    If Guest.SerialNumber = 1 Then Advance(Mooring)\n"},
        {"doubled", "port_activities", "  Moored.First.Sail\n",
         "  If Moored.First.SerialNumber = 77 Then Write(Moored.First, \"leaves at\", Now)\n  Moored.First.Sail\n"},
        {"doubled", "unloader_atomic", "  Send(Done)", "  Send(Done)\n  If Now mod 97 = 0 Then Send(Done)"},
        {"a wrong tie", "port_events", "Now + Mooring)", "Now + Mooring, -Anchorage.First.SerialNumber)", together},
        {"a wrong tie", "port_activities", "Now + Mooring)", "Now + Mooring, -Anchorage.First.SerialNumber)", together},
        {"a wrong tie", "port_servers", "Guest = Anchorage.First",
         "Guest = Anchorage.First\n    If Anchorage.Last.Arrived = Guest.Arrived Then Guest = Anchorage.Last",
         together},
        {"a wrong tie", "unloader_atomic", "    Receive(Reports)\n",
         "    Receive(Reports)\n    Advance(while IsDown)\n"},
    };
}

}  // namespace

TEST_CASE("all sound pairs agree") {
    Shell shell;
    const std::vector<std::vector<std::string>> families{
        {"port_events", "port_activities", "port_servers", "port_customers", "port_devs", "port_mixed"},
        {"unloader_process", "unloader_adapted", "unloader_atomic"}};
    for (const std::vector<std::string>& family : families) {
        for (std::size_t i = 0; i < family.size(); ++i) {
            REQUIRE(shell.run(fmt::format("hawser new {0} > {0}.pdl", family[i])) == 0);
            for (std::size_t j = 0; j < i; ++j) {
                CAPTURE(family[i] + " " + family[j]);
                CHECK(shell.run(fmt::format("hawser compare {}.pdl {}.pdl --timed", family[j], family[i])) == 0);
                CHECK(shell.out == Has{"Compared in 30 replications: the lines with their times"});
                CHECK(shell.err == "");
            }
        }
    }
    CHECK(shell.run(
              "hawser compare unloader_process.pdl unloader_adapted.pdl --timed --pair unloader=Unloader.1.unloader") ==
          0);
    CHECK(shell.out.find("partner") == std::string::npos);
}

TEST_CASE("each planted fault is found") {
    Shell shell;
    for (const Fault& fault : faults()) {
        CAPTURE(fmt::format("{} in {}: {}", fault.kind, fault.model, fault.faulty));
        REQUIRE(shell.run("hawser new " + fault.model) == 0);
        std::string text = shell.out;
        const std::size_t at = text.find(fault.sound);
        REQUIRE(at != std::string::npos);
        text.replace(at, fault.sound.size(), fault.faulty);
        shell.write("faulty.pdl", text);
        const std::string other = fault.model.starts_with("port") ? "port_customers" : "unloader_process";
        REQUIRE(shell.run(fmt::format("hawser new {} > sound.pdl && hawser new {} > own.pdl", other, fault.model)) ==
                0);
        if (!fault.flags.empty()) CHECK(shell.run("hawser compare sound.pdl own.pdl --timed " + fault.flags) == 0);
        CHECK(shell.run("hawser compare sound.pdl faulty.pdl --timed " + fault.flags) == 1);
        CHECK((shell.out.find("faulty first departs") != std::string::npos ||
               shell.out.find("KPIs differ") != std::string::npos));
    }
}

TEST_CASE("the exercise of the course has its timing fault and its tie") {
    Shell shell;
    CHECK(shell.run("hawser new unloader_exercise > e.pdl && hawser new unloader_process > p.pdl && hawser compare "
                    "p.pdl e.pdl --timed") == 1);
    CHECK(shell.run("sed -i 's/Left = Max(0, Left - Elapsed)/If not IsStopped Then Left -= Elapsed/' e.pdl && hawser "
                    "compare p.pdl e.pdl --timed") == 0);
    CHECK(shell.run("hawser compare e.pdl --ties") == 1);
    CHECK(shell.out == Has{"usually comes before Anemometer.1"});
}
