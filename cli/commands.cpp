#include "commands.hpp"
#include <fmt/ranges.h>
#include <csignal>
#include <fstream>
#include <hawser/engine/text/words.hpp>
#include <hawser/experiments.hpp>
#include <hawser/studies/ranks/ranks.hpp>
#include <hawser/terminal_models/bulk/compare.hpp>
#include <hawser/terminal_models/open.hpp>
#include <iostream>
#include "platform/system.hpp"

namespace hawser::cli {

namespace {

namespace fs = std::filesystem;

Setting split_setting(const std::string& text, std::string_view flag, std::string_view form) {
    const std::size_t equals = text.find('=');
    if (equals == std::string::npos || equals == 0)
        throw InputError(fmt::format("{} {}: write {}", flag, text::excerpt(text), form));
    return {std::string{text::trim(text.substr(0, equals))}, text.substr(equals + 1)};
}

scenario::Options options_of(const Arguments& arguments) {
    scenario::Options options{.files = text::Files::snapshot()};
    for (const std::string& text : arguments.settings)
        options.settings.push_back(split_setting(text, "--set", "KEY=VALUE"));
    if (arguments.formulation == "process") options.formulation = bulk::Formulation::process;
    if (arguments.formulation == "devs") options.formulation = bulk::Formulation::devs;
    if (arguments.formulation == "mixed") options.formulation = bulk::Formulation::mixed;
    options.first_replication = arguments.only_replication.value_or(1) - 1;
    return options;
}

Plan plan_of(const Arguments& arguments, const Model& model, ProgressBar& bar) {
    Plan plan{arguments.only_replication ? 1 : arguments.replications.value_or(model.replications),
              arguments.seed.value_or(model.seed), static_cast<unsigned>(arguments.threads.value_or(0)),
              arguments.only_replication.value_or(1) - 1};
    if (!arguments.quiet && platform::errors_go_to_terminal()) plan.progress = std::ref(bar);
    return plan;
}

Precision precision_of(const std::string& text) {
    constexpr std::string_view form = "KPI=WIDTH, as throughput_t=1% or outbound_wait_mean_h=0.5";
    const Setting setting = split_setting(text, "--precision", form);
    const bool relative = setting.value.ends_with('%');
    const double width =
        text::to_number(text::trim(setting.value.substr(0, setting.value.size() - (relative ? 1 : 0)))).value_or(0);
    if (width <= 0) throw InputError(fmt::format("--precision {}: write {}", text::excerpt(text), form));
    return {setting.key, relative ? width / 100 : width, relative};
}

/// Before the run, so that a slip in a path costs no hours and no input.
void check_outputs(const Arguments& arguments) {
    if (!arguments.xlsx.empty() && !can_write_xlsx()) write_xlsx(arguments.xlsx, Results{});
    for (const fs::path path : {arguments.trace, arguments.report, arguments.xlsx}) {
        if (path.empty() || path == "-") continue;
        std::error_code ignored;
        const fs::path folder = fs::absolute(path).parent_path();
        const std::string extension = text::lower(path.extension().string());
        if (extension == ".toml" || extension == ".pdl" || fs::equivalent(path, arguments.file, ignored)) {
            throw InputError(path.string() + ": this would overwrite a model; choose another name");
        }
        const bool made_later = !arguments.out.empty() && fs::weakly_canonical(folder / "") ==
                                                              fs::weakly_canonical(fs::absolute(arguments.out) / "");
        if (!made_later && (fs::is_directory(path, ignored) || !fs::is_directory(folder, ignored))) {
            throw InputError(path.string() + ": cannot be written; give a file in a folder that exists");
        }
    }
}

void warn(const std::vector<std::string>& warnings) {
    for (const std::string& warning : warnings) std::cerr << "warning: " << warning << '\n';
}

std::string for_shell(const std::string& word) {
    const auto plain = [](char c) {
        return std::isalnum(static_cast<unsigned char>(c)) != 0 ||
               std::string_view{"._-=/"}.find(c) != std::string_view::npos;
    };
    if (std::all_of(word.begin(), word.end(), plain)) return word;
    std::string quoted = "'";
    for (const char c : word) quoted += c == '\'' ? "'\\''" : std::string(1, c);
    return quoted + "'";
}

void report_failure(const Arguments& arguments, const std::vector<Setting>& varied, std::uint64_t seed,
                    std::size_t replication, std::string_view cause) {
    std::string command = "hawser run " + for_shell(arguments.file);
    for (const std::string& setting : arguments.settings) command += " --set " + for_shell(setting);
    for (const Setting& setting : varied) command += " --set " + for_shell(setting.key + "=" + setting.value);
    if (!arguments.formulation.empty()) command += " --formulation " + arguments.formulation;
    std::cout.flush();
    std::cerr << fmt::format("{}\nReplication {} failed. To repeat it alone:\n  {} --seed {} --only-replication {}\n",
                             cause, replication + 1, command, seed, replication + 1);
}

void print_heading(const Arguments& arguments, const Model& model, const Results& results) {
    if (arguments.quiet) return;
    std::cout << fmt::format("{}: {} replication{}, seed {}\n\n", model.title, results.replications(),
                             results.replications() == 1 ? "" : "s", results.seed());
}

template <class AnyResults>
void print(const Arguments& arguments, const Model& model, const Results& first, const AnyResults& results) {
    if (arguments.format == Format::json) write_json(std::cout, results);
    if (arguments.format == Format::csv) write_csv(std::cout, results);
    if (arguments.format == Format::table && !(arguments.quiet && scenario::is_pdl(arguments.file))) {
        print_heading(arguments, model, first);
        write_table(std::cout, results);
    }
    if (!arguments.xlsx.empty()) write_xlsx(arguments.xlsx, results);
}

void save_report(const Arguments& arguments, const Model& model, const Results& results, Report report,
                 bool with_recording = true) {
    if (arguments.report.empty()) return;
    const Recording recording = with_recording ? record(model, results.seed(), results.first()) : Recording{};
    report.title = model.title;
    report.results = &results;
    report.recording = &recording;
    report.inputs = model.resolved;
    write_report(arguments.report, report);
}

/// Writes the trace of one replication, also if that fails.
ModelRun traced(ModelRun run, const std::string& path, std::size_t replication) {
    return [run = std::move(run), path, replication](Simulation& sim) {
        if (sim.replication() != replication) return run(sim);
        std::ofstream file;
        if (path != "-") file.open(path, std::ios::binary);
        const std::string extension = text::lower(fs::path{path}.extension().string());
        sim.trace_to(
            path == "-" ? std::cout : file,
            extension == ".csv" ? TraceFormat::csv : (extension == ".json" ? TraceFormat::chrome : TraceFormat::text));
        const std::unique_ptr<Simulation, void (*)(Simulation*)> closer{
            &sim, [](Simulation* traced_sim) { traced_sim->trace_to(nullptr); }};
        Figures figures = run(sim);
        if (path != "-" && !file.flush())
            throw std::runtime_error(path + ": the trace cannot be written; is the disk full?");
        return figures;
    };
}

/// All ranks of a distributed run know the same, and one of them is enough to tell it.
void keep_silent() {
    struct Nowhere : std::streambuf {
        int overflow(int letter) override { return letter; }
    };
    static auto* const nowhere = new Nowhere;  // It must outlast the streams.
    std::cout.rdbuf(nowhere);
    std::cerr.rdbuf(nowhere);
}

extern "C" void say_how_to_resume(int signal_number) {
    platform::die_saying("\nStopped. Finished runs are kept; the same command goes on from there.\n", signal_number);
}

}  // namespace

ExitCode sweep(const Arguments& arguments) {
    check_outputs(arguments);
    const scenario::Options options = options_of(arguments);
    const ModelAt model_at = [&](const std::vector<Setting>& varied) {
        scenario::Options own = options;
        own.settings.insert(own.settings.end(), varied.begin(), varied.end());
        return scenario::open(arguments.file, own);
    };
    Sweep study{{}, {}, arguments.out};
    std::vector<Setting> first_point;
    for (const std::string& text : arguments.factors) {
        const Factor& factor = study.factors.emplace_back(Factor::parse(text));
        first_point.push_back({factor.key, factor.values.front()});
    }
    const Model model = model_at(first_point);

    static_cast<void>(std::signal(SIGINT, say_how_to_resume));
    SweepResults results;
    try {
        ProgressBar bar{std::cerr};
        study.plan = plan_of(arguments, model, bar);
        results = run_sweep(model_at, study);
    } catch (const std::system_error& error) {
        std::cerr << error.what() << "\nFinished runs are kept; make room, and the same command goes on from there.\n";
        return failed;
    }
    if (results.points.empty()) return done;  // Another rank reports.

    if (results.resumed > 0 && !arguments.quiet)
        std::cerr << fmt::format("{} finished runs were taken from {}\n", results.resumed, arguments.out);
    const Results& first = results.points.front().results;
    study.factors.empty() ? print(arguments, model, first, first) : print(arguments, model, first, results);
    for (const SweepResults::Point& point : results.points) {
        for (const std::string& warning : point.results.warnings())
            std::cerr << "warning: " << point.label() << (study.factors.empty() ? "" : ": ") << warning << '\n';
    }
    constexpr std::size_t most_shown = 20;
    for (std::size_t i = 0; i < std::min(most_shown, results.failures.size()); ++i) {
        const SweepResults::Failure& failure = results.failures[i];
        report_failure(arguments, results.points[failure.point].settings, first.seed(), failure.replication,
                       failure.cause);
    }
    if (results.failures.size() > most_shown)
        std::cerr << fmt::format("... and {} more; --format json lists all.\n", results.failures.size() - most_shown);
    const bool first_run_failed =
        !results.failures.empty() && results.failures[0].point == 0 && results.failures[0].replication == first.first();
    save_report(arguments, model, first, {.sweep = &results}, !first_run_failed);
    return results.failures.empty() ? done : failed;
}

ExitCode run(const Arguments& arguments) {
    if (!arguments.out.empty()) return sweep(arguments);
    const bool reports = !arguments.distributed || ranks::own() == 0;
    if (!reports) keep_silent();
    check_outputs(arguments);
    scenario::Options options = options_of(arguments);
    options.distributed = arguments.distributed;
    if (arguments.format == Format::table && !arguments.quiet) options.messages = &std::cout;
    if (!arguments.suggest_warmup) options.output = arguments.format == Format::table ? &std::cout : &std::cerr;
    const Model model = scenario::open(arguments.file, options);
    warn(model.warnings);

    Results results;
    {
        ProgressBar bar{std::cerr};
        Plan plan = plan_of(arguments, model, bar);
        if (arguments.suggest_warmup) {
            constexpr std::size_t enough_to_average = 10;
            if (!arguments.replications) plan.replications = std::max(plan.replications, enough_to_average);
            std::cout << suggest_warmup(model, plan).text();
            return done;
        }
        const ModelRun once =
            arguments.trace.empty() ? model.run : traced(model.run, reports ? arguments.trace : "-", plan.first);
        if (arguments.distributed) plan.threads = 1;
        try {
            results = arguments.precision.empty() ? replicate(once, plan)
                                                  : replicate(once, plan, precision_of(arguments.precision));
        } catch (const ReplicationError& error) {
            if (plan.replications == 1 && arguments.precision.empty()) throw;
            report_failure(arguments, {}, plan.seed, error.replication, error.what());
            return failed;
        }
    }
    if (!reports) return done;
    print(arguments, model, results, results);
    warn(results.warnings());
    for (const std::string& warning : model.warnings) results.warn(warning);
    save_report(arguments, model, results, {});
    return done;
}

ExitCode compare(const Arguments& arguments) {
    check_outputs(arguments);
    const scenario::Options options = options_of(arguments);
    const bulk::Terminal terminal = scenario::open_bulk_terminal(arguments.file, options.settings, options.files);
    const Model model = scenario::open(arguments.file, options);
    warn(model.warnings);
    bulk::Comparison comparison;
    {
        ProgressBar bar{std::cerr};
        comparison = bulk::compare(bulk::all_formulations(terminal), plan_of(arguments, model, bar));
    }
    const Results& first = comparison.entries.front().results;
    print_heading(arguments, model, first);
    write_table(std::cout, comparison);
    warn(first.warnings());
    Report report{.verdict = comparison.verdict(), .tables = comparison.tables()};
    for (const auto& entry : comparison.entries) report.variants.push_back({entry.name, entry.results});
    save_report(arguments, model, first, report);
    return comparison.identical() ? done : failed;
}

ExitCode check(const Arguments& arguments) {
    warn(scenario::open(arguments.file, options_of(arguments)).warnings);
    std::cout << arguments.file << ": no faults found\n";
    return done;
}

ExitCode graph(const Arguments& arguments) {
    std::cout << scenario::graph(arguments.file, options_of(arguments));
    return done;
}

ExitCode print_new(const Arguments& arguments) {
    if (arguments.file.empty())
        throw InputError(fmt::format("hawser new needs a kind: {}", fmt::join(scenario::example_kinds(), ", ")));
    std::cout << scenario::example(arguments.file);
    return done;
}

}  // namespace hawser::cli
