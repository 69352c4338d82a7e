// Creating and destroying elements, the control of their processes, and their status.
#include "language/builtins/builtins.hpp"

namespace hawser::language {

namespace {

const Constructor* constructor_in(const Context& ctx) {
    const bool is_plain = ctx.code.classes[ctx.instruction().index].builtin == TypeId::element;
    return is_plain ? nullptr : &ctx.operand(Side::b).as<ConstructorValue>().constructor;
}

Object& new_element(const Context& ctx) {
    World& world = ctx.world;
    const Index kind = ctx.instruction().index;
    if (ctx.instruction().op == Op::adapt) return world.components.adapt(kind, constructor_in(ctx), ctx.site());
    ctx.spend(cost_of_creating);
    if (ctx.code.classes[kind].form != Class::Form::element) return world.components.create(kind);
    Object* created = nullptr;
    {
        const TraceSuspension suspension{world.kernel};  // The engine would trace the creation without a line.
        created = &world.objects.create(kind, world.sim, constructor_in(ctx));
    }
    if (world.kernel.tracer != nullptr)
        detail::Control::trace(*created->element, Action::create, {.by = ctx.subject()}, ctx.site());
    return *created;
}

void make_element(Context& ctx) { ctx.operand(Side::c) = ctx.result() = new_element(ctx).as_element(); }

/// True if the running process has ended.
bool finish_element(const Context& ctx) {
    const Object& object = ctx.element(Side::b);
    if (object.kind == main_class) {
        if (ctx.code.is_guest) ctx.fail("the scenario's run.length ends the run; remove this line");
        if (ctx.world.is_before_first_event())
            ctx.warn(
                "Finish ends the run before anything has happened; put an Advance before it, "
                "such as Advance(1000), or leave it out");
        ctx.world.finished = true;
        ctx.world.sim.stop();
    }
    const bool is_own = object.element == &ctx.actor;
    // On oneself, finish() throws. Simply ending is quicker, but the trace would miss the line.
    if (!is_own || (ctx.world.kernel.tracer != nullptr && ctx.actor.status() == Status::current))
        object.element->finish(ctx.site());
    return is_own;
}

/// True if the running process has ended.
bool destroy_element_or_set(const Context& ctx) {
    if (ctx.operand(Side::b).kind() == Value::Kind::set) {
        ctx.world.objects.destroy_set(ctx.set(Side::b).object.as_set());
        return false;
    }
    const Object& object = ctx.element(Side::b);
    if (object.kind == main_class) return finish_element(ctx);
    if (ctx.code.classes[object.kind].form != Class::Form::element)
        ctx.fail("a DEVS model lasts to the end of the run; let its TimeAdvance give Forever");
    if (object.users > 0)
        ctx.fail("another process waits in a C++ function that uses {}; destroy it when that wait is over",
                 object.element->name());
    const bool is_own = object.element == &ctx.actor;
    const auto& own_way = ctx.code.registry[ctx.code.classes[object.kind].builtin].destroy;
    own_way ? own_way(*object.element) : object.element->destroy(ctx.site());
    return is_own;
}

/// Start, Interrupt, Resume and Proceed.
void control_process(Context& ctx) {
    const Object& object = ctx.element(Side::b);
    SimElement& target = *object.element;
    const Op op = ctx.instruction().op;
    const Time time =
        ctx.operands().size() > 1 ? ctx.future_time(ctx.number(ctx.operands()[1], Side::c)) : ctx.world.kernel.now;
    if (op == Op::start && object.kind != root_class && !ctx.code.has_process(object.kind)) {
        ctx.fail("{} has no process to start; write {}.Process in the Process Section", target.name(),
                 ctx.code.classes[object.kind].name);
    }
    constexpr std::size_t cost = 50;
    ctx.spend(cost);
    switch (op) {
        case Op::start:
            target.start(time, {}, ctx.site());
            ctx.world.objects.note_start(object.kind);
            ctx.world.has_started_others = true;
            break;
        case Op::interrupt: target.interrupt(time, ctx.site()); break;
        case Op::resume: target.resume(time, {}, ctx.site()); break;
        default: target.proceed(time, ctx.site());
    }
}

Value newest_of_class(const Context& ctx) {
    const Index kind = ctx.instruction().index;
    if (ctx.instruction().c == 0 && ctx.world.objects.is_one_of_many(kind) &&
        !ctx.world.results.has_warning(ctx.spans().whole)) {
        ctx.warn(
            fmt::format("{0} means the newest {0}, but there are several; keep the one that is meant in an "
                        "attribute, as My{0}: {0}, or take it from a set",
                        ctx.code.classes[kind].name));
    }
    ctx.watch(ctx.world.objects.creation(kind));
    return ctx.world.objects.latest(kind);
}

bool element_exists(const Context& ctx) {
    const Value& value = ctx.operand(Side::b);
    const bool exists = value.is_reference() && is_alive(value);
    if (exists) ctx.watch(value.object());
    return exists;
}

Status status_of(const Context& ctx) {
    SimElement& element = *ctx.element(Side::b).element;
    if (ctx.evaluation() != nullptr) ctx.watch(detail::Control::next_status_change(element));
    return element.status();
}

void cancel_wait(Context& ctx) { ctx.element(Side::b).element->cancel(ctx.site()); }

}  // namespace

void add_elements(Registry& registry) {
    using enum TypeId;
    constexpr Effects changes = Effects::changes;
    for (const char* const name : {"Create", "Arrive", "Generate"})
        registry.add(class_name, name, {}, changes, Op::create, make_element);
    registry.add(class_name, "Adapt", {}, changes, Op::adapt, make_element);
    registry.add_instruction(Op::latest, Effects::none, giving(newest_of_class));

    const Signature at_time{nothing, {number}, 1, "{0} or {0}(Now + 5)"};
    registry.add(element, "Start", at_time, changes, Op::start, control_process);
    registry.add(element, "Interrupt", at_time, changes, Op::interrupt, control_process);
    registry.add(element, "Resume", at_time, changes, Op::resume, control_process);
    registry.add(element, "Proceed", at_time, changes, Op::proceed, control_process);
    registry.add(element, "Cancel", {}, changes, Op::cancel, cancel_wait);
    registry.add(element, "Finish", {}, changes, Op::finish, giving(finish_element));
    for (const char* const name : {"Destroy", "Depart", "Deliver", "Free"})
        registry.add(element, name, {}, changes, Op::destroy, giving(destroy_element_or_set));
    for (const char* const name : {"Destroy", "Free"})
        registry.add(set, name, {}, changes, Op::destroy, giving(destroy_element_or_set));

    registry.add(element, "Name", {text}, Effects::none, Op::query,
                 giving([](const Context& ctx) { return ctx.element(Side::b).element->name(); }));
    registry.add(element, "SerialNumber", {number}, Effects::none, Op::query,
                 giving([](const Context& ctx) { return ctx.element(Side::b).serial; }));
    registry.add(element, "Exists", {boolean}, Effects::none, Op::query, giving(element_exists));
    const auto add_status = [&](const char* name, Status status) {
        registry.add(element, name, {boolean}, Effects::none, Op::status,
                     giving([status](const Context& ctx) { return status_of(ctx) == status; }));
    };
    add_status("IsScheduled", Status::scheduled);
    add_status("IsWaiting", Status::waiting);
    add_status("IsPassive", Status::passive);
    add_status("IsInterrupted", Status::interrupted);
    add_status("IsFinished", Status::finished);
}

}  // namespace hawser::language
