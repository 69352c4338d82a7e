// Models in several files.
#include <fmt/format.h>
#include <hawser/studies/step/stepper.hpp>
#include "models.hpp"

using namespace support;

TEST_CASE("a used file is found from the using file's folder, once, and without its Main") {
    Folder folder;
    const auto rates = folder.write("lib/rates.pdl", "Parameter Rate = 4\nMain\n Write(\"never\")");
    folder.write("lib/work.pdl", "Use \"rates.pdl\"\nHoursFor(Tonnes): Method\n Return Tonnes / Rate");
    folder.write("lib/deep/cost.pdl", "USE '../rates.pdl'\nParameter Cost = 10 * Rate");
    std::filesystem::create_directory_symlink(rates.parent_path() / "deep", rates.parent_path() / "../link");
    hawser::Program program =
        folder.model(fmt::format("Definition Section\n Use \"lib/work.pdl\"\n Use \"link/cost.pdl\"\n Use "
                                 "\"./lib/../lib/rates.pdl\"\n Use \"{}\"\n"
                                 "Main\n Write(HoursFor(100), Cost)",
                                 rates.string()));
    CHECK(run(program).lines == "25 40|");
    CHECK(program.used_files().size() == 3);
    program.set("rate", "5");
    CHECK(run(program).lines == "20 50|");
    CHECK(folder.messages("Use \"lib/rates.pdl\"") == Has{"model.pdl:1:20: the model has no Main"});
}

TEST_CASE("the definitions of a used file stand in the place of the Use, and all files share their names") {
    Folder folder;
    folder.write("b.pdl", "Parameter B = A + 1\nClock: (Atomic)\nTick: Method\n Write(\"tick\", Now, C)");
    CHECK(folder.output("Parameter A = 1\nUse \"b.pdl\"\nParameter C = B + 1\nClock.TimeAdvance\n Return 2\n"
                        "Clock.Output\n Tick\nMain\n Clock.Create\n Advance(3)\n Finish") == "tick 2 3|");
    folder.write("late.pdl", "Late = 7");
    CHECK(folder.output("Main\n Write(Late, Later)\nUse \"late.pdl\"\nLater = 8") == "7 8|");
    CHECK(folder.messages("Use \"late.pdl\"\nLate = 1\nMain\n Write(Late)") ==
          Has{"model.pdl:2:1: Late is defined twice (letter case does not matter), at late.pdl:1"});
}

TEST_CASE("Use is not reserved") {
    CHECK(output("Use = 3\nMain\n Use += 1\n Write(Use)") == "4|");
    CHECK(output("Use(What): Method\nWrite(What)\nMain\nUse \"crane\"\nPort = 2\nUse Port") == "crane|2|");
    CHECK(output("Advance = (Use)\nHours = 2\nMain\nUse Hours\nWrite(Now)") == "2|");
    Folder folder;
    folder.write("tools.pdl", "Use(What): Method\n Write(What)");
    CHECK(folder.output("Use \"tools.pdl\"\nMain\n Use \"crane\"") == "crane|");
}

TEST_CASE("a wrong Use says what to write") {
    CHECK(refusal("Use Port\nMain\n Write(1)") == Has{":1:5: there is no library Port here"});
    for (const std::string line : {"Use fleet.pdl", "Use(\"a.pdl\")", R"(Use "a.pdl", "b.pdl")", "Use \"\""})
        CHECK(refusal(line + "\nMain\n Write(1)") == Has{"Use takes the name of one file between quotes"});
    CHECK(refusal("Main\n Use \"a.pdl\"") == Has{"move this Use to the top of the file"});
    CHECK(refusal("Use \"none.pdl\"\nMain\n Write(X)") == Has{":1:5: there is no file none.pdl"});
    CHECK(refusal("Use \".\"\nMain\n Write(X)") == Has{"there is no file ."});
}

TEST_CASE("a cycle is refused with its chain") {
    Folder folder;
    folder.write("a.pdl", "Use \"b.pdl\"");
    const std::string at = folder.write("b.pdl", "\nUse \"./a.pdl\"").parent_path().string();
    CHECK(folder.messages("Use \"a.pdl\"\nMain\n Write(1)") ==
          Has{fmt::format("{0}/b.pdl:2:5: this makes a cycle: {0}/a.pdl uses {0}/b.pdl, which uses {0}/a.pdl;", at)});
    CHECK(folder.messages("Use \"model.pdl\"\nMain\n Write(1)") == Has{"model.pdl uses " + at + "/model.pdl;"});
}

TEST_CASE("the limits hold for all files together") {
    Folder folder;
    for (int i = 1; i < 100; ++i)
        folder.write(fmt::format("{}.pdl", i), fmt::format("Use \"{0}.pdl\"\nUse \"{0}.pdl\"", i + 1));
    folder.write("100.pdl", "X = 100");
    CHECK(folder.output("Use \"2.pdl\"\nMain\n Write(X)") == "100|");
    CHECK(folder.messages("Use \"1.pdl\"\nMain\n Write(X)") == Has{"99.pdl:1:5: a model may have 100 files at most"});
    const std::string half = "//" + std::string(600'000, '-') + "\n";
    folder.write("half.pdl", half);
    CHECK(folder.output("Use \"half.pdl\"\nMain\n Write(1)") == "1|");
    CHECK(folder.messages(half + "Use \"half.pdl\"\nMain\n Write(1)") ==
          Has{"together with the other files, larger than the limit of 1 MB"});
}

TEST_CASE("messages name the file and line of a used file") {
    Folder folder;
    const std::string model = "Use \"lib.pdl\"\nMain\n Work(0)\n Write(\"end\")";
    folder.write("lib.pdl", "\n\nWork(X): Method\n Advnace(X)");
    CHECK(folder.messages(model) == Has{"lib.pdl:4:2: Advnace is not defined"});
    CHECK(folder.messages(model) == Has{"    4 |  Advnace(X)\n      |  ^^^^^^^"});
    folder.write("lib.pdl", "\nWork(X): Method\n Write(\"open");
    CHECK(folder.messages(model) == Has{"lib.pdl:3:8: this text has no closing quote"});
    folder.write("lib.pdl", "\n\n\nWork(X): Method\n Advance(Now + X)");
    CHECK(folder.messages(model) == Has{"lib.pdl:5:10: Advance takes how long"});
    folder.write("lib.pdl", "\n\n\n\nWork(X): Method\n Advance(1 / X)");
    CHECK(folder.messages(model) == Has{"Main (lib.pdl:6): division by zero: X is 0"});
    folder.write("lib.pdl", "Run.Length = 1\n\n\n\nWork(X): Method\n Advance(2)");
    CHECK(folder.messages(model) == Has{"while Main waited (lib.pdl:6), before its Write"});
}

TEST_CASE("the trace, snapshots and the stepper tell the files apart") {
    Folder folder;
    const auto lib =
        folder.write("lib.pdl", "Go = False\nWork: Method\n Advance(5)\nBegin: Activity when Go\n Go = False");
    hawser::Program program = folder.model("Use \"lib.pdl\"\nMain\n Advance(1)\n Work\n Write(Now)");
    std::filesystem::remove(lib);
    program.trace_lines();
    std::ostringstream trace;
    hawser::Simulation sim;
    sim.trace_to(trace);
    program.run(sim, trace);
    CHECK(trace.str() == Has{"lib.pdl:3"});
    hawser::Stepper stepper{[&](hawser::Simulation& own) { return program.run(own, trace); }};
    REQUIRE(stepper.to_line(3, lib.string()));
    const hawser::Snapshot& at = stepper.step().snapshot;
    CHECK(at.now == 1);
    CHECK(at.processes.first.at(0).file == Has{"lib.pdl"});
    CHECK(at.processes.first.at(0).line == 3);
    CHECK(at.conditions.first.at(0).file == Has{"lib.pdl"});
}

TEST_CASE("what a model does not need of a used file gets no warning") {
    Folder folder;
    folder.write("lib.pdl",
                 "Line: Queue of Truck\nSpeed\nTruck: (SimElement)\nTruck.Process\n Enter(Line)\n Loop\n"
                 "  Advance(1)\nPace: Method\n Return Speed\nBell: Event\n Write(1)\n");
    CHECK(folder.messages("Use \"lib.pdl\"\nMain\n Write(1)") == "");
    CHECK(folder.messages("Use \"lib.pdl\"\nMain\n Write(Pace)") == Has{"lib.pdl:2:1: Speed is used, but never given"});
    CHECK(folder.messages("Use \"lib.pdl\"\nMain\n Write(Line.Length)") ==
          Has{"lib.pdl:3:1: no Truck is ever created"});
}

TEST_CASE("a global that captures a local variable of a used file gets a warning") {
    Folder folder;
    const std::string model = "Use \"lib.pdl\"\nTotal = 5\nMain\n Write(Twice(2), Total)";
    folder.write("lib.pdl", "Twice(X): Method\n Total = 2 * X\n Return Total");
    CHECK(folder.messages(model) ==
          Has{"lib.pdl:2:2: this looks like a local variable, but changes the global Total of model.pdl:2"});
    for (const std::string body :
         {"Total += X\n Return Total", "Total = X\n Return X", "Total: Number\n Total = X\n Return Total"}) {
        folder.write("lib.pdl", "Twice(X): Method\n " + body);
        CHECK(folder.messages(model) == "");
    }
}

TEST_CASE("a used file is decoded, indented and kept on its own" * doctest::skip(!HAWSER_HAS_CODE_PAGES)) {
    Folder folder;
    const hawser::text::Files files = hawser::text::Files::snapshot();
    const auto lib = folder.write("lib.pdl",
                                  "Port: Method\r\n\tIf True\r\n\t\tReturn \"S\xF6"
                                  "derhamn\"");
    const auto model = folder.write("m.pdl", "Use \"lib.pdl\"\nMain\n  Write(Port)");
    CHECK(run(hawser::Program::load(model, files)).lines == "Söderhamn|");
    std::filesystem::remove(lib);
    CHECK(run(hawser::Program::load(model, files)).lines == "Söderhamn|");
}

TEST_CASE("a path starts from the folder of the file in which it is written") {
    Folder folder;
    folder.write("n.txt", "1");
    const auto inner = folder.write("lib/n.txt", "2 3");
    folder.write("lib/a.pdl",
                 "Parameter Inner = \"n.txt\"\nShow: Method\n Write(Read(\"n.txt\"), Read(Outer))\n"
                 " Write(9) To \"log.txt\"");
    CHECK(folder.output("Parameter Outer = \"n.txt\"\nUse \"lib/a.pdl\"\nMain\n Show\n Write(Read(Inner))") ==
          "2 1|3|");
    CHECK(contents_of(inner.parent_path() / "log.txt") == "9\n");
    folder.write("shared.txt", "X = 1");
    CHECK(folder.messages("Use \"shared.txt\"\nMain\n Write(X) To \"shared.txt\"") ==
          Has{"this would overwrite the model"});
}

TEST_CASE("the using file's settings win, wherever they stand") {
    Folder folder;
    folder.write("a.pdl",
                 "Run.Length = 10\nRun.WarmUp = 1\nRun.Title = \"a\"\nRun.TimeUnit = \"hours\"\n"
                 "Parameter Half = Run.Length / 2\nKPI End = Now\nKPI Middle = Half");
    for (const std::string order : {"{0}Use \"a.pdl\"\n", "Use \"a.pdl\"\n{0}"}) {
        const std::string own = "Run.Length = 30\nRun.Title = \"own\"\nRun.TimeUnit = \"h\"\n";
        const hawser::Program program = folder.model(fmt::format(fmt::runtime(order), own) + "Main\n Advance(99)");
        CHECK(run(program).figures.at("End") == 31);
        CHECK(run(program).figures.at("Middle") == 15);
        CHECK(program.title() == "own");
        CHECK(program.warnings().empty());
    }
    folder.write("b.pdl", "Run.WarmUp = 2");
    CHECK(run(folder.model("Use \"a.pdl\"\nUse \"b.pdl\"\nMain\n Advance(99)")).figures.at("End") == 12);
    CHECK(folder.messages("Use \"a.pdl\"\nRun.TimeUnit = \"min\"\nMain\n Advance(99)") ==
          Has{"a.pdl:4:16: the run counts in \"min\" (model.pdl:2), and the times in this file are not converted"});
}
