// Program::draw_states, held against hand-made drawings and against the traces of all examples.
#include <fmt/format.h>
#include <hawser/engine/text/strings.hpp>
#include <hawser/pdl/language/program.hpp>
#include <hawser/terminal_models/open.hpp>
#include <regex>
#include <set>
#include <sstream>
#include "support/checks.hpp"

using namespace hawser;
using support::Has;

namespace {

/// Read from the DOT text alone. A node is "CLASS/ID".
struct DrawnStates {
    struct Phase {
        std::string site;
        bool may_be_over_at_once;
    };
    std::map<std::string, Phase> phases;
    std::multimap<std::string, std::string> edges;
    std::set<std::string> starts;

    void add(const Program& program, const std::string& kind) {
        static const std::regex phase{R"re(^(phase\d+) \[label="(line |[^: ]+:)(\d+): (.*))re"};
        static const std::regex edge{R"(^(\w+) -> (\w+) )"};
        starts.insert(kind + "/start");
        for (const std::string& line : text::split(program.draw_states(kind), '\n')) {
            std::smatch found;
            if (std::regex_search(line, found, phase)) {
                const std::string file = found[2] == "line "
                                             ? std::filesystem::path{program.path()}.filename().string() + ":"
                                             : found[2].str();
                const std::string label = found[4];
                phases[kind + "/" + found[1].str()] = {
                    file + found[3].str(),
                    label.find("or 0 once") != std::string::npos || label.find("the time that") != std::string::npos};
            } else if (std::regex_search(line, found, edge) && line.find("into the inbox") == std::string::npos) {
                edges.emplace(kind + "/" + found[1].str(), kind + "/" + found[2].str());
            }
        }
    }

    /// The phases at this site, or the ends, that can be the next in which a process really waits.
    [[nodiscard]] std::set<std::string> next(const std::set<std::string>& from, const std::string& site) const {
        std::set<std::string> reached;
        std::set<std::string> passed = from;
        for (std::vector<std::string> ahead{from.begin(), from.end()}; !ahead.empty();) {
            const auto [first, last] = edges.equal_range(ahead.back());
            ahead.pop_back();
            for (auto edge = first; edge != last; ++edge) {
                const auto phase = phases.find(edge->second);
                if (phase == phases.end() ? edge->second.ends_with("/" + site) : phase->second.site == site)
                    reached.insert(edge->second);
                if (phase != phases.end() && phase->second.may_be_over_at_once && passed.insert(edge->second).second)
                    ahead.push_back(edge->second);
            }
        }
        return reached;
    }
};

/// Follows each process through the drawings, and notes the steps that they lack.
struct StateFollower : TraceSink {
    struct Followed {
        std::set<std::string> phases;
        std::string line{};  // The last statement, until the process has waited in it.
    };

    StateFollower(const DrawnStates& of_model, Simulation& its_sim) : drawn(of_model), sim(its_sim) {}

    void record(const TraceEntry& entry) override {
        constexpr std::size_t enough = 100'000;
        if (++entries > enough) sim.stop();
        if (entry.action == Action::activate && entry.data.is_first) processes[entry.subject] = {drawn.starts};
        const auto process = processes.find(entry.subject);
        if (process == processes.end()) return;
        Followed& one = process->second;
        if (entry.action == Action::line) one.line = entry.site.text();
        const bool ends = entry.action == Action::finish || entry.action == Action::destroy;
        const bool has_begun = one.phases != drawn.starts;
        if (ends && (has_begun || !one.line.empty())) {
            step(entry.subject, one, "ended");
        } else if (entry.action == Action::interrupt && has_begun &&
                   entry.site.text().find(".pdl") != std::string::npos) {
            if (drawn.next(one.phases, "held").empty()) missing.insert(entry.subject + " is interrupted");
        } else if ((entry.action == Action::advance || entry.action == Action::wait) && !one.line.empty()) {
            // A wait of the port library has its site in C++.
            const std::string line = std::exchange(one.line, {});
            step(entry.subject, one, entry.site.text().find(".pdl:") != std::string::npos ? entry.site.text() : line);
        }
        if (ends) processes.erase(process);
    }

    void step(const std::string& name, Followed& one, const std::string& site) {
        std::set<std::string> next = drawn.next(one.phases, site);
        if (next.empty() && !one.phases.empty())
            missing.insert(fmt::format("{} from {} to {}", name, *one.phases.begin(), site));
        for (const std::string& phase : next) classes.insert(phase.substr(0, phase.find('/')));
        one.phases = std::move(next);
        ++steps;
    }

    const DrawnStates& drawn;
    Simulation& sim;
    std::map<std::string, Followed> processes;
    std::set<std::string> missing;
    std::set<std::string> classes;
    std::size_t entries = 0;
    std::size_t steps = 0;
};

std::set<std::string> process_classes(const Program& program) {
    std::string all = program.text();
    for (const Program::File& used : program.used_files()) all += "\n" + used.text;
    std::set<std::string> classes{"Main"};
    for (const std::string& line : text::split(all, '\n')) {
        static const std::regex heading{R"(^(\w+)\.Process\b)"};
        if (std::smatch found; std::regex_search(line, found, heading)) classes.insert(found[1]);
    }
    return classes;
}

std::set<std::string> edges_of(const std::string& model, const std::string& kind) {
    std::set<std::string> edges;
    for (const std::string& line : text::split(Program::parse(model).draw_states(kind), '\n')) {
        if (line.find(" -> ") != std::string::npos)
            edges.insert(std::regex_replace(line, std::regex{R"(\[label="|\\l"|\\l|\])"}, "|"));
    }
    return edges;
}

}  // namespace

TEST_CASE("the drawn atomic of each example class has every transition that a traced run takes") {
    std::size_t classes = 0;
    std::size_t steps = 0;
    for (const auto& entry : std::filesystem::recursive_directory_iterator{HAWSER_SOURCE_DIR "/examples"}) {
        const std::filesystem::path& path = entry.path();
        const bool is_rules = path.parent_path().filename() == "rules" || path.stem().string().ends_with("_rules") ||
                              path.stem() == "bay_ship" || path.stem() == "standard_machine";
        // These two have no process, and read columns that the bay's list lacks.
        if (path.extension() != ".pdl" || path.stem() == "river_rules" || path.stem() == "feeder_rules") continue;
        INFO(path.string());
        const std::filesystem::path file = is_rules ? HAWSER_SOURCE_DIR "/examples/port/bay.toml" : path;
        scenario::Options options{.traces_lines = true};
        if (is_rules) options.settings.push_back({"terminal.rules", path.string()});
        const std::optional<Program> program = scenario::load_pdl(file, options.settings, {});
        REQUIRE(program);
        if (!program) continue;
        std::set<std::string> expected = process_classes(*program);
        if (is_rules && program->text().find("\nMain") == std::string::npos) expected.erase("Main");
        DrawnStates drawn;
        for (const std::string& kind : expected) drawn.add(*program, kind);

        std::optional<StateFollower> follower;
        Simulation sim;
        sim.print_warnings(false);
        sim.trace_to(&follower.emplace(drawn, sim));
        static_cast<void>(scenario::open(file, options).run(sim).warnings());
        sim.trace_to(nullptr);
        CHECK(fmt::format("{}", follower->missing.empty() ? "" : *follower->missing.begin()) == "");
        CHECK(follower->classes == expected);
        classes += expected.size();
        steps += follower->steps;
    }
    MESSAGE(classes, " classes, ", steps, " steps");
    CHECK(classes > 80);
}

TEST_CASE("a time-out, a method, a branch and a Send are drawn as by hand") {
    const std::string model = R"(Crane: (SimElement)
  Jobs: Input of Number
  Done: Output of Number
Crane.Lift(Hours): Method
  Advance(1.25)
  If Hours > 2 Then Advance(Hours)
Crane.Process
  Loop
    Job = Within(5, Receive(Jobs))
    If Job = None Then Finish
    Lift(Job)
    If Job > 0 Then Send(Done, Job)
Main
  Crane.Adapt
)";
    CHECK(edges_of(model, "crane") ==
          std::set<std::string>{"start -> phase1 |δint||", "phase1 -> phase2 |δext: Jobs, or δint from the inbox||",
                                "phase1 -> ended |δint: time-out||", "phase2 -> phase3 |δint|if Hours > 2||",
                                "phase2 -> phase1 |δint|unless Hours > 2|perhaps λ: Job on Done||",
                                "phase3 -> phase1 |δint|perhaps λ: Job on Done||",
                                "phase2 -> phase2 |δext: Jobs|into the inbox| style=dashed|",
                                "phase3 -> phase3 |δext: Jobs|into the inbox| style=dashed|"});
    const std::string dot = Program::parse(model).draw_states("Crane");
    for (const char* const words :
         {"X = {Jobs: a number}", "Y = {Done: a number}",
          "S = {phase, time left, Hours, Job, inbox of Jobs, pending output}",
          R"(line 5: Advance(1.25)\lcalled from line 11\lta = 1.25)", "ta = 5, or 0 once Jobs holds a message"})
        CHECK(dot == Has{words});
}

TEST_CASE("a recursive method returns to both of its callers") {
    CHECK(edges_of("Climb(N): Method\n  Advance(1)\n  If N > 0 Then Climb(N - 1)\n  Advance(2)\nMain\n  Climb(3)\n",
                   "Main") == std::set<std::string>{"start -> phase1 |δint||", "phase1 -> phase1 |δint|if N > 0||",
                                                    "phase1 -> phase2 |δint|unless N > 0||", "phase2 -> phase2 |δint||",
                                                    "phase2 -> ended |δint||"});
}

TEST_CASE("a class without a process, and a process that is too large, are refused with the cure") {
    const auto refusal = [](const std::string& model, const std::string& kind) -> std::string {
        try {
            return Program::parse(model).draw_states(kind);
        } catch (const InputError& error) {
            return error.what();
        }
    };
    const std::string model = "Ship: (SimElement)\nClock: (Atomic)\nClock.TimeAdvance\n  Return Forever\nMain\n";
    CHECK(refusal(model, "Ship") == Has{"write Ship.Process"});
    CHECK(refusal(model, "Clock") == Has{"is written in DEVS already"});
    CHECK(refusal(model, "Mian") == Has{"did you mean Main?"});
    std::string doubling = "Step0: Method\n  Advance(1)\n";
    for (int i = 1; i <= 40; ++i) doubling += fmt::format("Step{0}: Method\n  Step{1}\n  Step{1}\n", i, i - 1);
    CHECK(refusal(doubling + "Main\n  Step40\n", "Main") == Has{"too large to draw"});
}
