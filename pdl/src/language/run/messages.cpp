// The instructions for events and ports.

#include "language/run/interpreter.hpp"

namespace hawser::language {

namespace {

/// Raises what the engine refuses again, at the model's line.
template <class Action>
void at_this_line(Action action) try {
    action();
} catch (const ModelError& error) {
    const std::string_view text = error.what();
    const bool is_located = text.starts_with("t=") && text.find(": ") != std::string_view::npos;
    throw InputError(std::string{is_located ? text.substr(text.find(": ") + 2) : text});
}

}  // namespace

void Interpreter::schedule() {
    constexpr std::size_t cost = 200;
    spend(cost);
    const Time time = listed_number(result());
    if (time < world_.kernel.now) {
        fail(fmt::format("the time {} lies in the past; this takes a time on the clock, such as Now + {}",
                         format_number(time), quote(Side::c)));
    }
    const Object& owner = element(Side::b);
    const Index member = code_.routines[current_->index].member;
    const Index routine = member != no_index ? owner.members[member].routine : current_->index;
    if (routine == no_index || code_.routines[routine].kind != Routine::Kind::event ||
        code_.routines[routine].arguments.size() + 1 != operands().size()) {
        fail(fmt::format("{} has no Event {} with these arguments", owner.element->name(), code_.member_names[member]));
    }
    const Routine& event = code_.routines[routine];
    for (std::size_t i = 0; i < event.arguments.size(); ++i)
        require_fit(operands()[i + 1], event.arguments[i].type, event.arguments[i].name);
    world_.agenda.schedule(routine, operands(), time, priority_in(frame_[current_->a + 1]), site());
    if (world_.kernel.tracer != nullptr)
        world_.kernel.trace(subject(), Action::schedule, {.object = event.name, .time = time}, site());
}

void Interpreter::send() {
    constexpr std::size_t cost = 200;
    spend(cost);
    auto* const port = dynamic_cast<PortThing*>(&thing(operand(Side::b), written().b));
    if (port == nullptr) fail_operand(Side::b, "a port");
    const Value& message = operand(Side::c);
    if (message.kind() == Value::Kind::thing || message.kind() == Value::Kind::none ||
        (message.is_reference() && !is_alive(message))) {
        fail_operand(Side::c, "a number, text, element or set");
    }
    require_fit(message, port->origin.type.item_type(), port->origin.name);
    at_this_line([&] { port->send(message, site()); });
}

void Interpreter::connect() {
    auto* const from = dynamic_cast<PortThing*>(&thing(operand(Side::b), written().b));
    auto* const to = dynamic_cast<PortThing*>(&thing(operand(Side::c), written().c));
    if (from == nullptr || to == nullptr) fail_operand(from == nullptr ? Side::b : Side::c, "a port");
    at_this_line([&] { world_.components.connect(*from, *to); });
}

}  // namespace hawser::language
