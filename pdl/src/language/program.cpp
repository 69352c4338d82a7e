#include <algorithm>
#include <cmath>
#include <hawser/engine/text/words.hpp>
#include <hawser/pdl/language/program.hpp>
#include <hawser/studies/output/file_use.hpp>
#include <sstream>
#include "language/compile/compiler.hpp"
#include "language/doubts/doubts.hpp"
#include "language/run/loaded.hpp"
#include "language/syntax/lexer.hpp"
#include "language/syntax/parser.hpp"

namespace hawser {

using namespace language;

namespace {

/// The position of the variable of this name, among those that `counts`.
template <class Filter>
Index find_variable(const std::vector<Variable>& variables, std::string_view name, std::string_view what,
                    Filter counts) {
    const std::string key = key_of(text::trim(name));
    std::vector<std::string> names;
    for (Index i = 0; i < variables.size(); ++i) {
        if (!counts(variables[i])) continue;
        if (key_of(variables[i].name) == key) return i;
        names.push_back(variables[i].name);
    }
    throw InputError(fmt::format("the model has no {} {}{}", what, text::excerpt(name),
                                 names.empty() ? "" : "; " + text::suggestion(name, names)));
}

bool is_parameter(const Variable& variable) { return variable.role == Variable::Role::parameter; }
bool may_be_number(const Variable& variable) { return variable.type.sort <= Sort::truth; }

std::string unquoted(std::string_view text) {
    const bool quoted =
        text.size() >= 2 && text.front() == text.back() && (text.front() == '"' || text.front() == '\'');
    return std::string{quoted ? text.substr(1, text.size() - 2) : text};
}

Setup::Choice choice_for(const Variable& parameter, std::string_view given) {
    const Sort sort = parameter.type.sort;
    const std::string word = text::lower(given);
    const auto refuse = [&](std::string_view need) {
        return InputError(fmt::format("{} cannot be \"{}\"; {}", parameter.name, text::excerpt(given), need));
    };
    if (sort == Sort::text) return {unquoted(given), {}};
    if (sort == Sort::truth) {
        if (word == "true" || word == "false" || word == "1" || word == "0") return {word == "true" || word == "1", {}};
        throw refuse("it needs True or False");
    }
    if (const auto number = text::to_number(given)) return {*number, {}};
    if (word == "forever" || word == "infinity") return {forever, {}};
    if (sort == Sort::number) throw refuse("it needs a number, such as 4 or 2.5");
    try {
        return {std::string{given}, Distribution::parse(given)};
    } catch (const InputError& error) {
        throw refuse(error.what());
    }
}

double number_in(const Value& value, std::string_view name) {
    if (!value.is_numeric()) throw InputError(fmt::format("{} is {}, not a number", name, in_words(value)));
    return value.number();
}

std::shared_ptr<const Code> checked(Source source, bool marks_lines = false) {
    const auto code = std::make_shared<Code>(std::move(source));
    code->marks_lines = marks_lines;
    Diagnostics diagnostics{code->source};
    const ModelText model = language::parse(code->source, diagnostics);
    compile(model, *code, diagnostics);
    add_doubts(model, *code);
    return code;
}

/// The model in a simulation of its own, with its parameters computed and nothing else.
struct Preview {
    explicit Preview(const Setup& setup) : loaded(Loaded::prepare(setup, sim, nowhere)) {}

    std::ostringstream nowhere;
    Simulation sim;
    std::shared_ptr<Loaded> loaded;
};

}  // namespace

Program Program::load(const std::filesystem::path& path) { return load(path, {}); }

Program Program::load(const std::filesystem::path& path, const text::Files& files) {
    constexpr std::size_t bytes_per_character = 4;  // As in UTF-32.
    return parse(files.read(path, bytes_per_character * Source::most_bytes), path.string(), files);
}

Program Program::parse(std::string_view text, const std::string& file_name) { return parse(text, file_name, {}); }

Program Program::parse(std::string_view source, const std::string& file_name, const text::Files& files) {
    Setup setup{checked({text::decode(source, file_name), file_name}),
                std::filesystem::path{file_name}.parent_path(),
                {},
                files};
    // A file that a Parameter names may yet be replaced, so that is looked for when the run starts.
    Preview{setup}.loaded->require_data_files(Loaded::Files::fixed);
    return Program{std::make_shared<const Setup>(std::move(setup))};
}

void Program::set(std::string_view name, std::string_view value) {
    const std::vector<Variable>& globals = setup_->code->globals;
    const Index global = find_variable(globals, name, "Parameter", is_parameter);
    const Setup::Choice choice = choice_for(globals[global], text::trim(value));
    if (global <= length_global) require_run_setting(global, std::get<double>(choice.value));
    auto changed = std::make_shared<Setup>(*setup_);
    changed->choices.insert_or_assign(global, choice);
    setup_ = std::move(changed);
}

void Program::trace_lines() {
    auto changed = std::make_shared<Setup>(*setup_);
    changed->code = checked(setup_->code->source, true);
    setup_ = std::move(changed);
}

std::vector<Program::Parameter> Program::parameters() const {
    const Preview preview{*setup_};
    const World& world = preview.loaded->world();
    std::vector<Parameter> resolved;
    for (Index i = 0; i < world.globals.size(); ++i) {
        const Value& value = world.globals[i].value;
        const bool is_absent = i <= length_global && value.number() == (i == warmup_global ? 0 : forever);
        if (!is_parameter(world.code.globals[i]) || is_absent) continue;
        const std::string& name = world.code.globals[i].name;
        // All digits, so that two runs with the same list are the same run.
        resolved.push_back({i <= length_global ? key_of(name) : name, value.kind() == Value::Kind::number
                                                                          ? fmt::format("{}", value.number())
                                                                          : to_string(value)});
    }
    return resolved;
}

std::vector<std::string> Program::warnings() const { return detail::texts_of(diagnostics()); }

std::vector<Diagnostic> Program::diagnostics() const {
    const Code& code = *setup_->code;
    std::vector<Diagnostic> found;
    found.reserve(code.doubts.size());
    for (const Doubt& doubt : code.doubts) found.push_back(code.source.locate(doubt.span, doubt.message));
    if (code.doubt_without_length && Preview{*setup_}.loaded->world().globals[length_global].value.number() == forever)
        found.push_back(code.source.locate(code.doubt_without_length->span, code.doubt_without_length->message));
    for (const auto& [global, choice] : setup_->choices) {
        const Variable& parameter = code.globals[global];
        const double* const number = std::get_if<double>(&choice.value);
        if (number == nullptr || parameter.drawn_from.empty()) continue;
        const std::string value = format_number(*number);
        const bool has_mean_only =
            key_of(parameter.drawn_from) == "exponential" || key_of(parameter.drawn_from) == "poisson";
        found.push_back(code.source.locate(
            parameter.span,
            fmt::format("{0} is a distribution, but is set to a number that never varies; write {0}={1}({2}), "
                        "or {0}=Constant({3}) if that is meant",
                        parameter.name, parameter.drawn_from, has_mean_only ? value : "...", value)));
    }
    return found;
}

const std::string& Program::text() const { return setup_->code->source.text(); }

std::vector<std::filesystem::path> Program::data_files() const {
    const Preview preview{*setup_};
    std::vector<std::filesystem::path> paths;
    for (const DataSource& source : setup_->code->data_sources) {
        std::filesystem::path path = preview.loaded->world().path_of(source);
        if (std::find(paths.begin(), paths.end(), path) == paths.end()) paths.push_back(std::move(path));
    }
    return paths;
}

std::vector<std::filesystem::path> Program::written_files(std::uint64_t replication) const {
    if (setup_->code->written_files.empty()) return {};
    std::map<std::filesystem::path, std::filesystem::path> by_target;
    const Preview preview{*setup_};
    for (const std::filesystem::path& path : preview.loaded->files_written_by(replication))
        by_target.emplace(target_of(path), path);
    std::vector<std::filesystem::path> paths;
    paths.reserve(by_target.size());
    for (const auto& [target, path] : by_target) paths.push_back(path);
    return paths;
}

Figures Program::run(Simulation& sim, std::ostream& out) const {
    const Instance instance = start_in(sim, out);
    instance.loaded_->world().owns_the_run = true;
    sim.run();
    Figures figures = instance.figures();
    detail::add_unread_warnings(sim, figures);
    return figures;
}

Program::Instance Program::start_in(Simulation& sim, std::ostream& out) const {
    std::shared_ptr<Loaded> loaded = Loaded::prepare(*setup_, sim, out);
    loaded->start();
    return Instance{std::move(loaded)};
}

double Program::Instance::number(std::string_view name) const {
    const World& world = loaded_->world();
    return number_in(world.globals[find_variable(world.code.globals, name, "global number", may_be_number)].value,
                     name);
}

void Program::Instance::set_number(std::string_view name, double value) {
    World& world = loaded_->world();
    const auto can_change = [](const Variable& variable) { return may_be_number(variable) && !is_parameter(variable); };
    World::Global& global = world.globals[find_variable(world.code.globals, name, "global variable", can_change)];
    if (std::isnan(value)) throw InputError(fmt::format("{} was given a value that is not a number (NaN)", name));
    global.value = Value::number(value);
    global.signal.changed();
}

Set<SimElement>& Program::Instance::set(std::string_view name) const {
    const World& world = loaded_->world();
    const auto is_set = [](const Variable& variable) { return variable.type.sort == Sort::set; };
    const Value& value = world.globals[find_variable(world.code.globals, name, "global set", is_set)].value;
    if (!value.is_reference() || !is_alive(value)) throw InputError(fmt::format("{} is {}", name, in_words(value)));
    return *value.object().set;
}

double Program::Instance::number(SimElement& element, std::string_view attribute) const {
    World& world = loaded_->world();
    const Object& object = world.object_of(element);
    const Index slot = find_variable(world.code.classes[object.kind].attributes, attribute,
                                     "number in " + element.name() + " called", may_be_number);
    return number_in(object.attributes[slot], attribute);
}

Figures Program::Instance::figures() const { return loaded_->figures(); }

}  // namespace hawser
