// The commands that take one model: run, check, graph and new.
#include <fmt/ranges.h>
#include <cstdlib>
#include <fstream>
#include <hawser/engine/events/pace.hpp>
#include <hawser/engine/text/strings.hpp>
#include <hawser/pdl/language/program.hpp>
#include <hawser/studies/ranks/ranks.hpp>
#include <iostream>
#include "command_support.hpp"

namespace hawser::cli {

namespace {

namespace fs = std::filesystem;

Precision precision_of(const std::string& text) {
    constexpr std::string_view form = "KPI=WIDTH, as throughput_t=1% or outbound_wait_mean_h=0.5";
    const Setting setting = split_setting(text, "--precision", form);
    const bool relative = setting.value.ends_with('%');
    const double width =
        text::to_number(text::trim(setting.value.substr(0, setting.value.size() - (relative ? 1 : 0)))).value_or(0);
    if (width <= 0) throw InputError(fmt::format("--precision {}: write {}", text::excerpt(text), form));
    return {setting.key, relative ? width / 100 : width, relative};
}

/// Writes the trace of one replication, even if the replication fails.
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

ModelRun paced(ModelRun run, const std::string& text) {
    const double units_per_second = text::to_number(text::trim(text)).value_or(0);
    if (units_per_second <= 0)
        throw InputError(fmt::format("--pace {}: write the units of model time in a second, above 0, as 60 or 0.5",
                                     text::excerpt(text)));
    std::cout << std::unitbuf;  // Each line must appear when it is written.
    return [run = std::move(run), units_per_second](Simulation& sim) {
        const Pace pace{sim, units_per_second};
        Figures figures = run(sim);
        const Pace::Lag lag = pace.lag();
        std::cerr << fmt::format(
            "Replication {} was at most {:.3f} s behind the clock, at t={}, and {:.3f} s at its end.\n",
            sim.replication() + 1, lag.most, format_number(lag.most_at), lag.last);
        return figures;
    };
}

/// Whether Open MPI has started this command several times, and another program beside it.
bool shares_job_with_guest() {
    const char* const sizes = std::getenv("OMPI_APP_CTX_NUM_PROCS");
    const std::string_view by_program = sizes != nullptr ? sizes : "";
    return by_program.find(' ') != std::string_view::npos && !by_program.starts_with("1 ");
}

/// All ranks of a distributed run have the same results, so only the first rank prints.
void discard_output() {
    struct NullBuffer : std::streambuf {
        int overflow(int letter) override { return letter; }
    };
    static auto* const null_buffer = new NullBuffer;  // Leaked, to outlive the streams.
    std::cout.rdbuf(null_buffer);
    std::cerr.rdbuf(null_buffer);
}

}  // namespace

ExitCode run(const Arguments& arguments) {
    if (!arguments.out.empty()) return sweep(arguments);
    if (!arguments.distributed && shares_job_with_guest())
        throw InputError("each rank would run the whole model, and the other program no part of it; add --distributed");
    const bool reports = !arguments.distributed || ranks::own() == 0;
    if (!reports) discard_output();
    scenario::Options options = options_of(arguments);
    options.distributed = arguments.distributed;
    if (arguments.format == Format::table && !arguments.quiet) options.messages = &std::cout;
    if (!arguments.suggest_warmup) options.output = arguments.format == Format::table ? &std::cout : &std::cerr;
    const Model model = scenario::open(arguments.file, options);
    check_outputs(arguments, model, options.files);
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
        ModelRun once = model.run;
        if (!arguments.trace.empty()) once = traced(once, reports ? arguments.trace : "-", plan.first);
        if (arguments.pace) once = paced(once, *arguments.pace);
        if (arguments.distributed || arguments.pace) plan.threads = 1;
        if (arguments.pace) plan.progress = {};
        try {
            results = arguments.precision.empty() ? replicate(once, plan)
                                                  : replicate(once, plan, precision_of(arguments.precision));
        } catch (const ReplicationError& error) {
            if (plan.replications == 1 && arguments.precision.empty()) throw;
            report_failure(arguments, {}, plan.seed, error.replication, error.what());
            return failed;
        }
    }
    if (!reports) {
        // The recording and the table of calls need all ranks.
        if (!arguments.report.empty()) static_cast<void>(record(model, results.seed(), results.first()));
        if (!arguments.calls.empty()) list_calls(model, results, [](const auto& /*row*/) {});
        return done;
    }
    Results with_all_warnings = results;
    with_all_warnings.warn_first(model.warnings);
    save_report(arguments, model, with_all_warnings, {});
    write_results(arguments, model, with_all_warnings);
    warn(results.warnings());
    return done;
}

ExitCode check(const Arguments& arguments) {
    scenario::Options options = options_of(arguments);
    const Model model = scenario::open(arguments.file, options);
    warn(model.warnings);
    std::cout << model.reading;
    if (const std::string failure = failure_at_start(model.run, model.seed); !failure.empty())
        throw ModelError(failure);
    std::cout << arguments.file << ": no faults found\n";
    return done;
}

ExitCode graph(const Arguments& arguments) {
    const scenario::Options options = options_of(arguments);
    if (!arguments.states) {
        std::cout << scenario::graph(arguments.file, options);
        return done;
    }
    const std::optional<Program> program = scenario::load_pdl(arguments.file, options.settings, options.files);
    if (!program)
        throw InputError(arguments.file + ": --states draws a PDL class; give a PDL model, or a scenario with rules");
    std::cout << program->draw_states(*arguments.states);
    return done;
}

std::string describe_example_kinds() {
    return fmt::format("for a .toml file {}, {}; for a .pdl file {}", fmt::join(scenario::example_kinds(), ", "),
                       fmt::join(scenario::example_kinds_with_files(), ", "),
                       fmt::join(scenario::pdl_example_kinds(), ", "));
}

ExitCode print_new(const Arguments& arguments) {
    if (arguments.file.empty()) throw InputError("hawser new needs a kind: " + describe_example_kinds());
    std::cout << scenario::example(arguments.file);
    for (const auto& [name, text] : scenario::example_files(arguments.file)) {
        std::error_code ignored;
        if (std::filesystem::exists(std::filesystem::symlink_status(name, ignored))) {
            std::cerr << "The example has " << name << ", which is here already, and was left as it is.\n";
            continue;
        }
        std::ofstream file{std::string{name}, std::ios::binary};
        if (!(file << text << std::flush))
            throw InputError(fmt::format("{} cannot be written; run this command in a folder of your own", name));
        std::cerr << "Wrote " << name << ", which must stand beside the scenario.\n";
    }
    return done;
}

}  // namespace hawser::cli
