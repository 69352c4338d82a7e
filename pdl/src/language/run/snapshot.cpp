// The variables of a model, as a snapshot shows them. Sets, resources and statistics show themselves.

#include <hawser/engine/text/strings.hpp>
#include "language/run/interpreter.hpp"

namespace hawser::language {

void Interpreter::for_each_local(const std::function<void(const std::string&, const Value&)>& visit) const {
    constexpr std::size_t most_calls = 10;  // A recursion may be very deep.
    for (const Call& call : std::span{calls_}.first(std::min(most_calls, calls_.size()))) {
        const auto from = static_cast<Index>(call.from - code.instructions.data());
        for (const auto& [name, place] : code.routine_at(from).locals) visit(name, stack_[call.base + place]);
    }
    for (const auto& [name, place] : code.routine_at(position()).locals) visit(name, at(place));
}

void World::add_to_snapshot(Snapshot& snapshot) const {
    const auto add = [&](const Object* owner, std::string_view name, const Value& value, bool is_declared_here) {
        const auto* const object = value.kind() == Value::Kind::builtin ? &value.as<BuiltinObject>() : nullptr;
        const auto* const port = dynamic_cast<const PortObject*>(object);
        const bool is_inbox = port != nullptr && port->inbox;
        if (is_declared_here && !is_inbox && (object == nullptr || object->type != TypeId::array)) return;
        snapshot.variables.add([&] {
            const std::string text =
                is_inbox ? fmt::format("holds {}", port->inbox->size()) : text::excerpt(to_string(value));
            return Snapshot::Variable{owner != nullptr ? owner->element->name() : "", std::string{name},
                                      value.kind() == Value::Kind::text ? '"' + text + '"' : text};
        });
    };
    const auto is_declared_here = [this](const Variable& variable) {
        return variable.origin != no_index && !code.origins[variable.origin].reassigned;
    };
    for (std::size_t i = 0; i < globals.size(); ++i) {
        const Variable& global = code.globals[i];
        if (global.role != Variable::Role::parameter)
            add(nullptr, global.name, globals[i].value, is_declared_here(global));
    }
    for (const Object* const element : objects.elements()) {
        const Class& kind = code.classes[element->kind];
        for (std::size_t slot = 0; kind.form != Class::Form::atomic && slot < kind.attributes.size(); ++slot)
            add(element, kind.attributes[slot].name, element->attributes[slot],
                is_declared_here(kind.attributes[slot]));
        if (const std::optional<Point> place = positions.place_of(*element)) {
            add(element, "PositionX", Value::number(place->x), false);
            add(element, "PositionY", Value::number(place->y), false);
        }
        const Interpreter* const waiting = element->interpreter;
        if (waiting == nullptr || element->element->status() == Status::finished) continue;
        waiting->for_each_local([&](const std::string& name, const Value& value) {
            if (value.kind() != Value::Kind::none) add(element, name, value, false);
        });
    }
}

}  // namespace hawser::language
