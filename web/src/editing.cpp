// What the page asks while a user opens and edits files: the examples, what a file is, and a model's errors.
#include <hawser/engine/text/strings.hpp>
#include <hawser/pdl/language/library.hpp>
#include "requests.hpp"

namespace hawser::web {

namespace {

void add_examples(Json& examples, const std::vector<std::string>& kinds, const char* extension) {
    for (const std::string& kind : kinds) {
        Json files = Json::array({{{"name", kind + extension}, {"text", scenario::example(kind)}}});
        for (const auto& [name, text] : scenario::example_files(kind))
            files.push_back({{"name", name}, {"text", text}});
        examples.push_back(std::move(files));
    }
}

/// The fields show the model's own values, also while a setting is wrong.
Json parameters_of(const Program& program, const std::string& prefix) {
    Json parameters = Json::array();
    for (const auto& [name, value] : program.parameters())
        parameters.push_back({{"name", prefix + name}, {"value", value}});
    return parameters;
}

}  // namespace

Json catalogue(const Json& /*request*/) {
    Json examples = Json::array();
    add_examples(examples, scenario::pdl_example_kinds(), ".pdl");
    add_examples(examples, scenario::example_kinds(), ".toml");
    add_examples(examples, scenario::example_kinds_with_files(), ".toml");
    return {{"names", scenario::pdl_library().names()}, {"examples", examples}};
}

Json inspect(const Json& request) {
    constexpr std::size_t most_bytes = std::size_t{4} << 20U;
    const std::string file = file_of(request);
    if (!request.at("isTable")) return {{"text", text::read_file(file, most_bytes)}};
    Json response = Json::object();
    try {
        constexpr std::array kinds{"unknown", "calls", "inland calls", "tide", "designs"};
        response["table"] = kinds.at(static_cast<std::size_t>(scenario::kind_of_table(file)));
        response["text"] = text::read_file(file, most_bytes);
    } catch (const InputError& error) {  // A workbook or a large table has no text to edit.
        if (!response.contains("table")) response["unreadable"] = error.what();
    }
    return response;
}

Json check(const Json& request) {
    const Json& given = request.at("model");
    const bool is_pdl = scenario::is_pdl(file_of(given));
    Json response = Json::object();
    try {
        std::optional<Program> program = scenario::load_pdl(file_of(given));
        response["parameters"] = program ? parameters_of(*program, is_pdl ? "" : "rules.") : Json::array();
        const scenario::Options options = options_of(given);
        const Model model = scenario::open(file_of(given), options);
        program = scenario::load_pdl(file_of(given), options.settings, options.files);
        std::vector<Diagnostic> warnings = program ? program->diagnostics() : std::vector<Diagnostic>{};
        for (const std::string& warning : model.warnings) {  // A scenario's own warnings name keys, not lines.
            if (std::ranges::count(warnings, warning, &Diagnostic::text) == 0) warnings.emplace_back(warning, Site{});
        }
        response.update({{"messages", messages_of(warnings, "warning")},
                         {"replications", model.replications},
                         {"seed", model.seed},
                         {"reading", model.reading},
                         {"resolved", model.resolved}});
        if (model.dates)
            response["dates"] = {{"start", model.dates->start}, {"secondsPerUnit", model.dates->seconds_per_unit}};
    } catch (const InputError& error) {
        response["messages"] = messages_of(diagnostics_of(error), "error");
    }
    return response;
}

}  // namespace hawser::web
