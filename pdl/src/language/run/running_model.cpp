// The handles through which the C++ classes of a Library reach their model.
#include "language/run/rule_runner.hpp"
#include "language/syntax/lexer.hpp"

namespace hawser::language {

double Rule::number(Arguments arguments, std::optional<double> limit) const {
    return runner_->number(*owner_, arguments, limit);
}
bool Rule::holds(Arguments arguments) const { return runner_->holds(*owner_, arguments); }
bool Rule::changes_with_time(Arguments arguments) const { return runner_->changes_with_time(*owner_, arguments); }
bool Rule::is_constant() const { return !runner_->rule.reads_state && !runner_->rule.reads_clock; }
bool Rule::reads_state() const { return runner_->rule.reads_state; }

void Rule::warn(const std::string& message) const {
    const World& world = runner_->world;
    runner_->world.results.add_warning(world.code.routines[runner_->rule.method].span, message);
}

Simulation& RunningModel::sim() const { return world_->sim; }

std::optional<double> RunningModel::start() const {
    const std::optional<DateScale>& dates = world_->model.dates;
    return dates && !dates->start_text().empty() ? std::optional{dates->start()} : std::nullopt;
}

Time RunningModel::warmup() const { return world_->globals[warmup_global].value.number(); }
Time RunningModel::length() const { return world_->globals[length_global].value.number(); }

SimElement& RunningModel::create_in(const std::string& class_name, const Constructor& constructor) const {
    const std::vector<Class>& classes = world_->code.classes;
    auto known = world_->host_classes.find(class_name);
    if (known == world_->host_classes.end()) {
        // The model's own classes come first.
        const auto found = std::ranges::find_if(classes, [&](const Class& one) {
            return one.is_created_by_host && key_of(one.name) == key_of(class_name);
        });
        if (found == classes.end()) throw std::invalid_argument("call created_by_host() for the class " + class_name);
        known = world_->host_classes.emplace(class_name, static_cast<Index>(found - classes.begin())).first;
    }
    Object& object = world_->objects.create(known->second, world_->sim, &constructor);
    world_->objects.note_start(known->second);
    // C++ code starts only the elements whose class has a process there.
    const Class& kind = classes[known->second];
    if (kind.process != no_index && !world_->code.registry[kind.builtin].has_process) object.element->start(Site{});
    if (!kind.initialisers.empty()) world_->uninitialised.push_back(object.as_element());
    if (world_->has_globals) world_->initialise_elements();
    return *object.element;
}

SimElement* RunningModel::newest_of(const std::type_info& type) const {
    const std::vector<Class>& classes = world_->code.classes;
    const TypeId wanted = world_->code.registry.type_of(type);
    auto kind = static_cast<Index>(classes.size() - 1);
    while (classes[kind].builtin != wanted) --kind;  // The library's classes come after the model's.
    const Value& newest = world_->objects.latest(kind);
    return newest.is_reference() && is_alive(newest) ? newest.object().element : nullptr;
}

bool RunningModel::has_rule(const std::string& name) const {
    return std::ranges::any_of(world_->code.rules, [&](const RuleCode& one) { return one.declaration->name == name; });
}

Rule RunningModel::rule(SimElement& owner, const std::string& name) const {
    const Object& object = world_->objects.of(owner);
    const RuleCode* found = nullptr;
    for (const RuleCode& one : world_->code.rules) {
        const Index member = world_->code.routines[one.method].member;
        if (one.declaration->name == name &&
            (member == no_index ? found == nullptr : object.members[member].routine == one.method))
            found = &one;
    }
    Rule rule;
    if (found != nullptr)
        rule.runner_ = world_->rules.emplace_back(std::make_shared<RuleRunner>(*world_, *found)).get();
    rule.owner_ = &owner;
    return rule;
}

}  // namespace hawser::language
