#include <algorithm>
#include <hawser/engine/text/strings.hpp>
#include <hawser/pdl/language/program.hpp>
#include <hawser/pdl/tables/table.hpp>
#include <hawser/pdl/tables/units.hpp>
#include <hawser/studies/output/graph.hpp>
#include <hawser/terminal_models/bulk/model.hpp>
#include <hawser/terminal_models/bulk/picture.hpp>
#include <hawser/terminal_models/bulk/read.hpp>
#include <hawser/terminal_models/open.hpp>
#include <hawser/terminal_models/rail/read.hpp>
#include "bulk/views/result_tables.hpp"
#include "open_support.hpp"
#include "rail/glossary.hpp"

namespace hawser::scenario {

namespace {

enum class Family : std::uint8_t { bulk, container, rail, pdl };

Family family_of(const Document& document) {
    const Field root{document, 1};
    // Every kind's tables, so that a misspelt one is named before it is missed.
    root.allow({"format",    "title",     "run",        "terminal", "mixed",    "yard",    "inbound",
                "outbound",  "customers", "breakdowns", "closures", "approach", "quay",    "stack",
                "transport", "control",   "ships",      "vehicle",  "vehicles", "traffic", "line",
                "channel",   "tide",      "rules",      "belts",    "gate"});
    if (!root["format"]) root["format"].refuse("is missing; begin the file with format = 1");
    if (root["format"].text() != "1") root["format"].refuse("must be 1; for a later format, use a newer Hawser");
    const auto kind =
        root["terminal"].allow({"kind", "driven_by", "rules", "cost_per_year"})["kind"].choice<std::size_t>(
            {"export", "import", "transshipment", "container", "rail"});
    if (const Field rules = root["terminal"]["rules"]; rules && kind > 3)
        rules.refuse("is for bulk and container terminals only; leave it out");
    return kind < 3 ? Family::bulk : static_cast<Family>(kind - 2);
}

void check_options(const std::filesystem::path& path, Family family, const Options& options) {
    if (family != Family::bulk && options.formulation) {
        throw InputError(path.string() + ": only bulk terminals come in several formulations; leave out --formulation");
    }
    if (family != Family::container && options.distributed) {
        throw InputError(path.string() +
                         ": only container terminals come in members; leave out --distributed, or share "
                         "replications among ranks with hawser sweep");
    }
}

/// Adds the program's warnings, all that its results depend on, and the files that it writes.
void describe_program(const Program& program, const Options& options, Model& model) {
    for (const std::string& warning : program.warnings()) model.warnings.push_back(warning);
    model.resolved += program.text() + "\n";
    // The name alone, so that the folder from which a model is run does not matter.
    for (const Program::File& used : program.used_files())
        model.resolved += "// The used file " + used.path.filename().string() + ":\n" + used.text + "\n";
    for (const Program::Parameter& parameter : program.parameters())
        model.resolved += "// " + parameter.name + " = " + parameter.value + "\n";
    for (const std::filesystem::path& file : program.data_files()) {
        constexpr std::size_t largest = std::size_t{64} << 20U;  // As for Read itself.
        model.resolved += "// " + describe_data(tables::content_of(options.files.bytes(file, largest)));
    }
    if (options.output != nullptr && !program.written_files(0).empty())
        model.written_files = [program](std::size_t replication) { return program.written_files(replication); };
}

void open_bulk(const Document& document, const Options& options, Model& model) {
    const bulk::Formulation formulation = options.formulation.value_or(bulk::Formulation::process);
    Notes notes;
    std::optional<Program> rules = pdl_port::load_rules(document);
    const auto terminal = std::make_shared<const bulk::Terminal>(pdl_port::read_terminal(document, rules, notes));
    bulk::require_formulation(*terminal, formulation);
    model.run = [=](Simulation& sim) { return bulk::simulate(sim, *terminal, formulation).figures; };
    model.record = [=](Simulation& sim) {
        bulk::Log log;
        bulk::simulate(sim, *terminal, formulation, &log);
        return bulk::picture(*terminal, log);
    };
    model.calls = [=](Simulation& sim, bool with_header, const AddRow& add_row) {
        bulk::Log log;
        bulk::simulate(sim, *terminal, formulation, &log);
        list_calls(*terminal, log, sim.replication(), with_header, add_row);
    };
    model.glossary = glossary_of(terminal, !rules);
    describe_input(notes, rules, *terminal, options, model);
    if (!rules) return;
    model.run = in_order(options, [=](Simulation& sim, std::ostream& out) {
        return pdl_port::run_with_rules(*rules, sim, *terminal, out);
    });
    model.record = [=](Simulation& sim) { return pdl_port::record_with_rules(*rules, sim, *terminal); };
}

void open_rail(const Document& document, Model& model) {
    const auto lines = std::make_shared<const rail::Scenario>(rail::read_scenario(document));
    model.run = [=](Simulation& sim) {
        return simulate(sim, *lines).figures(lines->warmup, lines->warmup + lines->length);
    };
    model.glossary = glossary_of(document, *lines);
    model.record = [=](Simulation& sim) { return picture(*lines, simulate(sim, *lines)); };
}

Model open_scenario(const std::filesystem::path& path, const Options& options) {
    const Document document = Document::load(path, options.settings, options.files);
    const Family family = family_of(document);
    check_options(path, family, options);
    const Field root{document, 1};
    Model model;
    model.resolved = document.resolved();
    if (family == Family::bulk) open_bulk(document, options, model);
    if (family == Family::container) open_container(path, document, options, model);
    if (family == Family::rail) open_rail(document, model);
    model.title = root["title"].or_else(path.stem().string()).text();
    model.replications = root["run"]["replications"].or_else("1").whole(1, 1'000'000);
    constexpr auto most_seed = static_cast<std::size_t>(std::min<std::uint64_t>(std::uint64_t{1} << 52U, SIZE_MAX));
    model.seed = root["run"]["seed"].or_else("1").whole(0, most_seed);
    return model;
}

Model open_pdl(const std::filesystem::path& path, const Options& options) {
    check_options(path, Family::pdl, options);
    Program program = load_pdl(path, options.settings, options.files).value();
    if (options.traces_lines) program.trace_lines();
    Model model;
    model.title = program.title().empty() ? path.stem().string() : program.title();
    describe_program(program, options, model);
    model.dates = program.dates();
    model.record = [program](Simulation& sim) { return program.record(sim); };
    if (!program.uses_module("Port")) {
        model.run = in_order(options, [program](Simulation& sim, std::ostream& out) { return program.run(sim, out); });
        return model;
    }
    pdl_port::add_terminal_views(program, model);
    model.run = in_order(options, [program, known = model.warnings](Simulation& sim, std::ostream& out) {
        return pdl_port::run_own_terminal(program, sim, out, known);
    });
    return model;
}

/// All replications of a study must see the same content of a file.
Options with_snapshot(Options options) {
    if (!options.files.is_snapshot()) options.files = text::Files::snapshot();
    return options;
}

}  // namespace

void describe_input(const Notes& notes, std::optional<Program>& rules, const bulk::Terminal& port,
                    const Options& options, Model& model) {
    model.warnings = notes.warnings;
    model.resolved += notes.data;
    model.reading = notes.reading;
    if (port.start) model.dates = {*port.start, tables::seconds_per_hour};
    if (!rules) return;
    if (options.traces_lines) rules->trace_lines();
    describe_program(*rules, options, model);
    for (const std::string& warning : pdl_port::misspelt_texts(*rules, port)) model.warnings.push_back(warning);
    if (!model.reading.empty() && rules->calls("Vehicle", "Cell"))
        model.reading += "The rules read further columns, with Cell.\n";
    pdl_port::add_kpis(*rules, model.glossary);
}

bool is_pdl(const std::filesystem::path& path) {
    const std::string name = text::lower(path.filename().string());
    return name.ends_with(".pdl") || name.ends_with(".pdl.txt");
}

Model open(const std::filesystem::path& path, const Options& options) {
    Model model = is_pdl(path) ? open_pdl(path, with_snapshot(options)) : open_scenario(path, with_snapshot(options));
    if (model.calls && !options.lists_reasons) {  // Released programs may count on the last column.
        model.calls = [calls = std::move(model.calls)](Simulation& sim, bool with_header, const AddRow& add_row) {
            calls(sim, with_header, [&](const auto& row) { add_row({row.begin(), row.end() - 1}); });
        };
    }
    if (!options.memory_limit) return model;
    model.run = [run = std::move(model.run), bytes = *options.memory_limit](Simulation& sim) {
        sim.set_memory_limit(bytes);
        return run(sim);
    };
    return model;
}

const language::Library& pdl_library() { return pdl_port::library(); }

std::optional<Program> load_pdl(const std::filesystem::path& path, const std::vector<Setting>& settings,
                                const text::Files& files) {
    if (!is_pdl(path)) return pdl_port::load_rules(Document::load(path, settings, files));
    Program program = Program::load(pdl_library(), path, files);
    for (const Setting& setting : settings) program.set(setting.key, setting.value);
    return program;
}

bulk::Terminal open_bulk_terminal(const std::filesystem::path& path, const std::vector<Setting>& settings,
                                  const text::Files& files) {
    if (!is_pdl(path)) {
        Notes unread;
        if (const Document document = Document::load(path, settings, files); family_of(document) == Family::bulk)
            return pdl_port::read_terminal(document, pdl_port::load_rules(document), unread);
    }
    throw InputError(path.string() + ": this needs a bulk terminal, the one kind that comes as processes and as DEVS");
}

std::string graph(const std::filesystem::path& path, const Options& options) {
    if (!is_pdl(path)) {
        const Document document = Document::load(path, options.settings, options.files);
        const Family family = family_of(document);
        if (family == Family::bulk) {
            const bulk::Terminal terminal = open_bulk_terminal(path, options.settings, options.files);
            return bulk::graph(
                terminal, options.formulation.value_or(key_beyond_devs(terminal).empty() ? bulk::Formulation::devs
                                                                                         : bulk::Formulation::process));
        }
        if (family == Family::rail) {
            const rail::Scenario lines = rail::read_scenario(document);
            rail::Journal journal;
            Simulation sim;
            return devs::to_dot(devs::start<rail::Railway>(sim, "railway", lines.network, journal));
        }
    }
    const Model model = open(path, options);
    return draw_model(model.run, model.seed);
}

}  // namespace hawser::scenario
