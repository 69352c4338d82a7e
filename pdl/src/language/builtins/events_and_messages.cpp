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
        ctx.fail(fmt::format("{} has no Event {} with these arguments", owner.element->name(),
                             ctx.code.member_names[member]));
    }
    const Routine& event = ctx.code.routines[routine];
    for (std::size_t i = 0; i < event.arguments.size(); ++i)
        ctx.require_fit(ctx.operands()[i + 1], event.arguments[i].type, event.arguments[i].name);
    ctx.world.events.schedule(routine, ctx.operands(), time, ctx.priority(ctx.at(ctx.instruction().a + 1)), ctx.site());
    if (ctx.world.kernel.tracer != nullptr)
        ctx.world.kernel.trace(ctx.subject(), Action::schedule, event.name + " at " + format_number(time), ctx.site());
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

void add_input_properties(Registry& registry) {
    const auto add = [&](const char* name, TypeId result, auto get) {
        registry.add({.name = name, .owner = TypeId::input, .result = result, .run = giving([get](const Context& ctx) {
                                                                                  return get(port_at(ctx, Side::b));
                                                                              })});
    };
    add("First", TypeId::any,
        [](const PortObject& port) { return port.items().empty() ? Value{} : port.items().front(); });
    add("Length", TypeId::number, [](const PortObject& port) { return port.length(); });
    add("IsEmpty", TypeId::boolean, [](const PortObject& port) { return port.length() == 0; });
    add("IsNotEmpty", TypeId::boolean, [](const PortObject& port) { return port.length() != 0; });
}

}  // namespace

void add_events_and_messages(Registry& registry) {
    registry.add({.name = "Schedule",
                  .parameters = {TypeId::any, TypeId::number, TypeId::number},
                  .optional = 2,
                  .effects = Effects::changes,
                  .usage = "{0}(Arrival, Now + 5), or {0}(Departure(MyShip), Now + 5, priority)",
                  .op = Op::schedule,
                  .run = schedule_event});
    registry.add(
        {.name = "Cancel",
         .parameters = {TypeId::any},
         .effects = Effects::changes,
         .usage = "{0}(Departure) or {0}(Departure(MyShip))",
         .op = Op::unschedule,
         .run = [](Context& ctx) { ctx.spend(ctx.world.events.cancel(ctx.instruction().index, ctx.operands())); }});
    registry.add({.name = "Send",
                  .parameters = {TypeId::output, TypeId::any},
                  .optional = 1,
                  .effects = Effects::output,
                  .usage = "{0}(Done, MyShip)",
                  .op = Op::send,
                  .run = send_message});
    registry.add({.name = "Receive",
                  .parameters = {TypeId::input},
                  .result = TypeId::any,
                  .effects = Effects::waits,
                  .usage = "Job = {0}(Jobs)",
                  .op = Op::receive,
                  .wait = receive_message,
                  .accepts_time_out = true});
    registry.add({.name = "Connect",
                  .parameters = {TypeId::any, TypeId::any},
                  .effects = Effects::changes,
                  .usage = "{0}(Sea.Ships, Quay.Arrivals)",
                  .op = Op::connect,
                  .run = connect_ports});
    registry.add({.name = "", .effects = Effects::changes, .op = Op::build, .run = [](Context& ctx) {
                      ctx.world.components.build(ctx.element(Side::b));
                  }});
    registry.add({.name = "", .effects = Effects::changes, .op = Op::check_atomic_change, .run = [](Context& ctx) {
                      ctx.world.components.require_own_change(ctx.element(Side::b));
                  }});
    add_input_properties(registry);
}

}  // namespace hawser::language
