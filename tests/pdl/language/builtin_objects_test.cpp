// Resources, levels, statistics, arrays, counted loops and files. The expected values are worked out by hand.
#include <fmt/format.h>
#include <hawser/studies/experiment/recording.hpp>
#include "models.hpp"

using namespace support;

namespace {

const std::string workers =
    "R: Resource = 2\nW: (SimElement)\n Need, Rank, Hours\n"
    "W.Process\n Claim(R, Need, Rank)\n Advance(Hours)\n Write(Name, Now)\n"
    "Job(T, Need, Rank, Hours): Method\n W.Create.Need = Need\n W.Rank = Rank\n W.Hours = Hours\n"
    " W.Start(T)\nMain\n";

}  // namespace

TEST_CASE("a resource serves by priority, and a large claim is not overtaken") {
    const Outcome outcome = run(workers + " Job(0, 1, 0, 4)\n Job(1, 2, 0, 1)\n Job(2, 1, 0, 3)\n Job(3, 1, -1, 2)");
    CHECK(outcome.lines == "W.1 4|W.4 5|W.2 6|W.3 9|");
    CHECK(outcome.figures.at("R.mean_wait") == 2);
    CHECK(outcome.figures.at("R.utilisation") == near(11.0 / 18));
}

TEST_CASE("pre-emption pauses or aborts, and claims go back in parts") {
    CHECK(output(workers +
                 " Job(0, 2, 5, 4)\n Advance(1)\n Preempt(R, 1, 0)\n Advance(2)\n Release(R)\n Write(R.Preemptions)") ==
          "1|W.1 6|");
    CHECK(output("R: Resource\nW: (SimElement)\nW.Process\n Claim(R, 1, 5, Abort)\n Advance(9)\n Write(Now, Holds(R))\n"
                 "Main\n W.Create.Start\n Advance(2)\n Write(W.Holds(R))\n Preempt(R, 1, 0)\n Advance(1)") == "1|2 0|");
    CHECK(output("R: Resource(5)\nMain\n Claim(R, 2)\n Claim(R, 2)\n Release(R, 3)\n Write(Holds(R), R.Available)\n"
                 " R.Capacity = 1\n Write(R.Available)\n Release(R)\n Write(R.InUse)") == "1 4|0|0|");
    CHECK(failure("R: Resource = 3\nMain\n Claim(R)\n Release(R, 2)") == Has{"more than is held"});
}

TEST_CASE("a time-out takes nothing, and stands still during an interrupt") {
    CHECK(output("L: Level(10, 4)\nMain\n Write(Within(2, Get(L, 5)), Within(2, Put(L, 6)), L.Amount, Now)") ==
          "False True 10 2|");
    const std::string waiter =
        "Go = False\nW: (SimElement)\nW.Process\n Write(Within(5, {}), Now)\nMain\n W.Create.Start\n Advance(1)\n {}";
    const auto waited = [&](const char* wait, const char* then) {
        return output(fmt::format(fmt::runtime(waiter), wait, then));
    };
    CHECK(waited("until Go", "Go = True") == "True 1|");
    CHECK(waited("while not Go", "W.Interrupt\n W.Proceed(4)") == "False 8|");
    CHECK(waited("Advance", "W.Resume") == "True 1|");
    CHECK(waited("Advance", "Go = True") == "False 5|");
    CHECK(
        failure(
            "R: Resource = 0\nW: (SimElement)\nW.Process\n Claim(R)\nMain\n W.Create.Start\n Advance(1)\n W.Resume") ==
        Has{"model.pdl:4): it was resumed"});
}

TEST_CASE("conditions notice resources, levels, arrays and time-weighted values") {
    const std::string model =
        "R: Resource\nL: Level\nA: Array(2)\nB: TimeWeighted\nT: Tally\nW: (SimElement)\n"
        "W.Process\n Advance(until {})\n Write(Now)\nMain\n W.Create.Start\n Advance(1)\n Claim(R)\n"
        " Advance(1)\n L.Add(3)\n Advance(1)\n A(2) = 1\n Advance(1)\n B += 1\n Advance(1)\n T.Add(0)";
    int time = 0;
    for (const char* const condition : {"R.Available = 0", "L.Amount > 2", "A(2) = 1", "B > 0", "T.Count > 0"})
        CHECK(output(fmt::format(fmt::runtime(model), condition)) == fmt::format("{}|", ++time));
}

TEST_CASE("statistics have their moments, percentiles, histograms and units, and start afresh") {
    const Outcome outcome =
        run("Run.WarmUp = 1\nRun.TimeUnit = \"h\"\nT: Tally(0, 10, 2) in \"t\"\nB: TimeWeighted = 9\nQ: Queue\n"
            "KPI Share in \"fraction\" = 0.5\n"
            "Main\n T.Add(100)\n Advance(2)\n B = 1\n For I = 1 To 7 Step 2\n  T.Add(I)\n Advance(3)\n"
            " Write(T.Count, T.Sum, T.Mean, T.Variance * 3, T.Percentile(75))\n"
            " Write(B + 1, B.Mean, B.Integral, B.Max, B.Percentile(50))\n Write(T.Histogram)");
    CHECK(outcome.lines == Has{"4 16 4 20 5|2 3 12 9 1|"});
    CHECK(outcome.lines == Has{"5 to 10            2"});
    const auto unit = [&](const std::string& name) {
        return std::ranges::find(outcome.figures.all(), name, &hawser::Figure::name)->unit;
    };
    CHECK(std::vector{unit("Share"), unit("T.mean"), unit("T.count"), unit("Q.mean_time")} ==
          std::vector<std::string>{"fraction", "t", "", "h"});
}

TEST_CASE("a model's queues and statistics are among the simulation's") {
    hawser::Simulation sim;
    std::ostringstream out;
    hawser::Program::parse("Q: Queue\nT: Tally\nMain\n Enter(Q)\n Advance(2)\n Leave(Q)\n T.Add(7)").start_in(sim, out);
    sim.run();
    CHECK(sim.statistics().at("Q.mean_time") == 2);
    CHECK(sim.statistics().at("T.mean") == 7);
}

TEST_CASE("arrays hold queues, resources and elements, and things can be owned and shared") {
    const Outcome outcome =
        run("Lines: Array(2) of Queue of Ship\nGates: Array(2) of Resource = 3, 4\nFleet: Array(2) of Ship\n"
            "Ship: (SimElement)\n Holds: Array(3) = 5\n Gate: Resource\n Log: Tally\n"
            "Fill(Row: Array): Method\n Row(3) += 1\n"
            "Main\n Fleet(2) = Ship.Create\n Ship.Enter(Lines(2))\n Ship.Gate = Gates(2)\n Fill(Ship.Holds)\n"
            " Ship.Log.Add(8)\n Write(Fleet(1), Lines(2).First.Holds, Fleet(2).Gate.Capacity)\n Ship.Destroy");
    CHECK(outcome.lines == "None 5 5 6 4|");
    CHECK(outcome.figures.at("Lines.2.completed") == 1);
    CHECK(outcome.figures.at("Gates.1.granted") == 0);
    CHECK(outcome.figures.at("Ship.1.Log.mean") == 8);
    CHECK(failure("Main\n A: Array(2000, 2000)") == Has{"a million items"});
    CHECK(failure("S: (SimElement)\n A: Array(500000)\nMain\n Loop\n  Advance(1)\n  S.Create") ==
          Has{"5,000,000 items"});
}

TEST_CASE("counted loops") {
    CHECK(output("Main\n For I = 3 To 1 Step -1\n  Write(I)") == "3|2|1|");
    CHECK(output("Main\n For X = 0 To 0.3 Step 0.1 Then Write(X)") == "0|0.1|0.2|0.3|");
    CHECK(output("N = 2\nMain\n For I = 1 To N\n  N += 5\n  For J = I To 2\n   Advance(1)\n Write(Now)\n For I = 1 To "
                 "0\n  Write(I)") == "3|");
    CHECK(output("Main\n For I = 1 To Forever\n  If I > 2 Then Exit\n  Write(I)") == "1|2|");
}

TEST_CASE("no new word is reserved") {
    CHECK(output(
              "Event: (SimElement)\n Step, To\nLevel: (Event)\nAtomic: (Level)\nCrane: (Atomic)\nTally: "
              "Event\nResource = 2\n"
              "Plot\nQ: Set of Event\nAdvance = (Get)\nProcess Section\n"
              "Claim(X): Method\n Return X + 1\nHolds(X): Method\n Return True\nCrane.Output: Method\n Write(\"own\")\n"
              "Crane.Adapt: Method\n Write(\"too\")\n"
              "Main\n Crane.Create.Enter(Q)\n Crane.Output\n Crane.Adapt\n Get(Claim(Resource))\n Within = 4\n "
              "Schedule = Plot\n"
              " Write(Now, Within + Schedule, Tally, Event in Q with Holds(Step))") == "own|too|3 4 None Crane.1|");
}

TEST_CASE("SortedOn keeps its order in a long set, also when keys change and elements come in otherwise") {
    // The second set is ordered on an expression, which always walks.
    const std::string model = R"(
A, B: Set of Job
Job: (SimElement)
  Due
Main
  For I = 1 To 3000
    Advance(1)
    Job.Create.Due = Sample(UniformInt(1, 300))
    Job.Enter(A, SortedOn(Due))
    Job.Enter(B, SortedOn(Due + 0))
    Odd = Sample(UniformInt(1, RARITY))
    Other = Sample(A)
    If Odd = 1 Then Other.Due = 150
    If Odd = 2
      Other.Leave(A)
      Other.Leave(B)
      Other.Enter(A, Head)
      Other.Enter(B, Head)
    If I mod 7 = 0
      Other.Leave(A)
      Other.Leave(B)
      Other.Due = Sample(UniformInt(1, 300))
      Other.Enter(A, SortedOn(Due))
      Other.Enter(B, SortedOn(Due + 0))
    If I mod 3 = 0 Then Other.Destroy
    If I mod 5 = 0 and A.IsNotEmpty Then A.First.Destroy
  Alike = 0
  For Each J in A
    If J.Successor(A) = J.Successor(B) Then Alike += 1
  Write(Alike, A.Length))";
    for (const int rarity : {1000000, 2000, 50})
        CHECK(output("Parameter RARITY = " + std::to_string(rarity) + model) == "1400 1400|");
    // Walking would pass the limit on work in an instant a hundred times over.
    hawser::Simulation sim;
    sim.set_instant_limit(100'000);
    std::ostringstream out;
    hawser::Program::parse(
        "A: Set of Job\nJob: (SimElement)\n Due\nMain\n For I = 1 To 20000\n  Job.Create.Due = -I\n"
        "  Job.Enter(A, SortedOn(Due))\n Write(A.First.Due)")
        .run(sim, out);
    CHECK(out.str() == "-20000\n");
}

TEST_CASE("Write to a file keeps text as text, parts the replications, and spares the inputs") {
    Folder folder;
    const auto model = folder.write(
        "m.pdl", "A: Array(2) = 1.5, -2\nMain\n Write(\"=a,b\", A) To \"log.csv\"\n Write(A) To \"log.txt\"");
    for (const std::uint64_t replication : {0U, 1U}) {
        hawser::Simulation sim{1, replication};
        std::ostringstream out;
        hawser::Program::load(model).run(sim, out);
    }
    CHECK(contents_of(model.parent_path() / "log.csv") == "\"'=a,b\",1.5,-2\n");
    CHECK(contents_of(model.parent_path() / "log.2.txt") == "1.5 -2\n");
    const auto refused = [&](const std::string& line) {
        return error_of([&] { static_cast<void>(hawser::Program::load(folder.write("n.pdl", "Main\n " + line))); });
    };
    CHECK(refused("Write(Read(\"log.txt\")) To \"./log.txt\"") == Has{"would overwrite"});
    CHECK(refused("Write(1) To \"m.pdl\"") == Has{"only files that end in .csv or .txt"});
    CHECK(refused("Write(1) To \"none/a.txt\"") == Has{"there is no folder"});
}

TEST_CASE("a recording has the plots and the replay, and leaves the warm-up out of its histograms") {
    hawser::Simulation sim;
    const hawser::Recording recording = hawser::Program::parse(
                                            "Run.WarmUp = 5\nRun.Length = 15\nR: Resource\nL: Level = 8\nT: Tally\nQ: "
                                            "Queue\nN = 0\nPlot Square = Now * Now\nPlot Share = 6 / N\n"
                                            "W: (SimElement)\nW.Process\n Enter(Q)\n Claim(R)\n Leave(Q)\n N += 1\n "
                                            "L.Add(2)\n T.Add(Now)\n Advance(4)\n"
                                            "Main\n Loop(3)\n  W.Create.Start")
                                            .record(sim);
    CHECK(recording.warmup == 5);
    const std::vector<hawser::Observation>& squares = recording.series.at(0).steps;
    CHECK(squares.size() > 1000);
    CHECK(std::ranges::all_of(squares, [](hawser::Observation step) { return step.value == step.time * step.time; }));
    CHECK(recording.series.at(1).steps == std::vector<hawser::Observation>{{0, 6}, {4, 3}, {8, 2}});
    CHECK(recording.samples.size() == 2);
    for (const auto& sample : recording.samples) CHECK(sample.values == std::vector{8.0});

    std::string tokens;
    for (const auto& row : recording.scene.rows) {
        for (const auto& token : row.tokens)
            tokens += fmt::format("{}: {} {}-{} {}|", row.label, token.label, token.from, token.until, token.remark);
    }
    CHECK(tokens == Has{"In Q: W.3 0-8 is in Q|At R: W.3 0-8 waits for R|At R: W.2 4-8 holds R|At R: W.3 8-12 holds "
                        "R|Process of W: W.3 0-8"});
    CHECK(recording.scene.from == 5);
    CHECK(recording.scene.gauges.at(0).shares == std::vector<hawser::Observation>{{4, 0.5}, {8, 0.75}});
}
