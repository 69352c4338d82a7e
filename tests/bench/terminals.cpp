// The container terminal and the rail library.
#include <fmt/format.h>
#include <unistd.h>
#include <cmath>
#include <hawser/terminal_models/container/terminal.hpp>
#include <hawser/terminal_models/rail/read.hpp>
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
    report("the default scenario in one process", times, "M/M/1 hand loop", {.most = 0.15});
    report_figure("its speed", moves / times.subject, "moves per second");
    report_figure("its traffic", static_cast<double>(outcome.messages.total()) / moves, "messages per move");

    const auto per_move = [](const char* ships) {
        return [gated = federation_of(hawser::container::read_terminal(
                    Document::load(HAWSER_SOURCE_DIR "/examples/container/gate_and_stack.toml",
                                   {{"ships.count", ships}, {"run.warmup", "0"}})))] {
            double count = 0;
            const double time = seconds([&] { count = gated.run({}).figures.at("containers_moved"); });
            return time / count * 100'000;
        };
    };
    report("100,000 moves with trucks, in a run of 800 ships", race(per_move("800"), per_move("80"), 2),
           "in runs of 80");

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
    constexpr const char* file = HAWSER_SOURCE_DIR "/examples/rail/tram_tunnel.toml";
    for (const int per_hour : {15, 30, 60}) {
        const std::string tunnel = fmt::format("tunnel '{}' {}", file, per_hour);
        const double travel_time = run_program(tunnel).figure;
        const auto against_steps = [&](double step, double tolerance, Target target) {
            report(fmt::format("the tunnel at {} an hour, in steps of {:g} s", per_hour, step),
                   race(program(fmt::format("{} {}", tunnel, step), travel_time, tolerance),
                        program(tunnel, travel_time, 0)),
                   "DEVS", target);
        };
        against_steps(0.05, 0.002, {.least = 5});
        constexpr double tenth = 0.1;
        int tenths = 1;
        while (std::abs((run_program(fmt::format("{} {}", tunnel, (tenths + 1) * tenth)).figure / travel_time) - 1) <=
               0.01)
            ++tenths;
        against_steps(tenths * tenth, 0.01, {});  // The coarsest that is right to 1% in mean travel time.
    }
    const hawser::rail::Scenario scenario = hawser::rail::read_scenario(Document::load(file));
    report("20,000 passages of a block, on a line of 100",
           race([&] { return seconds_per_passage(100, scenario); }, [&] { return seconds_per_passage(1, scenario); }),
           "on a line of one");
}

const Group container_group{70, "container", run_container};
const Group rail_group{80, "rail", run_rail};

}  // namespace

}  // namespace bench
