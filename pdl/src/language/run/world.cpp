#include "language/run/world.hpp"
#include "language/run/deadlock.hpp"
#include "language/run/interpreter.hpp"

namespace hawser::language {

namespace {

Value value_of(const Literal& literal) {
    if (const auto* const truth = std::get_if<bool>(&literal)) return Value::boolean(*truth);
    if (const auto* const number = std::get_if<double>(&literal)) return Value::number(*number);
    if (const auto* const text = std::get_if<std::string>(&literal)) return Value::text(*text);
    return {};
}

Value value_of(const ConfiguredModel::Choice& choice) {
    if (!choice.distribution) return value_of(choice.value);
    return Value::holding(
        Value::Kind::distribution,
        std::make_unique<DistributionValue>(*choice.distribution, std::get<std::string>(choice.value), false));
}

}  // namespace

World::World(ConfiguredModel configured, Simulation& simulation, std::ostream& output)
    : Monitor(simulation, "PDL"), model(std::move(configured)), code(*model.code), sim(simulation),
      kernel(detail::kernel_of(simulation)), out(output), began(simulation.now()), objects(*this, code, began),
      globals(code.globals.size()), draws(code.draws.size()), failed_searches(code.conditions.size()) {
    for (const Literal& literal : code.constants) constants.push_back(value_of(literal));
    for (std::size_t i = 0; i < globals.size(); ++i) globals[i].value = first_value(code.globals[i].type);
    for (const auto& [global, choice] : model.choices) globals[global].value = value_of(choice);
    objects.create(main_class, sim, nullptr);
}

void World::create_global_sets() {
    for (std::size_t i = 0; i < globals.size(); ++i) {
        if (code.globals[i].starts_with_set()) globals[i].value = objects.create_set(code.globals[i].origin).as_set();
    }
}

void World::initialise_elements() {
    while (!uninitialised.empty()) {
        for (const Value& element : std::exchange(uninitialised, {})) {
            for (const Index routine : code.classes[element.object().kind].initialisers)
                Interpreter::run_for(*this, routine, {&element, 1}, element.object().element->name());
        }
    }
}

void World::for_each_variable(const std::function<void(const Variable&, Value&, const Signal&)>& visit) {
    for (std::size_t i = 0; i < globals.size(); ++i) visit(code.globals[i], globals[i].value, globals[i].signal);
    for (Object* const element : objects.elements()) {
        const std::vector<Variable>& declared = code.classes[element->kind].attributes;
        for (std::size_t i = 0; i < declared.size(); ++i) visit(declared[i], element->attributes[i], *element);
    }
}

void World::close() {
    positions.picture.reset();
    for (Global& global : globals) global.value = {};
    objects.close();
    events.clear();
    flows.clear();
    factory.clear();
    rules.clear();
    borrowed.clear();
}

void World::add_warnings(detail::WarningCollector& collector) const {
    objects.warn_of_unstarted(collector);
    if (!owns_the_run) return;  // C++ code may end any wait, and feed any port.
    warn_of_deadlocks(code, objects.elements(), collector);
    factory.warn_of_unconnected_ports(collector);
}

void World::reset() {
    objects.reset_queues(kernel.now);
    objects.drop_key_indices();  // A key may be a Counter.
    positions.restart_picture();
    results.note_sums_at_reset();
    for_each_variable([](const Variable& variable, Value& value, const Signal& signal) {
        if (variable.role != Variable::Role::counter) return;
        value = Value::number(0);
        signal.changed();
    });
}

}  // namespace hawser::language
