#include "language/run/arrays_and_ports.hpp"
#include <hawser/engine/devs/coupled.hpp>
#include "language/run/world.hpp"

namespace hawser::language {

ArrayObject::ArrayObject(const ObjectArguments& arguments, std::size_t count)
    : Container(arguments, 1 + count),
      columns(arguments.sizes.size() > 1 ? static_cast<std::size_t>(arguments.sizes[1]) : 0), values_(count) {}

ArrayObject::~ArrayObject() {
    for (const Value& set : own_sets) world.objects.destroy_set(set);
}

void ArrayObject::set(std::size_t place, const Value& value) {
    values_[place] = value;
    signal_.changed();
}

PortObject::PortObject(const ObjectArguments& arguments)
    : Container(arguments), is_of_component(world.components.find(arguments.owner) != nullptr) {
    const Object& owner = arguments.owner;
    devs::Component* const component = world.components.find(owner);
    Simulation& sim = owner.element->sim();
    const std::string& shown = component != nullptr ? origin.name : full_name;
    if (world.code.classes[owner.kind].form == Class::Form::element) {
        if (type == TypeId::input) inbox.emplace(sim, shown);
        if (type == TypeId::output) outbox_.emplace(sim, shown);
    } else if (type == TypeId::output) {
        output_.emplace(*component, shown);
    } else if (auto* const atomic = dynamic_cast<devs::Atomic*>(component)) {
        input_.emplace(*atomic, shown);
    } else {
        input_.emplace(static_cast<devs::Coupled&>(*component), shown);
    }
}

std::span<const Value> PortObject::items() const {
    if (inbox)
        throw InputError(fmt::format("a process takes its messages one by one; write X = Receive({})", origin.name));
    return input_ ? std::span{input_->bag()} : std::span<const Value>{};
}

const Watchable& PortObject::watched() const { return inbox ? *inbox : BuiltinObject::watched(); }

devs::detail::TypedPort<Value>& PortObject::port() {
    if (type == TypeId::input) return inbox ? inbox->port() : input_.value();
    return outbox_ ? outbox_->port() : output_.value();
}

void PortObject::send(const Value& message, Site site) {
    is_fed = true;
    if (outbox_) {
        hawser::send(*outbox_, message, site);
    } else if (output_) {
        output_->send(message);
    } else {
        static_cast<devs::Input<Value>&>(port()).put(message);
    }
}

}  // namespace hawser::language
