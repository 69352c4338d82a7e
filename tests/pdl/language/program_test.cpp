// Program: parameters, warm-up, randomness, data files, traces, and models beside C++ elements.
#include <hawser/studies/experiment/replicate.hpp>
#include <support/script.hpp>
#include "models.hpp"

using namespace support;
using hawser::Program;

TEST_CASE("parameters are overridden, and those below follow") {
    Program program = Program::parse(R"(
Parameter Rate = 4
Parameter Gap = 1 / Rate
Parameter Title = "shop"
Parameter Fast = False
Parameter Service = Uniform(Gap, 2)
Main
  Write(Gap, Title, Fast, Sample(Service) >= 7)
)");
    const Program original = program;
    program.set("RATE", "10");
    program.set("title", "my yard");
    program.set("Fast", "true");
    CHECK(program.parameters() ==
          std::vector<Program::Parameter>{
              {"Rate", "10"}, {"Gap", "0.1"}, {"Title", "my yard"}, {"Fast", "True"}, {"Service", "Uniform(0.1, 2)"}});
    for (const char* const service : {"Triangular(7, 8, 9)", "7"}) {
        program.set("Service", service);
        CHECK(run(program).lines == "0.1 my yard True True|");
    }
    CHECK(run(original).lines == "0.25 shop False False|");

    const auto refused = [&](const char* name, const char* value) {
        return error_of<hawser::InputError>([&] { program.set(name, value); });
    };
    CHECK(refused("Rat", "1") == Has{"no Parameter Rat; did you mean Rate?"});
    CHECK(refused("Rate", "many") == Has{"it needs a number"});
    CHECK(refused("Fast", "2") == Has{"True or False"});
    CHECK(refused("Service", "Uniform(1)") == Has{"low, high"});
    CHECK(refused("run.warmup", "-1") == Has{"0 or more"});
    CHECK(refused("run.length", "0") == Has{"above 0"});
    program.set("Rate", "0");
    CHECK(error_of<hawser::InputError>([&] { run(program); }) == Has{"model.pdl:3): division by zero"});
}

// Main stays in Q for 1, 2, 3, ... time units, so it leaves at 1, 3, 6, 10, 15, 21.
TEST_CASE("the warm-up resets statistics and counters, and the length ends the run") {
    Program program = Program::parse(R"(
Run.WarmUp = 3
Q: Queue
Stays: Counter
All
KPI Stays = Stays
KPI "all stays" = All
KPI End = Now
Main
  Loop(6)
    Enter(Q)
    Advance(All + 1)
    Leave(Q)
    Stays += 1
    All += 1
  Report("warm-up", Run.WarmUp, "h")
  Finish
)");
    hawser::Figures figures = run(program).figures;
    CHECK(figures.all().front() == hawser::Figure{"warm-up", 3, "h"});
    CHECK(figures.at("Stays") == 4);
    CHECK(figures.at("all stays") == 6);
    CHECK(figures.at("Q.mean_time") == 4.5);
    CHECK(figures.warnings().empty());

    program.set("run.warmup", "7");
    program.set("run.length", "8");
    figures = run(program).figures;
    CHECK(figures.at("End") == 15);
    CHECK(figures.at("Q.completed") == 2);
    CHECK(figures.warnings().at(0) == Has{"before its Write and Report lines"});

    program.set("run.warmup", "100");
    CHECK(run(program).figures.warnings().at(0) == Has{"before its warm-up was over"});
    CHECK(output("N: Counter\nMain\n N = 3\n ResetStatistics\n Write(N)") == "0|");
}

TEST_CASE("a run that stalls says so") {
    CHECK(run("Q: Set\nMain\n Advance(Q.IsEmpty)").figures.warnings() ==
          std::vector<std::string>{
              "nothing was left to happen, but Main (model.pdl:3) waits for Q.IsEmpty to become false"});
    CHECK(run("Run.Length = 5\nMain\n Advance").figures.warnings().size() == 1);
}

TEST_CASE("every distribution has its mean") {
    for (const auto& [distribution, mean] :
         std::initializer_list<std::pair<std::string, double>>{{"Constant(3)", 3},
                                                               {"Uniform(2, 6)", 4},
                                                               {"UniformInt(1, 4)", 2.5},
                                                               {"Exponential(5)", 5},
                                                               {"Normal(7, 1)", 7},
                                                               {"TruncatedNormal(7, 3, 6, 8)", 7},
                                                               {"Clamped_Normal(7, 3, 6, 8)", 7},
                                                               {"LogNormal(9, 2)", 9},
                                                               {"Triangular(4, 8, 15)", 9},
                                                               {"Erlang(3, 6)", 6},
                                                               {"Gamma(2, 4)", 8},
                                                               {"Weibull(1, 3)", 3},
                                                               {"Pert(2, 3, 10)", 4},
                                                               {"Rayleigh(2)", 2.5066},
                                                               {"Beta(1, 3, 0, 8)", 2},
                                                               {"Poisson(4)", 4},
                                                               {"Discrete(1: 1, 5: 3)", 4},
                                                               {"Tabulated(0: 0, 10: 0.5, 30: 1)", 12.5},
                                                               {"ArrivalRate(0: 0.5)", 2},
                                                               {"ByPeriod(0: 1, 10: Uniform(4, 6), cycle: 20)", 5},
                                                               {"\"exponential(2)\"", 2}}) {
        CAPTURE(distribution);
        const Outcome outcome =
            run("Sum\nKPI Mean = Sum / 4000\nMain\n Advance(35)\n Loop(4000)\n  Sum += Sample(" + distribution + ")");
        CHECK(outcome.figures.at("Mean") == near(mean, 0.06));  // Nearly four standard errors of the widest.
    }
}

TEST_CASE("each place has its own stream, unless it names one") {
    hawser::Simulation sim;
    auto second = sim.stream("main.2");
    auto shared = sim.stream("mine");
    const hawser::Figures figures = run(R"(
Main
  Loop(5)
    X = Sample(Uniform(0, 1))
  Report("second", Sample(Uniform(0, 1)))
  Report("a", Sample(Normal(0, 1), "mine"))
  Report("b", Sample(Normal(0, 1), "mine"))
)")
                                        .figures;
    CHECK(figures.at("second") == second.uniform());
    CHECK(figures.at("a") == shared.normal(0, 1));
    CHECK(figures.at("b") == shared.normal(0, 1));
}

TEST_CASE("Read takes values from a data file") {
    Folder folder;
    const auto data = folder.write("data.txt", "\xEF\xBB\xBF# invented\r\n3 1.5\r\n\r\nSea Star, \"ore\" // last\r\n");
    const auto other = folder.write("other.csv", "2,5;-1\n");
    Program program = Program::load(folder.write("model.pdl", R"(
Parameter File = "data.txt"
Main
  Write(Read(File) * 2)
  Loop(CanRead(File))
    Write(Read(File))
)"));
    CHECK(run(program).lines == "6|1.5|Sea Star|ore|");
    CHECK(program.data_files() == std::vector{data});
    program.set("File", other.string());
    CHECK(run(program).lines == "5|-1|");
    program.set("File", folder.write("gap.csv", "1,2\n3,,4\n").string());
    CHECK(error_of<hawser::ModelError>([&] { run(program); }) == Has{"gap.csv:2: a value is missing"});
    program.set("File", folder.write("mixed.csv", "sep=;\n1,5;40.000\n").string());
    CHECK(error_of<hawser::ModelError>([&] { run(program); }) == Has{"mixed.csv:2: 40.000 has a point"});
    program.set("File", folder.write("empty.txt", "").string());
    CHECK(error_of<hawser::ModelError>([&] { run(program); }) == Has{"(model.pdl:4): empty.txt has no more than 0"});
    program.set("File", "absent.txt");
    CHECK(error_of<hawser::InputError>([&] { run(program); }) == Has{"no data file absent.txt"});
}

TEST_CASE("the trace has the lines of the model") {
    struct Steps : hawser::TraceSink {
        std::string text;
        void record(const hawser::TraceEntry& entry) override {
            if (entry.action == hawser::Action::activate) return;
            text += std::to_string(entry.site.line) + " " + entry.subject + " " + std::string{to_string(entry.action)} +
                    "|";
        }
    } steps;
    hawser::Simulation sim;
    sim.trace_to(&steps);
    std::ostringstream out;
    Program::parse("Q: Set\nJob: (SimElement)\nMain\n Job.Create.Enter(Q)\n Advance(2)\n Job.Free\n Finish")
        .run(sim, out);
    CHECK(steps.text ==
          "4 Main start|4 Job.1 create|4 Job.1 enter|5 Main advance|6 Job.1 destroy|6 Job.1 leave|7 Main finish|");
}

TEST_CASE("replications do not depend on threads") {
    Program program = Program::load(project_file("examples/pdl/job_shop.pdl"));
    program.set("RunTime", "500");
    const auto waits = [&](unsigned threads) {
        const auto model = [&](hawser::Simulation& sim) {
            std::ostringstream out;
            return program.run(sim, out);
        };
        return hawser::replicate(model, {.replications = 4, .threads = threads})
            .find("MachineGroup.2.JobQ.mean_time")
            ->values;
    };
    CHECK(waits(1) == waits(3));
    CHECK(waits(1).at(0) != waits(1).at(1));
}

TEST_CASE("a model works beside C++ elements") {
    const Program program = Program::parse(R"(
Gate, Boxes: Queue
Open
Box: (SimElement)
  Weight = 20
Main
  Advance(until Open and Gate.IsNotEmpty)
  Truck = Gate.First
  Box.Create.Enter(Boxes)
  Advance(2)
  Write(Truck, "may go")
  Truck.Resume
  Advance(Truck.Exists)
  Write(Now, Boxes.Length)
)");
    std::ostringstream out;
    World world;
    auto model = program.start_in(world.sim, out);
    world.at(5, [&] { model.set_number("Open", 1); });
    world.spawn([&](Script& truck) -> hawser::Process {
        truck.enter(model.set("Gate"));
        co_await hawser::advance();
        hawser::SimElement& box = co_await take(model.set("Boxes"));
        co_await hawser::advance(model.number(box, "Weight"));
        truck.destroy();
    });
    world.sim.run();
    CHECK(out.str() == "Script.2 may go\n27 0\n");
    CHECK(model.figures().at("Gate.mean_time") == 27);
    CHECK(model.number("open") == 1);
    CHECK(error_of<hawser::InputError>([&] { static_cast<void>(model.set("Gates")); }) == Has{"did you mean Gate?"});
}

TEST_CASE("program, instance and simulation may go in any order") {
    const char* const text =
        "Q: Queue\nA: (SimElement)\nA.Process\n Own: Set\n Enter(Own)\n Advance(Q.IsEmpty)\n"
        "Main\n A.Create.Start\n Advance(1)\n Write(Now)";
    std::ostringstream out;
    auto sim = std::make_unique<hawser::Simulation>();
    Program::parse(text).start_in(*sim, out);
    const auto kept = Program::parse(text).start_in(*sim, out);
    sim->run();
    sim.reset();
    CHECK(out.str() == "1\n1\n");
    CHECK(error_of([&] { static_cast<void>(kept.figures()); }) == Has{"simulation is gone"});
}
