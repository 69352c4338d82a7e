// The container terminal and the rail library.
#include <unistd.h>
#include <hawser/terminal_models/container/terminal.hpp>
#include <hawser/terminal_models/rail/read.hpp>
#include "../support/fixed_step_tunnel.hpp"
#include "bench.hpp"

namespace bench {

namespace {

using hawser::scenario::Document;

void run_container() {
    const std::string file = HAWSER_SOURCE_DIR "/examples/container/automated_terminal.toml";
    const hawser::Federation federation = federation_of(hawser::container::read_terminal(Document::load(file)));
    hawser::Federation::Outcome outcome;
    const Pair times = race(whole([&] { outcome = federation.run({}); }), mm1_hand_loop, 3);
    const double moves = outcome.figures.at("containers_moved");
    report("the default scenario in one process", times, "M/M/1 hand loop");
    report_figure("its speed", moves / times.subject, "moves per second");
    report_figure("its traffic", static_cast<double>(outcome.messages.total()) / moves, "messages per move");

    const std::string command = "'" HAWSER_BINARY_DIR "/hawser' run '" + file + "' --format csv";
    const std::string mpirun =
        std::string{
            "mpirun -n 6 --oversubscribe --mca pml ob1 --mca btl self,vader --mca oob_tcp_if_include lo "
            "--mca mpi_yield_when_idle 1 "} +
        (geteuid() == 0 ? "--allow-run-as-root " : "");
    if (!HAWSER_HAS_MPI || !succeeds("command -v mpirun")) {
        skip("the command on six ranks", "MPI is not installed");
        return;
    }
    std::string together;
    std::string apart;
    const Pair commands = race(whole([&] { apart = output_of(mpirun + command + " --distributed"); }),
                               whole([&] { together = output_of(command); }), 2);
    verify("the agreement of the ranks with one process", apart == together ? 1 : 0, 1, 0);
    report("the command on six ranks", commands, "in one process");
}

double run_devs(const hawser::rail::Scenario& scenario, std::uint64_t seeds) {
    double completed = 0;
    for (std::uint64_t seed = 1; seed <= seeds; ++seed) {
        hawser::Simulation sim{seed};
        completed += simulate(sim, scenario).figures(0, scenario.length).at("vehicles_completed");
    }
    return completed;
}

/// The tunnel's entrance and station, so many times over, with vehicles that all get through.
double seconds_per_passage(int copies, hawser::rail::Scenario scenario) {
    auto& sections = scenario.network.lines[0].sections;
    const std::vector<hawser::rail::Section> once{sections[0], sections[1]};
    sections.clear();
    for (int copy = 0; copy < copies; ++copy) {
        for (const hawser::rail::Section& section : once) sections.emplace_back(section).name += std::to_string(copy);
    }
    scenario.network.lines[0].vehicles_per_hour = 0;
    const std::size_t vehicles = 20'000 / static_cast<std::size_t>(copies);
    hawser::devs::Timetable<hawser::rail::VehicleNumber> due;
    while (due.size() < vehicles) due.emplace_back(120 * due.size(), 0);

    hawser::rail::Journal journal;
    hawser::Simulation sim;
    auto& railway = hawser::devs::start<hawser::rail::Railway>(sim, "railway", scenario.network, journal);
    hawser::devs::connect(
        hawser::devs::start<hawser::devs::Source<hawser::rail::VehicleNumber>>(sim, "traffic", due).out,
        railway.lines[0].due);
    const double time = seconds([&] { sim.run(); });
    verify("the vehicles that got through", journal.figures(0, sim.now()).at("vehicles_completed"),
           static_cast<double>(vehicles), 0);
    return time;
}

void run_rail() {
    const auto tunnel = [](const std::string& per_hour) {
        return hawser::rail::read_scenario(Document::load(HAWSER_SOURCE_DIR "/examples/rail/tram_tunnel.toml",
                                                          {{"traffic.vehicles_per_hour", per_hour}}));
    };
    constexpr std::uint64_t seeds = 50;
    for (const std::string per_hour : {"15", "30", "60"}) {
        const hawser::rail::Scenario scenario = tunnel(per_hour);
        double by_steps = 0;
        double by_events = 0;
        const Timed stepped = whole([&] {
            by_steps = 0;
            for (std::uint64_t seed = 1; seed <= seeds; ++seed) {
                hawser::Simulation sim{seed};
                by_steps += static_cast<double>(support::FixedStepTunnel{sim, scenario, 0.05}.run().size());
            }
        });
        report("the tunnel in fixed steps, " + per_hour + " an hour, 50 runs",
               race(stepped, whole([&] { by_events = run_devs(scenario, seeds); })), "DEVS", {.least = 5});
        verify("the vehicles completed", by_events, by_steps, 0.002);
    }
    const hawser::rail::Scenario scenario = tunnel("30");
    report("20,000 passages of a block, on a line of 100",
           race([&] { return seconds_per_passage(100, scenario); }, [&] { return seconds_per_passage(1, scenario); }),
           "on a line of one");
}

const Group container_group{70, "container", run_container};
const Group rail_group{80, "rail", run_rail};

}  // namespace

}  // namespace bench
