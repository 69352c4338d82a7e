// Turns arguments into options and a plan, checks the output paths, and writes results.
#include "command_support.hpp"
#include <fmt/ranges.h>
#include <algorithm>
#include <hawser/engine/text/strings.hpp>
#include <hawser/studies/output/file_use.hpp>
#include <iostream>
#include "platform/system.hpp"

namespace hawser::cli {

namespace {

namespace fs = std::filesystem;

std::string for_shell(const std::string& word) {
    const auto plain = [](char c) {
        return std::isalnum(static_cast<unsigned char>(c)) != 0 ||
               std::string_view{"._-=/"}.find(c) != std::string_view::npos;
    };
    if (std::all_of(word.begin(), word.end(), plain)) return word;
    return fmt::format("'{}'", fmt::join(text::split(word, '\''), "'\\''"));
}

}  // namespace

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
    options.memory_limit = arguments.most_gigabytes * 1e9;
    options.lists_reasons = arguments.reasons;
    return options;
}

Plan plan_of(const Arguments& arguments, const Model& model, ProgressBar& bar) {
    Plan plan{arguments.only_replication ? 1 : arguments.replications.value_or(model.replications),
              arguments.seed.value_or(model.seed), static_cast<unsigned>(arguments.threads.value_or(0)),
              arguments.only_replication.value_or(1) - 1};
    if (!arguments.quiet && platform::stderr_is_terminal()) plan.progress = std::ref(bar);
    return plan;
}

void check_outputs(const Arguments& arguments, const Model& model, const text::Files& read) {
    if (!arguments.calls.empty() && !model.calls)
        throw InputError(arguments.file + ": only a bulk or container terminal has calls to list; leave out --calls");
    if (text::lower(arguments.calls).ends_with(".xlsx") && !can_write_xlsx()) write_xlsx(arguments.calls, Results{});
    if (!arguments.xlsx.empty() && !can_write_xlsx()) write_xlsx(arguments.xlsx, Results{});
    FileUse use;
    for (const fs::path& input : read.paths()) use.keep(input, "a model or its data");
    if (!arguments.out.empty()) use.keep_folder(arguments.out);
    const auto require_free = [&](const fs::path& path, const std::string& what) {
        if (const std::optional<std::string> problem = use.write(path, what))
            throw InputError(path.string() + ": " + *problem);
    };
    const std::size_t first = arguments.only_replication.value_or(1) - 1;
    const std::size_t planned = arguments.only_replication ? 1 : arguments.replications.value_or(model.replications);
    const std::size_t most = arguments.precision.empty() ? planned : std::max(planned, Precision{}.most);
    for (std::size_t k = first; model.written_files && k < first + most; ++k) {
        for (const fs::path& path : model.written_files(k))
            require_free(path, fmt::format("a file that replication {} writes", k + 1));
    }
    for (const auto& [flag, name] : {std::pair{"--trace", arguments.trace == "-" ? "" : arguments.trace},
                                     {"--report", arguments.report},
                                     {"--xlsx", arguments.xlsx},
                                     {"--calls", arguments.calls}}) {
        const fs::path path = name;
        if (path.empty()) continue;
        std::error_code ignored;
        const fs::path folder = fs::absolute(path).parent_path();
        const std::string extension = text::lower(path.extension().string());
        if (extension == ".toml" || extension == ".pdl")
            throw InputError(path.string() + ": this would overwrite a model or its data; choose another name");
        require_free(path, fmt::format("the file of {}", flag));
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

bool shows_table(const Arguments& arguments) {
    return arguments.format == Format::table && !(arguments.quiet && scenario::is_pdl(arguments.file));
}

std::vector<std::string> kpi_patterns(const Arguments& arguments) {
    std::vector<std::string> patterns = arguments.kpis;
    for (std::string& pattern : patterns) pattern = pattern == "all" ? "*" : std::string{text::trim(pattern)};
    return patterns;
}

void list_calls(const Model& model, const Results& results, const AddRow& add_row) {
    for (std::size_t k = 0; k < results.replications(); ++k) {
        Simulation sim{results.seed(), results.first() + k};
        sim.print_warnings(false);  // The results already carry the warnings.
        model.calls(sim, k == 0, add_row);
    }
}

void write_results(const Arguments& arguments, const Model& model, const Results& results) {
    if (arguments.format == Format::json) write_json(std::cout, results);
    if (arguments.format == Format::csv) write_csv(std::cout, results);
    if (!arguments.xlsx.empty()) write_xlsx(arguments.xlsx, results);
    if (!arguments.calls.empty())
        write_rows(arguments.calls, [&](const AddRow& add_row) { list_calls(model, results, add_row); });
    if (!shows_table(arguments)) return;
    print_heading(arguments, model, results);
    if (!arguments.kpis.empty()) return write_table(std::cout, results, kpi_patterns(arguments));
    write_summary(std::cout, results, model.glossary);
    if (!arguments.quiet && !model.glossary.summary.empty())
        std::cout << fmt::format("--kpis all gives all {} figures by name.\n", results.kpis().size());
}

void save_report(const Arguments& arguments, const Model& model, const Results& results, Report report,
                 bool with_recording) {
    if (arguments.report.empty()) return;
    const Recording recording = with_recording ? record(model, results.seed(), results.first()) : Recording{};
    report.title = model.title;
    report.results = &results;
    report.recording = &recording;
    report.inputs = model.resolved;
    report.glossary = model.glossary;
    write_report(arguments.report, report);
}

}  // namespace hawser::cli
