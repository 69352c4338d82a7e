#include <algorithm>
#include <cmath>
#include <hawser/engine/text/strings.hpp>
#include <hawser/pdl/language/library.hpp>
#include <hawser/pdl/language/program.hpp>
#include <hawser/studies/output/file_use.hpp>
#include <sstream>
#include "language/builtins/builtins.hpp"
#include "language/lint/linter.hpp"
#include "language/phases/phase_graph.hpp"
#include "language/run/model_instance.hpp"
#include "language/syntax/lexer.hpp"
#include "language/syntax/parser.hpp"
#include "language/syntax/used_files.hpp"

namespace hawser {

using namespace language;

namespace {

/// The position of the variable of this name, among those that pass the filter.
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
bool may_be_number(const Variable& variable) {
    return admits_numbers(variable.type.id) || variable.type.id == TypeId::boolean;
}

std::string unquoted(std::string_view text) {
    const bool quoted =
        text.size() >= 2 && text.front() == text.back() && (text.front() == '"' || text.front() == '\'');
    return std::string{quoted ? text.substr(1, text.size() - 2) : text};
}

ConfiguredModel::Choice choice_for(const Variable& parameter, std::string_view given) {
    const TypeId id = parameter.type.id;
    const std::string word = text::lower(given);
    const auto refuse = [&](std::string_view need) {
        return InputError(fmt::format("{} cannot be \"{}\"; {}", parameter.name, text::excerpt(given), need));
    };
    if (id == TypeId::text) return {unquoted(given), {}};
    if (id == TypeId::boolean) {
        if (word == "true" || word == "false" || word == "1" || word == "0") return {word == "true" || word == "1", {}};
        throw refuse("it needs True or False");
    }
    if (const auto number = text::to_number(given)) return {*number, {}};
    if (word == "forever" || word == "infinity") return {forever, {}};
    if (id == TypeId::number) throw refuse("it needs a number, such as 4 or 2.5");
    if (word.starts_with("empirical"))
        throw refuse("Empirical stands only in the model; make its file a Parameter there, and set that");
    try {
        return {std::string{given}, Distribution::parse(given)};
    } catch (const InputError& error) {
        throw refuse(error.what());
    }
}

double number_in(const Value& value, std::string_view name) {
    if (!value.is_numeric()) throw InputError(fmt::format("{} is {}, not a number", name, describe(value)));
    return value.number();
}

std::optional<std::size_t> find_module(const std::vector<Module>& modules, std::string_view name) {
    const auto found = std::ranges::find(modules, key_of(name), [](const Module& one) { return key_of(one.name); });
    return found != modules.end() ? std::optional{static_cast<std::size_t>(found - modules.begin())} : std::nullopt;
}

std::shared_ptr<const Code> checked(Source source, const text::Files& files, std::shared_ptr<const Registry> registry,
                                    bool is_guest, bool marks_lines = false) {
    const auto code = std::make_shared<Code>(std::move(source), std::move(registry));
    code->marks_lines = marks_lines;
    code->is_guest = is_guest;
    Diagnostics diagnostics{code->source};
    const ModelText model = language::parse(code->source, files, diagnostics);
    for (const Name& name : model.modules) {
        if (find_module(code->registry.used_modules, name.key)) continue;
        // The code refers to its registry, so a larger registry needs a fresh start.
        if (const auto module = find_module(code->registry.modules, name.key)) {
            return checked(code->source, files, std::make_shared<const Registry>(code->registry.with_module(*module)),
                           is_guest, marks_lines);
        }
        const std::vector<Module>& known = code->registry.modules;
        diagnostics.add(name.span,
                        fmt::format("there is no library {} here; {}to use a file, write Use \"{}.pdl\"", name.text,
                                    known.empty() ? "" : "write Use " + known.front().name + ", or ", name.key));
        diagnostics.throw_if_any();
    }
    compile(model, *code, diagnostics);
    add_warnings(model, *code);
    return code;
}

/// The model in a simulation of its own, with its parameters computed and nothing else.
struct Preview {
    explicit Preview(ConfiguredModel model) {
        model.reads_data = false;
        instance = ModelInstance::prepare(model, sim, nowhere);
    }

    std::ostringstream nowhere;
    Simulation sim;
    std::shared_ptr<ModelInstance> instance;
};

}  // namespace

Program Program::load(const std::filesystem::path& path) { return load(path, {}); }

Program Program::load(const std::filesystem::path& path, const text::Files& files) {
    return parse(files.read(path, most_file_bytes), path.string(), files, standard_registry());
}

Program Program::load(const Library& library, const std::filesystem::path& path, const text::Files& files, Role role) {
    return parse(files.read(path, most_file_bytes), path.string(), files,
                 std::make_shared<const Registry>(library.registry_), role);
}

Program Program::parse(std::string_view text, const std::string& file_name) {
    return parse(text, file_name, {}, standard_registry());
}

Program Program::parse(const Library& library, std::string_view text, const std::string& file_name) {
    return parse(text, file_name, {}, std::make_shared<const Registry>(library.registry_));
}

Program Program::parse(std::string_view source, const std::string& file_name, const text::Files& files,
                       std::shared_ptr<const Registry> registry, Role role) {
    ConfiguredModel model{
        checked({text::decode(source, file_name), file_name}, files, std::move(registry), role == Role::guest),
        {},
        files};
    // A file that a Parameter names may yet be replaced, so that is looked for when the run starts.
    Preview{model}.instance->world().files.check(ModelFiles::Which::fixed);
    return Program{std::make_shared<const ConfiguredModel>(std::move(model))};
}

void Program::set(std::string_view name, std::string_view value) {
    auto changed = std::make_shared<ConfiguredModel>(*model_);
    if (key_of(text::trim(name)) == "run.start") {
        changed->dates.emplace(model_->code->time_unit).set_start(unquoted(text::trim(value)));
    } else {
        const std::vector<Variable>& globals = model_->code->globals;
        // A guest's user should not be offered the settings of its host.
        const auto is_offered = [&](const Variable& one) {
            return is_parameter(one) &&
                   (!model_->code->is_guest || !one.name.starts_with("Run.") || key_of(one.name) == key_of(name));
        };
        const Index global = find_variable(globals, name, "Parameter", is_offered);
        const ConfiguredModel::Choice choice = choice_for(globals[global], text::trim(value));
        if (is_run_setting(global)) require_run_setting(global, std::get<double>(choice.value));
        changed->choices.insert_or_assign(global, choice);
    }
    model_ = std::move(changed);
}

void Program::trace_lines() {
    auto changed = std::make_shared<ConfiguredModel>(*model_);
    changed->code =
        checked(model_->code->source, model_->files, model_->code->shared_registry, model_->code->is_guest, true);
    model_ = std::move(changed);
}

std::vector<Program::Parameter> Program::parameters() const {
    const Preview preview{*model_};
    const World& world = preview.instance->world();
    std::vector<Parameter> resolved;
    if (const auto& dates = model_->dates; dates && !dates->start_text().empty())
        resolved.push_back({"run.start", dates->start_text()});
    for (Index i = 0; i < world.globals.size(); ++i) {
        const Value& value = world.globals[i].value;
        const bool is_absent = is_run_setting(i) && value.number() == (i == warmup_global ? 0 : forever);
        if (!is_parameter(world.code.globals[i]) || is_absent) continue;
        const std::string& name = world.code.globals[i].name;
        // All digits are given, so that two runs with the same list are the same run.
        resolved.push_back({is_run_setting(i) ? key_of(name) : name, value.kind() == Value::Kind::number
                                                                         ? fmt::format("{}", value.number())
                                                                         : to_string(value)});
    }
    return resolved;
}

bool Program::has_parameter(std::string_view name) const {
    return std::ranges::any_of(model_->code->globals, [key = key_of(text::trim(name))](const Variable& one) {
        return is_parameter(one) && key_of(one.name) == key;
    });
}

std::string Program::draw_states(std::string_view class_name) const { return draw_phases(*model_->code, class_name); }

std::vector<std::string> Program::warnings() const { return detail::texts_of(diagnostics()); }

std::vector<Diagnostic> Program::diagnostics() const {
    const Code& code = *model_->code;
    std::vector<Diagnostic> found;
    found.reserve(code.warnings.size());
    for (const Warning& warning : code.warnings) found.push_back(code.source.locate(warning.span, warning.message));
    if (code.warning_without_length &&
        Preview{*model_}.instance->world().globals[length_global].value.number() == forever)
        found.push_back(code.source.locate(code.warning_without_length->span, code.warning_without_length->message));
    for (const auto& [global, choice] : model_->choices) {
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
                        parameter.name, key_of(parameter.drawn_from) == "empirical" ? "Uniform" : parameter.drawn_from,
                        has_mean_only ? value : "...", value)));
    }
    return found;
}

const std::string& Program::title() const { return model_->code->title; }

bool Program::uses_module(std::string_view name) const {
    return find_module(model_->code->registry.used_modules, name).has_value();
}

bool Program::calls(std::string_view class_name, std::string_view member) const {
    const Code& code = *model_->code;
    const std::optional<TypeId> owner = code.registry.find_type(key_of(class_name));
    if (!owner) return false;
    const std::optional<Builtin>& constructor = code.registry[*owner].constructor;
    const bool creates = constructor && code.registry.is(TypeId::class_name, key_of(member), Op::create);
    const Builtin* const called = creates ? &*constructor : code.registry.find(*owner, key_of(member));
    return called != nullptr && std::ranges::count(code.instructions, called, &Instruction::builtin) > 0;
}

std::vector<Program::TextTest> Program::tests_of(std::string_view class_name, std::string_view member) const {
    const Code& code = *model_->code;
    const std::optional<TypeId> owner = code.registry.find_type(key_of(class_name));
    const Builtin* const called = owner ? code.registry.find(*owner, key_of(member)) : nullptr;
    // An operand that is computed for one instruction is computed in the same line.
    const auto writer_of = [&](const Instruction& reader, Register operand) -> const Instruction* {
        for (const Instruction* one = &reader;
             operand != 0 && one != code.instructions.data() && (one - 1)->line == reader.line;) {
            if ((--one)->a == operand) return one;
        }
        return nullptr;
    };
    const auto text_from = [&](const Instruction* one) {
        return one != nullptr && one->op == Op::constant ? std::get_if<std::string>(&code.constants[one->index])
                                                         : nullptr;
    };
    std::vector<TextTest> tests;
    for (Index at = 0; at < code.instructions.size() && called != nullptr; ++at) {
        const Instruction& test = code.instructions[at];
        if (test.op != Op::equal && test.op != Op::unequal) continue;
        for (const auto& [own, other] : {std::pair{test.b, test.c}, {test.c, test.b}}) {
            const Instruction* const call = writer_of(test, own);
            const std::string* const quoted = text_from(writer_of(test, other));
            if (call == nullptr || call->builtin != called || quoted == nullptr) continue;
            const std::string* const argument =
                text_from(writer_of(*call, takes_list(*called) ? call->b + 1 : call->c));
            tests.push_back({*quoted, argument != nullptr && !called->parameters.empty() ? *argument : "",
                             code.source.locate(other == test.c ? code.spans[at].c : code.spans[at].b, {}).location});
        }
    }
    return tests;
}

const std::vector<std::string>& Program::kpi_names() const { return model_->code->kpi_names; }

const std::string& Program::path() const { return model_->code->source.main_file().path; }

const std::string& Program::text() const { return model_->code->source.main_file().text; }

std::vector<Program::File> Program::used_files() const {
    const std::deque<Source::File>& all = model_->code->source.files();
    std::vector<File> used;
    for (std::size_t i = 1; i < all.size(); ++i) used.push_back({all[i].path, all[i].text});
    return used;
}

std::vector<std::filesystem::path> Program::data_files() const {
    const Preview preview{*model_};
    std::vector<std::filesystem::path> paths;
    for (const DataSource& source : model_->code->data_sources) {
        std::filesystem::path path = preview.instance->world().files.path_of(source);
        if (std::find(paths.begin(), paths.end(), path) == paths.end()) paths.push_back(std::move(path));
    }
    return paths;
}

std::vector<std::filesystem::path> Program::written_files(std::uint64_t replication) const {
    if (model_->code->written_files.empty()) return {};
    std::map<std::filesystem::path, std::filesystem::path> by_target;
    const Preview preview{*model_};
    for (const std::filesystem::path& path : preview.instance->world().files.written_by(replication))
        by_target.emplace(target_of(path), path);
    std::vector<std::filesystem::path> paths;
    paths.reserve(by_target.size());
    for (const auto& [target, path] : by_target) paths.push_back(path);
    return paths;
}

Figures Program::run(Simulation& sim, std::ostream& out) const {
    const Instance instance = prepare_in(sim, out);
    instance.start();
    instance.run();
    Figures figures = instance.figures();
    detail::add_unread_warnings(sim, figures);
    return figures;
}

Program::Instance Program::start_in(Simulation& sim, std::ostream& out) const {
    Instance instance = prepare_in(sim, out);
    detail::kernel_of(sim).speaks_pdl = false;  // The rest of the model is C++.
    instance.start();
    return instance;
}

Program::Instance Program::prepare_in(Simulation& sim, std::ostream& out) const {
    return Instance{ModelInstance::prepare(*model_, sim, out)};
}

RunningModel Program::Instance::model() const { return RunningModel{instance_->world()}; }

void Program::Instance::start() const { instance_->start(); }

void Program::Instance::run() const {
    instance_->world().owns_the_run = true;
    instance_->world().sim.run();
}

double Program::Instance::number(std::string_view name) const {
    const World& world = instance_->world();
    return number_in(world.globals[find_variable(world.code.globals, name, "global number", may_be_number)].value,
                     name);
}

void Program::Instance::set_number(std::string_view name, double value) {
    World& world = instance_->world();
    const auto can_change = [](const Variable& variable) { return may_be_number(variable) && !is_parameter(variable); };
    World::Global& global = world.globals[find_variable(world.code.globals, name, "global variable", can_change)];
    if (std::isnan(value)) throw InputError(fmt::format("{} was given a value that is not a number (NaN)", name));
    global.value = Value::number(value);
    global.signal.changed();
}

Set<SimElement>& Program::Instance::set(std::string_view name) const {
    const World& world = instance_->world();
    const auto is_set = [](const Variable& variable) { return variable.type.id == TypeId::set; };
    const Value& value = world.globals[find_variable(world.code.globals, name, "global set", is_set)].value;
    if (!value.is_reference() || !is_alive(value)) throw InputError(fmt::format("{} is {}", name, describe(value)));
    return *value.object().set;
}

double Program::Instance::number(SimElement& element, std::string_view attribute) const {
    World& world = instance_->world();
    const Object& object = world.objects.of(element);
    const Index slot = find_variable(world.code.classes[object.kind].attributes, attribute,
                                     "number in " + element.name() + " called", may_be_number);
    return number_in(object.attributes[slot], attribute);
}

Figures Program::Instance::figures() const { return instance_->figures(); }

}  // namespace hawser
