#include <fmt/core.h>

#include <algorithm>
#include <hawser/engine/text/words.hpp>
#include <hawser/terminal_models/bulk/model.hpp>
#include <hawser/terminal_models/bulk/picture.hpp>
#include <hawser/terminal_models/bulk/read.hpp>
#include <hawser/terminal_models/scenario/field.hpp>
#include <hawser/terminal_models/scenario/open.hpp>

#include "example_scenarios.hpp"

namespace hawser::scenario {

namespace {

enum class Family : std::uint8_t { bulk, container, rail };

const std::vector<std::pair<std::string, std::string_view>>& examples() {
    static const std::vector<std::pair<std::string, std::string_view>> all{
        {"coal_export", embedded::coal_export_toml},
        {"ore_import", embedded::ore_import_toml},
        {"coal_transshipment", embedded::coal_transshipment_toml},
    };
    return all;
}

Family family_of(const Document& document) {
    const Field root{document, 1};
    // Every kind's tables, so that a misspelt one is named before it is missed.
    root.allow({"format",    "title",     "run",        "terminal", "mixed",    "yard", "inbound",
                "outbound",  "customers", "breakdowns", "closures", "approach", "quay", "stack",
                "transport", "control",   "ships",      "vehicle",  "traffic",  "line"});
    if (!root["format"]) root["format"].refuse("is missing; begin the file with format = 1");
    if (root["format"].text() != "1") root["format"].refuse("must be 1; for a later format, use a newer Hawser");
    const auto kind = root["terminal"].allow({"kind", "driven_by"})["kind"].choice<std::size_t>(
        {"export", "import", "transshipment", "container", "rail"});
    return kind < 3 ? Family::bulk : static_cast<Family>(kind - 2);
}

void open_bulk(const Document& document, bulk::Formulation formulation, Model& model) {
    Notes notes;
    const auto terminal = std::make_shared<const bulk::Terminal>(bulk::read_terminal(document, &notes));
    model.warnings = notes.warnings;
    model.resolved += notes.data;
    model.run = [=](Simulation& sim) { return bulk::simulate(sim, *terminal, formulation).figures; };
    model.record = [=](Simulation& sim) {
        bulk::Log log;
        bulk::simulate(sim, *terminal, formulation, &log);
        return bulk::picture(*terminal, log);
    };
}

}  // namespace

bool is_pdl(const std::filesystem::path& path) {
    const std::string name = text::lower(path.filename().string());
    return name.ends_with(".pdl") || name.ends_with(".pdl.txt");
}

Model open(const std::filesystem::path& path, const Options& options) {
    const Document document = Document::load(path, options.settings);
    const Family family = family_of(document);
    if (family != Family::bulk && options.formulation) {
        throw InputError(path.string() + ": only bulk terminals come in several formulations; leave out --formulation");
    }
    const Field root{document, 1};
    Model model;
    model.resolved = document.resolved();
    if (family == Family::bulk) open_bulk(document, options.formulation.value_or(bulk::Formulation::process), model);
    model.title = root["title"].or_else(path.stem().string()).text();
    model.replications = root["run"]["replications"].or_else("1").whole(1, 1'000'000);
    model.seed = root["run"]["seed"].or_else("1").whole(0, std::size_t{1} << 52U);
    return model;
}

bulk::Terminal open_bulk_terminal(const std::filesystem::path& path, const std::vector<Setting>& settings) {
    if (!is_pdl(path)) {
        if (const Document document = Document::load(path, settings); family_of(document) == Family::bulk)
            return bulk::read_terminal(document);
    }
    throw InputError(path.string() + ": this needs a bulk terminal, the one kind that comes as processes and as DEVS");
}

std::string graph(const std::filesystem::path& path, const Options& options) {
    return bulk::graph(open_bulk_terminal(path, options.settings),
                       options.formulation.value_or(bulk::Formulation::devs));
}

std::vector<std::string> example_kinds() {
    std::vector<std::string> kinds;
    for (const auto& [kind, text] : examples()) kinds.push_back(kind);
    return kinds;
}

std::string_view example(std::string_view kind) {
    for (const auto& [name, text] : examples()) {
        if (name == kind) return text;
    }
    throw InputError(
        fmt::format("there is no kind \"{}\"; {}", text::excerpt(kind), text::suggestion(kind, example_kinds())));
}

}  // namespace hawser::scenario
