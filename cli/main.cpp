// The command line: declares the commands and their options, and turns exceptions into exit codes.
#include <CLI/CLI.hpp>
#include <charconv>
#include <hawser/engine/base/error.hpp>
#include <iostream>
#include "commands.hpp"
#include "platform/system.hpp"

namespace {

using namespace hawser::cli;

constexpr const char* usual_replications = "How many (default: the scenario's, or 1)";

ExitCode checked_sweep(const Arguments& arguments) {
    if (arguments.factors.empty() && arguments.designs.empty())
        throw hawser::InputError("hawser sweep needs something to vary; give --vary KEY=A,B,C or --designs TABLE");
    return sweep(arguments);
}

class Parser {
public:
    Parser() {
        app_.require_subcommand(1);
        app_.set_version_flag("--version", "hawser " HAWSER_VERSION);
        app_.footer("Example:\n  hawser new coal_export > t.toml && hawser run t.toml --report r.html");
        add_run();

        CLI::App& sweeping =
            command("sweep", "Run named designs, or every combination of some settings; also under mpirun",
                    checked_sweep, "hawser sweep coal.toml --vary outbound.load_factor=1..1.2:0.1 --out study");
        add_experiment(sweeping);
        add_factors(sweeping);
        CLI::Option* const designs =
            sweeping
                .add_option("--designs", arguments_.designs, "Named designs: a row for each, and a column for each key")
                ->type_name("TABLE");
        sweeping
            .add_option("--baseline", arguments_.baseline,
                        "The design that the others are compared with (default: the first)")
            ->type_name("NAME")
            ->needs(designs);

        CLI::App& varying =
            command("sensitivity", "Tell what one more of each thing would do, and cost; also under mpirun",
                    sensitivity, "hawser sensitivity port.toml --minimize inbound_wait_mean_h");
        add_experiment(varying);
        add_goal(varying);

        CLI::App& searching =
            command("search", "Find the best combination of some settings in few runs, also under mpirun", search,
                    "hawser search port.toml --vary inbound.machines.1.count=1..4 --minimize cost_per_year "
                    "--subject-to \"inbound_wait_mean_h<=24\"");
        add_experiment(searching, "The most for one design (default: 500)");
        add_factors(searching)->required();
        searching
            .add_option("--tolerance", arguments_.tolerance, "Spend no runs on a gain of less than this share, as 1%")
            ->type_name("SHARE");

        add_compare();

        CLI::App& stepping =
            command("step", "Go through a run event by event, forward and back, as standard input says", step,
                    "hawser step shop.pdl");
        add_model(stepping);
        add_formulation(stepping);
        add_count(stepping, "--seed", arguments_.seed, 0, UINT64_MAX, "Default: the scenario's, or 1");
        add_count(stepping, "--only-replication", arguments_.only_replication, 1, UINT32_MAX,
                  "Which one, counted from 1");

        add_model(command("check", "Look for faults in a scenario or PDL model, and show how its lists are read", check,
                          "hawser check shop.pdl"));

        command("new", "Print a commented scenario or PDL model to start from", print_new,
                "hawser new coal_export > coal.toml")
            .add_option("KIND", arguments_.file, describe_example_kinds());

        CLI::App& drawing = command("graph", "Print the structure of a model as Graphviz DOT", graph,
                                    "hawser graph coal.toml | dot -Tsvg > coal.svg");
        add_model(drawing);
        add_formulation(drawing);
        drawing.add_option("--states", arguments_.states, "Draw this PDL process class as a DEVS atomic")
            ->type_name("CLASS")
            ->excludes("--formulation");
    }

    int execute(int argc, char** argv) {
        try {
            app_.parse(argc, argv);
        } catch (const CLI::ParseError& error) {
            if (error.get_exit_code() == 0) return app_.exit(error);
            const bool no_command = app_.get_subcommands().empty();
            std::cerr
                << (no_command
                        ? "hawser needs a command: run, sweep, search, sensitivity, compare, step, check, new or graph"
                        : error.what())
                << "\nSee: hawser " << (no_command ? "" : app_.get_subcommands().front()->get_name() + " ")
                << "--help\n";
            return bad_input;
        }
        return chosen_(arguments_);
    }

private:
    using Command = ExitCode (*)(const Arguments&);

    CLI::App& command(const char* name, const char* purpose, Command action, const std::string& example) {
        return *app_.add_subcommand(name, purpose)->footer("Example:\n  " + example)->callback([this, action] {
            chosen_ = action;
        });
    }

    // CLI11 would read "-1" as a huge number, and "010" as eight.
    static void add_count(CLI::App& app, const std::string& name, std::optional<std::uint64_t>& target,
                          std::uint64_t least, std::uint64_t most, const char* purpose) {
        const auto read = [=, &target](const std::string& text) {
            std::uint64_t value = 0;
            const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
            if (error != std::errc{} || end != text.data() + text.size() || value < least || value > most) {
                throw CLI::ValidationError(
                    name, "needs a whole number from " + std::to_string(least) + " to " + std::to_string(most));
            }
            target = value;
        };
        app.add_option_function<std::string>(name, read, purpose)->type_name("N");
    }

    void add_model(CLI::App& app) {
        app.add_option("FILE", arguments_.file, "A scenario (.toml) or a PDL model (.pdl)")->required()->type_name("");
        app.add_option("--set", arguments_.settings, "Override a scenario key or PDL parameter")
            ->type_name("KEY=VALUE")
            ->allow_extra_args(false);
        app.add_option("--max-memory", arguments_.most_gigabytes,
                       "Stop a run that keeps growing before it takes this much (default: 2)")
            ->check(CLI::Range(0.01, 1e6))
            ->type_name("GB");
    }

    void add_replications(CLI::App& app, const char* how_many = usual_replications) {
        add_count(app, "--replications", arguments_.replications, 1, 1'000'000, how_many);
        add_count(app, "--seed", arguments_.seed, 0, UINT64_MAX, "Default: the scenario's, or 1");
        app.add_flag("--quiet", arguments_.quiet, "No heading or progress; for a PDL model, only its Write lines");
    }

    void add_formulation(CLI::App& app) {
        app.add_option("--formulation", arguments_.formulation, "Of a bulk terminal")
            ->check(CLI::IsMember({"process", "devs", "mixed"}))
            ->type_name("");
    }

    void add_report(CLI::App& app) {
        app.add_option("--report", arguments_.report, "Write a report that works offline")->type_name("FILE.html");
    }

    void add_experiment(CLI::App& app, const char* how_many = usual_replications) {
        add_model(app);
        add_replications(app, how_many);
        add_count(app, "--threads", arguments_.threads, 1, 1024, "Default: one per processor");
        add_formulation(app);
        const auto choose = [this](const std::string& name) {
            arguments_.format = name == "table" ? Format::table : (name == "json" ? Format::json : Format::csv);
        };
        app.add_option_function<std::string>("--format", choose, "Of standard output")
            ->check(CLI::IsMember({"table", "json", "csv"}))
            ->type_name("");
        add_report(app);
        app.add_option("--xlsx", arguments_.xlsx, "Write the results as a workbook")->type_name("FILE.xlsx");
        app.add_option("--kpis", arguments_.kpis, "The KPIs of the table, by name: all, or patterns such as *wait*")
            ->type_name("PATTERN,...")
            ->delimiter(',')
            ->allow_extra_args(false);
    }

    void add_run() {
        CLI::App& app = command("run", "Simulate a scenario or PDL model", run,
                                "hawser run coal.toml --set outbound.load_factor=1.2 --report coal.html");
        add_experiment(app);
        app.add_option("--trace", arguments_.trace,
                       "Trace the first replication: .csv, .json (Perfetto), else text; - is standard output")
            ->type_name("FILE");
        app.add_option("--calls", arguments_.calls, "Write a row per vehicle and replication: .xlsx, else CSV")
            ->type_name("FILE");
        app.add_flag("--reasons", arguments_.reasons, "Add a column to --calls: why a vehicle was turned away")
            ->needs("--calls");
        auto* const precision =
            app.add_option("--precision", arguments_.precision, "Replicate until this half-width, as throughput_t=1%")
                ->type_name("KPI=WIDTH");
        auto* const warmup = app.add_flag("--suggest-warmup", arguments_.suggest_warmup,
                                          "Advise a warm-up (MSER-5) instead of giving results");
        add_count(app, "--only-replication", arguments_.only_replication, 1, UINT32_MAX,
                  "Repeat one replication, counted from 1");
        auto* const out =
            app.add_option("--out", arguments_.out, "Keep the results in a folder, and go on from what is there")
                ->type_name("DIR");
        warmup->excludes("--calls");
        out->excludes(precision, warmup, "--trace");
        app.get_option("--only-replication")->excludes(precision, "--replications");
        app.add_option("--pace", arguments_.pace, "Keep to the wall clock: so many units of model time in a second")
            ->type_name("N")
            ->excludes(warmup, out);
        app.add_flag("--distributed", arguments_.distributed,
                     "Under mpirun -n 6, or 7 with a gate: a container terminal with one rank per member")
            ->excludes(warmup, out);
    }

    void add_compare() {
        CLI::App& app = command("compare", "Run two models on the same streams, and exit with 1 if they differ",
                                compare, "hawser compare processes.pdl events.pdl --timed");
        add_model(app);
        CLI::Option* const other =
            app.add_option("OTHER", arguments_.other_file,
                           "Another. Without it, a bulk terminal runs as processes, as DEVS and mixed")
                ->type_name("");
        app.add_flag("--timed", arguments_.timed, "Lines must come at the same times, in any order within an instant");
        app.add_option("--pair", arguments_.pairs, "Compare KPIs whose names differ, as Line=Crane.1.Line")
            ->type_name("NAME=NAME")
            ->allow_extra_args(false)
            ->needs(other);
        app.add_flag("--ties", arguments_.ties, "Run FILE against itself, with simultaneous events in other orders")
            ->excludes(other);
        add_replications(
            app, "How many (default: the scenario's, or 1; with --timed or --ties, at least 30 if a model draws)");
        add_report(app);
    }

    /// Returns the option --vary.
    CLI::Option* add_factors(CLI::App& app) {
        CLI::Option* const vary =
            app.add_option("--vary", arguments_.factors, "A key and its values, or a range A..B or A..B:STEP")
                ->type_name("KEY=A,B,C")
                ->allow_extra_args(false);
        add_goal(app);
        return vary;
    }

    void add_goal(CLI::App& app) {
        auto* const least =
            app.add_option("--minimize,--minimise", arguments_.minimize, "The best design has the lowest mean of this")
                ->type_name("KPI");
        app.add_option("--maximize,--maximise", arguments_.maximize, "Or the highest of this")
            ->type_name("KPI")
            ->excludes(least);
        app.add_option("--subject-to", arguments_.limits, "A limit on a mean, between quotes; also with >=")
            ->type_name("\"KPI<=X\"")
            ->allow_extra_args(false);
        app.add_option("--out", arguments_.out, "The results folder; the same command goes on from what is there")
            ->type_name("DIR");
    }

    CLI::App app_{"Hawser simulates terminals and other systems as processes, as DEVS, or both.", "hawser"};
    Arguments arguments_;
    Command chosen_ = nullptr;
};

int print_error(const std::exception& error, ExitCode code) {
    std::cout.flush();
    std::cerr << error.what() << '\n';
    return code;
}

}  // namespace

int main(int argc, char** argv) try {
    hawser::platform::ignore_file_size_signal();
    const int code = Parser{}.execute(argc, argv);
    if (!std::cout.flush()) throw std::runtime_error("standard output cannot be written; is the disk full?");
    return code;
} catch (const hawser::InputError& error) {
    return print_error(error, bad_input);
} catch (const std::exception& error) {
    return print_error(error, failed);
}
