// The variables of a model, as a snapshot shows them. Sets, resources and statistics show themselves.

#include <hawser/engine/text/words.hpp>
#include "language/run/interpreter.hpp"

namespace hawser::language {

std::vector<std::pair<std::string_view, const Value*>> Interpreter::locals() const {
    std::vector<std::pair<std::string_view, const Value*>> all;
    for (const auto& [name, at] : code_.routine_at(position()).locals) {
        if (frame_[at].kind() != Value::Kind::none) all.emplace_back(name, &frame_[at]);
    }
    return all;
}

void World::add_to_snapshot(Snapshot& snapshot) const {
    const auto add = [&](const Element* owner, std::string_view name, const Value& value, bool is_home) {
        const auto* const thing = value.kind() == Value::Kind::thing ? &value.as<Thing>() : nullptr;
        const auto* const port = dynamic_cast<const PortThing*>(thing);
        const bool has_mail = port != nullptr && port->inbox;
        if (is_home && !has_mail && (thing == nullptr || thing->sort != Sort::array)) return;
        snapshot.variables.add([&] {
            const std::string text =
                has_mail ? fmt::format("holds {}", port->inbox->size()) : text::excerpt(to_string(value));
            return Snapshot::Variable{owner != nullptr ? owner->name() : "", std::string{name},
                                      value.kind() == Value::Kind::text ? '"' + text + '"' : text};
        });
    };
    const auto is_home = [this](const Variable& variable) {
        return variable.origin != no_index && !code.origins[variable.origin].reassigned;
    };
    for (std::size_t i = 0; i < globals.size(); ++i) {
        const Variable& global = code.globals[i];
        if (global.role != Variable::Role::parameter) add(nullptr, global.name, globals[i].value, is_home(global));
    }
    for (const Element* const element : elements()) {
        const Class& kind = code.classes[element->object.kind];
        for (std::size_t slot = 0; kind.form != Class::Form::atomic && slot < kind.attributes.size(); ++slot)
            add(element, kind.attributes[slot].name, element->object.attributes[slot], is_home(kind.attributes[slot]));
        if (element->interpreter == nullptr || element->status() == Status::finished) continue;
        for (const auto& [name, value] : element->interpreter->locals()) add(element, name, *value, false);
    }
}

}  // namespace hawser::language
