// Events, ports and DEVS models.
#include "language/builtins/builtins.hpp"
#include "language/run/time_out.hpp"

namespace hawser::language {

namespace {

PortObject& port_at(const Context& ctx, Side side) {
    BuiltinObject& object = ctx.object(ctx.operand(side), side);
    if (!is_port(object.type)) ctx.fail_operand(ctx.operand(side), side, "a port");
    return static_cast<PortObject&>(object);
}

/// Raises an error of the engine again, at the model's line.
template <class Action>
void at_this_line(Action action) try {
    action();
} catch (const ModelError& error) {
    const std::string_view text = error.what();
    const bool is_located = text.starts_with("t=") && text.find(": ") != std::string_view::npos;
    throw InputError(std::string{is_located ? text.substr(text.find(": ") + 2) : text});
}

void schedule_event(Context& ctx) {
    constexpr std::size_t cost = 200;
    ctx.spend(cost);
    const Time time = ctx.future_time(ctx.listed_number(ctx.result()));
    const Object& owner = ctx.element(Side::b);
    const Index member = ctx.code.routines[ctx.instruction().index].member;
    const Index routine = member != no_index ? owner.members[member].routine : ctx.instruction().index;
    if (routine == no_index || ctx.code.routines[routine].kind != Routine::Kind::event ||
        ctx.code.routines[routine].arguments.size() + 1 != ctx.operands().size()) {
        ctx.fail("{} has no Event {} with these arguments", owner.element->name(), ctx.code.member_names[member]);
    }
    const Routine& event = ctx.code.routines[routine];
    ctx.require_arguments(event);
    ctx.world.events.schedule(routine, ctx.operands(), time, ctx.priority(ctx.at(ctx.instruction().a + 1)), ctx.site());
    if (ctx.world.kernel.tracer != nullptr)
        ctx.world.kernel.trace(ctx.subject(), Action::schedule, {.object = event.name, .time = time}, ctx.site());
}

void send_message(Context& ctx) {
    constexpr std::size_t cost = 200;
    ctx.spend(cost);
    PortObject& port = port_at(ctx, Side::b);
    const Value& message = ctx.operand(Side::c);
    if (message.kind() == Value::Kind::builtin || message.kind() == Value::Kind::none ||
        (message.is_reference() && !is_alive(message))) {
        ctx.fail_operand(message, Side::c, "a number, text, element or set");
    }
    ctx.require_fit(message, port.origin.type.item_type(), port.origin.name);
    at_this_line([&] { port.send(message, ctx.site()); });
}

void connect_ports(Context& ctx) {
    PortObject& from = port_at(ctx, Side::b);
    PortObject& to = port_at(ctx, Side::c);
    at_this_line([&] { ctx.world.components.connect(from, to); });
}

Process receive_message(Context& ctx) {
    auto& port = static_cast<PortObject&>(ctx.object(ctx.operand(Side::b), Side::b, TypeId::input));
    if (!port.inbox)
        ctx.fail("this is an Input of a DEVS model, which takes its messages in External; Connect it instead");
    std::optional<Value> message = co_await await_clause(ctx, receive(*port.inbox), time_out_of(ctx));
    ctx.result() = std::move(message).value_or(Value{});
}

void cancel_events(Context& ctx) { ctx.spend(ctx.world.events.cancel(ctx.instruction().index, ctx.operands())); }
void build_coupled(Context& ctx) { ctx.world.components.build(ctx.element(Side::b)); }
void check_atomic_change(Context& ctx) { ctx.world.components.require_own_change(ctx.element(Side::b)); }

bool has_messages(const PortObject& port) { return !port.is_empty(); }
Value first_message(const Context& ctx) {
    const std::span<const Value> bag = port_at(ctx, Side::b).items();
    return bag.empty() ? Value{} : bag.front();
}

}  // namespace

void add_events_and_messages(Registry& registry) {
    using enum TypeId;
    registry.add(
        nothing, "Schedule",
        {nothing, {any, number, number}, 2, "{0}(Arrival, Now + 5), or {0}(Departure(MyShip), Now + 5, priority)"},
        Effects::changes, Op::schedule, schedule_event);
    registry.add(nothing, "Cancel", {nothing, {any}, 0, "{0}(Departure) or {0}(Departure(MyShip))"}, Effects::changes,
                 Op::unschedule, cancel_events);
    registry.add(nothing, "Send", {nothing, {output, any}, 1, "{0}(Done, MyShip)"}, Effects::output, Op::send,
                 send_message);
    registry.add_wait("Receive", {any, {input}, 0, "Job = {0}(Jobs)"}, Op::receive, receive_message);
    registry.add(nothing, "Connect", {nothing, {any, any}, 0, "{0}(Sea.Ships, Quay.Arrivals)"}, Effects::changes,
                 Op::connect, connect_ports);
    registry.add_instruction(Op::build, Effects::changes, build_coupled);
    registry.add_instruction(Op::check_atomic_change, Effects::changes, check_atomic_change);

    registry.add(input, "First", {any}, Effects::none, Op::builtin, giving(first_message));
    ClassBinding<PortObject>{registry, input}
        .property("Length", &PortObject::length, Effects::none)
        .property("IsEmpty", &PortObject::is_empty, Effects::none)
        .property("IsNotEmpty", has_messages, Effects::none);
}

}  // namespace hawser::language
